import type { Host } from '../host/host';
import { SCHEMES } from '../schemes/list';
import type { Resolution } from '../version/resolution';

/** Hands a resolution to one CI service. */
export interface Reporter {
  readonly id: string;
  /** An MSBuild property that switches it on. */
  readonly property?: string;
  report(resolution: Resolution, host: Host): void | Promise<void>;
}

/** The name for the run: the version, unless the config asks for another form. */
export function buildNumberOf({ scheme, version, variables }: Resolution): string {
  return SCHEMES[scheme].variables.buildNumber?.(variables) ?? version;
}
