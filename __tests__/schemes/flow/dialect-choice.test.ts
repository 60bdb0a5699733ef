import { resolveIn } from '../../support/run';
import { released, written } from './scenarios';

function repository(config, files = {}) {
  const history = released();
  history.commit({ files });
  return written(history.grow(1), config);
}

/** What `explain` says of the dialect, or the refusal. */
const dialectIn = (folder, options = {}, env = {}) =>
  resolveIn(folder, { scheme: 'flow', ...options }, env).then(
    ({ explanation }) => explanation.reasons.find(({ topic }) => topic === 'dialect').text,
    (error) => error.message,
  );

const referring = (...versions) =>
  Object.fromEntries(
    versions.map((version) => [
      `App${version}.csproj`,
      `<Project><PackageReference Include="GitVersion.MsBuild" Version="${version}" /></Project>`,
    ]),
  );

test.each([
  ['mode: Mainline', 'mode: Mainline (line 1)'],
  [
    'branches:\n  develop:\n    tag: dev\n    is-mainline: false',
    'branches.develop.tag (line 3), branches.develop.is-mainline (line 4)',
  ],
  ['branches:\n  master:\n    increment: Minor', 'branches.master (line 2)'],
  ['branches:\n  develop:\n    source-branches: [master]', 'branches.develop.source-branches: master (line 3)'],
  ["assembly-informational-format: '{NuGetVersionV2}'", 'assembly-informational-format: {NuGetVersionV2} (line 1)'],
])('%j is for version 5, by its keys', async (config, keys) => {
  expect(await dialectIn(repository(config))).toBe(`GitVersion 5.12, because the config has ${keys}.`);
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
  ['build.ps1', 'dotnet tool install --global GitVersion.Tool --version 5.*', 1],
  ['.gitlab-ci.yml', 'version:\n  image: gittools/gitversion:5.12.0-alpine', 2],
  ['azure-pipelines.yml', 'steps:\n  - task: UseGitVersion@5', 2],
  ['build.cake', '#tool nuget:?package=GitVersion.CommandLine&version=5.8.1', 1],
])('a reference to version 5 in %s decides, even with no config', async (file, content, line) => {
  expect(await dialectIn(repository(undefined, { [file]: content }))).toBe(
    `GitVersion 5.12, because ${file}:${line} asks for GitVersion 5.`,
  );
});

test.each([
  ['in a comment', '<Project><!-- <PackageReference Include="GitVersion.MsBuild" Version="5.12.0" /> --></Project>'],
  [
    'of the next package',
    '<Project><PackageReference Include="GitVersion.MsBuild" />\n<PackageReference Include="A" Version="5.0.0" /></Project>',
  ],
])('a version 5 %s is no reference', async (_, content) => {
  expect(await dialectIn(repository(undefined, { 'App.csproj': content }))).toMatch(/^GitVersion 6.8,/);
});

describe('a file that is valid in both versions', () => {
  const config = 'mode: ContinuousDeployment';

  test('is read as version 6, with a warning of both numbers that the option settles', async () => {
    const folder = repository(config);
    expect(await resolveIn(folder)).toMatchObject({
      version: '1.0.1',
      warnings: [expect.stringMatching(/mode \(line 1\).* gives '1.0.1'; GitVersion 5 gives '1.0.1-ci.2'/)],
    });
    expect(await resolveIn(folder, { 'config-version': '6' })).toMatchObject({ version: '1.0.1', warnings: [] });
    expect(await resolveIn(folder, { 'config-version': '5' })).toMatchObject({ version: '1.0.1-ci.2', warnings: [] });
    expect(await dialectIn(folder, { strict: 'true' })).toContain("a failure because 'strict' is set");
  });

  test('needs no warning where both give the same', async () => {
    expect(await resolveIn(written(released(), config))).toMatchObject({ version: '1.0.0', warnings: [] });
  });

  test('needs no warning beside a key or a reference of version 6', async () => {
    const reference = {
      'App.csproj': '<Project><PackageReference Include="GitVersion.MsBuild" Version="6.8.2" /></Project>',
    };
    expect((await resolveIn(repository(`${config}\nworkflow: GitFlow/v1`))).warnings).toEqual([]);
    expect((await resolveIn(repository(config, reference))).warnings).toEqual([]);
  });

  test('is read as version 5 once it has the key that the warning suggests', async () => {
    const folder = repository(`${config}\ncontinuous-delivery-fallback-tag: ci`);
    expect(await resolveIn(folder)).toMatchObject({ version: '1.0.1-ci.2', warnings: [] });
  });
});

test.each([
  ['calculation:\n  next-version: 3.0.0', ['5.12.0'], 'GitVersion 7.0, because the config has calculation (line 1).'],
  ['workflow: GitFlow/v1', ['7.0.0'], 'GitVersion 7.0, because App7.0.0.csproj:1 asks'],
  [undefined, ['7.0.0'], 'GitVersion 7.0, because App7.0.0.csproj:1 asks'],
  ['workflow: GitFlow/v1', ['5.12.0'], 'GitVersion 6.8, because the config has workflow (line 1).'],
  ['next-version: 2.0.0', ['5.12.0'], 'GitVersion 5.12, because App5.12.0.csproj:1 asks'],
  ['label: x\nbranches: { main: { tag: y } }', ['6.8.2'], 'GitVersion 6.8, because App6.8.2.csproj:1 asks'],
  ['label: x\nbranches: { main: { tag: y } }', [], 'mixes keys of GitVersion 5, branches.main.tag (line 2), with'],
  ['next-version: 2.0.0', ['5.12.0', '6.8.2'], 'and App6.8.2.csproj:1 asks for GitVersion 6, so it is not clear'],
  [undefined, ['4.0.0'], 'asks for GitVersion 4, so it is not clear'],
  ['next-version: 2.0', [], "GitVersion 5 accepts this config, and gives '2.0.0+2'"],
  ['settings:\n  next-version: 3.0.0', [], "(5, 6 or 7) has a section 'settings'"],
  ['calculation: {}\nnext-version: 3.0.0', [], "GitVersion 7.0 takes no 'next-version' at the top level"],
])('%j beside references to %j', async (config, versions, text) => {
  expect(await dialectIn(repository(config, referring(...versions)), { path: '.' })).toContain(text);
});

test.each([
  ['mode: Mainline', '6.8.2', '1.0.2', 'is read as version 5, since it has mode: Mainline (line 1), but'],
  ['tag-prefix: v', '7.0.0', '1.0.1-2', 'asks for GitVersion 7, but the config is read as version 6'],
])('the keys of %j beat a reference to %s, with a warning', async (config, reference, version, text) => {
  expect(await resolveIn(repository(config, referring(reference)))).toMatchObject({
    version,
    warnings: [expect.stringContaining(text)],
  });
});

test('version 7 reads the layout of version 6 where its own variable says so', async () => {
  const folder = repository('next-version: 3.0.0', referring('7.0.0'));
  expect(await dialectIn(folder, {}, { GITVERSION_CONFIGURATION_VERSION: 'v6' })).toMatch(/^GitVersion 7.0,/);
});

test.each([
  ['5', 'workflow: GitFlow/v1', "'workflow' is not a key of GitVersion 5.12"],
  ['6', 'calculation: {}', "'config-version' is 6, but the config is for GitVersion 7"],
  ['7', 'label: x', "'versioning upgrade-config' converts"],
])("'config-version' %s refuses %j", async (major, config, text) => {
  expect(await dialectIn(repository(config), { 'config-version': major })).toContain(text);
});

test('an override is a sign too', async () => {
  expect(await dialectIn(repository(undefined), { 'override-config': 'mode=Mainline' })).toBe(
    "GitVersion 5.12, because the config has mode: Mainline (in 'override-config').",
  );
});
