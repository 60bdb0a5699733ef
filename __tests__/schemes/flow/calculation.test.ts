import { EPOCH, git, HistoryBuilder } from '../../support/history';
import { listIn, resolveIn } from '../../support/run';
import { writeFiles } from '../../support/scratch';
import { released, SCENARIOS, written } from './scenarios';

const FLOW = { scheme: 'flow' };

test.each(SCENARIOS)('%s', async (_, history, branch, config, version) => {
  expect((await resolveIn(written(history(), config, branch), FLOW)).version).toBe(version);
});

test('the result holds all 28 variables, and the versions for a build', async () => {
  const history = released().branch('feature/a_b').grow(2, { branch: 'feature/a_b' });
  const result = await resolveIn(written(history, 'workflow: GitHubFlow/v1', 'feature/a_b'));
  const [, tagged, , sha] = history.ids;
  const metadata = `2.Branch.feature-a-b.Sha.${sha}`;
  expect(result).toMatchObject({
    scheme: 'flow',
    release: false,
    tag: 'v1.0.1-a-b.1',
    previousTag: 'v1.0.0',
    packageVersion: '1.0.1-a-b.1',
    assemblyVersion: '1.0.1.0',
    commit: sha,
    warnings: [],
  });
  expect(result.variables).toEqual({
    AssemblySemFileVer: '1.0.1.0',
    AssemblySemVer: '1.0.1.0',
    BranchName: 'feature/a_b',
    BuildMetaData: 2,
    CommitDate: '2026-01-01',
    CommitsSinceVersionSource: 2,
    EscapedBranchName: 'feature-a-b',
    FullBuildMetaData: metadata,
    FullSemVer: '1.0.1-a-b.1+2',
    InformationalVersion: `1.0.1-a-b.1+${metadata}`,
    Major: 1,
    MajorMinorPatch: '1.0.1',
    Minor: 0,
    Patch: 1,
    PreReleaseLabel: 'a-b',
    PreReleaseLabelWithDash: '-a-b',
    PreReleaseNumber: 1,
    PreReleaseTag: 'a-b.1',
    PreReleaseTagWithDash: '-a-b.1',
    SemVer: '1.0.1-a-b.1',
    Sha: sha,
    ShortSha: sha.slice(0, 7),
    UncommittedChanges: 1,
    VersionSourceDistance: 2,
    VersionSourceIncrement: 'None',
    VersionSourceSemVer: '1.0.0',
    VersionSourceSha: tagged,
    WeightedPreReleaseNumber: 30001,
  });
});

test('the explanation shows each candidate, its increment, and why it won or lost', async () => {
  const history = released();
  history.commit({ message: '+semver: minor' });
  const { explanation } = await resolveIn(written(history, 'workflow: GitFlow/v1\nnext-version: 1.0.5'));
  expect(explanation.candidates.map(({ version, source, won, why }) => [version, source, won, why])).toEqual([
    [
      '1.1.0-1',
      'tag v1.0.0 (TaggedCommit)',
      true,
      `1.0.0 with increment Minor, which the message of ${history.ids[2].slice(0, 7)} asks for: the highest`,
    ],
    ['1.0.5-1', 'next-version (ConfiguredNextVersion)', false, '1.0.5 with increment None: lower'],
  ]);
  expect(explanation.trail).toMatchObject([
    { role: 'counted', note: 'asks for Minor' },
    { role: 'base', commit: history.ids[1] },
  ]);
});

test('a label that SemVer refuses is repaired in the version, and kept in the variables', async () => {
  const result = await resolveIn(written(released().branch('feature/007'), undefined, 'feature/007'), FLOW);
  expect([result.version, result.variables.FullSemVer, result.tag]).toEqual([
    '1.0.1-7.1+0',
    '1.0.1-007.1+0',
    'v1.0.1-7.1',
  ]);
});

test("'commit' versions an earlier commit of the branch", async () => {
  const history = released().grow(3).tag('v2.0.0');
  expect((await resolveIn(written(history), { ...FLOW, commit: 'HEAD~1' })).version).toBe('1.0.1-2');
});

test('a wrong clock that changes the version is pointed out', async () => {
  const history = released();
  history.commit({ time: EPOCH });
  const { warnings, release, commit } = await resolveIn(written(history), FLOW);
  expect(warnings).toEqual([expect.stringContaining('is dated before its ancestor')]);
  expect([release, commit]).toEqual([false, history.ids[2]]);
});

test('UncommittedChanges counts changed, moved and untracked files', async () => {
  const history = released();
  history.commit({ files: { 'a.txt': 'Some text\n', 'b.txt': 'b', '.gitignore': 'bin' } });
  const folder = writeFiles(written(history), { 'b.txt': 'changed', 'new/1.txt': '', 'new/2.txt': '', 'bin/out': '' });
  git(folder, 'mv', 'a.txt', 'c.txt');
  expect((await resolveIn(folder, FLOW)).variables.UncommittedChanges).toBe(4);
});

test('the environment reaches labels and formats only through their placeholders', async () => {
  const config = `assembly-file-versioning-format: '{MajorMinorPatch}.{env:BUILD ?? 0}'\nbranches:\n  main:\n    label: '{env:STAGE}'`;
  const folder = written(released().grow(1), config);
  expect(await resolveIn(folder, {}, { BUILD: '9', STAGE: 'qa' })).toMatchObject({
    version: '1.0.1-qa.1',
    fileVersion: '1.0.1.9',
  });
  expect(await resolveIn(folder)).toMatchObject({
    fileVersion: '1.0.1.0',
    warnings: [expect.stringContaining("'STAGE' is not set")],
  });
});

test('a format reads a variable that is kept from MSBuild', async () => {
  const folder = written(released(), "assembly-informational-format: '{env:VERSION ?? 0}'");
  expect((await resolveIn(folder, {}, { VERSION: '5' })).informationalVersion).toBe('5');
});

test('each project of a list goes by its own config', async () => {
  const folder = writeFiles(written(released().tag('lib/2.0.0').grow(1)), {
    'app/app.csproj': '<Project />',
    'lib/lib.csproj': '<Project />',
    'GitVersion.yml': 'workflow: GitHubFlow/v1',
    'lib/GitVersion.yml': 'workflow: GitHubFlow/v1\ntag-prefix: lib/',
  });
  const tags = (await listIn(folder)).map(({ tag }) => tag);
  expect(new Set(tags)).toEqual(new Set(['v1.0.1-1', 'lib/2.0.1-1']));
});

test('Mainline follows merges that are nested thousands deep', async () => {
  const history = released();
  let tip = 1;
  for (let depth = 0; depth < 3000; depth++)
    tip = history.commit({ parents: [1, depth ? tip : history.commit()], message: `Merge branch 'feature/${depth}'` });
  expect((await resolveIn(written(history, 'workflow: TrunkBased/preview1'))).version).toBe('1.1.0');
});

test.each([
  [
    'a branch with no source',
    () => new HistoryBuilder().grow(1, { branch: 'feature/x' }),
    'feature/x',
    '',
    'no source branch to inherit from',
  ],
  [
    'no strategy that applies',
    released,
    'main',
    'strategies: [MergeMessage]\nprevent-increment: { when-current-commit-tagged: false }',
    'No strategy gives',
  ],
  [
    'every commit ignored',
    released,
    'main',
    'ignore: { commits-before: 2030-01-01 }',
    "'ignore' leaves out every commit",
  ],
  [
    'a prerelease with no number to count on',
    () => released().tag('v2.0.0-alpha').branch('develop'),
    'develop',
    '',
    "'2.0.0-alpha' has none",
  ],
  [
    'a number beyond exact arithmetic',
    () => released().tag('v2.0.0-99999999999999999999').grow(1),
    'main',
    '',
    'too large',
  ],
])('%s is a failure, not a guess', async (_, history, branch, config, message) => {
  await expect(resolveIn(written(history(), config, branch))).rejects.toThrow(message);
});
