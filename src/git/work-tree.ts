import type { Repository } from './repository';

/** How many files differ from HEAD, untracked ones included. */
export function uncommittedChanges(repository: Repository): Promise<number> {
  return repository.shared('uncommitted changes', async () => {
    const listing = await repository.git.run(['status', '--porcelain', '-z', '--untracked-files=all']);
    // A rename is followed by its old path. A file that was added and then deleted differs in nothing.
    const entries = [...listing.matchAll(/(?:[RC].|.[RC]) ([^\0]*)\0[^\0]*\0|(..) ([^\0]*)\0/g)];
    return new Set(entries.flatMap(([, renamed, status, path]) => (status === 'AD' ? [] : [renamed ?? path]))).size;
  });
}

/** The tracked files that match one of `globs` and hold `word` in any letter case, as paths from the root. */
export async function filesMentioning(
  repository: Repository,
  word: string,
  globs: readonly string[],
): Promise<string[]> {
  const search = [
    'grep',
    '--files-with-matches',
    '-z',
    '--ignore-case',
    '--fixed-strings',
    '--no-color',
    '--no-recurse-submodules',
  ];
  const pathspecs = globs.map((glob) => `:(icase)${glob}`);
  const { stdout } = await repository.git.attempt([...search, '-e', word, '--', ...pathspecs]);
  return stdout.split('\0').filter(Boolean);
}
