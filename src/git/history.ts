import { Failure } from '../errors/failure';
import type { GitStream } from './command';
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

const PREFIX = 'commit '.length;

/** The commits behind one revision, read only as far as they are asked for. Commits are numbered; the revision is 0. */
export class History {
  readonly ids: string[] = [];
  /** Undefined for a commit that has been named as a parent, and not read yet. */
  readonly parents: (readonly number[] | undefined)[] = [];
  readonly trees: (string | undefined)[] = [];
  /** The commits that git has listed. Each but the first follows one of its children. */
  readonly order: number[] = [];
  private readonly numbers = new Map<string, number>();
  private walk?: GitStream;
  private unfinished = '';
  private reading?: Promise<boolean>;

  constructor(private readonly source: HistorySource) {
    if (source.stored) this.numberOf(source.stored.start);
    else this.startWalk();
  }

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
      this.trees.push(undefined);
    }
    return commit;
  }

  /** Reads a commit without git, as long as that is the quicker way. False when it has to be waited for. */
  isAtHand(commit: number): boolean {
    if (this.parents[commit]) return true;
    const stored = this.walk ? undefined : this.source.stored?.store.commit(this.idOf(commit));
    if (!stored) return false;
    this.parents[commit] = stored.parents.map((parent) => this.numberOf(parent));
    this.trees[commit] = stored.tree;
    return true;
  }

  startWalk(): GitStream {
    return (this.walk ??= this.source.walk(['--parents', '--encoding=UTF-8', '--format=%T']));
  }

  /** Reads on from git; false at the end of history. */
  more(): Promise<boolean> {
    return (this.reading ??= this.readChunk().finally(() => (this.reading = undefined)));
  }

  private async readChunk(): Promise<boolean> {
    const chunk = await this.startWalk().read();
    if (chunk === undefined) return false;
    const text = chunk.toString('latin1');
    // Joining the whole chunk to what was left over would copy it.
    const next = this.unfinished === '' ? 0 : text.indexOf('commit ');
    if (next > 0) this.unfinished = this.take(this.unfinished + text.slice(0, next));
    this.unfinished = this.take(this.unfinished + text.slice(Math.max(next, 0)));
    return true;
  }

  /** Each record is `commit ID PARENT…`, and the tree on a line of its own. Gives what is left of an incomplete one. */
  private take(text: string): string {
    const length = text.slice(PREFIX).search(/[ \n]/);
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0 && end + length + 1 < text.length; end = text.indexOf('\n', start)) {
      start += PREFIX;
      const commit = this.numberOf(text.slice(start, start + length));
      // An array that grows by `push` takes room for seventeen, and there is one for every commit.
      const parents = new Array<number>((end - start - length) / (length + 1));
      for (let index = 0, at = start + length + 1; at < end; at += length + 1)
        parents[index++] = this.numberOf(text.slice(at, at + length));
      this.parents[commit] ??= parents;
      this.trees[commit] = text.slice(end + 1, end + 1 + length);
      this.order.push(commit);
      start = end + length + 2;
    }
    return text.slice(start);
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
      if (!(await this.more())) throw new Failure(`git did not list the commit ${this.idOf(commit)}. Run 'git fsck'.`);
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
    this.walk?.stop();
  }
}
