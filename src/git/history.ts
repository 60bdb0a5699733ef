import { Failure } from '../errors/failure';
import type { GitStream } from './command';

/** The answer needs history that a shallow clone lacks. Whoever can fetch it does so, and asks again. */
export class HistoryCut extends Failure {}

export interface HistorySource {
  /** Starts `git rev-list --parents`. */
  readonly walk: GitStream;
  /** Throws `HistoryCut` if a commit that shows no parents has some. */
  readonly checkRoot: (id: string) => Promise<void>;
  /** Says why the walk could not start, if the revision is the cause. */
  readonly checkStart: () => Promise<unknown>;
}

/** The commits behind one revision, read only as far as they are asked for. Commits are numbered; the revision is 0. */
export class History {
  readonly ids: string[] = [];
  /** Undefined for a commit that has been named as a parent, and not read yet. */
  readonly parents: (readonly number[] | undefined)[] = [];
  /** The commits that have been read. Each but the first follows one of its children. */
  readonly order: number[] = [];
  private readonly numbers = new Map<string, number>();
  private unfinished = '';
  private reading?: Promise<boolean>;

  constructor(private readonly source: HistorySource) {}

  idOf(commit: number): string {
    return this.ids[commit] ?? '';
  }

  /** A commit's number, if the walk has met it. */
  find(id: string): number | undefined {
    return this.numbers.get(id);
  }

  private numberOf(id: string): number {
    let commit = this.numbers.get(id);
    if (commit === undefined) {
      this.numbers.set(id, (commit = this.ids.push(id) - 1));
      this.parents.push(undefined);
    }
    return commit;
  }

  /** Reads on; false at the end of history. */
  more(): Promise<boolean> {
    return (this.reading ??= this.readChunk().finally(() => (this.reading = undefined)));
  }

  private async readChunk(): Promise<boolean> {
    const chunk = await this.source.walk.read();
    if (chunk === undefined) return false;
    const text = this.unfinished + chunk.toString('latin1');
    const length = text.search(/[ \n]/);
    let start = 0;
    // Each line is a commit and its parents: ids of one length, a character apart.
    for (let end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
      // Most commits are the last one that was named, which saves a lookup.
      const last = this.ids.length - 1;
      const commit =
        last >= 0 && text.startsWith(this.idOf(last), start) ? last : this.numberOf(text.slice(start, start + length));
      // An array that grows by `push` takes room for seventeen, and there is one for every commit.
      const parents = new Array<number>((end - start - length) / (length + 1));
      for (let index = 0, at = start + length + 1; at < end; at += length + 1)
        parents[index++] = this.numberOf(text.slice(at, at + length));
      this.parents[commit] = parents;
      this.order.push(commit);
    }
    this.unfinished = text.slice(start);
    return true;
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
    for (;;) {
      const parents = this.parents[commit];
      if (parents) return parents;
      if (!(await this.more())) throw new Failure(`git did not list the commit ${this.idOf(commit)}. Run 'git fsck'.`);
    }
  }

  /** The parents, where they are at hand and beyond doubt. It spares a long walk a promise for each commit. */
  parentsAtHand(commit: number): readonly number[] | undefined {
    const parents = this.parents[commit];
    return parents?.length ? parents : undefined;
  }

  async parentsOf(commit: number): Promise<readonly number[]> {
    const parents = await this.readUntil(commit);
    if (parents.length === 0) await this.source.checkRoot(this.idOf(commit));
    return parents;
  }

  stop(): void {
    this.source.walk.stop();
  }
}
