import type { CommitGraph } from '../../../git/read/graph';

/**
 * Gives commits back newest first. GitVersion reads history through libgit2, where commits of the same second come out
 * as a plain binary heap happens to leave them. Versions depend on that order, so this must stay a plain binary heap.
 */
export class DateHeap {
  readonly commits: number[] = [];

  constructor(private readonly graph: CommitGraph) {}

  private timeAt(slot: number): number {
    const commit = this.commits[slot];
    return commit === undefined ? -Infinity : this.graph.timeOf(commit);
  }

  push(commit: number): void {
    const time = this.graph.timeOf(commit);
    let slot = this.commits.length;
    for (let above = (slot - 1) >> 1; slot > 0 && this.timeAt(above) < time; above = (slot - 1) >> 1) {
      this.commits[slot] = this.commits[above] ?? commit;
      slot = above;
    }
    this.commits[slot] = commit;
  }

  pop(): number | undefined {
    const newest = this.commits[0];
    const moved = this.commits.pop();
    if (moved === undefined || this.commits.length === 0) return moved;
    const time = this.graph.timeOf(moved);
    let slot = 0;
    for (let below = 1; below < this.commits.length; below = 2 * slot + 1) {
      if (below + 1 < this.commits.length && this.timeAt(below + 1) > this.timeAt(below)) below++;
      if (this.timeAt(below) <= time) break;
      this.commits[slot] = this.commits[below] ?? moved;
      slot = below;
    }
    this.commits[slot] = moved;
    return newest;
  }
}
