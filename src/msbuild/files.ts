import { dirname } from 'node:path';
import { unlessFailure } from '../errors/failure';
import { memoized } from '../system/cache';
import { fileIn, namesIn } from '../system/files/lookup';
import { readText, type SavedText } from '../system/files/text';
import { existingPath } from '../system/paths';
import type { FunctionScope } from './functions';
import type { Invocation } from './invocation';

/** The disk as one invocation sees it. Each file is read once, and each folder is listed once. */
export class MsbuildFiles {
  constructor(readonly invocation: Invocation) {}

  readonly namesIn = memoized(namesIn);
  readonly existingPath = memoized(existingPath);
  readonly text = memoized((file: string): SavedText => readText(file));

  /** Whether a project only lists other projects to build, as a `Build.csproj` at the top of a repository often does. */
  readonly isTraversal = (file: string): boolean =>
    /(\bSdk|<Sdk\s+Name)\s*=\s*["'][^"']*Microsoft\.Build\.Traversal\b/i.test(
      unlessFailure(() => this.text(file).text.replace(/<!--[^]*?-->/g, '')) ?? '',
    );

  /** What the property functions in a file can ask. */
  readonly scopeOf = memoized((file: string): FunctionScope => ({ folder: dirname(file), above: this.above }));

  private readonly nearest = memoized((name: string) =>
    memoized(
      (folder: string): string | undefined =>
        fileIn(folder, [name], this.namesIn(folder)) ??
        (dirname(folder) === folder ? undefined : this.above(dirname(folder), name)),
    ),
  );

  /** The nearest file of that name at or above a folder. */
  readonly above = (folder: string, name: string): string | undefined => this.nearest(name)(folder);
}

export const filesFor = memoized((invocation: Invocation) => new MsbuildFiles(invocation), new WeakMap());
