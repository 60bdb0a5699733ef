import type { MissingObjects } from '../../git/read/diff/partial-clone';
import { commitsChanging } from '../../git/read/diff/path-search';
import type { CommitGraph } from '../../git/read/graph';
import type { Repository } from '../../git/read/repository';
import { memoized } from '../../memo/cache';
import type { Config } from './config/config';

/** Tells which commits the config's `ignore` leaves out. With `paths`, that includes a commit that changes nothing. */
export async function ignoredCommits(
  { ignore }: Config,
  graph: CommitGraph,
  repository: Repository,
  missing: MissingObjects,
): Promise<(commit: number) => boolean> {
  const { sha = [], paths = [], 'commits-before': start = -Infinity } = ignore;
  const counts = memoized((path: string) => !paths.some((pattern) => pattern.test(path)));
  const changing = paths.length > 0 ? await commitsChanging(repository, missing, graph, counts) : undefined;
  if (sha.length === 0 && !changing && start === -Infinity) return () => false;
  const ids = new Set(sha);
  const lengths = [...new Set(sha.map(({ length }) => length))];
  return (commit) =>
    graph.timeOf(commit) < start ||
    changing?.has(commit) === false ||
    (ids.size > 0 && lengths.some((length) => ids.has(graph.idOf(commit).slice(0, length))));
}
