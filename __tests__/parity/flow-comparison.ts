import { Failure } from '../../src/errors/failure';
import { resolveBothWays } from '../support/run';

export function ourAnswer({ folder, env }) {
  return resolveBothWays(folder, { scheme: 'flow', 'config-version': '6' }, env).catch((error) => {
    if (error instanceof Failure) return error;
    throw error;
  });
}

export function differences(ours, theirs) {
  const names = Object.keys({ ...theirs, ...ours }).filter((name) => ours[name] !== theirs[name]);
  return names.map((name) => `${name}: ours ${JSON.stringify(ours[name])}, theirs ${JSON.stringify(theirs[name])}`);
}

/** Sorts one pair of answers. Only the verdict `different` has `details`. */
export function judge({ ref }, ours, theirs) {
  const different = (details) => ({ verdict: 'different', details });
  if (ours instanceof Failure) return theirs ? different([ours.message]) : { verdict: 'both fail' };
  if (!theirs) return { verdict: 'only GitVersion fails' };
  const found = differences(ours.variables, theirs);
  if (found.length === 0) return { verdict: 'same' };
  const triggered = ours.release && ref === `refs/tags/${ours.tag}`;
  return triggered ? { verdict: 'the triggering tag wins' } : different(found);
}
