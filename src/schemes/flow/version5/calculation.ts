import { commitsSince } from '../history/walks';
import { NO_BRANCH } from '../names';
import type { VersionTag } from '../tag-prefix';
import { compareNumbers, highest, isPrerelease, type Version } from '../version';
import { Bumps } from './bumps';
import type { VersionContext } from './context';
import { type EffectiveSettings, effectiveSettings } from './inheritance';
import { hasOtherLabel, withBranchLabel } from './label';
import { type Replay, replayMainline } from './mainline';
import { type Candidate, incremented, incrementFor, select, type Selection } from './selection';
import { baseVersions } from './strategies';

/** A version before the mode has put the count into it. */
export interface CalculatedVersion {
  readonly version: Version;
  readonly settings: EffectiveSettings;
  readonly source?: number;
  /** The commits since the base's source, newest first. */
  readonly counted: readonly number[];
  readonly isTagged: boolean;
  /** The tag that gave the numbers. The version then has no count. */
  readonly tag?: VersionTag;
  readonly contest?: Selection & { readonly candidates: readonly Candidate[] };
  /** What the winner got, with the messages read from where the count starts. */
  readonly step?: Pick<Candidate, 'increment' | 'bump'>;
  readonly replay?: Replay;
}

/** The highest tag on the commit. On a detached HEAD, GitVersion 5.12 takes every ancestor's tag to be on it. */
export function currentTag({ history, tags, current, commit: head }: VersionContext): VersionTag | undefined {
  const ancestors = current.name === NO_BRANCH ? history.ancestry.ancestorsOf(head) : undefined;
  return highest(tags.filter(({ commit }) => commit === head || ancestors?.[commit]));
}

export function calculate(context: VersionContext): CalculatedVersion {
  const { history, config, commit } = context;
  const isMainline = config.fallback.mode === 'Mainline';
  const settings = effectiveSettings(context);
  const tag = currentTag(context);
  const isTagged = tag !== undefined;
  const bumps = new Bumps(context, settings['commit-message-incrementing']);

  const candidates = baseVersions({ ...context, settings, isTagged })
    .map((baseVersion): Candidate => {
      const { base, deletedBranchPoint } = baseVersion;
      const step = incrementFor(baseVersion, settings.increment, bumps);
      const version = step.increment === 'None' ? base : incremented(base, step.increment);
      return {
        ...baseVersion,
        ...step,
        version,
        source: deletedBranchPoint ? deletedBranchPoint() : baseVersion.source,
      };
    })
    .filter(({ version }) => !(isMainline && isPrerelease(version)));
  const selection = select(candidates, history.graph);
  const { winner } = selection;
  const start = selection.countSource.source;

  const replay = isMainline ? replayMainline(context, bumps, winner.base, start) : undefined;
  const step = replay || isTagged ? undefined : incrementFor({ ...winner, source: start }, settings.increment, bumps);
  const moved = replay?.version ?? (step ? incremented(winner.base, step.increment) : winner.base);
  const version = withBranchLabel(context, settings, moved, winner.nameInLabel);
  const source = replay ? replay.source : start;
  const counted = commitsSince(history.graph, source, commit);
  const calculation = {
    version,
    settings,
    source,
    counted,
    isTagged,
    contest: { ...selection, candidates },
    step,
    replay,
  };
  if (!tag || compareNumbers(version, tag.version) > 0) return calculation;

  const { label, number } = hasOtherLabel(moved, settings) ? version : tag.version;
  return { ...calculation, version: { ...tag.version, label, number }, source: commit, tag };
}

/** The version of the tag that started the build. Its mode adds nothing to a tagged commit. */
export function calculationOfTag(tag: VersionTag, { config }: VersionContext): CalculatedVersion {
  const settings: EffectiveSettings = { ...config.fallback, mode: 'ContinuousDelivery', increment: 'None' };
  return { version: tag.version, settings, source: tag.commit, counted: [], isTagged: true, tag };
}
