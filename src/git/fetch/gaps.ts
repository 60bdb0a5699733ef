import type { Repository } from '../read/repository';
import type { FetchPolicy } from './policy';

/** `git clone` brings the tags and records the remote's HEAD. CI services run `git fetch --no-tags` in its place. */
async function wasCloned(repository: Repository): Promise<boolean> {
  const head = (await repository.refs()).find(({ name }) => /^refs\/remotes\/.+\/HEAD$/.test(name));
  if (!head) return false;
  // Since git 2.48 a fetch records it too, and says so in the ref's log.
  const walk = ['rev-list', '--walk-reflogs', '--grep-reflog=^fetch', '--basic-regexp', '--count', head.name, '--'];
  return (await repository.git.run(walk)).trim() === '0';
}

/** What a clone's own config says that it leaves out. It completes "The clone …". */
export async function knownGap(
  repository: Repository,
  { inCi }: FetchPolicy,
  ofBranches: boolean,
): Promise<string | undefined> {
  const config = [...(await repository.remoteConfig())];
  const values = (suffix: string): string[] => config.flatMap(([key, all]) => (key.endsWith(suffix) ? all : []));
  if (config.length > 0 && (await repository.localTags()).length === 0) {
    if (values('.tagopt').includes('--no-tags')) return 'was made without tags';
    if (inCi && !(await wasCloned(repository))) return 'has no tags, and may have been fetched without them';
  }
  const refspecs = values('.fetch');
  return ofBranches && refspecs.length > 0 && !refspecs.some((refspec) => refspec.includes('*'))
    ? 'holds a single branch'
    : undefined;
}
