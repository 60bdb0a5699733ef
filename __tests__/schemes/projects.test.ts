import { ciCheckout, HistoryBuilder } from '../support/history';
import { listIn, resolveIn, versioning } from '../support/run';
import { scratch, writeFiles } from '../support/scratch';
import { countingGit } from '../support/wrapped-git';

const project = (properties = '', reference = 'Other') =>
  `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>${properties}</PropertyGroup><ItemGroup><PackageReference Include="${reference}" /></ItemGroup></Project>`;
const PREFIX = '<VersionPrefix>3.0.0</VersionPrefix>';

describe('the scheme is the first that applies', () => {
  const files = { 'version.json': '{"version":"1.0"}', 'gitversion.YML': '', 'A.csproj': project(PREFIX, 'minver') };

  test.each([
    ['ref', { 'version-prefix': '1.0.0' }, files],
    ['height', {}, files],
    ['flow', {}, { ...files, 'version.json': '{"name":"unrelated"}' }],
    ['flow', {}, { 'A.csproj': project(PREFIX, 'GitVersion.MsBuild') }],
    ['tags', {}, { 'A.csproj': files['A.csproj'] }],
    ['ref', {}, { 'A.csproj': project(PREFIX) }],
    ['tags', {}, { 'A.csproj': project(), 'package.json': '{}' }],
    ['height', {}, { 'src/A/A.csproj': project(), 'src/version.json': files['version.json'] }],
  ])('%s (%#)', async (scheme, options, content) => {
    const builder = new HistoryBuilder();
    builder.commit({ files: content });
    const result = await resolveIn(builder.write(), options);
    expect([result.scheme, result.explanation.reasons[0].text]).toEqual([
      scheme,
      expect.stringContaining(`${scheme}, because`),
    ]);
  });
});

describe('one path', () => {
  const committed = (files) => {
    const builder = new HistoryBuilder();
    builder.commit({ files });
    return builder.write();
  };

  test('over projects of two tools has no one version', async () => {
    const folder = committed({
      'A/A.csproj': project(),
      'A/version.json': '{"version":"1.0"}',
      'B/B.csproj': project('', 'MinVer'),
    });
    await expect(resolveIn(folder)).rejects.toThrow(/disagree[^]*B\.csproj: 0\.0\.0-alpha\.0/);
  });

  test('to a file that is no project stands for its folder', async () => {
    const folder = committed({ 'A/A.csproj': project(PREFIX), 'notes.txt': '' });
    expect((await resolveIn(folder, { path: 'notes.txt' })).version).toBe('3.0.0-local');
  });

  test('with no MSBuild file still reads the properties of the environment', async () => {
    const folder = committed({ 'notes.txt': '' });
    expect((await resolveIn(folder, {}, { VersionPrefix: '4.0.0' })).version).toBe('4.0.0-local');
  });

  test('under ref refuses a commit that does not exist', () => {
    const { status, stderr } = versioning(committed({ 'A.csproj': project(PREFIX) }), ['--commit', 'nope']);
    expect([status, stderr]).toEqual([1, expect.stringContaining("'commit' is 'nope'")]);
  });
});

function monorepo(count) {
  const builder = new HistoryBuilder();
  const files = {
    'Ref/Ref.csproj': project(PREFIX),
    'Tests/Tests.csproj': project(),
    'Tagged/Tagged.csproj': project('<MinVerTagPrefix>t-</MinVerTagPrefix>', 'MinVer'),
    'web/version.json': '{"version":"build 7","app":"web"}',
    'data/version.json': '[1, 2]',
    'web/node_modules/x/version.json': '{"version":"9.9"}',
  };
  for (let n = 0; n < count; n++)
    files[`libs/${n}/version.json`] = `{"version":"1.${n}","pathFilters":["."],"publicReleaseRefSpec":["main"]}`;
  builder.commit({ files });
  return builder.tag('t-2.0.0').grow(100, { file: 'libs/1/code.cs' }).write();
}

describe('a list', () => {
  const folder = monorepo(2);
  const EXPECTED = [
    ['Ref', 'ref', '3.0.0-main.b.4'],
    ['Tagged', 'tags', '2.0.1-alpha.0.100'],
    ['libs/0', 'height', '1.0.1'],
    ['libs/1', 'height', '1.1.101'],
  ];
  const env = { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/heads/main', GITHUB_RUN_NUMBER: '4' };
  const brief = (projects) => projects.map(({ path, scheme, version }) => [path, scheme, version]);

  test('has each versioned project in its own scheme, from a shallow clone too', async () => {
    expect(brief(await listIn(folder, {}, env))).toEqual(EXPECTED);
    expect(brief(await listIn(ciCheckout(folder), {}, env))).toEqual(EXPECTED);
  });

  test('gives what a call for each project gives', () => {
    const projects = JSON.parse(versioning(folder, ['list', '--format', 'json'], env).stdout);
    expect(projects).toHaveLength(4);
    for (const { path, ...result } of projects)
      expect(JSON.parse(versioning(folder, ['--path', path, '--format', 'json'], env).stdout)).toEqual(result);
  });

  (process.platform === 'win32' ? test.skip : test)('starts no more git for more projects', async () => {
    const calls = async (repository) => {
      const counter = countingGit();
      await listIn(repository, {}, counter.env);
      return counter.calls().length;
    };
    expect(await calls(monorepo(40))).toBe(await calls(folder));
  });

  test('is what a path with projects that disagree points to', async () => {
    const builder = new HistoryBuilder();
    builder.commit({
      files: {
        'A/A.csproj': project(),
        'A/version.json': '{"version":"1.0"}',
        'B/B.csproj': project(),
        'B/version.json': '{"version":"2.0"}',
      },
    });
    await expect(resolveIn(builder.write())).rejects.toThrow(/disagree[^]*'list'/);
  });

  test('can be saved, and then serves each project with no git', () => {
    const saved = versioning(folder, ['list', '--format', 'json'], env).stdout;
    const elsewhere = scratch({ 'all.json': saved });
    expect(versioning(elsewhere, ['--from', 'all.json', '--path', 'libs/1/deeper'], { PATH: '' }).stdout).toBe(
      '1.1.101\n',
    );
    expect(versioning(elsewhere, ['--from', 'all.json']).stderr).toContain("has no project at '.'");
  });
});

describe('a saved result', () => {
  const saved = versioning(monorepo(1), ['--path', 'libs/0', '--format', 'json']).stdout;
  const edited = (change) => JSON.stringify({ ...JSON.parse(saved), ...change });

  test('comes back whole, as text or from a file that PowerShell wrote', () => {
    const folder = writeFiles(scratch(), { 'v.json': Buffer.from(`\ufeff${saved}`, 'utf16le') });
    for (const from of [saved, 'v.json'])
      expect(versioning(folder, ['--from', from, '--format', 'json'], { PATH: '' }).stdout).toBe(saved);
  });

  test.each([
    [edited({ schemaVersion: 2 }), 'schemaVersion 2, and this release reads 1'],
    [edited({ version: '1.0;Evil=1' }), "has a bad 'version'"],
    [edited({ variables: { 'a\nb': 1 } }), "bad names in 'variables'"],
    ['{"version":"1.0.0"}', "has no 'schemaVersion'"],
    [saved.slice(0, 50), 'is not valid JSON'],
    ['missing.json', 'does not exist'],
  ])('is refused when it is not whole (%#)', async (from, message) => {
    await expect(resolveIn(scratch(), { from })).rejects.toThrow(message);
  });
});
