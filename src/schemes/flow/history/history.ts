import type { CommitGraph } from '../../../git/read/graph';
import { Ancestry } from './ancestry';
import { EarnedTables } from './earned-tables';
import { MergeBases } from './merge-bases';
import { newestFirst } from './walks';

/** A commit graph, and what has been worked out about it. None of it depends on a config. */
export class History {
  readonly ancestry: Ancestry;
  readonly mergeBases: MergeBases;
  private readonly orders: EarnedTables<readonly number[]>;

  constructor(readonly graph: CommitGraph) {
    this.ancestry = new Ancestry(graph);
    this.mergeBases = new MergeBases(this.ancestry);
    this.orders = new EarnedTables(0, (tip) => this.withFallingDates(tip) ?? newestFirst(graph, tip));
  }

  /** Where each commit is dated before the last, the numbering is the only order by date. */
  private withFallingDates(tip: number): number[] | undefined {
    const behind = this.ancestry.behind(tip);
    const commits: number[] = [];
    for (let commit = tip, last = Infinity; commit < behind.length; commit++) {
      if (!behind[commit]) continue;
      const time = this.graph.timeOf(commit);
      if (time >= last) return undefined;
      last = time;
      commits.push(commit);
    }
    return commits;
  }

  newestFirst(tip: number): readonly number[] {
    return this.orders.get(tip);
  }
}
