import { Failure } from '../errors/failure';

/** The projects under one `path` have different versions, so no one version is right. */
export class Disagreement extends Failure {}

export function isDisagreement(outcome: unknown): boolean {
  return outcome instanceof Disagreement;
}
