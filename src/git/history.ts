import { Failure } from '../errors/failure';
import { type GitStream, notListed } from './command';
import { CommitIndex, idBytes, idLengthAt, IdList } from './commit-index';
import { RecordReader } from './records';
import type { Store } from './store/store';

/** The answer needs history that a shallow clone lacks. Whoever can fetch it does so, and asks again. */
export class HistoryCut extends Failure {}

export interface HistorySource {
  /** Where commits can be read without git, and the id of the first. */
  readonly stored?: { readonly store: Store; readonly start: string };
  /** Starts `git rev-list` with these flags. */
  readonly walk: (flags: readonly string[]) => GitStream;
  /** Throws `HistoryCut` if a commit that shows no parents has some. */
  readonly checkRoot: (id: string) => Promise<void>;
  /** Says why the walk could not start, if the revision is the cause. */
  readonly checkStart: () => Promise<unknown>;
}

/** The commits behind one revision, read only as far as they are asked for. Commits are numbered; the revision is 0. */
export class History {
  readonly index = new CommitIndex();
  /** Undefined for a commit that has been named as a parent, and not read yet. */
  readonly parents: (readonly number[] | undefined)[] = [];
  /** The tree of each commit that has been read. */
  readonly trees = new IdList();
  /** The commits that git has listed. Each but the first follows one of its children. */
  readonly order: number[] = [];
  private walk?: RecordReader;
  private reading?: Promise<boolean>;

  constructor(private readonly source: HistorySource) {
    if (source.stored) this.index.numberOf(source.stored.start);
    else this.startWalk();
  }

  idOf(commit: number): string {
    return this.index.ids.text(commit);
  }

  /** A commit's number, if the walk has met it. */
  find(id: string): number | undefined {
    return this.index.find(id);
  }

  private setParents(commit: number, parents: readonly number[]): void {
    // With a gap in it, an array becomes a slow table.
    while (this.parents.length < commit) this.parents.push(undefined);
    this.parents[commit] ??= parents;
  }

  /** Reads a commit without git, as long as that is the quicker way. False when it has to be waited for. */
  isAtHand(commit: number): boolean {
    if (this.parents[commit]) return true;
    const stored = this.walk ? undefined : this.source.stored?.store.commit(this.idOf(commit));
    if (!stored) return false;
    this.setParents(
      commit,
      stored.parents.map((parent) => this.index.numberOf(parent)),
    );
    this.trees.set(commit, idBytes(stored.tree), 0, stored.tree.length);
    return true;
  }

  startWalk(): RecordReader {
    const flags = ['--parents', '--encoding=UTF-8', '--format=%T%x00'];
    return (this.walk ??= new RecordReader(this.source.walk(flags), (records) => this.take(records)));
  }

  /** Reads on from git; false at the end of history. */
  more(): Promise<boolean> {
    return (this.reading ??= this.startWalk()
      .more()
      .finally(() => (this.reading = undefined)));
  }

  /** Each record is `commit ID PARENT…`, and the tree on the next line. */
  private take(records: Buffer): void {
    const view = idBytes(records);
    for (let at = 0; at < records.length;) {
      at += view.getUint8(at) === 0x0a ? '\ncommit '.length : 'commit '.length;
      const length = idLengthAt(view, at);
      const commit = this.index.numberAt(view, at, length);
      const parents = this.index.numbersAt(view, at + length, length);
      at += (1 + parents.length) * (length + 1);
      this.setParents(commit, parents);
      this.trees.set(commit, view, at, length);
      this.order.push(commit);
      at += length + 1;
    }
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

  private async readUntil(commit: number): Promise<readonly number[]> {
    while (!this.isAtHand(commit)) {
      if (!(await this.more())) throw notListed('all of the history');
    }
    return this.parents[commit] ?? [];
  }

  /** The parents, where they are at hand and beyond doubt. It spares a long walk a promise for each commit. */
  parentsAtHand(commit: number): readonly number[] | undefined {
    const parents = this.isAtHand(commit) ? this.parents[commit] : undefined;
    return parents?.length ? parents : undefined;
  }

  async parentsOf(commit: number): Promise<readonly number[]> {
    const parents = await this.readUntil(commit);
    if (parents.length === 0) await this.source.checkRoot(this.idOf(commit));
    return parents;
  }

  stop(): void {
    this.walk?.stream.stop();
  }
}
