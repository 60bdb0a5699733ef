import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { git } from '../support/history';
import { seeded } from '../support/random';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { gitversion } from '../support/tools';
import { teamConfig, WORKFLOWS } from './flow-configs';
import { teamHistory } from './flow-histories';

const MOST_BRANCHES = 7;

/** What `actions/checkout` leaves with `fetch-depth: 0`. */
export function fullCheckout(origin, ref) {
  const folder = scratch();
  const local = ref.replace('refs/heads/', 'refs/remotes/origin/').replace('refs/pull/', 'refs/remotes/pull/');
  git(folder, 'init', '--quiet', '--template=');
  git(folder, 'remote', 'add', 'origin', origin);
  git(folder, 'fetch', '--quiet', '--tags', 'origin', '+refs/heads/*:refs/remotes/origin/*', `+${ref}:${local}`);
  if (ref.startsWith('refs/heads/')) git(folder, 'checkout', '--quiet', '-B', ref.slice('refs/heads/'.length), local);
  else git(folder, 'checkout', '--quiet', '--detach', local);
  return folder;
}

export function onGitHub(ref) {
  const type = ref.startsWith('refs/tags/') ? 'tag' : 'branch';
  return { GITHUB_ACTIONS: 'true', GITHUB_REF: ref, GITHUB_REF_TYPE: type, GITHUB_RUN_NUMBER: '1' };
}

/** One generated repository, asked on its branches, pull requests, a tag and a detached commit. */
export function* questions(seed) {
  const random = seeded(seed);
  const { chance, int, pick } = random;
  const workflow = pick(WORKFLOWS);
  const { history, main, pullRequests, tags } = teamHistory(random, workflow);
  const origin = history.write({ head: main, init: ['--initial-branch', main] });
  const config = teamConfig(random, workflow, history);
  const refs = git(origin, 'for-each-ref');

  function question(how, ref, folder) {
    const env = { BUILD: '42', ...(how === 'github' ? onGitHub(ref) : {}) };
    const files = config === undefined ? {} : { 'GitVersion.yml': config };
    const key = createHash('sha1')
      .update(JSON.stringify([refs, config, how, ref]))
      .digest('hex');
    return {
      name: `seed ${seed}, ${how} ${ref}`,
      key,
      how,
      ref,
      origin,
      files,
      env,
      folder: writeFiles(folder, files),
    };
  }
  function local(how, where) {
    git(origin, 'checkout', '--quiet', '--force', where, '--');
    return question(how, where, origin);
  }
  const github = (ref) => question('github', ref, fullCheckout(origin, ref));

  const branches = [...history.branches.keys()];
  while (branches.length > MOST_BRANCHES) branches.splice(int(2, branches.length - 1), 1);
  for (const branch of branches) yield chance(0.3) ? github(`refs/heads/${branch}`) : local('branch', branch);
  for (const ref of new Set(pullRequests.slice(0, int(1, 2)))) yield github(ref);
  if (tags.length > 0 && chance(0.5)) yield github(`refs/tags/${pick(tags)}`);
  if (chance(0.3)) yield local('detached', history.ids[int(1, history.commits.length)]);
}

/** The tool's variables, or null where it fails. On a build server it rewrites the clone, so ask it last. */
export function askGitVersion({ folder, env }) {
  const options = { cwd: folder, env: cleanEnv({ TZ: 'UTC', ...env }), encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { status, stdout, error } = spawnSync(gitversion()[0], ['/nocache', '/nofetch'], options);
  if (error || status === null) throw error ?? new Error('GitVersion was stopped.');
  return status === 0 ? JSON.parse(stdout.slice(stdout.indexOf('{'))) : null;
}

/** The same, kept on disk by the content of the question, since each answer takes most of a second. */
export function recallGitVersion(question) {
  const file = join(projectRoot, '.tools', 'gitversion6-answers', `${question.key}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const answer = askGitVersion(question);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(answer));
  return answer;
}
