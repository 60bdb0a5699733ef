import manifest from '../../package.json';
import type { Host } from '../host/host';
import { parseOptions } from '../options/table';
import { type Arguments, checkArgumentCount, readArguments, UnknownFlag } from './arguments';
import { BUILD_SUBCOMMANDS } from './build';
import { explain } from './explain';
import { generateTasks } from './generate-tasks';
import { list } from './list';
import { RELEASE_SUBCOMMANDS } from './release';
import { report } from './report';
import { show } from './show';
import type { Subcommand } from './subcommand';

export const SUBCOMMANDS: readonly Subcommand[] = [
  report,
  explain,
  list,
  ...BUILD_SUBCOMMANDS,
  ...RELEASE_SUBCOMMANDS,
  generateTasks,
];

async function argumentsOf(argv: readonly string[]): Promise<Arguments> {
  try {
    return readArguments(argv, show, SUBCOMMANDS);
  } catch (error) {
    throw error instanceof UnknownFlag ? (await import('./help')).withSuggestion(error) : error;
  }
}

/** Runs one call of the command, and gives its exit status. */
export async function runProgram(argv: readonly string[], host: Host): Promise<number> {
  const { subcommand, args, flags, options } = await argumentsOf(argv);
  if (flags.help)
    host.print((await import('./help')).helpText(subcommand, subcommand === show ? SUBCOMMANDS : undefined));
  else if (flags.version) host.print(manifest.version);
  else {
    checkArgumentCount(subcommand, args);
    return (await subcommand.run({ args, flags, options: parseOptions((name) => options.get(name)), host })) ?? 0;
  }
  return 0;
}
