import { closest, distance } from 'fastest-levenshtein';
import { UsageFailure } from '../errors/failure';
import { VERSION_OPTIONS } from '../options/table';
import { commandName, ownFlags, sharedFlags, type UnknownFlag, uses } from './arguments';
import { type Flag, type Subcommand, usageOf } from './subcommand';

const WIDTH = 80;
const TERM_WIDTH = 28;

/** The commands by task, with the daily ones first. Users never call `msbuild` and `teamcity`, so they are left out. */
const TASKS: Readonly<Record<string, readonly string[]>> = {
  'Version a build': ['explain', 'list', 'dotnet', 'report'],
  Release: ['bump', 'check', 'push', 'tag', 'notes', 'set-version', 'prepare-release'],
  'Set up': ['init'],
  'Move from another tool': ['migrate', 'upgrade-config', 'nbgv', 'gitversion', 'minver'],
  'Less often': ['stamp', 'commits', 'generate-tasks'],
};

/** The commands that users call, under the titles of `TASKS`. The reference page lists them in the same order. */
export function commandsByTask(subcommands: readonly Subcommand[]): [title: string, commands: Subcommand[]][] {
  const named = (name: string): Subcommand[] => subcommands.filter((command) => commandName(command) === name);
  return Object.entries(TASKS).map(([title, names]) => [title, names.flatMap(named)]);
}

/** Descriptions are Markdown, for the reference page, so their backticks become quotes here. */
function wrapped(text: string, indent = 0): string {
  const lines = text.replaceAll('`', "'").match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

function row(usage: string, description: string): string {
  const term = `  ${usage}`;
  const start = term.length < TERM_WIDTH - 1 ? term.padEnd(TERM_WIDTH) : `${term}\n${' '.repeat(TERM_WIDTH)}`;
  return start + wrapped(description, TERM_WIDTH);
}

function flagSection(title: string, flags: readonly Flag[]): string {
  return [`${title}:`, ...flags.map((flag) => row(usageOf(flag), flag.description))].join('\n');
}

function taskSection(title: string, commands: readonly Subcommand[]): string {
  const rows = commands.flatMap(({ usage, summary }) => (summary ? row(usage, summary) : []));
  if (rows.length === commands.length) return [`${title}:`, ...rows].join('\n');
  return `${title}: ${commands.map(commandName).join(', ')}`;
}

const decidesVersion = ({ name }: Flag): boolean => VERSION_OPTIONS.some((option) => option === name);

/** `versioning --help`. `root` is the command with no subcommand. */
export function mainHelp(root: Subcommand, subcommands: readonly Subcommand[]): string {
  return [
    'Usage: versioning [command] [options]\nWith no command, it prints the version of the .NET build in this folder.',
    '',
    ...commandsByTask(subcommands).map(([title, commands]) => taskSection(title, commands)),
    '',
    flagSection(
      'Options',
      ownFlags(root).filter(({ name }) => name !== 'help'),
    ),
    '',
    "'versioning help COMMAND' shows a command's options and an example.",
    "'versioning help options' shows the shared options, such as --path and --feed.",
  ].join('\n');
}

/** `versioning COMMAND --help`. The many options that decide the version are left to `optionsHelp`. */
export function commandHelp(command: Subcommand): string {
  const { usage, verbatim, description, example, flags = [] } = command;
  const shared = sharedFlags().filter(({ name }) => uses(command, name));
  const shown = [...flags, ...shared.filter((flag) => flag.name === 'path' || !decidesVersion(flag))];
  const others = shared.filter((flag) => !shown.includes(flag)).map(({ name }) => `--${name}`);
  const rest = `It also takes ${others.slice(0, 3).join(', ')} and other options that decide the version: see 'versioning help options'.`;
  return [
    `Usage: versioning ${verbatim ? `[options] ${usage}` : `${usage} [options]`}`,
    wrapped(description),
    ...(example ? [`Example:\n  versioning ${example}`] : []),
    ...(shown.length > 0 ? [flagSection('Options', shown)] : []),
    ...(others.length > 0 ? [wrapped(rest)] : []),
  ].join('\n\n');
}

/** `versioning help options`. */
export function optionsHelp(): string {
  const flags = sharedFlags();
  return [
    flagSection('Options that decide the version', flags.filter(decidesVersion)),
    flagSection(
      "Options of some commands (see each command's help)",
      flags.filter((flag) => !decidesVersion(flag)),
    ),
  ].join('\n\n');
}

const lettersOf = (word: string): string => word.split('').sort().join('');

export function withSuggestion({ message, given, known }: UnknownFlag): UsageFailure {
  const typed = given.slice(0, 100);
  // Two swapped letters count as two edits, which ties with unrelated flags.
  const nearest = known.find((flag) => lettersOf(flag) === lettersOf(typed)) ?? closest(typed, known);
  // Any short word is within a few edits of some flag.
  const slips = Math.min(3, Math.ceil(typed.replace(/^-+/, '').length / 3));
  return new UsageFailure(
    `${message} ${distance(typed, nearest) <= slips ? `Did you mean ${nearest}?` : "See 'versioning --help'."}`,
  );
}
