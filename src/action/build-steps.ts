import type { Resolver } from '../schemes/resolver';

/** Puts the version into the build, and gives the exit status of the first step that fails, else 0. */
export async function runBuildSteps(resolver: Resolver): Promise<number> {
  const { options } = resolver;
  if (!options.dotnet && !options.stamp && !options['stamp-props'] && !options['later-steps']) return 0;
  return (await import('./build')).build(resolver);
}
