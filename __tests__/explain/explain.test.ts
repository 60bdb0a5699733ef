import { ciCheckout, HistoryBuilder } from '../support/history';
import { versioning } from '../support/run';

const withoutIds = (text) => text.replace(/\b[0-9a-f]{7}\b/g, 'ID');

const filtered = new HistoryBuilder();
filtered.commit({
  message: 'Start 1.2',
  files: {
    'version.json': '{\n"version": "1.2",\n"pathFilters": ["src"],\n"publicReleaseRefSpec": ["/main$"]\n}',
    'src/a': '',
  },
});
filtered.grow(500, { file: 'src/a' }).grow(9, { file: 'docs/a' }).grow(1, { file: 'src/a' });
const height = filtered.write();

test('a height: the config, what was counted and left out, and why it is a release', () => {
  expect(withoutIds(versioning(height, ['explain']).stdout)).toBe(`1.2.502

  scheme   height, because there is a version.json. (version.json)
  ref      refs/heads/main, from HEAD.
  config   'version' is 1.2: the height is the third number. (version.json:2)
  filters  Only commits that change '/src' count. (version.json:3)
  height   502, along the longest path back to ID, which set the version; filters left out 9 commits on it.
  release  Yes: a public release, because refs/heads/main matches '/main$' in 'publicReleaseRefSpec'.

  ● ID Commit 511
  ○ ID Commit 510 (left out by filters)
  ○ ID Commit 509 (left out by filters)
  ○ ID Commit 508 (left out by filters)
  ○ ID Commit 507 (left out by filters)
  ○ ID Commit 506 (left out by filters)
  ┆ 502 more commits, 498 counted
  ● ID Commit 3
  ● ID Commit 2
  ◆ ID Start 1.2 (set the version)
`);
});

test('tags: the candidate that lost, and what was fetched', () => {
  const history = new HistoryBuilder()
    .grow(1)
    .branch('next')
    .grow(1)
    .tag('v1.0.0')
    .grow(1, { branch: 'next' })
    .tag('v1.1.0', 'next');
  history.commit({ merge: ['next'], message: 'Merge next' });
  const { stdout } = versioning(ciCheckout(history.write()), ['explain'], {
    GITHUB_ACTIONS: 'true',
    GITHUB_REF: 'refs/heads/main',
  });
  expect(withoutIds(stdout)).toBe(`1.1.1-alpha.0.1

  scheme     tags, because no version config was found.
  ref        refs/heads/main, from GITHUB_REF.
  config     None, so tags like 1.2.3 and v1.2.3 both count.
  base       The tag v1.1.0, at ID.
  height     1 commit since then, first parents first.
  increment  1.1.0 is stable, so the patch number rises, and alpha.0 and the height follow.
  release    No: the version is not that of a tag on this commit.
  fetched    up to 64 more commits of history; 2 tags.

  ✓ 1.1.0 tag v1.1.0 at ID: the highest
  ✗ 1.0.0 tag v1.0.0 at ID: lower

  ●   ID Merge next (merge)
  ├─○ ID Commit 2 (tag v1.0.0, lost)
  ◆   ID Commit 3 (tag v1.1.0)
`);
});

test('a ref: where the counter came from, and each repair', () => {
  const { stdout } = versioning(height, ['explain', '--version-prefix', '1.0.0'], {
    TF_BUILD: 'True',
    BUILD_SOURCEBRANCH: 'refs/heads/a_b.007',
    BUILD_BUILDID: '9',
  });
  expect(stdout).toMatch(
    /counter +b\.9, from BUILD_BUILDID\.\n +repair .*'a_b\.007' → 'a-b\.007'.*\n +repair .*'a-b\.7'/,
  );
});

test('JSON holds the same data, and the result', () => {
  const { version, explanation } = JSON.parse(versioning(height, ['explain', '--format', 'json']).stdout);
  expect(version).toBe('1.2.502');
  expect(explanation.reasons).toContainEqual({
    topic: 'config',
    text: expect.any(String),
    file: 'version.json',
    line: 2,
  });
  expect(explanation.trail.at(-1)).toMatchObject({ commit: filtered.ids[1], role: 'base', subject: 'Start 1.2' });
});

test('colour is for a terminal that wants it', () => {
  const coloured = (env) => versioning(height, ['explain'], env).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(coloured)).toEqual([false, true, false]);
});
