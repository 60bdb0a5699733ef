import type { Bump } from './bumps';
import type { Strategy } from './config/keys';
import type { Reading } from './source-branches';
import { advance, type Step, type Version } from './version';

/** A base version, and how to move it on. */
export interface Offer {
  readonly base: Version;
  readonly step?: Step;
  /** The commit that the distance would be counted from. */
  readonly source?: number;
  /** Where the base came from, in words. */
  readonly origin: string;
  /** The message that made the increment larger than the branch's own. */
  readonly bump?: Bump;
}

export interface Candidate {
  readonly offer: Offer;
  readonly version: Version;
  readonly strategy: Strategy;
  readonly reading: Reading;
}

export function versionOf({ base, step }: Offer): Version {
  return step ? advance(base, step) : base;
}
