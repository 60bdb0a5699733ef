import {
  type Candidate as Shown,
  type Explanation,
  plural,
  type Reason,
  shortenTrail,
  shortId,
  type Trail,
} from '../../version/explanation';
import type { Outcome } from './calculation';
import type { Candidate } from './candidate';
import type { Situation } from './situation';
import { compareVersions, formatVersion, isPrerelease } from './version';

/** A long history has a candidate for each tag. */
const MOST_CANDIDATES = 20;

const MODES = {
  ManualDeployment: 'the count of commits is build metadata',
  ContinuousDelivery: 'the count of commits goes into the prerelease number',
  ContinuousDeployment: 'the prerelease label is dropped',
};

function movement({ offer: { base, step, bump }, reading }: Candidate, { history, current }: Situation): string {
  const via = reading.branch === current ? '' : `, as a branch of ${reading.branch.name.short}`;
  if (!step) return `${formatVersion(base)} as it is${via}`;
  const asked = bump ? `, which the message of ${shortId(history.graph.idOf(bump.commit))} asks for` : '';
  const kept =
    step.increment !== 'None' && isPrerelease(base) && !step.forced ? ' (on a prerelease, only its number rises)' : '';
  return `${formatVersion(base)} with increment ${step.increment}${asked}${kept}${via}`;
}

function verdict(candidate: Candidate, winner: Candidate, tied: boolean): string {
  if (candidate === winner)
    return tied ? 'the highest, and the first of those with the newest source commit' : 'the highest';
  return compareVersions(candidate.version, winner.version) < 0 ? 'lower' : 'as high, with no newer source commit';
}

function candidatesOf({ contest }: Outcome, situation: Situation): Shown[] | undefined {
  if (!contest) return undefined;
  const { winner, candidates } = contest;
  const others = candidates.filter((one) => one !== winner).sort((a, b) => compareVersions(b.version, a.version));
  const tied = others[0] !== undefined && compareVersions(others[0].version, winner.version) === 0;
  return [winner, ...others.slice(0, MOST_CANDIDATES - 1)].map((one) => ({
    version: formatVersion(one.version),
    source: `${one.offer.origin} (${one.strategy})`,
    commit: one.offer.source === undefined ? undefined : situation.history.graph.idOf(one.offer.source),
    won: one === winner,
    why: `${movement(one, situation)}: ${verdict(one, winner, tied)}`,
  }));
}

function reasonsOf({ contest, tag, source, counted, raisedTo }: Outcome, situation: Situation): Reason[] {
  const { history, rules, current } = situation;
  const entry = `${current.name.short} has the settings of '${rules.entryFor(current.name).key}'`;
  if (!contest) {
    return [
      { topic: 'branch', text: `${entry}.` },
      { topic: 'tag', text: `The tag ${tag?.name ?? ''} gives the version, so nothing is incremented.` },
    ];
  }
  const { winner, counter, candidates } = contest;
  const { branch, settings } = winner.reading;
  const since =
    source === undefined
      ? 'in all'
      : `since ${shortId(history.graph.idOf(source))}, the commit of ${counter?.offer.origin ?? ''}`;
  const unshown = candidates.length > MOST_CANDIDATES ? `; the highest ${MOST_CANDIDATES} are shown` : '';
  return [
    {
      topic: 'branch',
      text: branch === current ? `${entry}.` : `${entry}, and inherits the rest from ${branch.name.short}.`,
    },
    { topic: 'base', text: `${winner.offer.origin} wins among ${plural(candidates.length, 'candidate')}${unshown}.` },
    { topic: 'increment', text: `${movement(winner, situation)}, gives ${formatVersion(winner.version)}.` },
    { topic: 'count', text: `${plural(counted.length, 'commit')} ${since}.` },
    ...(settings.mode ? [{ topic: 'mode', text: `${settings.mode}: ${MODES[settings.mode]}.` }] : []),
    ...(raisedTo ? [{ topic: 'floor', text: `The numbers are raised to those of the tag ${raisedTo.name}.` }] : []),
  ];
}

function trailOf({ counted, source, contest, tag }: Outcome, { history: { graph } }: Situation): Trail {
  const bump = contest?.winner.offer.bump;
  const trail = shortenTrail(
    counted,
    (commit) => ({
      commit: graph.idOf(commit),
      role: 'counted',
      note: commit === bump?.commit ? `asks for ${bump.increment}` : undefined,
    }),
    () => true,
  );
  const note = tag ? `tag ${tag.name}` : contest?.counter?.offer.origin;
  return source === undefined ? trail : [...trail, { commit: graph.idOf(source), role: 'base', note }];
}

export function explain(outcome: Outcome, situation: Situation, file: string | undefined): Explanation {
  const { workflow } = situation.config;
  const basis = workflow === '' ? 'no workflow' : `the workflow ${workflow}`;
  const config: Reason =
    file === undefined
      ? { topic: 'config', text: `There is no GitVersion.yml, so ${basis} applies.` }
      : { topic: 'config', text: `The file's settings, over those of ${basis}.`, place: { file } };
  return {
    reasons: [config, ...reasonsOf(outcome, situation)],
    candidates: candidatesOf(outcome, situation),
    trail: trailOf(outcome, situation),
  };
}
