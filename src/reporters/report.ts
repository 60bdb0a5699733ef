import type { Resolver } from '../resolver/resolver';
import type { Resolution } from '../version/resolution';
import { chooseReporters, includesAuto } from './choice';
import { REPORTERS } from './list';
import type { Reporter } from './reporter';

export async function reportersOf(resolver: Resolver): Promise<Reporter[]> {
  const { reporters } = resolver.options;
  const on = includesAuto(reporters)
    ? await resolver.switchedOn(REPORTERS.flatMap(({ property }) => property ?? []))
    : [];
  return chooseReporters(reporters, resolver.build.service?.id, (property) => on.includes(property));
}

/** Says in the log what the version is and which scheme gave it, then hands it to each reporter. */
export async function report(
  resolution: Resolution,
  resolver: Resolver,
  reporters?: readonly Reporter[],
): Promise<void> {
  const [first] = resolution.explanation.reasons;
  resolver.host.log.info(
    `Version ${resolution.version}${first ? ` (${first.topic}: ${first.text.replace(/\.$/, '')})` : ''}`,
  );
  for (const reporter of reporters ?? (await reportersOf(resolver))) await reporter.report(resolution, resolver.host);
}
