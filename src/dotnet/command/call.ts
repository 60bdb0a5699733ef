import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageFailure } from '../../errors/failure';
import { entriesOf, fileAbove, filesBelow, isFolder } from '../../files/lookup';
import { readText } from '../../files/text';
import { optionEntries } from '../../options/table';
import { PROJECT_FILE, SOLUTION_FILE } from '../../msbuild/file-kinds';
import { projectsOfSolution } from '../../msbuild/solution';
import { type BuildCall, readBuildCall } from './arguments';
import { splitWords } from '../../options/words';

const BUILDABLE = /(proj|\.sln[xf]?)$/i;
const FILE_BASED_PROGRAM = /\.cs$/i;
/** These hand an option that they do not know to the user's program. */
const FORWARDING_VERB = /^(run|test|watch)$/;

/** A dotnet command, read against the disk. */
export interface Call extends Pick<BuildCall, 'verb' | 'globals'> {
  /** The projects that it names, spelled as MSBuild will spell them: links are kept. */
  readonly projects: readonly string[];
  /** Projects that it may build, where a traversal project decides. */
  readonly candidates: readonly string[];
  /** Where it looks for something to build, if nothing is there. */
  readonly vacant: readonly string[];
}

function responseWords(file: string): string[] {
  return readText(file)
    .text.split(/\r?\n/)
    .filter((line) => !line.trimStart().startsWith('#'))
    .flatMap(splitWords);
}

function buildablesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) =>
    !entry.isDirectory() && BUILDABLE.test(entry.name) ? [join(folder, entry.name)] : [],
  );
}

function entryFiles(operands: readonly string[], cwd: string): string[] {
  const paths = operands.map((word) => resolve(cwd, word)).filter((path) => existsSync(path));
  const files = paths.filter((path) => BUILDABLE.test(path) && !isFolder(path));
  if (files.length > 0) return files;
  // The caller names a file-based program, or a project that is not there.
  if (operands.some((word) => BUILDABLE.test(word) || FILE_BASED_PROGRAM.test(word))) return [];
  return [...paths.filter(isFolder), cwd].map(buildablesIn).find((found) => found.length > 0) ?? [];
}

/** MSBuild would refuse it too, but only after a version that ignores it has been reported. */
function refuseOwnOptions({ verb, otherOptions }: BuildCall): void {
  if (FORWARDING_VERB.test(verb)) return;
  const [name] = optionEntries().find(([known]) => otherOptions.includes(`--${known}`)) ?? [];
  if (name !== undefined)
    throw new UsageFailure(
      `--${name} is no option of 'dotnet ${verb}'. Put it before 'dotnet', or give the Action the input '${name}'.`,
    );
}

/** Undefined for a command that takes no version. */
export function readCall(args: readonly string[], cwd: string): Call | undefined {
  const written = args.flatMap((word, index) => {
    const file = word.startsWith('@') && !args.slice(0, index).includes('--') && resolve(cwd, word.slice(1));
    return file && existsSync(file) ? responseWords(file) : [word];
  });
  const call = readBuildCall(written);
  if (!call) return undefined;
  refuseOwnOptions(call);

  const entries = entryFiles(call.operands, cwd);
  const automatic = written.some((word) => /^[-/]+noauto(rsp|response)$/i.test(word))
    ? undefined
    : fileAbove(entries[0] === undefined ? cwd : dirname(entries[0]), 'Directory.Build.rsp');
  const defaults = automatic === undefined ? undefined : readBuildCall(['msbuild', ...responseWords(automatic)]);
  const projects = entries.flatMap((file) =>
    SOLUTION_FILE.test(file) ? projectsOfSolution(file) : PROJECT_FILE.test(file) ? [file] : [],
  );
  const traversals = entries.filter((file) => !SOLUTION_FILE.test(file) && !PROJECT_FILE.test(file));
  const isVacant = entries.length === 0 && !call.operands.some((word) => FILE_BASED_PROGRAM.test(word));
  return {
    verb: call.verb,
    globals: { ...defaults?.globals, ...call.globals },
    projects: [...new Set(projects)],
    candidates: traversals.flatMap((file) => filesBelow(dirname(file), PROJECT_FILE)),
    vacant: !isVacant ? [] : call.operands.length > 0 ? call.operands : ['.'],
  };
}
