import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { Failure, quote } from '../errors/failure';
import { existingPath, isFolder } from '../files/lookup';

/** Build output and other people's code, unless the pattern names the folder. */
const SKIPPED = ['bin', 'obj', 'node_modules'];

function matches(pattern: string, cwd: string): string[] {
  const portable = pattern.replaceAll('\\', '/');
  const named = existingPath(resolve(cwd, pattern)) ?? existingPath(resolve(cwd, portable));
  if (named !== undefined && isFolder(named))
    throw new Failure(
      `${quote(pattern)} is a folder. Name the files in it, as in ${quote(`${portable}/**/AssemblyInfo.cs`)}.`,
    );
  if (named !== undefined) return [named];
  const ignore = SKIPPED.filter((name) => !portable.split('/').includes(name)).map((name) => `**/${name}/**`);
  const settings = {
    cwd,
    ignore,
    absolute: true,
    caseSensitiveMatch: false,
    expandDirectories: false,
    followSymbolicLinks: false,
  };
  return globSync(portable, settings).sort();
}

/** The files that the patterns name, each once. A pattern that starts with `!` takes files out. */
export function findFiles(patterns: readonly string[], cwd: string): string[] {
  const files = new Set<string>();
  for (const pattern of patterns) {
    const excludes = pattern.startsWith('!');
    const found = matches(excludes ? pattern.slice(1) : pattern, cwd).map((file) => realpathSync.native(file));
    if (found.length === 0 && !excludes)
      throw new Failure(`No file matches ${quote(pattern)}, so it cannot be stamped. Correct the path or the glob.`);
    for (const file of found) {
      if (excludes) files.delete(file);
      else files.add(file);
    }
  }
  return [...files];
}
