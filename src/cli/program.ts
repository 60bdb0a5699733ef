import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json';
import { UsageFailure } from '../errors/failure';
import type { Host } from '../host/host';
import { flag } from '../options/option';
import { optionEntries, parseOptions } from '../options/table';
import { BUILD_SUBCOMMANDS } from './build';
import { explain } from './explain';
import { list } from './list';
import { RELEASE_SUBCOMMANDS } from './release';
import { report } from './report';
import { show } from './show';
import type { Subcommand } from './subcommand';

export const SUBCOMMANDS: readonly Subcommand[] = [report, explain, list, ...BUILD_SUBCOMMANDS, ...RELEASE_SUBCOMMANDS];

/** The table's options as flags. A switch takes no separate value, so that it cannot swallow a subcommand. */
function versionFlags(given: Map<string, string>): (command: Command) => void {
  const entries = optionEntries().filter(([, { actionOnly }]) => !actionOnly);
  const flags = entries.flatMap(([name, { type, description, default: fallback }]) => {
    const help = `${description}${fallback ? ` Default: ${fallback}.` : ''}`.replaceAll('`', "'");
    const recording = (usage: string, value?: string): Option =>
      new Option(usage, help).argParser((text: string) => {
        // A flag that takes lines may be repeated.
        const before = Array.isArray(type.parse('x')) ? given.get(name) : undefined;
        return given.set(name, value ?? (before === undefined ? text : `${before}\n${text}`));
      });
    return type === flag ? [recording(`--${name} [true|false]`)] : [recording(`--${name} <${type.placeholder}>`)];
  });
  return (command) => flags.forEach((option) => command.addOption(option));
}

/** Gives each bare switch its value, since commander would take the next word for it. */
function withSwitchValues(argv: readonly string[]): string[] {
  const switches = new Set(optionEntries().flatMap(([name, { type }]) => (type === flag ? [`--${name}`] : [])));
  return argv.map((word, index) =>
    switches.has(word) && flag.parse(argv[index + 1] ?? '') === undefined ? `${word}=true` : word,
  );
}

/** Runs one call of the command, and gives its exit status. */
export async function runProgram(argv: readonly string[], host: Host): Promise<number> {
  const given = new Map<string, string>();
  const addVersionFlags = versionFlags(given);
  let status = 0;

  const describe = (command: Command, subcommand: Subcommand): void => {
    command.description(subcommand.description);
    for (const { usage, description, choices } of subcommand.flags ?? []) {
      command.addOption(choices ? new Option(usage, description).choices(choices) : new Option(usage, description));
    }
    if (subcommand.verbatim) command.helpOption(false).allowUnknownOption().passThroughOptions();
    else if (!subcommand.standalone) addVersionFlags(command);
    command.action(async () => {
      if (subcommand === show && command.args.length > 0) {
        const names = command.commands.map((known) => known.name()).join(', ');
        throw new UsageFailure(
          `There is no command '${command.args[0] ?? ''}'. The commands are ${names}; a folder goes in --path.`,
        );
      }
      const args = subcommand.verbatim ? argv.slice(argv.length - (program.args.length - 1)) : command.args;
      const options = parseOptions((name) => given.get(name));
      status = (await subcommand.run({ args, flags: command.optsWithGlobals(), options, host })) ?? 0;
    });
  };

  const program = new Command(show.usage)
    .version(manifest.version, '-V, --version', 'Print the version of this command itself.')
    .helpOption('-h, --help', 'Print this help.')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => host.print(text.trimEnd()), outputError: () => undefined });
  for (const subcommand of SUBCOMMANDS) describe(program.command(subcommand.usage), subcommand);
  describe(program.allowExcessArguments(), show);

  try {
    await program.parseAsync(withSwitchValues(argv), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0)
      throw new UsageFailure(`${error.message.replace(/^error: /, '')}\nSee 'versioning --help'.`);
  }
  return status;
}
