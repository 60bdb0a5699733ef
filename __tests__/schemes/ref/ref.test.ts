import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import semver from 'semver';
import { counterTag, labelFor } from '../../../src/schemes/ref/label';
import { parseRef } from '../../../src/version/git-ref';
import { git, HistoryBuilder } from '../../support/history';
import { NOW, resolveIn } from '../../support/run';
import { cleanEnv, scratch } from '../../support/scratch';
import { describeWithDotnet } from '../../support/tools';

const project = (properties, rest = '') =>
  `<Project Sdk="Microsoft.NET.Sdk">\n<PropertyGroup>\n${properties}\n</PropertyGroup>${rest}</Project>`;
const app = (properties = '<VersionPrefix>1.2.3</VersionPrefix>', rest = '') =>
  scratch({ 'App.csproj': project(properties, rest) });
const folder = app();
const on = (ref, options = {}, cwd = folder) => resolveIn(cwd, { ref, counter: '45', ...options });

test.each([
  [undefined, '1.2.3-local'],
  ['refs/heads/foo/bar', '1.2.3-foo-bar.b.45'],
  ['refs/pull/42', '1.2.3-pr.42.b.45'],
  ['refs/pull/42/merge', '1.2.3-pr.42.b.45'],
  ['refs/pull/42/head', '1.2.3-pr.42.b.45'],
  ['refs/merge-requests/42/head', '1.2.3-pr.42.b.45'],
  [`refs/heads/gh-readonly-queue/main/pr-42-${'a'.repeat(40)}`, '1.2.3-queue.42.b.45'],
  ['odd words', '1.2.3-odd-words.b.45'],
  ['refs/tags/nightly', '1.2.3-refs-tags-nightly.b.45'],
  ['refs/tags/release/next', '1.2.3-refs-tags-release-next.b.45'],
  ['refs/heads/release/1.2.3', '1.2.3-release-1.2.3.b.45'],
  ['refs/heads/Fix_/_It--now', '1.2.3-Fix-It--now.b.45'],
  ['refs/heads/007.01.0.0a', '1.2.3-7.1.0.0a.b.45'],
  ['refs/heads/c++', '1.2.3-c-.b.45'],
  ['.a..b.', '1.2.3-a.b.b.45'],
])('%s is %s, and no release', async (ref, version) => {
  expect(await on(ref)).toMatchObject({ version, release: false, scheme: 'ref', warnings: [] });
});

test.each([
  'refs/tags/release/1.2.3',
  'refs/tag/release/1.2.3',
  'refs/tags/release/1.2.3-rc.1',
  'refs/tags/release/1.2.3+b.7',
])('%s is released verbatim', async (ref) => {
  const version = ref.split('/').at(-1);
  expect(await on(ref)).toMatchObject({
    version,
    release: true,
    tag: `release/${version}`,
    assemblyVersion: '1.2.3.0',
  });
});

test.each([
  ['timestamp', '20261221.T154854Z'],
  [undefined, '20261221.T154854Z'],
  ['42.2', 'b.42.2'],
  ['007.00', 'b.7.0'],
])('the counter %s ends the label as %s', async (counter, ending) => {
  expect((await on('refs/heads/x', { counter })).version).toBe(`1.2.3-x.${ending}`);
});

test('a tag that contradicts the config names both versions and the file', async () => {
  await expect(on('refs/tags/release/2.0.0')).rejects.toMatchObject({
    message: expect.stringMatching(/2\.0\.0.*VersionPrefix is 1\.2\.3/),
    place: { file: expect.stringMatching(/App\.csproj$/), line: 3 },
  });
});

test('the tag prefix comes from the option, else the config, and is no pattern', async () => {
  const prefixed = app('<VersionPrefix>1.2.3</VersionPrefix><VersionTagPrefix>My.Project/v</VersionTagPrefix>');
  expect(await on('refs/tags/My.Project/v1.2.3', {}, prefixed)).toMatchObject({
    release: true,
    tag: 'My.Project/v1.2.3',
  });
  expect((await on('refs/tags/MyXProject/v1.2.3', {}, prefixed)).release).toBe(false);
  expect((await on('refs/tags/v1.2.3', { 'tag-prefix': 'v' }, prefixed)).version).toBe('1.2.3');
  expect((await on('refs/tags/1.2.3', { 'tag-prefix': 'none' })).tag).toBe('1.2.3');
});

test('a version tag under another prefix, or in a bad form, is warned of', async () => {
  expect(await on('refs/tags/ver-1.2.3')).toMatchObject({
    release: false,
    warnings: [expect.stringContaining("set 'tag-prefix' to 'ver-'")],
  });
  expect(await on('refs/tags/release/1.2.3-rc.01')).toMatchObject({
    release: false,
    warnings: [expect.stringContaining('no valid SemVer')],
  });
});

test('a suffix is used verbatim, and VersionSuffix only where Subatomix would', async () => {
  expect((await on('refs/heads/x', { 'version-suffix': 'RC.1' })).version).toBe('1.2.3-RC.1');
  await expect(on('refs/heads/x', { 'version-suffix': 'rc.01' })).rejects.toThrow("'version-suffix' cannot be 'rc.01'");
  const properties = '<VersionPrefix>1.2.3</VersionPrefix><VersionSuffix>dev</VersionSuffix>';
  const reference = '<ItemGroup><PackageReference Include="Subatomix.Build.Versioning.Semantic" /></ItemGroup>';
  expect((await on('refs/heads/x', {}, app(properties, reference))).version).toBe('1.2.3-dev');
  expect((await on('refs/heads/x', {}, app(properties))).version).toBe('1.2.3-x.b.45');
});

test('a label in the config is kept, and a tag must keep it too', async () => {
  const beta = app('<VersionPrefix>1.2.3-beta</VersionPrefix>');
  expect((await on('refs/heads/x', {}, beta)).version).toBe('1.2.3-beta-x.b.45');
  expect((await on('refs/tags/release/1.2.3-beta.2', {}, beta)).version).toBe('1.2.3-beta.2');
  await expect(on('refs/tags/release/1.2.3', {}, beta)).rejects.toThrow('VersionPrefix is 1.2.3-beta');
});

test.each([
  ['<Version>1.02</Version>', '1.2.0-local'],
  ['<Version>1.2.3.0</Version>', '1.2.3-local'],
  ['<Version>9.9.9</Version><VersionPrefix>65534.0.0</VersionPrefix>', '65534.0.0-local'],
])('%s gives %s', async (properties, version) => expect((await resolveIn(app(properties))).version).toBe(version));

test.each([
  ['1.65535.0', 'at most 65534'],
  ['1.2.3.4', 'no fourth number'],
  ['v1.2.3', "'v1.2.3', which is no version"],
])('VersionPrefix %s is refused', async (value, message) => {
  await expect(resolveIn(app(`<VersionPrefix>${value}</VersionPrefix>`))).rejects.toThrow(message);
});

test('long names and names with no ASCII stay apart', async () => {
  const names = [`${'a'.repeat(80)}1`, `${'a'.repeat(80)}2`, '機能', '修正'];
  const versions = await Promise.all(names.map(async (name) => (await on(`refs/heads/${name}`)).version));
  expect(new Set(versions).size).toBe(4);
  expect(versions[0]).toMatch(/^1\.2\.3-a{43}-h[0-9a-f]{8}\.b\.45$/);
  expect((await on(`refs/heads/${names[0]}`, { 'max-length': '0' })).version).toBe(`1.2.3-${names[0]}.b.45`);
  await expect(on(`refs/heads/${names[0]}`, { 'max-length': '15' })).rejects.toThrow('Raise it by at least 5');
});

test('a tag is no release when another commit is checked out', async () => {
  const history = new HistoryBuilder();
  history.commit({ files: { 'App.csproj': project('<VersionPrefix>1.2.3</VersionPrefix>') } });
  history.tag('release/1.2.2').grow(1).tag('release/1.2.3', 'main', { annotated: true });
  const clone = history.write();
  const run = (sha) =>
    resolveIn(
      clone,
      {},
      { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/tags/release/1.2.3', GITHUB_RUN_NUMBER: '45', GITHUB_SHA: sha },
    );
  expect(await run(history.ids[2])).toMatchObject({
    version: '1.2.3',
    release: true,
    previousTag: 'release/1.2.2',
    commit: history.ids[2],
  });
  expect((await run(git(clone, 'rev-parse', 'release/1.2.3'))).release).toBe(true);
  expect(await run(history.ids[1])).toMatchObject({
    version: '1.2.3-refs-tags-release-1.2.3.b.45',
    release: false,
    warnings: [expect.stringContaining('makes no release')],
  });
});

const pieces = fc.constantFrom(
  '0',
  '00',
  '7',
  '.',
  '..',
  '-',
  '+',
  '/',
  '_',
  'a',
  'Z',
  'é',
  '日',
  ' ',
  '\n',
  '😀',
  'x'.repeat(30),
);
const refs = fc
  .tuple(
    fc.constantFrom('', 'refs/heads/', 'refs/tags/', 'refs/pull/'),
    fc.oneof(
      fc.array(pieces, { minLength: 1, maxLength: 20 }).map((parts) => parts.join('')),
      fc.string({ unit: 'binary', minLength: 1 }),
    ),
  )
  .map((parts) => parts.join(''));
const cases = fc.tuple(refs, fc.constantFrom('0', '45', '01.2', 'timestamp'), fc.integer({ min: 33, max: 90 }));
const versionFor = ([ref, counter, limit]) =>
  `1.2.3-${labelFor(parseRef(ref), counterTag(counter, NOW), limit - 6).text}`;

test('any ref gives a valid version that fits and keeps its counter', () => {
  const holds = (given) => {
    const version = versionFor(given);
    return (
      semver.valid(version) === version &&
      version.length <= given[2] &&
      version.endsWith(`.${counterTag(given[1], NOW)}`)
    );
  };
  fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 5000 });
});

describeWithDotnet("NuGet's parser", () => {
  test('accepts a sample of generated versions', () => {
    const versions = fc.sample(cases, { seed: 2, numRuns: 500 }).map(versionFor);
    const cwd = scratch({
      'Check.csproj': project(
        '<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>',
        '<ItemGroup><PackageReference Include="NuGet.Versioning" Version="6.14.3" /></ItemGroup>',
      ),
      'Program.cs':
        'foreach (var line in System.IO.File.ReadLines("versions.txt")) System.Console.WriteLine(NuGet.Versioning.NuGetVersion.TryParseStrict(line, out var version) ? version.ToFullString() : "refused");',
      'versions.txt': [...versions, '1.2.3-rc.01'].join('\n'),
    });
    const output = execFileSync('dotnet', ['run', '--property:NuGetAudit=false', '--disable-build-servers'], {
      cwd,
      env: cleanEnv(),
    }).toString();
    expect(output.trim().split(/\r?\n/)).toEqual([...versions, 'refused']);
  });
});
