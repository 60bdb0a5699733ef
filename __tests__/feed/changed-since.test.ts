import { join } from 'node:path';
import { ciCheckout, clone, git } from '../support/history';
import { action, recordingHost, versioning } from '../support/run';
import { scratch } from '../support/scratch';
import { parseOptions } from '../../src/options/table';
import { withResolver } from '../../src/resolver/resolver';
import { historyOf, library, listed, MONOREPO } from './repositories';

// The branch changes App, 20 commits back. Since they parted, main has changed Other.
const history = historyOf({ ...MONOREPO, ...library('Core', '', { Version: '2.0.0' }) }).grow(3);
history.branch('topic').tag('start', 'main', { annotated: true });
history.commit({ branch: 'topic', files: { 'src/App/A.cs': '//' } });
history.grow(20, { branch: 'topic', file: 'topic.txt' });
const stale = history.at('main');
const before = history.grow(20).at('main');
const main = history.commit({ files: { 'src/Other/A.cs': '//' } });
const merge = history.commit({ branch: 'merged', parents: ['main', 'topic'], files: { 'src/App/A.cs': '//' } });
history.commit({ branch: 'unrelated', files: MONOREPO });
const origin = history.ref('refs/pull/7/merge', merge).write();
const { ids } = history;

const onGitHub = (name, payload, ref = 'refs/heads/main') => ({
  GITHUB_ACTIONS: 'true',
  GITHUB_EVENT_NAME: name,
  GITHUB_REF: ref,
  GITHUB_EVENT_PATH: join(scratch({ 'event.json': JSON.stringify(payload) }), 'event.json'),
});
const ALL = ['App', 'Core', 'Other'];

test.each(['main', 'origin/main', 'refs/heads/main', 'start', ids[main], 'HEAD~21', 'main~2', ids[stale].slice(0, 9)])(
  'a depth-1 clone finds the merge base with %s',
  async (ref) => {
    const folder = ciCheckout(origin, 'refs/heads/topic');
    const refs = git(folder, 'show-ref');
    expect((await listed(folder, { 'changed-since': ref }, { CI: 'true' })).names).toEqual(['App']);
    expect(git(folder, 'show-ref')).toBe(refs);
  },
);

test('a full clone stays full, and a partial one works', async () => {
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  for (const flags of [['--single-branch'], ['--filter=tree:0']]) {
    const folder = clone(origin, '--branch=topic', ...flags);
    expect((await listed(folder, { 'changed-since': 'main', fetch: 'always' })).names).toEqual(['App']);
    expect(git(folder, 'rev-parse', '--is-shallow-repository')).toBe('false');
  }
});

test('an old common ancestor is not taken for the merge base while a later one may be hidden', async () => {
  const forked = historyOf(MONOREPO).branch('side');
  forked.commit({ files: { 'src/Other/A.cs': '//' } });
  forked.branch('topic').grow(30, { branch: 'topic' }).grow(1, { branch: 'side' });
  forked.commit({ branch: 'topic', merge: ['side'], files: { 'src/App/A.cs': '//' } });
  const folder = ciCheckout(forked.write(), 'refs/heads/topic');
  expect((await listed(folder, { 'changed-since': 'main' }, { CI: 'true' })).names).toEqual(['App']);
});

describe('auto', () => {
  const pullRequest = { pull_request: { base: { sha: ids[stale] }, head: { sha: ids[history.at('topic')] } } };
  const PULL = 'refs/pull/7/merge';
  test.each([
    ['a pull request whose base has moved on', PULL, onGitHub('pull_request', pullRequest, PULL), ['App']],
    ['the head of a pull request', 'refs/heads/topic', onGitHub('pull_request', pullRequest, PULL), ['App']],
    ['a merge queue', PULL, onGitHub('merge_group', { merge_group: { base_sha: ids[main] } }), ['App']],
    ['a push', 'refs/heads/main', onGitHub('push', { before: ids[before] }), ['Other']],
    ['a new branch', 'refs/heads/main', onGitHub('push', { before: '0'.repeat(40) }), ALL],
    ['a schedule', 'refs/heads/main', onGitHub('schedule', {}), ALL],
    ['no CI service', 'refs/heads/main', {}, ALL],
    [
      'Azure Pipelines',
      PULL,
      {
        TF_BUILD: 'True',
        BUILD_REASON: 'PullRequest',
        SYSTEM_PULLREQUEST_PULLREQUESTID: '7',
        SYSTEM_PULLREQUEST_TARGETBRANCH: 'refs/heads/main',
      },
      ['App'],
    ],
    [
      'GitLab',
      'refs/heads/main',
      { GITLAB_CI: 'true', CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: ids[before] },
      ['Other'],
    ],
  ])('%s', async (_, ref, env, names) => {
    expect(await listed(ciCheckout(origin, ref), { 'changed-since': 'auto' }, env)).toMatchObject({
      names,
      warnings: [],
    });
  });

  test('a previous commit that a force push has removed lists everything, with a warning', async () => {
    const env = onGitHub('push', { before: 'a'.repeat(40) });
    expect(await listed(ciCheckout(origin), { 'changed-since': 'auto' }, env)).toMatchObject({
      names: ALL,
      warnings: [expect.stringContaining('Every project counts as changed')],
    });
  });
});

test('a folder with a config is listed only if it has no projects', async () => {
  const configs = { 'version.json': '{"version":"1.0"}', 'web/version.json': '{"version":"2.0"}' };
  const folder = historyOf({ ...MONOREPO, ...configs }, { 'src/App/A.cs': '', 'web/a.js': '' }).write();
  expect((await listed(folder, { 'changed-since': 'HEAD~1', scheme: 'auto' })).names).toEqual(['App', 'web']);
});

test('with no history in common, everything has changed', async () => {
  expect((await listed(origin, { 'changed-since': 'unrelated' })).names).toEqual(ALL);
});

test.each([
  [['list', '--changed-since', 'mian', '--fetch', 'always'], 1, "No commit, branch or tag is called 'mian'"],
  [['list', '--changed-since', 'HEAD~1'], 1, "Fetching is off; set 'fetch' to always"],
  [['list', '--changed-since=--output=x'], 2, "'changed-since' cannot be"],
  [['--changed-since', 'main'], 2, "Use it with 'list'"],
])('%j fails', (args, status, message) => {
  expect(versioning(ciCheckout(origin), args)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('the command lists and explains', () => {
  const run = (...args) => versioning(origin, [...args, '--scheme', 'project']).stdout;
  expect(run('list', '--changed-since', 'HEAD~1')).toBe('src/Other  1.0.0  `A.cs` changed\n');
  expect(run('list', '--changed-since', 'HEAD')).toBe('');
  expect(run('explain', '--changed-since', 'HEAD~1', '--path', 'src/Other')).toMatch(
    /changed +Yes, since \w+, the merge base with 'HEAD~1'.\n +changed +- `A.cs` changed/,
  );
  expect(run('explain', '--changed-since', 'HEAD~1', '--path', 'src/App')).toMatch(/changed +No, since/);
});

test('the Action gives a matrix, which may be empty', async () => {
  const run = (previous) =>
    action(ciCheckout(origin), { list: true, 'changed-since': 'auto' }, onGitHub('push', { before: ids[previous] }));
  const { outputs, summary } = await run(before);
  expect(JSON.parse(outputs.projects)).toMatchObject([{ path: 'src/Other', reason: '`A.cs` changed' }]);
  expect(summary).toContain('A.cs');
  expect(await run(main)).toMatchObject({ status: 0, outputs: { projects: '[]' } });
});

test('with such a list in from, an unchanged reference keeps its own version', async () => {
  const folder = clone(origin, '--branch=topic');
  const from = versioning(folder, [
    'list',
    '--changed-since',
    'main',
    '--scheme',
    'project',
    '--format',
    'json',
  ]).stdout;
  const options = parseOptions((name) => ({ from, path: 'src/App', scheme: 'project' })[name]);
  const { projects } = await withResolver(options, recordingHost(folder), {}, (resolver) =>
    resolver.plan({ projects: [join(folder, 'src/App/App.csproj')], propertiesOf: () => ({ globals: {} }) }),
  );
  expect(projects).toMatchObject([{ outcome: { version: '1.0.0' } }, { outcome: { version: '2.0.0' } }]);
});
