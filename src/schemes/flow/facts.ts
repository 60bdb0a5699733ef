import { commitGraph, type CommitGraph } from '../../git/read/graph';
import { TAGS } from '../../git/refs';
import type { Repository } from '../../git/read/repository';
import { memoized } from '../../memo/cache';
import type { SchemeContext } from '../scheme';
import { checkoutOf } from './checkout';
import { History } from './history/history';
import { ignoredCommits } from './ignored';
import { prefixedVersion } from './names';
import type { Rules } from './rules';
import type { Facts } from './situation';
import type { VersionTag } from './tags';

/** Starts git ahead of need, so that it runs while the config is read. A fetch throws the results away. */
export function readAhead(repository: Repository, revision: string): void {
  void commitGraph(repository, revision);
  void repository.refs();
  void repository.commitId(revision);
  void repository.remoteConfig();
}

const historyOf = memoized((graph: CommitGraph) => new History(graph), new WeakMap());

/** Reads all that a version rests on. */
export async function readFacts({ clone: open, revision, run, options }: SchemeContext, rules: Rules): Promise<Facts> {
  const clone = await open();
  const { repository } = clone;
  const id = await repository.commitId(revision);
  const [graph, refs, onBranch] = await Promise.all([
    commitGraph(repository, revision),
    repository.refs(),
    repository.headRef(),
  ]);
  const history = historyOf(graph);
  const head = graph.numberOf(id);

  const normalizes = run.service !== undefined && options.normalize !== false;
  const ref = normalizes || options.ref !== undefined ? run.ref : undefined;
  const branchTip = graph.find(refs.find(({ name }) => name === onBranch)?.commit ?? '');
  const checkout = checkoutOf({
    graph,
    refs,
    head,
    builtRef: ref?.kind === 'tag' ? undefined : ref?.text,
    headRef: branchTip !== undefined && history.ancestry.isBehind(head, branchTip) ? onBranch : undefined,
    mirrored: normalizes ? ((await repository.mainRemote()) ?? 'origin') : undefined,
  });

  const tags: VersionTag[] = [];
  for (const { name: full, commit: target } of refs) {
    const name = full.slice(TAGS.length);
    const commit = full.startsWith(TAGS) ? graph.find(target) : undefined;
    const version = commit === undefined ? undefined : prefixedVersion(name, rules.config);
    if (version && commit !== undefined) tags.push({ name, version, commit });
  }
  return { history, checkout, rules, tags, isIgnored: await ignoredCommits(rules.config, graph, repository, clone) };
}
