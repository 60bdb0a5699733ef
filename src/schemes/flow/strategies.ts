import { type Candidate, type Offer, versionOf } from './candidate';
import type { Strategy } from './config/keys';
import { mainline } from './mainline/replay';
import { mergedBranch } from './merge-message';
import { type Branch, versionInName } from './names';
import { incrementOf } from './rules';
import type { Situation } from './situation';
import type { Reading } from './source-branches';
import { byCommit } from './tags';
import { compareNumbers, fitsLabel, higherNumbers, isPrerelease, larger, type Numbers, raise, ZERO } from './version';

const MOST_MERGE_MESSAGES = 5;

/** One reading of the current branch, with the label that it gives. */
export interface Inquiry extends Situation, Reading {
  readonly label: string | undefined;
}

/** The branch's increment, or a larger one that a message since `source` asks for. */
function stepSince(
  source: number | undefined,
  inquiry: Inquiry,
  floor?: Numbers,
): Required<Pick<Offer, 'step'>> & Pick<Offer, 'bump'> {
  const { bumps, settings, label, current } = inquiry;
  const own = incrementOf(settings, current.name);
  const bump = bumps.since(source, settings, label);
  const increment = larger(own, bump?.increment ?? 'None');
  return { step: { increment, label, floor }, bump: increment === own ? undefined : bump };
}

function configuredNextVersion({ config, label }: Inquiry): Offer[] {
  const base = config.nextVersion();
  if (!base || !fitsLabel(base, label)) return [];
  const ready = isPrerelease(base) && (label === undefined || label === base.label);
  return [{ base, step: ready ? undefined : { increment: 'None', label }, origin: 'next-version' }];
}

function mergeMessage(inquiry: Inquiry): Offer[] {
  const { history, config, rules, commits, settings, label } = inquiry;
  const offers: Offer[] = [];
  // Only a message that holds the name of a release branch can offer a version.
  const releases = config.branches.flatMap(({ settings: own }) => (own['is-release-branch'] && own.regex) || []);
  const mayName = history.graph.sift(releases.map(({ sieve }) => sieve));
  for (const commit of settings['track-merge-message'] ? commits.filter(mayName) : []) {
    const merged = mergedBranch(history.graph.messageOf(commit), config);
    const base = merged && rules.settingsFor(merged)['is-release-branch'] && versionInName(merged, config)?.version;
    if (!base) continue;
    const [first = commit, second] = history.graph.parentsOf(commit);
    const movement = settings['of-merged-branch']
      ? { step: { increment: 'None' as const, label } }
      : stepSince(second === undefined ? commit : history.mergeBases.of(first, second), inquiry);
    if (offers.push({ base, ...movement, origin: `the merge of ${merged.short}` }) === MOST_MERGE_MESSAGES) break;
  }
  return offers;
}

function taggedCommit(inquiry: Inquiry): Offer[] {
  const { tags, current, settings, label } = inquiry;
  const offers: Offer[] = [];
  let lastOffered: Numbers = ZERO;
  // Tags with another label are no base, but the next older tag that is one may not give less than they did.
  let floor: Numbers | undefined;
  for (const { name, version: base, commit: source } of new Set(
    [...byCommit(tags.seenFrom(current, settings)).values()].flat(),
  )) {
    if (!fitsLabel(base, label)) {
      floor = higherNumbers(floor, base);
      continue;
    }
    if (compareNumbers(higherNumbers(raise(base, 'Major'), floor) ?? base, lastOffered) >= 0) {
      const { step, bump } = stepSince(source, inquiry, floor);
      offers.push({ base, step, source, origin: `tag ${name}`, bump });
      lastOffered = raise(base, step.increment);
    }
    floor = undefined;
  }
  return offers;
}

/** The version in the current branch's name comes before that in the release branch's. */
function namedVersion(
  { current, config }: Inquiry,
  release: Branch,
): (ReturnType<typeof versionInName> & { branch: Branch }) | undefined {
  for (const branch of [current, release]) {
    const found = versionInName(branch.name, config);
    if (found) return { ...found, branch };
  }
  return undefined;
}

function trackReleaseBranches(inquiry: Inquiry): Offer[] {
  const { history, rules, branches, current, settings } = inquiry;
  return (settings['tracks-release-branches'] ? branches : []).flatMap((release) => {
    const named = rules.settingsFor(release.name)['is-release-branch'] && namedVersion(inquiry, release);
    if (!named) return [];
    const source = history.mergeBases.forkPoint(release.tip, current.tip);
    return [{ base: named.version, ...stepSince(source, inquiry), source, origin: `the branch ${release.name.short}` }];
  });
}

function versionInBranchName(inquiry: Inquiry): Offer[] {
  const { rules, current, settings } = inquiry;
  const named = settings['is-release-branch'] && namedVersion(inquiry, inquiry.branch);
  if (!named) return [];
  const restNamesLabel =
    named.rest !== '' && (named.branch === current || rules.settingsFor(current.name).label === undefined);
  const label = restNamesLabel ? rules.label(settings, named.rest) : inquiry.label;
  return [{ base: named.version, step: { increment: 'None', label }, origin: `the name ${named.branch.name.short}` }];
}

function fallback(inquiry: Inquiry): Offer[] {
  const { tags, current, settings, label } = inquiry;
  const source = tags.seenFrom(current, settings).find(({ tag }) => fitsLabel(tag.version, label))?.at;
  return [{ base: ZERO, ...stepSince(source, inquiry), source, origin: 'the fallback' }];
}

/** Ties go to the earlier one. The order is fixed, whatever the config's is. */
const STRATEGIES: readonly (readonly [Strategy, (inquiry: Inquiry) => Offer[]])[] = [
  ['ConfiguredNextVersion', configuredNextVersion],
  ['Mainline', mainline],
  ['MergeMessage', mergeMessage],
  ['TaggedCommit', taggedCommit],
  ['TrackReleaseBranches', trackReleaseBranches],
  ['VersionInBranchName', versionInBranchName],
  ['Fallback', fallback],
];

export function candidatesFor(situation: Situation, reading: Reading): Candidate[] {
  const { config, rules, current, isIgnored } = situation;
  const inquiry = { ...situation, ...reading, label: rules.label(reading.settings, current.name.plain) };
  const candidates: Candidate[] = [];
  for (const [strategy, offers] of STRATEGIES) {
    if (!config.root.strategies?.includes(strategy) || (strategy === 'Fallback' && candidates.length > 0)) continue;
    for (const offer of offers(inquiry)) {
      if (offer.source !== undefined && isIgnored(offer.source)) continue;
      candidates.push({ offer, version: versionOf(offer), strategy, reading });
    }
  }
  return candidates;
}
