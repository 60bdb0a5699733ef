import type { Repository } from './repository';

/** The commits that HEAD and the refs lead to, newest first, so that most are met in the history of an earlier one. */
export async function tipsOf(repository: Repository): Promise<string[]> {
  const listing = await repository.git.run([
    'rev-list',
    '--no-walk',
    '--exclude=refs/stash',
    '--exclude=refs/notes/*',
    '--all',
  ]);
  return listing.split('\n').filter(Boolean);
}
