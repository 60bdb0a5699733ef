import { readCall } from '../dotnet/command/call';
import { type Preparation, prepare } from '../dotnet/command/preparation';
import { runDotnet } from '../dotnet/command/run';
import { splitWords } from '../dotnet/command/words';
import { BuildResolvers, withBuildResolvers } from '../resolver/build-resolvers';
import { Failure, quote } from '../errors/failure';
import type { Resolver } from '../resolver/resolver';
import { applyStamps, planStamps } from '../stamps/run';
import { launchOnRunner } from './dotnet-process';
import { exportHook, laterStepsHook } from './later-steps';
import { annotate } from './runner';

interface Command {
  readonly line: string;
  readonly args: readonly string[];
  readonly preparation: Preparation | undefined;
}

async function commandOf(line: string, resolvers: BuildResolvers): Promise<Command> {
  const words = splitWords(line);
  const args = words[0] === 'dotnet' ? words.slice(1) : words;
  const call = readCall(args, resolvers.host.cwd);
  return { line, args, preparation: call && (await prepare(call, resolvers)) };
}

/** Stamps, then runs each dotnet command. All is resolved first, since both change the files that a version rests on. */
export async function build(resolver: Resolver): Promise<number> {
  const { options, host } = resolver;
  const published = options.list
    ? undefined
    : await resolver.resolve().catch((error: unknown) => {
        if (error instanceof Failure) return undefined;
        throw error;
      });
  resolver.close();
  const warned = published?.explanation.reasons.flatMap(({ topic, text }) => (topic === 'warning' ? [text] : []));

  const planned = await withBuildResolvers(new BuildResolvers(options, host, warned), async (resolvers) => {
    const commands: Command[] = [];
    for (const line of options.dotnet ?? []) if (!line.startsWith('#')) commands.push(await commandOf(line, resolvers));
    const stamps = await planStamps({ patterns: options.stamp ?? [], props: options['stamp-props'] }, resolvers);
    return { commands, stamps, hook: options['later-steps'] ? await laterStepsHook(resolvers) : undefined };
  });

  applyStamps(planned.stamps, host);
  if (planned.hook !== undefined) exportHook(planned.hook, host);
  for (const { line, args, preparation } of planned.commands) {
    const built = (preparation?.built ?? preparation?.headline)?.version;
    if (built !== undefined && published && built !== published.version) {
      host.log.warn(
        `${quote(line)} builds ${built}, and the outputs say ${published.version}. Set 'path' to what is built, and give as inputs what its arguments change.`,
      );
    }
    const status = await runDotnet(args, preparation, host, launchOnRunner);
    if (status === 0) continue;
    annotate('error', `dotnet ${args[0] ?? ''} failed with status ${status}.`);
    return status;
  }
  return 0;
}
