import { type ChangesByParent, DIFF_LOG, DiffLogReader, NO_PARENT, type Window } from './log-reader';
import { type FileChange, filesOf, type PathScope, pathspecsOf } from './file-change';
import type { CommitWalk, OtherWalk } from '../commit-walk';
import type { Repository } from '../repository';
import type { MissingObjects } from './partial-clone';

const FIRST_WINDOW = 64;
const LARGEST_WINDOW = 4096;

export interface Comparing {
  readonly scope: PathScope;
  /** True when the walk will probably be long. */
  readonly long: boolean;
}

function windowOf(commit: number, changes: ChangesByParent): Window {
  return { commits: [commit], changes: new Map([[commit, changes]]) };
}

/**
 * A revision and its ancestors, and what they change: one by one from the store, and then from one `git log`. That would
 * stop at the first tree that a partial clone lacks, so there the commits are listed first, and compared in growing windows.
 */
export class CommitDiffs {
  readonly history: CommitWalk;
  private readonly compare?: (before: string | undefined, after: string) => FileChange[] | undefined;
  private log?: DiffLogReader;
  private listed = 0;
  private windowSize = FIRST_WINDOW;

  constructor(
    private readonly repository: Repository,
    private readonly missing: MissingObjects,
    revision: string,
    private readonly comparing: Comparing,
  ) {
    const { store } = repository;
    const startLog: OtherWalk = (history, start) =>
      (this.log = new DiffLogReader(history, start(DIFF_LOG, pathspecsOf(comparing.scope))));
    this.compare = store?.comparer(comparing.scope);
    this.history = repository.history(revision, this.missing.isPartial ? undefined : startLog);
    // The store still gives the first commit, whose files then need no second git.
    if (comparing.long && !store?.mayBeSmall() && this.history.tryRead(0)) this.history.startWalk();
  }

  /** All files of a commit that has been read, as additions. */
  async filesOf(commit: number): Promise<FileChange[]> {
    const { history, repository } = this;
    const tree = history.storedTrees.get(commit);
    const stored = tree === undefined ? undefined : this.compare?.(undefined, tree);
    if (stored) return stored;
    await this.missing.requireTrees([history.idOf(commit)]);
    return filesOf(repository.git, history.idOf(commit), this.comparing.scope);
  }

  /** Gives `wanted`, or else the next window, which may not hold it yet. */
  async next(wanted: number): Promise<Window> {
    if (this.missing.isPartial) return this.fetched(wanted);
    return (this.log ? undefined : this.stored(wanted)) ?? this.logged();
  }

  private stored(commit: number): Window | undefined {
    const { history, compare } = this;
    const treeOf = (one: number): string | undefined =>
      history.tryRead(one) ? history.storedTrees.get(one) : undefined;
    const tree = treeOf(commit);
    if (tree === undefined || !compare) return undefined;
    const parents = history.parents[commit] ?? [];
    const changes = new Map<number, FileChange[]>();
    for (const parent of parents.length > 0 ? parents : [NO_PARENT]) {
      const before = parent === NO_PARENT ? undefined : treeOf(parent);
      const found = parent === NO_PARENT || before !== undefined ? compare(before, tree) : undefined;
      if (!found) return undefined;
      if (found.length > 0) changes.set(parent, found);
    }
    return windowOf(commit, changes);
  }

  private async logged(): Promise<Window> {
    for (;;) {
      const window = this.log?.nextWindow();
      if (window?.commits.length) return window;
      if (!(await this.history.more())) throw this.history.incomplete();
    }
  }

  private async fetched(wanted: number): Promise<Window> {
    const { history } = this;
    // Another run may deepen the clone, and git would then compare a boundary commit with parents whose trees are not here.
    if ((await history.parentsOf(wanted)).length === 0)
      return windowOf(wanted, new Map([[NO_PARENT, await this.filesOf(wanted)]]));
    while (history.order.length < this.listed + this.windowSize && (await history.more()));
    const listed = history.order.slice(this.listed, this.listed + this.windowSize);
    if (listed.length === 0) throw this.history.incomplete();
    this.listed += listed.length;
    this.windowSize = Math.min(this.windowSize * 2, LARGEST_WINDOW);

    const commits = listed.filter((commit) => history.parents[commit]?.length);
    const compared = new Set(commits.flatMap((commit) => [commit, ...(history.parents[commit] ?? [])]));
    await this.missing.requireTrees(Array.from(compared, (commit) => history.idOf(commit)));
    return this.compared(commits);
  }

  private async compared(commits: readonly number[]): Promise<Window> {
    const { history, repository, comparing } = this;
    if (commits.length === 0) return { commits: [], changes: new Map() };
    const only = ['--no-walk=unsorted', '--stdin', '--', ...pathspecsOf(comparing.scope)];
    const input = commits.map((commit) => `${history.idOf(commit)}\n`).join('');
    const stream = repository.stream(['--no-replace-objects', ...DIFF_LOG, ...only], { input });
    const log = new DiffLogReader(history, stream);
    while (await log.more());
    return log.nextWindow();
  }
}
