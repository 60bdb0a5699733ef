import { Failure } from '../errors/failure';
import { Disagreement } from '../msbuild/location';
import type { Resolution } from '../version/resolution';
import { readerFor } from '../msbuild/project';
import type { BuildResolvers, Circumstances } from './build-resolvers';

export interface ProjectVersion {
  readonly file: string;
  /** A failure counts only if the project is built. Undefined where it has no version and needs none. */
  readonly outcome: Resolution | Failure | undefined;
  /** False when it has no config, and so follows the others. */
  readonly configured: boolean;
  /** One of its MSBuild properties, where that is known without dotnet. */
  readonly property: (name: string) => string | undefined;
}

/** The version of each project of a build. */
export interface Plan {
  readonly projects: readonly ProjectVersion[];
  /** Set when one version serves them all. */
  readonly shared: Resolution | undefined;
}

async function orFailure<T>(attempt: () => Promise<T>): Promise<T | Failure> {
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export function resolutionOf({ outcome }: ProjectVersion): Resolution | undefined {
  return outcome instanceof Failure ? undefined : outcome;
}

/** The one version of these projects. Those with no config have no say, unless none has one. */
export function agreedVersion(projects: readonly ProjectVersion[]): Resolution | undefined {
  const configured = projects.filter((project) => project.configured);
  const [first, ...rest] = (configured.length > 0 ? configured : projects).flatMap((one) => resolutionOf(one) ?? []);
  return rest.every((other) => isSame(other, first)) ? first : undefined;
}

function isSame(a: Resolution | undefined, b: Resolution | undefined): boolean {
  const keys = ['scheme', 'version', 'packageVersion', 'assemblyVersion', 'fileVersion', 'commit'] as const;
  return keys.every((key) => a?.[key] === b?.[key]);
}

/**
 * Gives each project the version that `path` to it would give. One with no config, such as a test project, takes the
 * version of `path` itself; where that has none, the default scheme's; and failing that it is left alone.
 */
export async function planVersions(
  files: readonly string[],
  resolvers: BuildResolvers,
  circumstancesOf: (file: string) => Circumstances,
): Promise<Plan> {
  const path = resolvers.options.path ?? '.';
  if (files.length === 0) return { projects: [], shared: await resolvers.resolve(path, circumstancesOf(path)) };

  const configs = new Map<string, boolean | Failure>();
  for (const file of files)
    configs.set(file, await orFailure(() => resolvers.isConfigured(file, circumstancesOf(file))));
  const anyConfigured = [...configs.values()].includes(true);
  let ofPath: Resolution | Failure | undefined;

  const projects: ProjectVersion[] = [];
  for (const [file, config] of configs) {
    const circumstances = circumstancesOf(file);
    const own = (): Promise<Resolution | Failure> => orFailure(() => resolvers.resolve(file, circumstances));
    const borrowed = async (): Promise<ProjectVersion['outcome']> => {
      ofPath ??= await orFailure(() => resolvers.resolve(path, circumstances));
      if (!(ofPath instanceof Failure)) return ofPath;
      if (!anyConfigured && !(ofPath instanceof Disagreement)) return ofPath;
      const outcome = await own();
      return outcome instanceof Failure ? undefined : outcome;
    };
    const property = (name: string): string | undefined => {
      try {
        return readerFor(resolvers.with(circumstances).inputs).project(file).peek(name);
      } catch (error) {
        if (error instanceof Failure) return undefined;
        throw error;
      }
    };
    const outcome = config instanceof Failure ? config : config ? await own() : await borrowed();
    projects.push({ file, outcome, configured: config === true, property });
  }
  const [first] = projects.map(resolutionOf);
  return { projects, shared: projects.every((project) => isSame(resolutionOf(project), first)) ? first : undefined };
}
