import type { Resolver } from '../schemes/resolver';
import type { Resolution } from '../version/resolution';
import { chooseReporters } from './choice';
import type { Reporter } from './reporter';

export function reportersOf(resolver: Resolver): Reporter[] {
  return chooseReporters(resolver.options.reporters, resolver.build.service?.id, (property) =>
    resolver.switchedOn(property),
  );
}

/** Says in the log what the version is and which scheme gave it, then hands it to each reporter. */
export async function report(
  resolution: Resolution,
  resolver: Resolver,
  reporters = reportersOf(resolver),
): Promise<void> {
  const [first] = resolution.explanation.reasons;
  resolver.host.log.info(
    `Version ${resolution.version}${first ? ` (${first.topic}: ${first.text.replace(/\.$/, '')})` : ''}`,
  );
  for (const reporter of reporters) await reporter.report(resolution, resolver.host);
}
