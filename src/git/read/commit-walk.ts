import { CommitIndex } from './commit-index';

import { RecordReader } from './records';
import type { Store } from './store/store';
import type { GitStream } from '../stream';
import { lengthen, viewOf } from './tables';

export interface WalkSource {
  /** Where commits can be read without git, and the id of the first. */
  readonly stored?: { readonly store: Store; readonly start: string };
  /** Starts a git command on the revision. */
  readonly walk: (command: readonly string[], pathspecs?: readonly string[]) => GitStream;
  /** Throws `ShallowBoundary` if a commit that shows no parents has some. */
  readonly checkRoot: (id: string) => Promise<void>;
  /** The error for a walk that has ended without a commit that was named as a parent. */
  readonly incomplete: () => Error;
  /** Says why the walk could not start, if the revision is the cause. */
  readonly checkStart: () => Promise<unknown>;
}

/** A running git, whose lines go to `CommitWalk.takeLine`. */
export interface Walk {
  /** False at the end of history. */
  more(): Promise<boolean>;
  stop(): void;
}

/** Takes the place of `git rev-list`. */
export type OtherWalk = (history: CommitWalk, start: WalkSource['walk']) => Walk;

const LINE_END = 0x0a;

/** One revision and its ancestors, read only as far as they are asked for. Commits are numbered; the revision is 0. */
export class CommitWalk {
  readonly index = new CommitIndex();
  /** Undefined for a commit that has been named as a parent, and not read yet. */
  readonly parents: (readonly number[] | undefined)[] = [];
  /** The tree of each commit that the store has given. */
  readonly storedTrees = new Map<number, string>();
  /** The commits that `git rev-list` has listed. Each but the first follows one of its children. */
  readonly order: number[] = [];
  /** The ids that have been asked for. The projects of a list walk the same commits. */
  private readonly ids: (string | undefined)[] = [];
  private walk?: Walk;
  private reading?: Promise<boolean>;

  constructor(
    private readonly source: WalkSource,
    private readonly otherWalk?: OtherWalk,
  ) {
    if (source.stored) this.index.numberOf(source.stored.start);
    else this.startWalk();
  }

  idOf(commit: number): string {
    lengthen(this.ids, commit);
    return (this.ids[commit] ??= this.index.idOf(commit));
  }

  private setParents(commit: number, parents: readonly number[]): void {
    lengthen(this.parents, commit);
    this.parents[commit] = parents;
  }

  /** Reads a commit without git, as long as that is the quicker way. False when it has to be waited for. */
  tryRead(commit: number): boolean {
    if (this.parents[commit]) return true;
    const stored = this.walk ? undefined : this.source.stored?.store.commit(this.idOf(commit));
    if (!stored) return false;
    this.setParents(
      commit,
      stored.parents.map((parent) => this.index.numberOf(parent)),
    );
    this.storedTrees.set(commit, stored.tree);
    return true;
  }

  startWalk(): Walk {
    return (this.walk ??=
      this.otherWalk?.(this, this.source.walk) ??
      new RecordReader(this.source.walk(['rev-list', '--parents']), (lines) => this.take(lines), LINE_END));
  }

  /** Reads on from git; false at the end of history. */
  more(): Promise<boolean> {
    return (this.reading ??= this.startWalk()
      .more()
      .finally(() => (this.reading = undefined)));
  }

  private take(lines: Buffer): void {
    const view = viewOf(lines);
    for (let at = 0; at < lines.length;) {
      const commit = this.takeLine(view, at);
      this.order.push(commit);
      at += (1 + (this.parents[commit]?.length ?? 0)) * (this.index.idLength + 1);
    }
  }

  /** Takes `ID PARENT…` from git, and gives the commit. */
  takeLine(view: DataView, at: number): number {
    const numbers = this.index.numbersAt(view, at);
    const commit = numbers.shift() ?? 0;
    this.setParents(commit, numbers);
    return commit;
  }

  async head(): Promise<string> {
    try {
      await this.readUntil(0);
    } catch (error) {
      await this.source.checkStart();
      throw error;
    }
    return this.idOf(0);
  }

  incomplete(): Error {
    return this.source.incomplete();
  }

  private async readUntil(commit: number): Promise<readonly number[]> {
    while (!this.tryRead(commit)) {
      if (!(await this.more())) throw this.incomplete();
    }
    return this.parents[commit] ?? [];
  }

  /** The parents, if they can be had without waiting for git or checking for a shallow boundary. It saves a promise for each commit. */
  parentsAtHand(commit: number): readonly number[] | undefined {
    const parents = this.tryRead(commit) ? this.parents[commit] : undefined;
    return parents?.length ? parents : undefined;
  }

  async parentsOf(commit: number): Promise<readonly number[]> {
    const parents = await this.readUntil(commit);
    if (parents.length === 0) await this.source.checkRoot(this.idOf(commit));
    return parents;
  }

  stop(): void {
    this.walk?.stop();
  }
}
