import { git, HistoryBuilder } from '../../support/history';
import { resolveIn } from '../../support/run';
import { writeFiles } from '../../support/scratch';

const json = (settings) => JSON.stringify(settings, undefined, 2);
const PUBLIC = { publicReleaseRefSpec: ['^refs/heads/main$', '^refs/tags/v\\d'] };

/** A commit for each step: text is a new version.json, and an object is files. */
function history(...steps) {
  const builder = new HistoryBuilder();
  for (const step of steps) builder.commit({ files: typeof step === 'string' ? { 'version.json': step } : step });
  return builder;
}

const heightIn = async (folder, options = {}) => (await resolveIn(folder, options)).variables.VersionHeight;

test('gives the versions that Nerdbank stamps, and the tag that it would make', async () => {
  const builder = history(json({ version: '1.2-beta', ...PUBLIC }), {}, {}).branch('topic');
  const folder = builder.write();
  const id = builder.ids[3].slice(0, 10);
  expect(await resolveIn(folder)).toMatchObject({
    scheme: 'height',
    version: '1.2.3-beta',
    release: true,
    tag: 'v1.2.3-beta',
    assemblyVersion: '1.2.0.0',
    fileVersion: `1.2.3.${parseInt(id.slice(0, 4), 16)}`,
    informationalVersion: `1.2.3-beta+${id}`,
  });
  git(folder, 'checkout', 'topic');
  expect(await resolveIn(folder, { 'build-metadata': 'a.b' })).toMatchObject({
    version: `1.2.3-beta.g${id}+a.b`,
    packageVersion: `1.2.3-beta-g${id}`,
    release: false,
    tag: 'v1.2.3-beta',
  });
  expect((await resolveIn(folder, { 'public-release': 'true', 'tag-prefix': 'lib/' })).tag).toBe('lib/1.2.3-beta');
  expect((await resolveIn(folder, {}, { PublicRelease: 'True' })).version).toBe('1.2.3-beta');
  expect((await resolveIn(folder, { 'version-suffix': 'x.1' })).version).toBe('1.2.3-x.1');
});

test('gives dates in UTC, whatever zone the commit was made in', async () => {
  const builder = new HistoryBuilder();
  builder.commit({ files: { 'version.json': json({ version: '1.0' }) }, zone: '-0700' });
  expect((await resolveIn(builder.write())).variables.GitCommitDate).toBe('2026-01-01T00:01:00+00:00');
});

test('with no version file, warns and gives the 0.0.0 that the tool gives', async () => {
  const options = { scheme: 'height', 'public-release': 'true', 'build-metadata': 'ci' };
  expect(await resolveIn(history({}).write(), options)).toMatchObject({
    packageVersion: '0.0.0+ci',
    warnings: [expect.stringContaining('No version.json')],
  });
});

test('pads a number that starts the label for SemVer 1', async () => {
  const folder = history(json({ version: '1.1.0-{height}.x', ...PUBLIC })).write();
  expect((await resolveIn(folder)).packageVersion).toBe('1.1.0-0001-x');
});

test('repairs a version that SemVer refuses, and leaves the variable as the tool has it', async () => {
  const folder = history(json({ version: '1.0-rc.01', ...PUBLIC })).write();
  expect(await resolveIn(folder)).toMatchObject({
    version: '1.0.1-rc.1',
    tag: 'v1.0.1-rc.1',
    variables: { SemVer2: '1.0.1-rc.01' },
  });
});

test.each([
  ['{ "version": '],
  ['{ "version": "banana" }'],
  ['{ "inherit": true }'],
  ['{ "version": "1.0", "pathFilters": ["../.."] }'],
  ['['.repeat(1e5)],
])('a broken file in an old commit ends the count there (%#)', async (broken) => {
  expect(await heightIn(history(json({ version: '1.0' }), broken, json({ version: '1.0' }), {}).write())).toBe(2);
});

test.each([
  ['{\n  "version": "1.0"\n  "inherit": false\n}', /Invalid JSON: comma expected/, 3, 3],
  ['{\n  "version": "1.x"\n}', /'version' holds '"1\.x"'\. Give text like/, 2, 14],
  ['{\n  "version": 1.10\n}', /'version' holds '1\.10'/, 2, 14],
  ['{ "version": "1.0",\n"pathFilters": [":x"] }', /'pathFilters' holds/, 2, 17],
  ['{ "version": "1.0",\n"versionHeightOffset": "many" }', /Give a whole number/, 2, 24],
])('a broken file today is an error with its place (%#)', async (text, message, line, column) => {
  await expect(resolveIn(history(text).write())).rejects.toMatchObject({
    message: expect.stringMatching(message),
    place: { line, column },
  });
});

test.each([
  [{ inherit: true }, 'no folder above has a version.json'],
  [{ version: '1.0', versionHeightOffset: 65534 }, 'the limit is 65534'],
  [{ version: '1.0', versionHeightOffset: -5 }, 'The height is -4'],
  [{ version: '70000.0' }, 'at most 65534'],
  [{ version: '1.0', publicReleaseRefSpec: ['(unclosed'] }, "'(unclosed' in publicReleaseRefSpec"],
])('%j is refused', async (settings, message) => {
  await expect(resolveIn(history(json(settings)).write())).rejects.toThrow(message);
});

test("an old commit counts by its own filters, though they lie outside today's", async () => {
  const filtered = (...pathFilters) => json({ version: '1.0', pathFilters });
  const folder = history(
    filtered('old'),
    { 'old/a': '1' },
    { 'new/a': '1' },
    filtered('new'),
    { 'old/a': '2' },
    { 'new/a': null },
  ).write();
  expect(await heightIn(folder)).toBe(2);
});

test.each([
  [['/a'], undefined, ['/c'], 5],
  [['/a'], undefined, [], 1],
  [['/a'], ['/b'], ['/c'], 7],
  [undefined, ['/b'], ['/c'], 4],
])('inherited filters %j, %j and %j add up only if the first file has some', async (top, middle, own, height) => {
  const configs = {
    'version.json': json({ version: '1.0', pathFilters: top }),
    'm/version.json': json({ inherit: true, pathFilters: middle }),
    'm/p/version.json': json({ inherit: true, pathFilters: own }),
  };
  const folder = history(
    configs,
    ...[...'abbccccdddddddd'].map((name, edit) => ({ [`${name}/f`]: `${edit}` })),
  ).write();
  expect(await heightIn(folder, { path: 'm/p' })).toBe(height);
});

test('an uncommitted version restarts the count, and uncommitted filters do not', async () => {
  const folder = history(json({ version: '1.0' }), {}).write();
  expect(await heightIn(writeFiles(folder, { 'version.json': json({ version: '1.0', pathFilters: ['x'] }) }))).toBe(2);
  expect(
    (await resolveIn(writeFiles(folder, { 'version.json': json({ version: '1.1' }) }))).variables.SimpleVersion,
  ).toBe('1.1.0');
});

describe('in CI', () => {
  const builder = history(json({ version: '1.0', ...PUBLIC }), {}).tag('v1.0.9');
  const folder = builder.write();
  const run = (env) => resolveIn(folder, {}, { GITHUB_ACTIONS: 'true', GITHUB_SHA: builder.ids[2], ...env });

  test('a tag that contradicts the version is a warning', async () => {
    expect(await run({ GITHUB_REF: 'refs/tags/v1.0.9' })).toMatchObject({
      version: '1.0.2',
      warnings: [expect.stringContaining("'v1.0.9' contradicts")],
    });
    expect((await run({ GITHUB_REF: 'refs/tags/v1.0.2' })).warnings).toEqual([]);
  });

  test('a pull request is not public, though the tagged default branch is checked out', async () => {
    expect(await run({ GITHUB_REF: 'refs/pull/3/merge' })).toMatchObject({
      release: false,
      version: expect.stringMatching(/^1\.0\.2-g/),
    });
  });

  test('a public ref is not trusted for another commit', async () => {
    git(folder, 'checkout', '--detach', builder.ids[1]);
    expect(await run({ GITHUB_REF: 'refs/heads/main' })).toMatchObject({
      release: false,
      warnings: [expect.stringContaining('makes no release')],
    });
  });
});
