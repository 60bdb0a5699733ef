import type { CommitGraph } from '../../../git/read/graph';
import { CommitCache } from './commit-cache';

/** Holds 1 at the number of each commit in the set. */
export type CommitSet = Uint8Array;

/** Which commits are ancestors of which. A commit counts as its own ancestor, as in git. */
export class Ancestry {
  private children?: number[][];
  private readonly ancestors: CommitCache<CommitSet>;
  private readonly descendants: CommitCache<CommitSet>;

  constructor(readonly graph: CommitGraph) {
    this.ancestors = new CommitCache(graph.size / 32, (tip) => this.findAncestors(tip));
    this.descendants = new CommitCache(graph.size / 32, (base) => this.descendantsOf(base));
  }

  ancestorsOf(tip: number): CommitSet {
    return this.ancestors.get(tip);
  }

  private findAncestors(tip: number): CommitSet {
    const set = new Uint8Array(this.graph.size).fill(1, tip, tip + 1);
    const reach = (parent: number): void => void (set[parent] = 1);
    for (let commit = tip; commit < set.length; commit++) {
      if (set[commit]) this.graph.parentsOf(commit).forEach(reach);
    }
    return set;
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
      ? ancestors.get(tip)[commit]
      : (descendants.getIfWorthwhile(commit)?.[tip] ?? ancestors.getIfWorthwhile(tip)?.[commit]);
    if (known !== undefined) return known === 1;
    const seen = new Set([tip]);
    for (const passed of seen) {
      for (const parent of this.graph.parentsOf(passed)) if (parent <= commit) seen.add(parent);
      if (seen.has(commit) || seen.size > ancestors.buildCost) break;
    }
    ancestors.spend(tip, seen.size);
    descendants.spend(commit, seen.size);
    return seen.has(commit) || (seen.size > ancestors.buildCost && ancestors.get(tip)[commit] === 1);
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
