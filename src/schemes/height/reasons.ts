import { quote } from '../../errors/failure';
import {
  type Explanation,
  plural,
  type Reason,
  shortenTrail,
  shortId,
  type TrailCommit,
} from '../../version/explanation';
import { formatBaseVersion, Slot } from '../../version/base-version';
import type { Count } from './count';
import { countingFilters } from './inheritance';
import { offsetOf } from './numbers';
import type { Publicity } from './public-release';

const SLOTS: Readonly<Record<number, string>> = {
  [Slot.third]: 'the height is the third number',
  [Slot.fourth]: 'the height is the fourth number, which SemVer leaves out',
  [Slot.label]: 'the height is in the label',
};

function configReasons({ config, numbersFrom }: Count): Reason[] {
  const version = numbersFrom?.settings.Version;
  if (!config || !version) return [{ topic: 'config', text: 'No version.json sets a version, so it is 0.0.' }];
  const { settings, places } = config;
  const slot = SLOTS[version.VersionHeightPosition ?? -1] ?? 'four numbers leave no place for a height';
  const reasons: Reason[] = [
    {
      topic: 'config',
      text: `'version' is ${formatBaseVersion(version)}: ${slot}.`,
      place: numbersFrom.places.Version,
    },
  ];
  const counting = countingFilters(config);
  if (counting) {
    const filters = counting.map(
      ({ IsExclude, RepoRelativePath }) => `${IsExclude ? 'not ' : ''}${quote(`/${RepoRelativePath}`)}`,
    );
    reasons.push({
      topic: 'filters',
      text: `Only commits that change ${filters.join(', ') || 'any path'} count.`,
      place: places.PathFilters,
    });
  }
  if (settings.VersionHeightOffset) {
    const text =
      offsetOf(settings) === 0
        ? "None: 'versionHeightOffsetAppliesTo' names another version."
        : `${settings.VersionHeightOffset} is added to the height.`;
    reasons.push({ topic: 'offset', text, place: places.VersionHeightOffset ?? places.BuildNumberOffset });
  }
  return reasons;
}

/** `withPath` follows the counted path again, which a list of many projects has no use for. */
export function explainHeight(count: Count, { isPublic, why }: Publicity, withPath: boolean): Explanation {
  const { height, heights, timeline } = count;
  const path = withPath ? heights.longestPath(0) : [];
  const base = path.at(-1);
  const left = path.length - height;
  const counted =
    base === undefined
      ? `${height}${count.edited ? ', because the version file has uncommitted changes' : ''}.`
      : `${height}, along the longest path back to ${shortId(timeline.history.idOf(base))}, which set the version${left > 0 ? `; filters left out ${plural(left, 'commit')} on it` : ''}.`;
  const describe = (commit: number): TrailCommit => {
    const notes = [commit === base && 'set the version', !heights.counts(commit) && 'left out by filters'].filter(
      Boolean,
    );
    const role = commit === base ? 'base' : heights.counts(commit) ? 'counted' : 'skipped';
    return { commit: timeline.history.idOf(commit), role, note: notes.join(', ') || undefined };
  };
  const release = isPublic
    ? `Yes: a public release, because ${why}.`
    : `No, because ${why}. So the version holds the commit id.`;
  return {
    reasons: [...configReasons(count), { topic: 'height', text: counted }, { topic: 'release', text: release }],
    trail: shortenTrail(path, describe, (commit) => heights.counts(commit)),
  };
}
