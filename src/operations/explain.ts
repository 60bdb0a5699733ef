import type { Options } from '../options/table';
import { type Resolver, withResolver } from '../resolver/resolver';
import type { Host } from '../system/host';
import type { Explanation } from '../version/explanation';
import type { Resolution } from '../version/resolution';
import { versionWithPackages } from './version';

/** The reasons for a version, and for the answers to `changed-since` and `feed`. */
export async function explanationOf(resolution: Resolution, resolver: Resolver): Promise<Explanation> {
  const explanation = await resolver.explain(resolution);
  const { packages } = resolution;
  const changed =
    resolver.options['changed-since'] === undefined ? [] : await (await import('./changes')).changeReasons(resolver);
  const published = packages ? (await import('../publishing/report')).feedReasons(packages) : [];
  return { ...explanation, reasons: [...explanation.reasons, ...changed, ...published] };
}

export function explain(options: Options, host: Host): Promise<Resolution> {
  return withResolver(options, host, { resolvesPath: true, usesFeed: true }, async (resolver) => {
    const resolution = await versionWithPackages(resolver);
    return { ...resolution, explanation: await explanationOf(resolution, resolver) };
  });
}
