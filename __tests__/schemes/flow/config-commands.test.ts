import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../../support/history';
import { resolveIn, versioning } from '../../support/run';
import { writeFiles } from '../../support/scratch';
import { released, written } from './scenarios';

function repository(config) {
  const history = released().grow(1);
  history.branch('task/x').grow(1, { branch: 'task/x' }).branch('release/next').grow(1, { branch: 'release/next' });
  return written(history.grow(1), config);
}

const configIn = (folder) => readFileSync(join(folder, 'GitVersion.yml'), 'utf8');

describe('upgrade-config', () => {
  const TASKS = 'branches:\n  feature:\n    regex: ^task/\n    tag: useBranchName\n    source-branches: [master]';

  // The versions are the SemVer of GitVersion 5.12.0 for the old config.
  test.each([
    [`tag-prefix: ver\nnext-version: 2.0\n${TASKS}`, 'task/x', '2.0.0-x.1'],
    [TASKS, 'main', '1.0.1'],
    ['branches:\n  master:\n    tag: useBranchName', 'main', '1.0.1-main.1'],
    [TASKS, 'release/next', '1.0.0-beta.1'],
    ['mode: ContinuousDeployment\ncontinuous-delivery-fallback-tag: build', 'main', '1.0.1-build.2'],
    ['mode: Mainline\nbranches:\n  master:\n    increment: Minor', 'main', '1.2.0'],
  ])('%j can be upgraded twice, and keeps the version on %s', async (config, branch, version) => {
    const folder = repository(config);
    git(folder, 'checkout', '--quiet', branch);
    for (const variable of ['PreReleaseTag', 'PreReleaseLabelName']) {
      writeFiles(folder, { 'GitVersion.yml': versioning(folder, ['upgrade-config']).stdout });
      const result = await resolveIn(folder);
      expect(result).toMatchObject({ variables: { SemVer: version }, warnings: [] });
      expect(result.variables).toHaveProperty(variable);
    }
  });

  test("shows this commit's version before and after, and leaves the file alone", () => {
    const folder = repository('tag-prefix: v');
    const { status, stderr } = versioning(folder, ['upgrade-config', '--config-version', '5']);
    expect(stderr).toContain('This commit with GitVersion 5.12: 1.0.1+2\nThis commit with GitVersion 6.8: 1.0.1\n');
    expect([status, configIn(folder)]).toEqual([0, 'tag-prefix: v']);
  });

  test('to version 7 keeps comments and spellings, and renames variables', () => {
    const config = `workflow: GitFlow/v1
# The next big one.
next-version: v1.10.0
assembly-informational-format: '{PreReleaseTag}.{PreReleaseLabel}'
lable: x
ignore:
branches:
  main:
    label: # from the top
    pre-release-weight: 007
  develop:
`;
    const { stdout, stderr } = versioning(repository(config), ['upgrade-config']);
    expect(stdout).toBe(`workflow: GitFlow/v1
calculation:
  # The next big one.
  next-version: 1.10.0
  branches:
    main:
      label: null # from the top
output:
  assembly-informational-format: '{PreReleaseLabel}.{PreReleaseLabelName}'
  branches:
    main:
      pre-release-weight: 007
`);
    expect(stderr).toContain("'lable' is left out");
  });

  test('has nothing after version 7', () => {
    expect(versioning(repository('calculation: {}'), ['upgrade-config'])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('already for GitVersion 7.0'),
    });
  });
});

test.each([
  ['mode: Mainline\nnext-version: 1.0 # soon\n', 'mode: Mainline\nnext-version: 4.0.0 # soon\n'],
  ['calculation:\n  next-version: 1.0.0\n', 'calculation:\n  next-version: 4.0.0\n'],
  ['calculation:\r\n    tag-prefix: v\r\n', 'calculation:\r\n    next-version: 4.0.0\r\n    tag-prefix: v\r\n'],
  ['calculation: {} # none yet\noutput: {}\n', 'calculation: # none yet\n  next-version: 4.0.0\noutput: {}\n'],
  ['output: {}', 'output: {}\ncalculation:\n  next-version: 4.0.0\n'],
])('set-version writes into %j', async (config, expected) => {
  const folder = repository(config);
  git(folder, 'add', '.');
  git(folder, 'commit', '--quiet', '--message', 'Add a config');
  expect(versioning(folder, ['set-version', '4.0.0'])).toMatchObject({ status: 0 });
  expect([configIn(folder), (await resolveIn(folder)).variables.MajorMinorPatch]).toEqual([expected, '4.0.0']);
});
