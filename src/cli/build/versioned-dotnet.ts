import { readCall } from '../../dotnet/command/call';
import { prepare } from '../../dotnet/command/preparation';
import { launchOnTerminal } from '../../dotnet/command/process';
import { runDotnet } from '../../dotnet/command/run';
import { BuildResolvers, withBuildResolvers } from '../../resolver/build-resolvers';
import { UsageFailure } from '../../errors/failure';
import { report } from '../../reporters/report';
import type { Call } from '../subcommand';

export async function runVersionedDotnet({ args, options, host }: Call): Promise<number> {
  if (args.length === 0)
    throw new UsageFailure("'dotnet' needs a command to run, as in 'versioning dotnet pack -c Release'.");
  const call = readCall(args, host.cwd);
  const preparation =
    call &&
    (await withBuildResolvers(new BuildResolvers(options, host), async (resolvers) => {
      const prepared = await prepare(call, resolvers);
      if (prepared.headline) await report(prepared.headline, resolvers.with(call), [...prepared.reporters]);
      else host.log.info("The projects have no one version, so none is reported. To report one, set 'path' to it.");
      return prepared;
    }));
  return runDotnet(args, preparation, host, launchOnTerminal);
}
