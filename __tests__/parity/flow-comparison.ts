import { Failure } from '../../src/errors/failure';
import { parseOptions } from '../../src/options/table';
import { flowScheme } from '../../src/schemes/flow';
import { withResolver } from '../../src/schemes/resolver';
import { recordingHost } from '../support/run';

/** The scheme's own result, before the repairs that every scheme's version gets. */
export function flowResult(cwd, given = {}, env = {}) {
  const host = recordingHost(cwd, env);
  const options = parseOptions((name) => given[name]);
  return withResolver(options, host, {}, async (resolver) => {
    const target = resolver.target();
    const result = await flowScheme({
      ...{ options, cwd, target, env: host.env, now: host.now, build: resolver.build, warn: host.log.warn },
      ...{ revision: options.commit ?? 'HEAD', detailed: true, many: false },
      repository: () => resolver.clones.of(target),
      trustsRef: async () => true,
    });
    return { ...result, warnings: host.warnings };
  });
}

export function ourAnswer({ folder, env }) {
  return flowResult(folder, { 'config-version': '6' }, env).catch((error) => {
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
