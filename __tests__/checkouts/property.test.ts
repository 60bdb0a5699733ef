// CHECKOUT_SEEDS=1-200 runs more seeds.
import { renameSync } from 'node:fs';
import { withResolver } from '../../src/resolver/resolver';
import { git } from '../support/history';
import { seeded } from '../support/random';
import { recordingHost } from '../support/run';
import { scratch } from '../support/scratch';
import { ChangingRemote } from './changing-remote';
import { buildOf, github, SERVICES } from './services';

const [first, last] = (process.env.CHECKOUT_SEEDS ?? '1-8').split('-').map(Number);
const SEEDS = Array.from({ length: last - first + 1 }, (_, index) => first + index);
const NAMES = Object.keys(SERVICES);
const BUILDS = 7;

/** `said` has the warnings, and then any error. */
async function outcome(folder, options, env) {
  const host = recordingHost(folder, env);
  try {
    const { version, release, previousTag } = await withResolver(options, host, {}, (resolver) => resolver.resolve());
    return { result: { version, release, previousTag }, said: host.warnings.join('\n') };
  } catch (error) {
    return { result: undefined, said: [...host.warnings, error.message].join('\n') };
  }
}

/** A fresh clone with all history, branches and tags. */
function fullClone(remote, build, ownTag) {
  const folder = scratch();
  github(folder, remote.folder, build, { full: true });
  if (ownTag) git(folder, 'tag', ownTag);
  return folder;
}

test.each(SEEDS.map((seed) => [NAMES[seed % NAMES.length], seed]))(
  "on %s, each build of a changing remote has the full clone's version (seed %i)",
  async (service, seed) => {
    const random = seeded(seed);
    const remote = new ChangingRemote(random);
    let workspace = scratch();
    let ref = 'refs/heads/main';
    let versions = 0;
    for (let number = 1; number <= BUILDS; number++) {
      for (let changes = random.int(1, 5); changes > 0; changes--) remote.change();
      if (random.chance(0.1)) workspace = scratch();
      if (random.chance(0.7) || remote.refs(ref)[0] !== ref) ref = remote.pickRef();
      const build = buildOf(remote.folder, ref);
      let env;
      try {
        env = SERVICES[service](workspace, remote.folder, build);
      } catch (error) {
        // A service that follows tags fails on one whose name clashes with an old one, until the workspace is cleaned.
        if (!error.message.includes('exists; cannot create')) throw error;
        env = SERVICES[service]((workspace = scratch()), remote.folder, build);
      }
      const ownTag = random.chance(0.15) ? `v${20 + number}.0.0` : undefined;
      if (ownTag) git(workspace, 'tag', ownTag);
      const scheme = random.pick(['flow', 'flow', 'tags', 'tags', 'height']);
      const offline = random.chance(0.15);
      remote.log.push(JSON.stringify({ workspace, ...build, scheme, ownTag, offline }));

      const expected = await outcome(fullClone(remote, build, ownTag), { scheme }, env);
      if (offline) renameSync(remote.folder, `${remote.folder}-gone`);
      const actual = await outcome(workspace, { scheme }, env);
      if (offline) renameSync(`${remote.folder}-gone`, remote.folder);

      // With the remote at hand, only a tag whose maker the clone does not show excuses another version.
      const cause = offline
        ? /Cannot (ask origin|fetch .* from origin)/
        : /'v2\d\.0\.0'.* an earlier job may have left/;
      if (cause.test(actual.said)) continue;
      const shown = ({ result, said }) => ({
        log: remote.log,
        ...(offline ? { version: result?.version } : { result, said }),
      });
      expect(shown(actual)).toEqual(shown(expected));
      if (actual.result) versions++;
    }
    expect(versions).toBeGreaterThan(0);
  },
  120_000,
);
