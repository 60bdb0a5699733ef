import { pathToFileURL } from 'node:url';
import { PEERS, project, props, solution } from '../support/dotnet';
import { git } from '../support/history';
import { committed } from '../support/layouts';
import { listIn, resolveIn } from '../support/run';
import { writeFiles } from '../support/scratch';

const plain = (VersionPrefix, more = {}, items = '') => project({ VersionPrefix, ...more }, items);
const MINVER = project({}, PEERS.minver);
const TEST_SDK = '<PackageReference Include="Microsoft.NET.Test.Sdk" />';

describe('a project that is never shipped has no say', () => {
  test.each([
    ['a library that is not packed', { 'B/B.csproj': plain('1.0.0', { IsPackable: false }) }],
    ['a test project', { 'B/B.csproj': plain('1.0.0', {}, TEST_SDK) }],
    ['a test project on another tool', { 'B/B.csproj': project({ IsTestProject: true }, PEERS.minver) }],
    ['a template', { 't/B/B.csproj': project({ Version: 'PLACEHOLDER' }), 't/.template.config/template.json': '{}' }],
    ['a template that is no XML', { 't/B.csproj': '<Project {{', 't/.template.config/template.json': '{}' }],
    ['a broken fixture', { 'test/Fixtures/B/B.csproj': '<Project' }],
    ["another tool's file", { 'mac/project.pbxproj': '// !$*UTF8*$!' }],
    ['a solution entry that is absent', { 'All.slnx': solution('A/A.csproj', 'ext/B.csproj') }],
  ])('%s', async (_, files) => {
    const folder = committed({ 'A/A.csproj': plain('2.0.0'), ...files });
    expect(await resolveIn(folder, { strict: 'true' })).toMatchObject({ version: '2.0.0-local', warnings: [] });
    expect(await listIn(folder)).toContainEqual(expect.objectContaining({ path: 'A', version: '2.0.0-local' }));
  });

  test('unless no other has one', async () => {
    const folder = committed({ 'A/A.csproj': project(), 'B/B.csproj': plain('3.0.0', {}, TEST_SDK) });
    expect((await resolveIn(folder)).version).toBe('3.0.0-local');
  });

  test.each([
    ['an application', plain('1.0.0', { IsPackable: false, OutputType: 'Exe' })],
    ['a packed test library', plain('1.0.0', { IsPackable: true }, TEST_SDK)],
  ])('%s is shipped', (_, other) =>
    expect(resolveIn(committed({ 'A/A.csproj': plain('2.0.0'), 'B/B.csproj': other }))).rejects.toThrow('disagree'),
  );

  test('a broken project elsewhere still stops the run', () =>
    expect(resolveIn(committed({ 'A/A.csproj': plain('2.0.0'), 'B/B.csproj': '<Project' }))).rejects.toThrow(
      'Invalid XML',
    ));
});

test.each([
  ['MinVer over a plain version', { 'A/A.csproj': plain('5.0.0'), 'B/B.csproj': MINVER }, 'tags', 'A/A.csproj has'],
  [
    'version.json over a plain version',
    { 'A/A.csproj': plain('5.0.0'), 'B/B.csproj': project(), 'B/version.json': '{"version":"1.0"}' },
    'height',
    'A/A.csproj has',
  ],
  [
    'GitVersion over MinVer',
    { 'A/A.csproj': project({}, PEERS.gitversion), 'B/B.csproj': MINVER },
    'flow',
    'B/B.csproj has',
  ],
  [
    "a folder's own config over a project's",
    {
      'version.json': '{"version":"1.0"}',
      'A/A.csproj': project(),
      'B/B.csproj': project(),
      'B/version.json': '{"version":"2.0"}',
    },
    'height',
    'B/B.csproj has 2.0.1',
  ],
])('%s wins, with a warning that names the other project', async (_, files, scheme, named) => {
  const folder = committed(files);
  expect(await resolveIn(folder)).toMatchObject({ scheme, warnings: [expect.stringContaining(named)] });
  await expect(resolveIn(folder, { strict: 'true' })).rejects.toThrow(named);
});

test("a config file as 'path' stands for itself alone", async () => {
  const folder = committed({
    'version.json': '{"version":"1.0"}',
    'B/B.csproj': project(),
    'B/version.json': '{"version":"2.0"}',
  });
  expect((await resolveIn(folder, { path: 'version.json', strict: 'true' })).version).toMatch(/^1\.0\.1/);
});

test("a project's own GitVersion.yml counts from the folder above", async () => {
  const folder = committed({
    'src/App/App.csproj': project({}, PEERS.gitversion),
    'src/App/GitVersion.yml': 'workflow: GitHubFlow/v1\nnext-version: 5.0.0',
  });
  expect((await resolveIn(folder)).version).toBe('5.0.0-1');
});

test('one project may hold the tag prefix for all, but not other numbers', async () => {
  const files = { 'A/A.csproj': plain('1.2.3', { VersionTagPrefix: 'rel-' }), 'B/B.csproj': plain('1.2.3') };
  expect(await resolveIn(committed(files), { ref: 'refs/tags/rel-1.2.3' })).toMatchObject({
    version: '1.2.3',
    warnings: [],
  });
  expect(await resolveIn(committed(files), { ref: 'refs/tags/rel-4.0.0', 'version-prefix': '4.0.0' })).toMatchObject({
    version: '4.0.0',
    warnings: [],
  });
  await expect(resolveIn(committed({ ...files, 'B/B.csproj': plain('2.0.0') }))).rejects.toThrow('disagree');
});

test('a disagreement counts the projects of each version, and those that it does not show', async () => {
  const versions = ['9.0.0', '9.0.0', '9.0.0', ...Array.from({ length: 10 }, (_, minor) => `1.${minor}.0`)];
  const folder = committed(
    Object.fromEntries(versions.map((version, index) => [`P${index}/P.csproj`, plain(version)])),
  );
  await expect(resolveIn(folder)).rejects.toThrow(
    /: 9\.0\.0-local \(the first of 3 projects\)\n[^]*and 3 more versions, among 13 projects in all/,
  );
});

test.each(['A.ilproj', 'A.proj'])('%s is a project, and a traversal is none', async (name) => {
  const folder = committed({
    [`src/${name}`]: plain('4.0.0'),
    'dirs.proj': '<Project Sdk="Microsoft.Build.Traversal/4.1.0" />',
  });
  expect((await listIn(folder)).map(({ path, version }) => [path, version])).toEqual([['src', '4.0.0-local']]);
  expect((await resolveIn(folder)).version).toBe('4.0.0-local');
});

describe('a traversal project at the top', () => {
  const TOP = {
    'Build.csproj': '<Project Sdk="Microsoft.Build.Traversal/4.1.0" />',
    'Directory.Build.props': props({ VersionPrefix: '2.0.0' }),
  };

  test('leaves the version to the projects below it', async () => {
    const folder = committed({ ...TOP, 'src/A/A.csproj': MINVER });
    git(folder, 'tag', '3.1.0');
    expect(await resolveIn(folder, { strict: 'true' })).toMatchObject({ version: '3.1.0', warnings: [] });
    expect((await listIn(folder)).map(({ path }) => path)).toEqual(['src/A']);
  });

  test('keeps its own where they disagree, with a warning', async () => {
    const folder = committed({ ...TOP, 'A/A.csproj': project(), 'B/B.csproj': plain('3.0.0') });
    expect(await resolveIn(folder)).toMatchObject({
      version: '2.0.0-local',
      warnings: [expect.stringMatching(/that of Build\.csproj alone\. The projects of '\.' disagree/)],
    });
    await expect(resolveIn(folder, { strict: 'true' })).rejects.toThrow(/disagree/);
  });
});

describe("a Version that the team's own build leaves alone", () => {
  const DEP = { 'Dep/Dep.csproj': project({ Version: '2.2.2' }) };
  const dep = (folder, options = {}) => resolveIn(folder, { path: 'Dep', ...options });

  test('is kept where others reference a versioning package, whatever the suffix', async () => {
    const folder = committed({
      ...DEP,
      'version.json': '{"version":"1.2"}',
      'App/App.csproj': project({}, PEERS.nerdbank),
    });
    expect(await dep(folder, { 'version-suffix': 'rc.1' })).toMatchObject({
      scheme: 'project',
      version: '2.2.2',
      warnings: [],
    });
  });

  test('is kept in a submodule, which has no say above it', async () => {
    const folder = committed({
      'App/App.csproj': plain('1.0.0'),
      'All.slnx': solution('App/App.csproj', 'ext/Dep/Dep.csproj'),
    });
    git(folder, '-c', 'protocol.file.allow=always', 'submodule', 'add', pathToFileURL(committed(DEP)).href, 'ext');
    expect(await dep(folder, { path: 'ext/Dep' })).toMatchObject({ scheme: 'project', version: '2.2.2' });
    expect(await resolveIn(folder)).toMatchObject({ version: '1.0.0-local', warnings: [] });
  });

  test('is only a base for ref where no project references one', async () => {
    expect((await dep(committed({ ...DEP, 'Directory.Build.props': props({}, '<!-- once MinVer -->') }))).version).toBe(
      '2.2.2-local',
    );
  });
});

describe('an empty file that the shell has made for our output', () => {
  test.each([
    ['version.txt', { 'version.json': '{"version":"1.2"}' }, /^1\.2\.1-g/],
    ['version.json', {}, /^2\.0\.0$/],
  ])('%s is no config', async (name, files, version) => {
    expect((await resolveIn(writeFiles(committed(files, 'v2.0.0'), { [name]: '' }))).version).toMatch(version);
  });

  test('but a config that has been emptied stops the run', async () => {
    const folder = writeFiles(committed({ 'version.json': '{"version":"1.2"}' }, 'v2.0.0'), { 'version.json': '' });
    await expect(resolveIn(folder)).rejects.toThrow('The file is empty');
  });
});
