import { withResolver } from '../resolver/resolver';
import { refuseChangedSince, resolveWithFeed } from '../step/one-version';
import type { Subcommand } from './subcommand';

export const report: Subcommand = {
  usage: 'report',
  description: 'Hands the version to the CI service, through the chosen reporters.',
  run: ({ options, host }) =>
    withResolver(options, host, {}, async (resolver) => {
      refuseChangedSince(options);
      const reporting = await import('../step/reporters');
      const reporters = await reporting.reportersOf(resolver);
      await reporting.report(await resolveWithFeed(resolver), reporters, host);
      if (reporters.length === 0 && !options.reporters?.includes('none'))
        host.log.warn(
          `${resolver.run.service ? `${resolver.run.service.name} has no reporter` : 'No CI service was found'}, so the version is reported to nobody. To choose a reporter, give 'reporters'.`,
        );
    }),
};
