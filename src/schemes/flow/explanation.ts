import { type Candidate, type Explanation, type Reason, shortenTrail, type Trail } from '../../version/explanation';
import type { CommitGraph } from '../../git/read/graph';
import { compareVersions, formatVersion, type Increment, type Version } from './version';

/** A version that one of the strategies proposed. */
export interface Proposal {
  readonly version: Version;
  readonly strategy: string;
  /** Where its base came from, in words. */
  readonly origin: string;
  readonly source?: number;
  /** How the base became the version, in words. */
  readonly movement: () => string;
}

/** How a dialect came to its version. */
export interface Derivation {
  /** What the config was laid over, such as `the workflow GitFlow/v1`. */
  readonly defaults: string;
  readonly reasons: readonly Reason[];
  readonly contest?: {
    readonly winner: Proposal;
    readonly losers: readonly Proposal[];
    /** Which of several equal versions wins, such as `the newest source commit`. */
    readonly tieBreak: string;
  };
  /** The commits that were counted, newest first. */
  readonly counted: readonly number[];
  /** The commit that they were counted from. */
  readonly source?: { readonly commit: number; readonly note?: string };
  readonly bump?: { readonly commit: number; readonly increment: Increment };
}

const MOST_RIVALS = 3;

/** A long history has a candidate for each tag, so only the best loser of each strategy is shown. */
function candidatesOf(
  { winner, losers, tieBreak }: NonNullable<Derivation['contest']>,
  graph: CommitGraph,
): Candidate[] {
  const best = new Map<string, Proposal>();
  for (const loser of losers.toSorted((a, b) => compareVersions(b.version, a.version))) {
    if (!best.has(loser.strategy)) best.set(loser.strategy, loser);
  }
  const rivals = [...best.values()].slice(0, MOST_RIVALS);
  const ties = ({ version }: Proposal): boolean => compareVersions(version, winner.version) >= 0;
  const verdict = (proposal: Proposal): string => {
    if (proposal === winner) return rivals.some(ties) ? `the highest, with ${tieBreak}` : 'the highest';
    return ties(proposal) ? `as high, but a tie goes to ${tieBreak}` : 'lower';
  };
  return [winner, ...rivals].map((proposal) => ({
    version: formatVersion(proposal.version),
    source: `${proposal.origin} (${proposal.strategy})`,
    commit: proposal.source === undefined ? undefined : graph.idOf(proposal.source),
    won: proposal === winner,
    why: `${proposal.movement()}: ${verdict(proposal)}`,
  }));
}

function trailOf({ counted, source, bump }: Derivation, graph: CommitGraph): Trail {
  const trail = shortenTrail(
    counted,
    (commit) => ({
      commit: graph.idOf(commit),
      role: 'counted',
      note: commit === bump?.commit ? `asks for ${bump.increment}` : undefined,
    }),
    () => true,
  );
  return source ? [...trail, { commit: graph.idOf(source.commit), role: 'base', note: source.note }] : trail;
}

export function explain(
  derivation: Derivation,
  graph: CommitGraph,
  dialect: Reason,
  file: string | undefined,
): Explanation {
  const { defaults, reasons, contest } = derivation;
  const config: Reason =
    file === undefined
      ? { topic: 'config', text: `There is no GitVersion.yml, so the settings are those of ${defaults}.` }
      : { topic: 'config', text: `The file's settings, over those of ${defaults}.`, place: { file } };
  return {
    reasons: [dialect, config, ...reasons],
    candidates: contest && candidatesOf(contest, graph),
    trail: trailOf(derivation, graph),
  };
}
