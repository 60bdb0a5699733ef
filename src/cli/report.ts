import { withResolver } from '../resolver/resolver';
import type { Subcommand } from './subcommand';

export const report: Subcommand = {
  usage: 'report',
  description: 'Hands the version to the CI service, through the chosen reporters.',
  run: ({ options, host }) =>
    withResolver(options, host, {}, async (resolver) => {
      const reporting = await import('../reporters/report');
      const reporters = await reporting.reportersOf(resolver);
      await reporting.report(await resolver.resolve(), resolver, reporters);
      if (reporters.length === 0 && !options.reporters?.includes('none'))
        host.log.info("No reporter applies here. To choose one, give 'reporters'.");
    }),
};
