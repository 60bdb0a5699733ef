import { spawnSync } from 'node:child_process';
import { Failure } from '../../src/errors/failure';
import { ciCheckout, git } from '../support/history';
import { resolveBothWays } from '../support/run';
import { cleanEnv } from '../support/scratch';

export function runPeer([program, ...first], args, cwd, env = {}) {
  return spawnSync(program, [...first, ...args], { cwd, env: cleanEnv(env), encoding: 'utf8' });
}

/** Our answer, or the refusal. Any other fault is thrown. */
export function ours(cwd, options, env = {}) {
  return resolveBothWays(cwd, options, env).catch((error) => {
    if (error instanceof Failure) return { refused: error.message };
    throw error;
  });
}

const sortedKeys = (_, value) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

export function differingKeys(expected, actual) {
  return [...new Set([...Object.keys(expected), ...Object.keys(actual)])].flatMap((key) => {
    const [wanted, got] = [expected, actual].map((side) => JSON.stringify(side[key], sortedKeys));
    return wanted === got ? [] : [`${key}: expected ${wanted}, got ${got}`];
  });
}

export function githubEnv(origin, ref) {
  return {
    GITHUB_ACTIONS: 'true',
    GITHUB_REF: ref,
    GITHUB_SHA: git(origin, 'rev-parse', `${ref}^{commit}`),
    GITHUB_RUN_NUMBER: '1',
  };
}

/** What differs between a depth-1 checkout of `ref` and the full repository. */
export async function shallowDifferences(origin, ref, options) {
  const env = githubEnv(origin, ref);
  git(origin, 'checkout', '--quiet', '--force', ref.replace('refs/heads/', ''), '--');
  const answer = async (folder) => {
    const result = await ours(folder, options, env);
    return 'refused' in result ? { refused: true } : { ...result, explanation: 0, warnings: 0, infos: 0 };
  };
  return differingKeys(await answer(origin), await answer(ciCheckout(origin, ref))).map(
    (text) => `depth 1 of ${ref}: ${text}`,
  );
}

/** Runs `compare` on seeds, and gives the totals. Each call gives its comparisons, each a list of differences. */
export async function runSeeds(compare, firstSeed, wanted, afterSeed = () => undefined) {
  const totals = { comparisons: 0, shallow: 0, refusedByPeer: 0, differences: [] };
  for (let seed = firstSeed; totals.comparisons < wanted; seed++) {
    const { compared, shallow, refusedByPeer = 0 } = await compare(seed);
    totals.comparisons += compared.length;
    totals.shallow += shallow.length;
    totals.refusedByPeer += refusedByPeer;
    totals.differences.push(...[...compared, ...shallow].flat().map((text) => `seed ${seed}: ${text}`));
    afterSeed();
  }
  return totals;
}
