import type { BranchSettings } from '../keys';
import type { BranchName } from '../../names';
import { inherit, type Rules } from '../rules';
import type { VersionTag } from '../../tag-prefix';

/** A run of commits: the current branch's, or those that one merge brought in. */
export interface Line {
  readonly name: BranchName;
  readonly settings: BranchSettings;
  /** Newest first. */
  readonly entries: Entry[];
  /** The merge that brought it in. */
  readonly mergedBy?: Entry;
}

/** A commit, and the branch that it is taken to have been made on. */
export interface Entry {
  /** Missing where a branch was made from another, and both have no commit of their own. */
  readonly commit?: number;
  readonly name: BranchName;
  readonly settings: BranchSettings;
  readonly tags: readonly VersionTag[];
  merged?: Line;
}

/** Completes each entry's settings: `Inherit` looks to the entries before it, and then to the merge of its line. */
export function settleEntries(lines: readonly Line[], rules: Rules): Map<Entry, BranchSettings> {
  const settled = new Map<Entry, BranchSettings>();
  for (const { entries, mergedBy } of lines) {
    const outer = mergedBy && settled.get(mergedBy);
    let before: { own: BranchSettings; chained: BranchSettings; complete: BranchSettings } | undefined;
    for (const entry of entries.toReversed()) {
      const own = entry.settings;
      if (own !== before?.own) {
        const chained: BranchSettings = before && own.increment === 'Inherit' ? inherit(own, before.chained) : own;
        const complete = rules.completed(outer && chained.increment === 'Inherit' ? inherit(chained, outer) : chained);
        before = { own, chained, complete };
      }
      settled.set(entry, before.complete);
    }
  }
  return settled;
}
