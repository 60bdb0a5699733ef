import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPeer } from '../parity/comparison';
import { ciCheckout, clone, git, HistoryBuilder } from '../support/history';
import { resolveIn, startVersioning, versioning } from '../support/run';
import { describeWithDotnet, minver, nbgv } from '../support/tools';

const GITHUB = { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/heads/main', GITHUB_RUN_NUMBER: '1' };
const AZURE = { TF_BUILD: 'True', BUILD_SOURCEBRANCH: 'refs/heads/main', BUILD_BUILDID: '1' };
const config = (version, more = {}) => ({
  'version.json': JSON.stringify({ version, publicReleaseRefSpec: ['main'], ...more }),
});

/** Version 1.0 for 600 commits, then 2.0 and the tag v2.0.0, `since` commits before the tip. */
function origin(since) {
  const history = new HistoryBuilder();
  history.commit({ files: config('1.0') });
  history.grow(600).tag('v1.0.0');
  history.grow(1).commit({ files: config('2.0') });
  history.tag('v2.0.0', 'main', { annotated: true }).grow(since).branch('other');
  const folder = history.write();
  git(folder, 'config', 'uploadpack.allowFilter', 'true');
  return folder;
}

const near = origin(50);
const far = origin(400);
const depthOf = (folder) => Number(git(folder, 'rev-list', '--count', 'HEAD'));

describe('a depth-1 checkout', () => {
  test.each([
    ['height', near, '2.0.51', 65],
    ['tags', near, '2.0.1-alpha.0.50', 65],
    ['height', far, '2.0.401', 1003],
    ['tags', far, '2.0.1-alpha.0.400', 1003],
  ])('%s deepens in steps, and stops when it knows', async (scheme, remote, version, depth) => {
    const folder = ciCheckout(remote);
    expect(await resolveIn(folder, { scheme }, GITHUB)).toMatchObject({ version, previousTag: 'v2.0.0' });
    expect(depthOf(folder)).toBe(depth);
  });

  test('keeps HEAD, the index, the work tree and the branches, and can push afterwards', async () => {
    const remote = clone(near, '--bare');
    const folder = ciCheckout(remote);
    const state = () => [
      git(folder, 'for-each-ref', 'refs/heads', 'refs/remotes'),
      ...['HEAD', 'index', 'config', 'FETCH_HEAD'].map((name) => readFileSync(join(folder, '.git', name))),
    ];
    const before = state();
    await resolveIn(folder, { scheme: 'tags' }, GITHUB);
    expect(state()).toEqual(before);
    expect(git(folder, 'status', '--porcelain')).toBe('');
    expect(git(folder, 'describe')).toMatch(/^v2\.0\.0-50-g/);

    git(folder, 'commit', '--allow-empty', '--message', 'Later');
    git(folder, 'push');
    expect(git(remote, 'rev-parse', 'main')).toBe(git(folder, 'rev-parse', 'HEAD'));
  });

  test('fetches nothing for the tag that started the build', async () => {
    const folder = ciCheckout(near, 'refs/tags/v2.0.0');
    const result = await resolveIn(folder, { scheme: 'tags' }, { ...GITHUB, GITHUB_REF: 'refs/tags/v2.0.0' });
    expect(result).toMatchObject({ version: '2.0.0', release: true, previousTag: 'v1.0.0' });
    expect(depthOf(folder)).toBe(1);
  });

  test('does not follow a branch round the highest tag', async () => {
    const history = new HistoryBuilder().grow(2).branch('old').grow(500, { branch: 'old' }).grow(1).tag('v1.0.0');
    history.commit({ merge: ['old'] });
    const folder = ciCheckout(history.write());
    expect((await resolveIn(folder, {}, GITHUB)).version).toBe('1.0.1-alpha.0.1');
    expect(depthOf(folder)).toBeLessThan(100);
  });

  test('works after the merge ref has moved on, and with a commit made in the job', async () => {
    const remote = clone(near, '--bare');
    git(
      remote,
      'update-ref',
      'refs/pull/7/merge',
      git(remote, 'commit-tree', 'main^{tree}', '-p', 'main', '-p', 'main~9', '-m', 'Merge'),
    );
    const folder = ciCheckout(remote, 'refs/pull/7/merge');
    git(remote, 'update-ref', 'refs/pull/7/merge', 'main');
    git(folder, 'commit', '--allow-empty', '--message', 'Local');
    expect((await resolveIn(folder, {}, { ...GITHUB, GITHUB_REF: 'refs/pull/7/merge' })).variables.VersionHeight).toBe(
      53,
    );
  });

  test("works with a server on git's first protocol", async () => {
    const folder = ciCheckout(far);
    git(folder, 'config', 'protocol.version', '0');
    expect((await resolveIn(folder, {}, GITHUB)).version).toBe('2.0.401');
  });

  test("finds a 'commit' that lies beyond the shallow boundary", async () => {
    expect((await resolveIn(ciCheckout(near), { commit: 'HEAD~3' }, GITHUB)).version).toBe('2.0.48');
  });

  test("is not thrown by the user's fetch settings", async () => {
    const folder = ciCheckout(near);
    git(folder, 'tag', 'mine');
    for (const key of ['fetch.prune', 'fetch.pruneTags', 'remote.origin.pruneTags', 'submodule.recurse'])
      git(folder, 'config', key, 'true');
    git(folder, 'remote', 'rename', 'origin', 'upstream');
    expect((await resolveIn(folder, { scheme: 'tags' }, GITHUB)).version).toBe('2.0.1-alpha.0.50');
    expect(git(folder, 'tag').split('\n')).toEqual(['mine', 'v2.0.0']);
  });

  test('gives several runs at once the same answer', async () => {
    const folder = ciCheckout(far);
    const runs = await Promise.all(
      ['height', 'tags', 'height', 'tags'].map((scheme) => startVersioning(folder, ['--scheme', scheme], GITHUB)),
    );
    expect(runs.map(({ stdout, stderr }) => stdout.trim() || stderr)).toEqual([
      '2.0.401',
      '2.0.1-alpha.0.400',
      '2.0.401',
      '2.0.1-alpha.0.400',
    ]);
  });
});

describeWithDotnet('a later step', () => {
  test('can use Nerdbank.GitVersioning and MinVer in the deepened clone', async () => {
    const folder = ciCheckout(near);
    const peers = () =>
      [runPeer(nbgv(), ['get-version', '-v', 'SemVer2'], folder), runPeer(minver(), ['-t', 'v'], folder)].map(
        ({ stdout }) => stdout.trim(),
      );
    expect(peers()).toEqual(['', '0.0.0-alpha.0']);
    await resolveIn(folder, { scheme: 'tags' }, GITHUB);
    expect(peers()).toEqual(['2.0.51', '2.0.1-alpha.0.50']);
  });
});

test('a clone with all history and no tags gets its tags', async () => {
  expect((await resolveIn(clone(near, '--no-tags'), { scheme: 'tags' }, AZURE)).version).toBe('2.0.1-alpha.0.50');
});

test('a clone whose depth ends at the first commit is whole', async () => {
  const history = new HistoryBuilder();
  history.commit({ files: config('1.0') });
  expect((await resolveIn(clone(history.grow(2).write(), '--depth=3'))).version).toBe('1.0.3');
});

describe('a partial clone', () => {
  const history = new HistoryBuilder();
  for (let edit = 0; edit < 150; edit++)
    history.commit({
      files: { ...config('1.0', { edit, pathFilters: ['src'] }), [`${edit % 3 ? 'src' : 'docs'}/a`]: `${edit}` },
    });
  const remote = history.write();
  git(remote, 'config', 'uploadpack.allowFilter', 'true');

  test.each([[['--filter=blob:none']], [['--filter=tree:0']], [['--filter=tree:0', '--depth=1']]])(
    'made with %s is filled in batches',
    async (flags) => {
      const folder = clone(remote, ...flags);
      expect((await resolveIn(folder, {}, GITHUB)).version).toBe('1.0.100');
      expect(Number(/^packs: (\d+)/m.exec(git(folder, 'count-objects', '-v'))[1])).toBeLessThan(15);
    },
  );

  test('is filled locally too, as git itself would', async () => {
    expect((await resolveIn(clone(remote, '--filter=blob:none'))).version).toBe('1.0.100');
  });

  test("is not filled when 'fetch' is never", async () => {
    await expect(resolveIn(clone(remote, '--filter=blob:none'), { fetch: 'never' })).rejects.toThrow(
      /partial clone lacks \d+ files.*'fetch' is never/,
    );
  });

  test('works when the server has stopped offering filters', async () => {
    const plain = clone(remote, '--bare');
    git(plain, 'config', 'uploadpack.allowFilter', 'true');
    const folder = clone(plain, '--filter=blob:none', '--depth=1');
    git(plain, 'config', 'uploadpack.allowFilter', 'false');
    expect((await resolveIn(folder, {}, GITHUB)).version).toBe('1.0.100');
  });
});

describe('with fetching off', () => {
  test.each([
    ['GitHub', GITHUB, 'fetch-depth: 0'],
    ['Azure Pipelines', AZURE, 'fetchDepth: 0\n    fetchTags: true'],
    ['a local machine', {}, 'git fetch --tags --unshallow'],
  ])('a shallow boundary on %s fails with the line to add', (_, env, line) => {
    for (const scheme of ['height', 'tags']) {
      const folder = clone(near, '--depth=5');
      const { status, stdout, stderr } = versioning(
        folder,
        ['--scheme', scheme, ...('GITHUB_REF' in env || 'TF_BUILD' in env ? ['--fetch', 'never'] : [])],
        env,
      );
      expect([status, stdout, depthOf(folder)]).toEqual([1, '', 5]);
      expect(stderr).toContain(line);
    }
  });

  test('a clone without its tags fails, where MinVer would say 0.0.0', async () => {
    await expect(resolveIn(clone(near, '--no-tags'), { scheme: 'tags', fetch: 'never' }, AZURE)).rejects.toThrow(
      /without tags[^]*fetchTags: true/,
    );
    const fetched = ciCheckout(near);
    git(fetched, 'fetch', '--no-tags', '--unshallow');
    await expect(resolveIn(fetched, { scheme: 'tags', fetch: 'never' }, AZURE)).rejects.toThrow(/fetchTags: true/);
  });

  test("the remote's HEAD, which a fetch records since git 2.48, is no sign of a clone", async () => {
    const fetched = ciCheckout(near);
    git(fetched, 'fetch', '--no-tags', '--unshallow');
    git(fetched, 'symbolic-ref', '-m', 'fetch', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/main');
    await expect(resolveIn(fetched, { scheme: 'tags', fetch: 'never' }, AZURE)).rejects.toThrow(/fetchTags: true/);
    const untagged = clone(new HistoryBuilder().grow(2).write());
    expect((await resolveIn(untagged, { scheme: 'tags', fetch: 'never' }, AZURE)).version).toBe('0.0.0-alpha.0.1');
  });

  test('a shallow clone that is deep enough works', async () => {
    expect((await resolveIn(clone(near, '--depth=52'))).version).toBe('2.0.51');
  });

  test("'always' fetches locally", async () => {
    expect((await resolveIn(clone(near, '--depth=1'), { fetch: 'always' })).version).toBe('2.0.51');
  });
});
