import { memoized } from '../../memo/cache';
import type { Config } from './config/config';
import type { BranchSettings } from './config/keys';
import type { History } from './history/history';
import type { VersionTags } from './tags';
import { fitsLabel, type Increment, INCREMENTS } from './version';

/** A commit whose message asks for an increment. */
export interface Bump {
  readonly increment: Increment;
  readonly commit: number;
}

export interface BumpSurroundings {
  readonly history: History;
  readonly config: Config;
  readonly tags: VersionTags;
  readonly isIgnored: (commit: number) => boolean;
  /** The commit being versioned. */
  readonly commit: number;
}

const REACHED = 1;
const RELEASED = 2;
/** Behind a commit that asks for the same increment. */
const REPEATED = { None: 0, Patch: 4, Minor: 8, Major: 16 };

/** What commit messages ask for. */
export class Bumps {
  private readonly mayAsk: (commit: number) => boolean;

  constructor(private readonly around: BumpSurroundings) {
    const { major, minor, patch } = around.config.bumpMessages;
    this.mayAsk = around.history.graph.sift([major.sieve, minor.sieve, patch.sieve]);
  }

  askedBy(commit: number, mode: BranchSettings['commit-message-incrementing']): Increment {
    const { history, config } = this.around;
    if (mode === 'Disabled' || (mode === 'MergeMessageOnly' && !history.graph.isMerge(commit))) return 'None';
    if (!this.mayAsk(commit)) return 'None';
    const message = history.graph.messageOf(commit);
    const { major, minor, patch, none } = config.bumpMessages;
    const asked = major.test(message)
      ? 'Major'
      : minor.test(message)
        ? 'Minor'
        : patch.test(message)
          ? 'Patch'
          : 'None';
    return asked === 'None' || none.test(message) ? 'None' : asked;
  }

  /** The largest bump that is neither behind `source` nor behind a tag that fits `label`. */
  since(source: number | undefined, settings: BranchSettings, label: string | undefined): Bump | undefined {
    const unreleased = this.unreleased(settings['commit-message-incrementing'])(label);
    return unreleased.find(({ commit }) => source === undefined || source > commit || !this.ahead(commit)[source]);
  }

  private readonly ahead = memoized((commit: number) => this.around.history.ancestry.ahead(commit));

  /** Only the latest bumps of each size are kept, so that each of thousands of tags costs a look at a few. */
  private readonly unreleased = memoized((mode: BranchSettings['commit-message-incrementing']) =>
    memoized((label: string | undefined) => {
      const { history, tags, isIgnored, commit: head } = this.around;
      const marks = new Uint8Array(history.graph.size).fill(REACHED, head, head + 1);
      const bumps: Bump[] = [];
      for (let commit = head; commit < marks.length; commit++) {
        let mark = marks[commit] ?? 0;
        if (mark === 0) continue;
        // GitVersion loses track of a tag at an ignored commit, so the messages behind that count again.
        if (isIgnored(commit)) mark &= ~RELEASED;
        else if (mark & RELEASED || tags.on(commit).some(({ version }) => fitsLabel(version, label))) mark |= RELEASED;
        else {
          const increment = this.askedBy(commit, mode);
          if (REPEATED[increment] & ~mark) bumps.push({ increment, commit });
          mark |= REPEATED[increment];
        }
        const parents = history.graph.parentsOf(commit);
        // An iterator for each commit would cost more than all the rest.
        for (let next = 0; next < parents.length; next++) {
          const parent = parents[next] ?? 0;
          marks[parent] = (marks[parent] ?? 0) | mark;
        }
      }
      return bumps.sort((a, b) => INCREMENTS.indexOf(b.increment) - INCREMENTS.indexOf(a.increment));
    }),
  );
}
