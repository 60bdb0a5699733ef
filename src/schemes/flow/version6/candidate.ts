import type { Bump } from '../bump-messages';
import { advance, liftingFloor, type SourcedVersion, type Step, type Version } from '../version';
import type { Strategy } from './keys';
import type { EffectiveSettings } from './source-branches';

/** A version to start from, and how to move it on. */
export interface BaseVersion {
  readonly base: Version;
  /** The commit whose tag or message holds the base. */
  readonly baseCommit?: number;
  readonly step?: Step;
  /** The commit that the distance would be counted from. */
  readonly source?: number;
  /** Where the base came from, in words. */
  readonly origin: string;
  /** The message that gave another increment than the branch's own. */
  readonly bump?: Bump;
}

export interface Candidate {
  readonly baseVersion: BaseVersion;
  readonly version: Version;
  readonly strategy: Strategy;
  readonly effective: EffectiveSettings;
}

export function versionOf({ base, step }: BaseVersion): Version {
  return step ? advance(base, step) : base;
}

/** Where the numbers of `versionOf` come from: the base, or else the floor that lifted it. */
export function numbersSourceOf({ base, baseCommit, step }: BaseVersion): SourcedVersion & Pick<Step, 'increment'> {
  const floor = step && liftingFloor(base, step);
  return floor
    ? { version: floor.version, commit: floor.commit, increment: 'None' }
    : { version: base, commit: baseCommit, increment: step?.increment ?? 'None' };
}
