import type { Options } from '../options/table';
import type { Resolver } from '../resolver/resolver';

export function hasBuildSteps(options: Options): boolean {
  return Boolean(options.dotnet ?? options.stamp ?? options['stamp-props'] ?? options['later-steps']);
}

/** Puts the version into the build, and gives the exit status of the first step that fails, else 0. */
export async function runBuildSteps(resolver: Resolver): Promise<number> {
  return hasBuildSteps(resolver.options) ? (await import('./build')).build(resolver) : 0;
}
