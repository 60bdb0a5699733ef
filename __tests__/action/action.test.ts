import { join } from 'node:path';
import { ciCheckout, HistoryBuilder } from '../support/history';
import { action } from '../support/run';
import { scratch } from '../support/scratch';

const app = scratch({
  'src/A.csproj': '<Project>\n<PropertyGroup><VersionPrefix>1.2.3</VersionPrefix></PropertyGroup></Project>',
});

const history = new HistoryBuilder();
history.commit({
  files: {
    'version.json': '{"version":"1.2","publicReleaseRefSpec":["main"]}',
    'lib/version.json': '{"version":"4.0.0-rc.{height}"}',
  },
});
const origin = history.grow(2).write();

test('sets the outputs that a release step needs, and exports nothing', async () => {
  const { status, outputs, exported, stdout } = await action(app, {}, { GITHUB_REF: 'refs/tags/release/1.2.3-rc.1' });
  expect([status, exported]).toEqual([0, {}]);
  expect(outputs).toMatchObject({
    version: '1.2.3-rc.1',
    release: 'true',
    prerelease: 'true',
    tag: 'release/1.2.3-rc.1',
    major: '1',
  });
  expect(JSON.parse(outputs.json)).toMatchObject({ schemaVersion: 1, version: '1.2.3-rc.1', release: true });
  expect(stdout).toContain('Version 1.2.3-rc.1 (scheme: ref, because VersionPrefix is set)');
});

test('takes pull_request_target for a pull request, from the payload', async () => {
  const event = {
    GITHUB_EVENT_NAME: 'pull_request_target',
    GITHUB_EVENT_PATH: join(scratch({ e: '{"pull_request":{"number":42}}' }), 'e'),
  };
  expect((await action(app, {}, event)).outputs.version).toBe('1.2.3-pr.42.b.45');
  expect((await action(origin, {}, event)).outputs).toMatchObject({ release: 'false', PublicRelease: 'False' });
});

test("an error is an annotation on the config file's line, and sets no output", async () => {
  const { status, stdout, outputs } = await action(app, {}, { GITHUB_REF: 'refs/tags/release/2.0.0' });
  expect([status, outputs]).toEqual([1, {}]);
  expect(stdout).toMatch(/^::error file=src\/A\.csproj,line=2::src\/A\.csproj:2: The tag/);
});

test('a mistyped switch is refused', async () => {
  expect(await action(app, { summary: 'flase' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("'summary' cannot be 'flase'"),
  });
});

test('stands in for dotnet/nbgv in a depth-1 checkout', async () => {
  const { outputs, exported } = await action(ciCheckout(origin), { setAllVars: true, setCommonVars: true });
  expect(outputs).toMatchObject({
    version: '1.2.3',
    SemVer2: '1.2.3',
    VersionHeight: '3',
    PublicRelease: 'True',
    GitCommitDate: '2026-01-01T00:03:00.0000000+00:00',
  });
  expect(JSON.parse(outputs.versionJson).SimpleVersion).toBe('1.2.3');
  expect(exported).toMatchObject({
    NBGV_SemVer2: '1.2.3',
    GitBuildVersionSimple: '1.2.3',
    GitBuildVersion: outputs.AssemblyFileVersion,
  });
  const names = Object.keys(outputs).map((name) => name.toLowerCase());
  expect(new Set(names).size).toBe(names.length);
});

test('lists projects for a matrix, whose jobs need no git', async () => {
  const projects = JSON.parse((await action(origin, { list: true })).outputs.projects);
  expect(projects.map(({ path }) => path)).toEqual(['.', 'lib']);
  const { outputs } = await action(scratch(), { from: JSON.stringify(projects[1]) });
  expect(outputs).toMatchObject({ version: projects[1].version, VersionHeight: '3' });
});

test('writes a summary unless it is switched off', async () => {
  expect((await action(origin)).summary).toMatch(
    /^<h3>Version <code>1\.2\.3<\/code>[^]*version\.json:1[^]*<pre>● \w{7} Commit 3/,
  );
  expect((await action(origin, { summary: false })).summary).toBe('');
});

test('sets its outputs whichever reporters are chosen', async () => {
  const { outputs, stdout } = await action(app, { reporters: 'teamcity' });
  expect([outputs.version, stdout]).toEqual([
    '1.2.3-main.b.45',
    expect.stringContaining("##teamcity[buildNumber '1.2.3-main.b.45']"),
  ]);
});

test("exports GitVersion's variables on request, and only then", async () => {
  expect((await action(origin, { scheme: 'flow' })).exported).toEqual({});
  expect((await action(origin, { scheme: 'flow', 'export-variables': true })).exported).toMatchObject({
    GitVersion_FullSemVer: '0.0.1-3',
    fullSemVer: '0.0.1-3',
  });
});
