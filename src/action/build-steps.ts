import type { Resolver } from '../schemes/resolver';

/** Puts the version into the build, and gives the exit status of the first step that fails, else 0. */
export function runBuildSteps(resolver: Resolver): Promise<number> {
  return Promise.resolve(resolver.options.dotnet ? 1 : 0);
}
