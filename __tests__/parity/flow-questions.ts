import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { clone, git } from '../support/history';
import { seeded } from '../support/random';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { gitversion, gitversion5, gitversion7 } from '../support/tools';
import { teamConfig, WORKFLOWS } from './flow-configs';
import { teamHistory } from './flow-histories';
import { SERVICES } from './flow-services';

export { onGitHub } from './flow-services';

const MOST_BRANCHES = 7;

const PEERS = {
  5: () => [...gitversion5(), '/nocache', '/nofetch'],
  6: () => [...gitversion(), '/nocache', '/nofetch'],
  7: () => [...gitversion7(), '--no-cache', '--no-fetch'],
};

/** What `actions/checkout` leaves with `fetch-depth: 0`. Most other services leave HEAD detached on a branch too. */
export function fullCheckout(origin, ref, attached = true) {
  const folder = scratch();
  const local = ref.replace('refs/heads/', 'refs/remotes/origin/').replace('refs/pull/', 'refs/remotes/pull/');
  git(folder, 'init', '--quiet', '--template=');
  git(folder, 'remote', 'add', 'origin', origin);
  git(folder, 'fetch', '--quiet', '--tags', 'origin', '+refs/heads/*:refs/remotes/origin/*', `+${ref}:${local}`);
  const how = attached && ref.startsWith('refs/heads/') ? ['-B', ref.slice('refs/heads/'.length)] : ['--detach'];
  git(folder, 'checkout', '--quiet', ...how, local);
  return folder;
}

/** One generated repository, asked on its branches, pull requests, a tag and a detached commit, locally and in CI. */
export function* questions(seed, major = 6) {
  const random = seeded(seed);
  const { chance, int, pick } = random;
  const workflow = pick(WORKFLOWS);
  const { history, main, pullRequests, tags } = teamHistory(random, workflow, major);
  const origin = history.write({ head: main, init: ['--initial-branch', main] });
  const config = teamConfig(random, workflow, history, major);
  const refs = git(origin, 'for-each-ref');

  function question(how, ref, folder, variables = {}) {
    const env = { BUILD: '42', ...variables };
    const files = config === undefined ? {} : { 'GitVersion.yml': config };
    const key = createHash('sha1')
      .update(JSON.stringify([refs, config, how, ref, env]))
      .digest('hex');
    const name = `seed ${seed}, ${how} ${ref}`;
    return { name, key, major, how, ref, origin, files, env, folder: writeFiles(folder, files) };
  }
  function local(how, where) {
    git(origin, 'checkout', '--quiet', '--force', where, '--');
    return question(how, where, origin);
  }
  function inCi(service, run) {
    const { env, checkedOut = run.ref, attached = false } = SERVICES[service](run);
    return question(service, run.ref, fullCheckout(origin, checkedOut, attached), env);
  }

  const branches = [...history.branches.keys()];
  while (branches.length > MOST_BRANCHES) branches.splice(int(2, branches.length - 1), 1);
  const onBranch = (branch) => ({ ref: `refs/heads/${branch}` });
  const proposed = pullRequests.map((run) => ({ ...run, number: /\d+/.exec(run.ref)[0] }));
  const onTag = () => ({ ref: `refs/tags/${pick(tags)}` });
  for (const branch of branches) yield chance(0.3) ? inCi('github', onBranch(branch)) : local('branch', branch);
  for (const run of proposed.slice(0, int(1, 2))) yield inCi('github', run);
  if (tags.length > 0 && chance(0.5)) yield inCi('github', onTag());
  if (chance(0.3)) yield local('detached', history.ids[int(1, history.commits.length)]);

  const others = Object.keys(SERVICES).filter((name) => name !== 'github');
  const service = others[seed % others.length];
  yield inCi(service, onBranch(pick(branches)));
  if (proposed.length > 0) yield inCi(service, proposed[0]);
  if (tags.length > 0 && chance(0.3)) yield inCi(service, onTag());

  // In a developer's clone, most branches are remote ones only.
  git(origin, 'checkout', '--quiet', '--force', main, '--');
  const [cloned, branch] = [clone(origin), pick(branches)];
  git(cloned, 'checkout', '--quiet', '-B', branch, `origin/${branch}`);
  yield question('clone', branch, cloned);
}

/** The tool's variables, or null where it fails. On a build server it rewrites the clone, so ask it last. */
export function askGitVersion({ folder, env = {}, major = 6 }) {
  const [program, ...args] = PEERS[major]();
  const { status, stdout, error } = spawnSync(program, args, {
    cwd: folder,
    env: cleanEnv({ TZ: 'UTC', DOTNET_ROLL_FORWARD: 'Major', DO_NOT_TRACK: '1', ...env }),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (error || status === null) throw error ?? new Error('GitVersion was stopped.');
  return status === 0 ? JSON.parse(stdout.slice(stdout.search(/^\{/m))) : null;
}

/** The same, kept on disk by the content of the question, since each answer takes most of a second. */
export function recallGitVersion(question) {
  const file = join(projectRoot, '.tools', `gitversion${question.major}-answers`, `${question.key}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const answer = askGitVersion(question);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(answer));
  return answer;
}
