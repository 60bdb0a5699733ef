import type { Options } from '../options/table';
import { type Resolver, withResolver } from '../resolver/resolver';
import type { Host } from '../system/host';
import type { Resolution } from '../version/resolution';

/** The version of `path`, with the state of its packages on the feed if there is one. */
export async function versionWithPackages(resolver: Resolver): Promise<Resolution> {
  const resolution = await resolver.resolve();
  if (resolver.options.feed === undefined) return resolution;
  return { ...resolution, packages: await (await import('./predicted-packages')).predictedStates(resolver) };
}

/** `shown` is how much of the result is used: the version itself, one other value, or all of it. */
export function version(options: Options, host: Host, shown: 'version' | 'value' | 'all'): Promise<Resolution> {
  const thoroughness = { resolvesPath: true, detailed: shown !== 'version', usesFeed: shown === 'all' };
  return withResolver(options, host, thoroughness, versionWithPackages);
}
