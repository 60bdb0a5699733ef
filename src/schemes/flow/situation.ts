import { Failure, quote } from '../../errors/failure';
import { Bumps } from './bumps';
import type { Checkout } from './checkout';
import type { Config } from './config/config';
import type { History } from './history/history';
import { type Branch, NO_BRANCH } from './names';
import type { Rules } from './rules';
import { SourceBranches } from './source-branches';
import { type VersionTag, VersionTags } from './tags';

/** A clone and its config, as plain data. */
export interface Facts {
  readonly history: History;
  readonly checkout: Checkout;
  readonly rules: Rules;
  readonly tags: readonly VersionTag[];
  readonly isIgnored: (commit: number) => boolean;
}

/** What every strategy works from. */
export interface Situation extends Pick<Facts, 'history' | 'rules' | 'isIgnored'> {
  readonly config: Config;
  readonly branches: readonly Branch[];
  readonly current: Branch;
  /** The commit that gets the version. */
  readonly commit: number;
  /** The current branch's commits up to that one's date, newest first, without the ignored ones. */
  readonly commits: readonly number[];
  readonly tags: VersionTags;
  readonly bumps: Bumps;
  readonly sources: SourceBranches;
}

export function situationOf({ history, checkout, rules, tags: allTags, isIgnored }: Facts): Situation {
  const { graph } = history;
  const { branches, head } = checkout;
  const counted = ({ tip }: Branch): number[] => history.newestFirst(tip).filter((commit) => !isIgnored(commit));
  const upTo = (last: number, commits: number[]): number[] =>
    commits.slice(
      Math.max(
        0,
        commits.findIndex((commit) => graph.timeOf(commit) <= graph.timeOf(last)),
      ),
    );

  // GitVersion takes the newest commit by date, which a wrong clock can make another than the tip.
  const own = counted(checkout.current);
  const named = head === checkout.current.tip ? undefined : head;
  const commit = named === undefined ? own[0] : history.newestFirst(named).find((one) => !isIgnored(one));
  if (commit === undefined) {
    throw new Failure(
      `'ignore' leaves out every commit of ${quote(checkout.current.name.short)}. Make it ignore fewer.`,
    );
  }

  const current =
    checkout.current.name === NO_BRANCH
      ? (onlyBranchWith(commit, history, branches) ?? checkout.current)
      : checkout.current;
  const around = { history, rules, config: rules.config, branches, isIgnored, commit };
  const tags = new VersionTags(allTags, around);
  return {
    ...around,
    current,
    commits: upTo(commit, current === checkout.current ? own : counted(current)),
    tags,
    bumps: new Bumps({ ...around, tags }),
    sources: new SourceBranches(history, rules, branches),
  };
}

function onlyBranchWith(commit: number, { ancestry }: History, branches: readonly Branch[]): Branch | undefined {
  const ahead = ancestry.ahead(commit);
  const holders = branches.filter(({ tip }) => ahead[tip]);
  return holders.length === 1 ? holders[0] : undefined;
}
