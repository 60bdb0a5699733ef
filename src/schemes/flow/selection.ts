import type { CommitGraph } from '../../git/read/graph';
import type { Candidate } from './candidate';
import { compareVersions, highest, isPrerelease, isSameVersion } from './version';

export interface Selection {
  readonly winner: Candidate;
  /** The candidate whose commit the distance is counted from. It need not be the winner. */
  readonly counter?: Candidate;
}

export function select(candidates: readonly Candidate[], graph: CommitGraph): Selection | undefined {
  const top = highest(candidates);
  if (!top) return undefined;
  const timeOf = ({ offer }: Candidate): number => graph.timeOf(offer.source ?? 0);
  const sourced = candidates.filter(({ offer }) => offer.source !== undefined);

  const tied = sourced.filter(({ version }) => isSameVersion(version, top.version));
  if (tied.length > 1) {
    const latest = tied.reduce((best, one) => (timeOf(one) > timeOf(best) ? one : best));
    return { winner: latest, counter: latest };
  }

  let counter: Candidate | undefined;
  for (const one of sourced) {
    if (!isPrerelease(top.version) && isPrerelease(one.offer.base)) continue;
    if (!counter || (compareVersions(one.version, counter.version) || timeOf(one) - timeOf(counter)) > 0) counter = one;
  }
  return { winner: top, counter };
}
