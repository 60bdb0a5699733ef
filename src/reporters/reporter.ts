import { valueAt } from '../files/value-at';
import type { Host } from '../host/host';
import type { Resolution } from '../version/resolution';

/** Hands a resolution to one CI service. */
export interface Reporter {
  readonly id: string;
  /** An MSBuild property that switches it on. */
  readonly property?: string;
  report(resolution: Resolution, host: Host): void | Promise<void>;
}

/** The name for the run: the version, unless `cloudBuild.buildNumber` in version.json asks for its own form. */
export function buildNumberOf({ version, variables }: Resolution): string {
  const own = valueAt(variables, 'CloudBuildNumber');
  return variables.CloudBuildNumberEnabled === true && typeof own === 'string' ? own : version;
}
