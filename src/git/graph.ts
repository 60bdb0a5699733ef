import { fromBytes } from './fields';
import { gitListing, type Listing, notListed, storedListing } from './listing';
import type { Repository } from './repository';

const NONE: readonly number[] = [];

/** Every commit of a clone. Commits are numbered from 0, newest first, and a parent's number is above its child's. */
export class CommitGraph {
  readonly size: number;
  private readonly slots: readonly number[];
  private readonly numbers: Int32Array;
  private readonly times: Float64Array;
  private readonly parents: (readonly number[])[];

  constructor(private readonly listing: Listing) {
    const slots = (this.slots = listing.childrenFirst());
    const size = (this.size = slots.length);
    const numbers = (this.numbers = new Int32Array(size));
    this.times = new Float64Array(size);
    this.parents = new Array<readonly number[]>(size);
    for (let commit = size - 1; commit >= 0; commit--) {
      const slot = slots[commit] ?? 0;
      const parents = listing.parents[slot] ?? [];
      for (let index = 0; index < parents.length; index++) parents[index] = numbers[parents[index] ?? 0] ?? 0;
      numbers[slot] = commit;
      this.times[commit] = listing.times[slot] ?? 0;
      this.parents[commit] = parents;
    }
  }

  find(id: string): number | undefined {
    const slot = this.listing.slots.get(id);
    return slot === undefined ? undefined : this.numbers[slot];
  }

  numberOf(id: string): number {
    const commit = this.find(id);
    if (commit === undefined) throw notListed(id);
    return commit;
  }

  idOf(commit: number): string {
    return this.listing.ids[this.slots[commit] ?? -1] ?? '';
  }

  /** The committer's date, in seconds. */
  timeOf(commit: number): number {
    return this.times[commit] ?? 0;
  }

  parentsOf(commit: number): readonly number[] {
    return this.parents[commit] ?? NONE;
  }

  isMerge(commit: number): boolean {
    return this.parentsOf(commit).length > 1;
  }

  messageOf(commit: number): string {
    const message = this.listing.messages[this.slots[commit] ?? -1] ?? '';
    return fromBytes(message.startsWith('\n') ? message.replace(/^\n+/, '') : message);
  }
}

/** The commits behind `revision` and behind every branch and tag, read once for each repository. */
export function commitGraph(repository: Repository, revision: string): Promise<CommitGraph> {
  return repository.shared(`graph ${revision}`, async () => {
    const store = repository.store();
    return new CommitGraph((store && storedListing(store, revision)) ?? (await gitListing(repository.git, revision)));
  });
}
