import { type Change, ChangeFeed, type PathScope, Questions } from './changes';
import { notListed } from './command';
import { withRoom } from './commit-index';
import type { History } from './history';
import type { Repository } from './repository';

export const NO_PARENT = -1;
const FIRST_WINDOW = 64;
const LONG_WALK = 256;
const LARGEST_WINDOW = 1024;

export interface Comparing {
  readonly scope: PathScope;
  /** False when it is enough to compare each parent with the first of its children. */
  readonly everyEdge: boolean;
  /** True when the walk will probably be long. */
  readonly long: boolean;
}

/** Some commits, each of which follows one of its children, and what they change. */
export interface Window {
  readonly commits: readonly number[];
  /** A commit, then its parent or `NO_PARENT`, for each of `changes`. */
  readonly edges: readonly number[];
  readonly changes: Promise<readonly (readonly Change[])[]>;
}

/** What the commits of a history change: one by one from the store, and then from git in growing windows. */
export class Differences {
  private feed?: ChangeFeed;
  private readonly compare?: (before: string | undefined, after: string) => Change[] | undefined;
  /** The commits that the store has given. */
  private readonly given = new Set<number>();
  /** Holds 1 for each commit that has been compared with a child. */
  private reached: Int32Array = new Int32Array(0);
  private ahead?: Promise<Window>;
  private listed = 0;
  private windowSize = FIRST_WINDOW;

  constructor(
    private readonly repository: Repository,
    private readonly history: History,
    private readonly comparing: Comparing,
  ) {
    const store = repository.store();
    // What a partial clone lacks is fetched a window at a time, and not a commit at a time.
    const inWindows = repository.coverage.isPartial() || (comparing.long && !store?.mayBeSmall());
    this.compare = inWindows ? undefined : store?.comparer(comparing.scope);
    if (!this.compare) this.startFeed();
  }

  private startFeed(): ChangeFeed {
    this.history.startWalk();
    return (this.feed ??= new ChangeFeed(this.repository.git, this.comparing.scope));
  }

  /** The files of the revision, as additions. */
  async headFiles(): Promise<readonly Change[]> {
    const id = await this.history.head();
    const { trees } = this.history;
    const stored = this.compare?.(undefined, trees.text(0));
    if (stored) return stored;
    await this.repository.coverage.needTrees([id]);
    const questions = new Questions(1, trees.length);
    questions.addWhole(trees, 0);
    return (await this.startFeed().ask(questions))[0] ?? [];
  }

  /** Gives `wanted`, whose parents have been read, or else the next window, which may not hold it yet. */
  async next(wanted: number): Promise<Window> {
    const stored = this.stored(wanted);
    if (stored) return stored;
    const window = await (this.ahead ?? this.request());
    // On a long walk git works one window ahead, unless that would mean fetching for it.
    const goesOn = window.commits.length >= LONG_WALK && !this.repository.coverage.isPartial();
    this.ahead = goesOn ? this.request() : undefined;
    this.ahead?.catch(() => undefined);
    return window;
  }

  private stored(commit: number): Window | undefined {
    const { history, compare } = this;
    if (this.feed || !compare) return undefined;
    const parents = history.parents[commit] ?? [];
    const edges: number[] = [];
    const changes: Change[][] = [];
    for (const parent of parents.length > 0 ? parents : [NO_PARENT]) {
      if (parent !== NO_PARENT && !history.isAtHand(parent)) return undefined;
      const found = compare(parent === NO_PARENT ? undefined : history.trees.text(parent), history.trees.text(commit));
      if (!found) return undefined;
      edges.push(commit, parent);
      changes.push(found);
    }
    this.given.add(commit);
    return { commits: [commit], edges, changes: Promise.resolve(changes) };
  }

  /** Takes the next commits from the walk, and asks git what they change. */
  private async request(): Promise<Window> {
    const { history, repository } = this;
    const feed = this.startFeed();
    while (history.order.length < this.listed + this.windowSize && (await history.more()));
    const listed = history.order.slice(this.listed, this.listed + this.windowSize);
    if (listed.length === 0) throw notListed('all of the history');
    const commits = listed.filter((commit) => !this.given.has(commit));
    this.listed += listed.length;
    this.windowSize = Math.min(this.windowSize * 2, LARGEST_WINDOW);

    const edges = this.edgesOf(commits);
    if (repository.coverage.isPartial()) {
      const compared = new Set(edges.filter((commit) => commit !== NO_PARENT));
      await repository.coverage.needTrees(Array.from(compared, (commit) => history.idOf(commit)));
    }
    return { commits, edges, changes: feed.ask(this.questionsOn(edges)) };
  }

  private edgesOf(commits: readonly number[]): number[] {
    const { parents, index } = this.history;
    const { everyEdge } = this.comparing;
    const reached = (this.reached = withRoom(this.reached, index.size));
    const edges: number[] = [];
    commits.forEach((commit) => {
      const own = parents[commit] ?? [];
      if (own.length === 0 && everyEdge) edges.push(commit, NO_PARENT);
      for (let next = 0; next < own.length; next++) {
        const parent = own[next] ?? 0;
        if (everyEdge || reached[parent] === 0) edges.push(commit, parent);
        reached[parent] = 1;
      }
    });
    return edges;
  }

  private questionsOn(edges: readonly number[]): Questions {
    const { trees, index } = this.history;
    const questions = new Questions(edges.length / 2, trees.length);
    for (let at = 0; at < edges.length; at += 2) {
      const commit = edges[at] ?? 0;
      const parent = edges[at + 1] ?? 0;
      if (parent === NO_PARENT) questions.addWhole(trees, commit);
      else if (trees.has(parent)) questions.add(trees, parent, commit);
      // The walk may not come to an old parent for a long time.
      else questions.add(index.ids, commit, parent);
    }
    return questions;
  }

  stop(): void {
    this.feed?.stop();
  }
}
