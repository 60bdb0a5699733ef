import { Failure } from '../errors/failure';
import type { Git } from './command';
import { readFields } from './fields';
import type { Store } from './store/store';

/** Commits as they are met, in any order. Each gets a slot when it is first named. */
export class Listing {
  readonly slots = new Map<string, number>();
  readonly ids: string[] = [];
  readonly times: number[] = [];
  /** A byte a character. */
  readonly messages: string[] = [];
  readonly parents: (number[] | undefined)[] = [];
  readonly childCounts: number[] = [];
  readonly order: number[] = [];

  slotOf(id: string): number {
    let slot = this.slots.get(id);
    if (slot === undefined) {
      this.slots.set(id, (slot = this.ids.push(id) - 1));
      this.times.push(0);
      this.messages.push('');
      this.parents.push(undefined);
      this.childCounts.push(0);
    }
    return slot;
  }

  add(slot: number, parents: number[], time: number, message: string): void {
    this.parents[slot] = parents;
    this.times[slot] = time;
    this.messages[slot] = message;
    for (const parent of parents) this.childCounts[parent] = (this.childCounts[parent] ?? 0) + 1;
    this.order.push(slot);
  }

  /** Takes each `TIME commit ID PARENT…`, with the message on the lines below and a NUL. */
  addRecords(text: string): void {
    let start = 0;
    for (let end = text.indexOf('\0'); end >= 0; start = end + 1, end = text.indexOf('\0', start)) {
      const space = text.indexOf(' ', start);
      const first = space + ' commit '.length;
      const lineEnd = text.indexOf('\n', first);
      const length = text.charCodeAt(first + 40) <= 0x20 ? 40 : 64;
      const slot = this.slotOf(text.slice(first, first + length));
      // An array that grows by `push` takes room for seventeen, and there is one for every commit.
      const parents = new Array<number>((lineEnd - first - length) / (length + 1));
      for (let index = 0, at = first + length + 1; at < lineEnd; at += length + 1)
        parents[index++] = this.slotOf(text.slice(at, at + length));
      this.add(slot, parents, Number(text.slice(start, space)), text.slice(lineEnd + 1, end));
    }
  }

  /** The slots in the order of the listing, except that a commit which came before a child of its own waits for it. */
  childrenFirst(): number[] {
    const { childCounts } = this;
    const sorted: number[] = [];
    const met = new Uint8Array(this.ids.length);
    let done = 0;
    for (const listed of this.order) {
      met[listed] = 1;
      if (childCounts[listed] === 0) sorted.push(listed);
      for (; done < sorted.length; done++) {
        for (const parent of this.parents[sorted[done] ?? 0] ?? []) {
          if ((childCounts[parent] = (childCounts[parent] ?? 0) - 1) === 0 && met[parent]) sorted.push(parent);
        }
      }
    }
    if (sorted.length < this.ids.length) throw notListed(this.ids[met.indexOf(0)] ?? '');
    return sorted;
  }
}

export function notListed(id: string): Failure {
  return new Failure(`git did not list the commit ${id}. Run again when no other git command is running.`);
}

/** The same commits as git would list, newest first, where the store can read them all. */
export function storedListing(store: Store, revision: string): Listing | undefined {
  const head = store.mayBeSmall() ? store.commitId(revision) : undefined;
  const refs = head === undefined ? undefined : store.refs('refs/');
  if (head === undefined || !refs) return undefined;
  const listing = new Listing();
  listing.slotOf(head);
  for (const { name, commit } of refs) if (/^refs\/(heads|remotes|tags)\//.test(name)) listing.slotOf(commit);
  for (const [slot, id] of listing.ids.entries()) {
    const commit = store.commit(id);
    if (!commit || /\nencoding |\0/.test(commit.text) || !commit.text.includes('\n\n')) return undefined;
    const parents = commit.parents.map((parent) => listing.slotOf(parent));
    listing.add(slot, parents, commit.time, commit.text.slice(commit.text.indexOf('\n\n') + 2));
  }
  listing.order.sort((a, b) => (listing.times[b] ?? 0) - (listing.times[a] ?? 0));
  return listing;
}

export async function gitListing(git: Git, revision: string): Promise<Listing> {
  const shape = ['--timestamp', '--parents', '--encoding=UTF-8', '--format=%B%x00'];
  const starts = ['--branches', '--remotes', '--tags', `${revision}^{commit}`];
  const listing = new Listing();
  const walk = git.stream(['--no-replace-objects', 'rev-list', ...shape, ...starts, '--']);
  await readFields(walk, (records) => listing.addRecords(records));
  return listing;
}
