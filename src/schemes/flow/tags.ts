import { memoized } from '../../memo/cache';
import type { BranchSettings } from './config/keys';
import type { CommitSet } from './history/ancestry';
import type { History } from './history/history';
import type { Branch } from './names';
import type { Rules } from './rules';
import type { Version } from './version';

export interface VersionTag {
  readonly name: string;
  readonly version: Version;
  readonly commit: number;
}

/** A tag, and the commit that it counts at: its own, or with `track-merge-target` a parent of its own. */
export interface Sighting {
  readonly at: number;
  readonly tag: VersionTag;
}

export interface TagSurroundings {
  readonly history: History;
  readonly rules: Rules;
  readonly branches: readonly Branch[];
  readonly isIgnored: (commit: number) => boolean;
  /** The commit being versioned. A branch's own tags count only up to its date. */
  readonly commit: number;
}

export function byCommit(sightings: readonly Sighting[]): Map<number, VersionTag[]> {
  const groups = new Map<number, VersionTag[]>();
  for (const { at, tag } of sightings) {
    const group = groups.get(at);
    if (group) group.push(tag);
    else groups.set(at, [tag]);
  }
  return groups;
}

/** Which version tags a branch can see. Every list is newest first. */
export class VersionTags {
  private readonly tagsAt: ReadonlyMap<number, readonly VersionTag[]>;

  constructor(
    tags: readonly VersionTag[],
    private readonly around: TagSurroundings,
  ) {
    const counted = tags.filter(({ commit }) => !around.isIgnored(commit));
    this.tagsAt = byCommit(this.sorted(counted.map((tag) => ({ at: tag.commit, tag }))));
  }

  on(commit: number): readonly VersionTag[] {
    return this.tagsAt.get(commit) ?? [];
  }

  /** The tags in the branch's own history. */
  readonly behind = memoized((branch: Branch): readonly Sighting[] => {
    const reached = this.around.history.ancestry.behind(branch.tip);
    return this.along(
      branch,
      [...this.tagsAt.keys()].filter((commit) => reached[commit] && this.isInTime(commit)),
    );
  });

  /** Those, and the tags on other branches that the settings bring in. */
  seenFrom(branch: Branch, settings: BranchSettings): readonly Sighting[] {
    const scope = [
      settings['track-merge-target'] && 'merge-targets',
      !settings['is-main-branch'] && !settings['is-release-branch'] && 'main',
      settings['tracks-release-branches'] && 'releases',
    ];
    return this.inScope(branch)(scope.join());
  }

  private readonly inScope = memoized((branch: Branch) =>
    memoized((scope: string) => {
      const own = this.behind(branch);
      const listed = new Set(own.map(({ at }) => at));
      return this.sorted(
        own.concat(
          scope.includes('merge-targets') ? this.onMergeTargets(branch) : [],
          scope.includes('main') ? this.onOthers(branch, 'is-main-branch', listed) : [],
          scope.includes('releases') ? this.onOthers(branch, 'is-release-branch', listed) : [],
        ),
      );
    }),
  );

  private onMergeTargets({ tip }: Branch): Sighting[] {
    const { history, isIgnored } = this.around;
    const reached = history.ancestry.behind(tip);
    const sightings: Sighting[] = [];
    for (const [commit, tags] of this.tagsAt) {
      for (const at of history.graph.parentsOf(commit)) {
        if (reached[at] && !isIgnored(at) && this.isInTime(at)) for (const tag of tags) sightings.push({ at, tag });
      }
    }
    return sightings;
  }

  private onOthers(branch: Branch, kind: 'is-main-branch' | 'is-release-branch', listed: Set<number>): Sighting[] {
    const { history, rules, branches } = this.around;
    const reached: CommitSet = new Uint8Array(history.graph.size);
    const others = branches.filter((other) => other !== branch && rules.settingsFor(other.name)[kind]);
    return others.flatMap((other) => {
      const fresh = history.ancestry
        .addBehind(other.tip, reached)
        .filter((at) => this.tagsAt.has(at) && !listed.has(at));
      for (const commit of fresh) listed.add(commit);
      return this.along(other, fresh);
    });
  }

  /** The tags on `commits`, in the order of the branch's history, which only equal dates make worth working out. */
  private along({ tip }: Branch, commits: number[]): Sighting[] {
    const { history } = this.around;
    const tied = new Set(commits.map((commit) => history.graph.timeOf(commit))).size < commits.length;
    const wanted = new Set(tied ? commits : []);
    const ordered = tied ? history.newestFirst(tip).filter((commit) => wanted.has(commit)) : commits;
    const sightings: Sighting[] = [];
    for (const at of ordered) for (const tag of this.on(at)) sightings.push({ at, tag });
    return sightings;
  }

  private isInTime(commit: number): boolean {
    const { graph } = this.around.history;
    return graph.timeOf(commit) <= graph.timeOf(this.around.commit);
  }

  private sorted(sightings: Sighting[]): Sighting[] {
    const { graph } = this.around.history;
    return sightings.sort((a, b) => graph.timeOf(b.at) - graph.timeOf(a.at));
  }
}
