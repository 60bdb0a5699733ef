import type { CommitGraph } from '../../../git/read/graph';
import { CommitCache } from './commit-cache';

/** Holds 1 at the number of each commit in the set. */
export type CommitSet = Uint8Array;

/** A commit's ancestors, with the merges and the root commits among them. One pass finds all three. */
export interface Lineage {
  readonly ancestors: CommitSet;
  readonly merges: readonly number[];
  readonly roots: readonly number[];
}

/** Which commits are ancestors of which. A commit counts as its own ancestor, as in git. */
export class Ancestry {
  private children?: number[][];
  private readonly ancestors: CommitCache<Lineage>;
  private readonly descendants: CommitCache<CommitSet>;

  constructor(readonly graph: CommitGraph) {
    this.ancestors = new CommitCache(graph.size / 32, (tip) => this.findLineage(tip));
    this.descendants = new CommitCache(graph.size / 32, (base) => this.descendantsOf(base));
  }

  lineageOf(tip: number): Lineage {
    return this.ancestors.get(tip);
  }

  ancestorsOf(tip: number): CommitSet {
    return this.lineageOf(tip).ancestors;
  }

  private findLineage(tip: number): Lineage {
    const ancestors = new Uint8Array(this.graph.size).fill(1, tip, tip + 1);
    const merges: number[] = [];
    const roots: number[] = [];
    for (let commit = tip; commit < ancestors.length; commit++) {
      if (!ancestors[commit]) continue;
      const parents = this.graph.parentsOf(commit);
      if (parents.length !== 1) (parents.length > 1 ? merges : roots).push(commit);
      for (let next = 0; next < parents.length; next++) ancestors[parents[next] ?? 0] = 1;
    }
    return { ancestors, merges, roots };
  }

  /** Adds the ancestors of `tip` to a set that was filled only this way, and gives the commits that were new to it. */
  addAncestors(tip: number, set: CommitSet): number[] {
    const added = set[tip] ? [] : [tip];
    set[tip] = 1;
    for (const commit of added) {
      for (const parent of this.graph.parentsOf(commit)) {
        if (!set[parent]) added.push(parent);
        set[parent] = 1;
      }
    }
    return added;
  }

  descendantsOf(base: number): CommitSet {
    const set = new Uint8Array(base + 1);
    set[base] = 1;
    for (let commit = base - 1; commit >= 0; commit--) {
      for (const parent of this.graph.parentsOf(commit)) if (parent <= base && set[parent]) set[commit] = 1;
    }
    return set;
  }

  isAncestor(commit: number, tip: number): boolean {
    if (commit <= tip) return commit === tip;
    const { ancestors, descendants } = this;
    const known = ancestors.has(tip)
      ? this.ancestorsOf(tip)[commit]
      : (descendants.getIfWorthwhile(commit)?.[tip] ?? ancestors.getIfWorthwhile(tip)?.ancestors[commit]);
    if (known !== undefined) return known === 1;
    const seen = new Set([tip]);
    for (const passed of seen) {
      for (const parent of this.graph.parentsOf(passed)) if (parent <= commit) seen.add(parent);
      if (seen.has(commit) || seen.size > ancestors.buildCost) break;
    }
    ancestors.spend(tip, seen.size);
    descendants.spend(commit, seen.size);
    return seen.has(commit) || (seen.size > ancestors.buildCost && this.ancestorsOf(tip)[commit] === 1);
  }

  childrenOf(commit: number): readonly number[] {
    if (!this.children) {
      this.children = new Array<number[]>(this.graph.size);
      for (let child = 0; child < this.graph.size; child++) {
        for (const parent of this.graph.parentsOf(child)) {
          const known = this.children[parent];
          if (known) known.push(child);
          else this.children[parent] = [child];
        }
      }
    }
    return this.children[commit] ?? [];
  }
}
