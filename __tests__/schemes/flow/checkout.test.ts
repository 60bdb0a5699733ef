import { fullCheckout, onGitHub, questions } from '../../parity/flow-questions';
import { ourAnswer } from '../../parity/flow-comparison';
import { SERVICES } from '../../parity/flow-services';
import { ciCheckout, clone, git } from '../../support/history';
import { resolveIn } from '../../support/run';
import { writeFiles } from '../../support/scratch';
import { released, written } from './scenarios';

const FLOW = { scheme: 'flow' };
let history, origin;

beforeAll(() => {
  history = released().branch('develop').grow(2, { branch: 'develop' });
  history.branch('feature/x', 'develop').grow(1, { branch: 'feature/x' });
  history.ref('refs/pull/5/merge', history.commit({ branch: 'proposal', parents: ['develop', 'feature/x'] }));
  history.branches.delete('proposal');
  history.branch('release/4.0.0').grow(1, { branch: 'release/4.0.0' }).tag('v4.0.0-rc.1', 'release/4.0.0');
  history.tag('v4.0.0', 'release/4.0.0').tag('nightly', 'feature/x').branch('feature/y', 'feature/x');
  origin = written(history);
});

test.each([
  ['refs/heads/develop', '4.1.0-alpha.2', 'develop'],
  ['refs/heads/feature/x', '4.1.0-x.1+3', 'feature/x'],
  ['refs/pull/5/merge', '4.1.0-PullRequest5.4', 'pull/5/merge'],
])('a checkout of one commit for %s is completed, and gets no local branch', async (ref, version, branch) => {
  const folder = ciCheckout(origin, ref);
  const state = () => [
    git(folder, 'for-each-ref', 'refs/heads'),
    git(folder, 'rev-parse', '--symbolic-full-name', 'HEAD'),
  ];
  const before = state();
  expect(await resolveIn(folder, FLOW, onGitHub(ref))).toMatchObject({
    version,
    release: false,
    variables: { BranchName: branch },
  });
  expect(state()).toEqual(before);
});

test.each(['v4.0.0', 'v4.0.0-rc.1'])('the triggering tag %s wins over its branch and the other tag', async (tag) => {
  const ref = `refs/tags/${tag}`;
  const result = await resolveIn(ciCheckout(origin, ref), FLOW, onGitHub(ref));
  expect(result).toMatchObject({
    version: tag.slice(1),
    tag,
    release: true,
    variables: { BranchName: 'release/4.0.0' },
  });
});

test('a tag that started a run for another commit makes no release', async () => {
  const env = { ...onGitHub('refs/tags/v4.0.0'), GITHUB_SHA: history.ids[history.at('release/4.0.0')] };
  const result = await resolveIn(fullCheckout(origin, 'refs/heads/develop'), FLOW, env);
  expect(result).toMatchObject({ version: '4.1.0-alpha.2', release: false });
});

test('a commit at the tip of two like branches needs a ref', async () => {
  const ref = 'refs/tags/nightly';
  await expect(resolveIn(fullCheckout(origin, ref), FLOW, onGitHub(ref))).rejects.toThrow("'feature/x, feature/y'");
});

test("with 'normalize' off, HEAD counts and not the service's ref", async () => {
  const folder = fullCheckout(origin, 'refs/heads/develop');
  const result = await resolveIn(folder, { ...FLOW, normalize: 'false' }, onGitHub('refs/heads/feature/z'));
  expect(result.variables.BranchName).toBe('develop');
});

test.each([
  [['--depth=1', '--branch=develop'], 'The clone is shallow'],
  [['--single-branch'], 'holds a single branch'],
])('outside CI, a clone made with %j is refused', async (flags, message) => {
  await expect(resolveIn(clone(origin, ...flags), FLOW)).rejects.toThrow(message);
});

test.each(['blob:none', 'tree:0'])('ignore.paths works in a clone with the filter %s', async (filter) => {
  const moved = released();
  moved.commit({ files: { 'docs/a.txt': 'Some text\n'.repeat(20) } });
  moved.commit({ files: { 'docs/a.txt': null, 'src/a.txt': 'Some text\n'.repeat(21) } });
  const source = written(moved.grow(1));
  git(source, 'config', 'uploadpack.allowFilter', 'true');
  git(source, 'config', 'uploadpack.allowAnySHA1InWant', 'true');
  const folder = writeFiles(clone(source, `--filter=${filter}`), { 'GitVersion.yml': 'ignore: { paths: [^docs/] }' });
  expect((await resolveIn(folder)).version).toBe('1.0.1-1');
});

test.each([3, 4, 5, 6])(
  'in generated repository %i, a checkout of one commit gives what a full one does',
  async (seed) => {
    const answers = { full: [], shallow: [] };
    for (const { how, ref, origin, files, env, folder } of questions(seed)) {
      if (how !== 'github') continue;
      answers.full.push((await ourAnswer({ folder, env })).variables);
      answers.shallow.push((await ourAnswer({ folder: writeFiles(ciCheckout(origin, ref), files), env })).variables);
    }
    expect(answers.full.filter(Boolean)).not.toEqual([]);
    expect(answers.shallow).toEqual(answers.full);
  },
);

describe("a CI service's branch is read as GitVersion reads it", () => {
  const proposed = { ref: 'refs/pull/5/merge', number: '5', from: 'feature/x', into: 'develop' };
  const develop = { ref: 'refs/heads/develop' };

  test.each([
    ['azure, with GIT_BRANCH', develop, ['other', 'develop', 'develop']],
    ['gitlab', proposed, ['feature/x', 'merge-requests/5/head', 'merge-requests/5/head']],
    ['jenkins, multibranch', proposed, ['PR-5', 'PR-5', 'PR-5']],
    ['jenkins, on a local branch', develop, ['develop', 'develop', 'origin/develop']],
    ['buildkite', proposed, ['pull/5/head', 'pull/5/head', 'pull/5/head']],
    ['drone', proposed, ['feature/x', 'feature/x', 'feature/x']],
  ])('on %s, by versions 5, 6 and 7', async (service, run, branches) => {
    const { env, checkedOut = run.ref, attached = false } = SERVICES[service](run);
    const folder = fullCheckout(origin, checkedOut, attached);
    const found = [];
    for (const major of ['5', '6', '7'])
      found.push((await resolveIn(folder, { ...FLOW, 'config-version': major }, env)).variables.BranchName);
    expect(found).toEqual(branches);
  });

  test("with a warning where another branch is checked out than the run's", async () => {
    const env = { ...onGitHub('refs/heads/main'), GITHUB_SHA: history.ids[1] };
    const { variables, warnings } = await resolveIn(fullCheckout(origin, 'refs/heads/develop'), FLOW, env);
    expect(variables.BranchName).toBe('main');
    expect(warnings).toContainEqual(expect.stringContaining("HEAD is on 'refs/heads/develop'"));
  });
});

test("in a developer's clone, origin/HEAD is a branch too", async () => {
  const source = written(released().branch('try').grow(1, { branch: 'try' }).grow(1).tag('v2.0.0'));
  const config = `workflow: GitFlow/v1
branches:
  main: { is-main-branch: false, tracks-release-branches: true }
  unknown: { is-release-branch: true }`;
  const folder = writeFiles(clone(source), { 'GitVersion.yml': config });
  git(folder, 'checkout', '--quiet', 'try');
  expect((await resolveIn(folder)).version).toBe('2.0.1-try.1+1');
  git(folder, 'remote', 'set-head', 'origin', '--delete');
  expect((await resolveIn(folder)).version).toBe('1.0.1-try.1+1');
});
