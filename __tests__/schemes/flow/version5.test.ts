import { git } from '../../support/history';
import { resolveIn } from '../../support/run';
import { writeFiles } from '../../support/scratch';
import { released, written } from './scenarios';

function repository(config, files = {}) {
  const history = released();
  history.commit({ files });
  history.branch('task/x').grow(1, { branch: 'task/x' }).branch('release/next').grow(1, { branch: 'release/next' });
  return written(history.grow(1), config);
}

const refusal = (folder, options = {}) =>
  resolveIn(folder, { scheme: 'flow', ...options }).then(
    () => 'accepted',
    (error) => error.message,
  );

test.each([
  ['mode: Mainline', 'mode: Mainline (line 1)'],
  [
    'branches:\n  develop:\n    tag: dev\n    is-mainline: false',
    'branches.develop.tag (line 3), branches.develop.is-mainline (line 4)',
  ],
  ['branches:\n  master:\n    increment: Minor', 'branches.master (line 2)'],
  ["assembly-informational-format: '{NuGetVersionV2}'", 'assembly-informational-format: {NuGetVersionV2} (line 1)'],
])('%j is refused with the keys that were found', async (config, keys) => {
  expect(await refusal(repository(config))).toContain(`This config is for GitVersion 5: it has ${keys}.`);
});

test.each([
  ['src/App.csproj', '<Project>\n<PackageReference Include="GitVersion.MsBuild" Version="5.12.0" /></Project>', 2],
  [
    'App.fsproj',
    '<Project><PackageReference Include="GitVersionTask">\n  <Version>5.0.1</Version></PackageReference></Project>',
    1,
  ],
  [
    'Directory.Packages.props',
    '<Project><PackageVersion Version="[5.6.0]" Include="gitversion.msbuild" /></Project>',
    1,
  ],
  ['.config/dotnet-tools.json', '{ "tools": {\n "gitversion.tool": {\n  "version": "5.10.3" } } }', 2],
  [
    '.github/workflows/ci.yml',
    "steps:\n  - uses: gittools/actions/gitversion/setup@v0\n    with:\n      versionSpec: '5.x'",
    2,
  ],
  ['build.cake', '#tool nuget:?package=GitVersion.CommandLine&version=5.8.1', 1],
])('a reference to version 5 in %s is refused, even with no config', async (file, content, line) => {
  expect(await refusal(repository(undefined, { [file]: content }))).toContain(`${file}:${line} asks for GitVersion 5.`);
});

test.each([
  ['in a comment', '<Project><!-- <PackageReference Include="GitVersion.MsBuild" Version="5.12.0" /> --></Project>'],
  [
    'of the next package',
    '<Project><PackageReference Include="GitVersion.MsBuild" />\n<PackageReference Include="A" Version="5.0.0" /></Project>',
  ],
])('a version 5 %s is no reference', async (_, content) => {
  expect(await refusal(repository(undefined, { 'App.csproj': content }))).toBe('accepted');
});

describe('a file that is valid in both versions', () => {
  const config = 'mode: ContinuousDeployment';

  test('is read as version 6, with a warning that the option settles', async () => {
    const folder = repository(config);
    expect(await resolveIn(folder)).toMatchObject({
      version: '1.0.1',
      warnings: [expect.stringContaining('mode (line 1)')],
    });
    expect(await resolveIn(folder, { 'config-version': '6' })).toMatchObject({ version: '1.0.1', warnings: [] });
    expect(await refusal(folder, { 'config-version': '5' })).toContain('it would make every build a stable version');
  });

  test('needs no warning beside a key or a reference of version 6', async () => {
    const reference = {
      'App.csproj': '<Project><PackageReference Include="GitVersion.MsBuild" Version="6.8.2" /></Project>',
    };
    expect((await resolveIn(repository(`${config}\nworkflow: GitFlow/v1`))).warnings).toEqual([]);
    expect((await resolveIn(repository(config, reference))).warnings).toEqual([]);
  });
});

const TASKS = 'branches:\n  feature:\n    regex: ^task/\n    tag: useBranchName\n    source-branches: [master]';

// The versions are the SemVer of GitVersion 5.12.0 for the old config.
test.each([
  [`tag-prefix: ver\nnext-version: 2.0\n${TASKS}`, 'task/x', '2.0.0-x.1'],
  [TASKS, 'main', '1.0.1'],
  [TASKS, 'release/next', '1.0.0-beta.1'],
  ['mode: ContinuousDeployment\ncontinuous-delivery-fallback-tag: build', 'main', '1.0.1-build.2'],
  ['mode: Mainline\nbranches:\n  master:\n    increment: Minor', 'main', '1.2.0'],
])('the converted form of %j can be pasted, and keeps the version on %s', async (config, branch, version) => {
  const folder = repository(config);
  const [, converted] = /\n\n(.*)\n\n/s.exec(await refusal(folder));
  git(writeFiles(folder, { 'GitVersion.yml': converted }), 'checkout', '--quiet', branch);
  expect(await resolveIn(folder)).toMatchObject({ variables: { SemVer: version }, warnings: [] });
});
