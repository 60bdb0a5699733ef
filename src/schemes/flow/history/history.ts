import type { CommitGraph } from '../../../git/graph';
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
    this.orders = new EarnedTables(0, (tip) => newestFirst(graph, tip));
  }

  newestFirst(tip: number): readonly number[] {
    return this.orders.get(tip);
  }
}
