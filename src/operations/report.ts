import type { Options } from '../options/table';
import { chooseReporters, includesAuto } from '../reporters/choice';
import { REPORTERS } from '../reporters/list';
import { exportToolVariables, report } from '../reporters/report';
import type { Reporter } from '../reporters/reporter';
import { type Resolver, withResolver } from '../resolver/resolver';
import type { Host } from '../system/host';
import { versionWithPackages } from './version';

/** The reporters that the options, the CI service and the projects of `path` ask for. */
export async function reportersOf(resolver: Resolver): Promise<Reporter[]> {
  const { reporters } = resolver.options;
  const on: string[] = [];
  for (const property of includesAuto(reporters) ? REPORTERS.flatMap(({ property }) => property ?? []) : [])
    if ((await resolver.setting(property)).some(({ value }) => /^true$/i.test(value))) on.push(property);
  return chooseReporters(reporters, resolver.run.service?.id, (property) => on.includes(property));
}

/** `exported` holds the options that ask for the old tool's variables. */
export function reportVersion(options: Options, exported: Options, host: Host): Promise<void> {
  return withResolver(options, host, { resolvesPath: true, usesFeed: true }, async (resolver) => {
    const reporters = await reportersOf(resolver);
    const resolution = await versionWithPackages(resolver);
    await report(resolution, reporters, host);
    await exportToolVariables(resolution, exported, reporters, host);
    if (reporters.length > 0 || options.reporters?.includes('none')) return;
    const { service } = resolver.run;
    host.log.warn(
      `${service ? `${service.name} has no reporter` : 'No CI service was found'}, so the version is reported to nobody. To choose a reporter, give 'reporters'.`,
    );
  });
}
