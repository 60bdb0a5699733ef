import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changesIn, filesOf, pathspecsOf, RAW_CHANGES } from '../../src/git/read/diff/file-change';
import { Git } from '../../src/git/command';
import { GitFolder } from '../../src/git/read/git-folder';
import { parseRefs } from '../../src/git/refs';
import { ObjectFiles } from '../../src/git/read/store/object-files';
import { Store } from '../../src/git/read/store/store';
import { randomHistory } from '../parity/histories';
import { clone, EPOCH, git, HistoryBuilder } from '../support/history';
import { seeded } from '../support/random';
import { resolveBothWays, resolveIn, THROUGH_GIT } from '../support/run';
import { cleanEnv, writeFiles } from '../support/scratch';
import { wrappedGit } from '../support/wrapped-git';

const onUnix = process.platform === 'win32' ? test.skip : test;
const PATHS = ['a', 'a.b', 'b/a', 'B/c', 'b/d/e', 'b/d/ü 日', 'b0', 'c/version.json'];

const storeOf = (folder, env = {}) => Store.open(new Git(folder, cleanEnv(env)), new GitFolder(folder));
const objectsOf = (folder) => new ObjectFiles(join(folder, '.git', 'objects'));
const feed = (folder, args, input) =>
  execFileSync('git', args, { cwd: folder, env: cleanEnv(), input, stdio: 'pipe', maxBuffer: 2 ** 28 });

function packFile(folder, ending) {
  const packs = join(folder, '.git', 'objects', 'pack');
  const file = join(
    packs,
    readdirSync(packs).find((name) => name.endsWith(ending)),
  );
  chmodSync(file, 0o644);
  return file;
}

/** Files that differ a little each time, so that git stores them as deltas. One is long enough for the longest copy. */
function sample(seed, init = []) {
  const random = seeded(seed);
  const lines = (count) => Array.from({ length: count }, (_, line) => `line ${line}\n`).join('');
  const content = (path) => `${random.int(0, 9)}\n${lines(path === 'a' ? 20_000 : 40)}${random.int(0, 999)}`;
  const history = randomHistory(random, (tree) => {
    const path = random.pick(PATHS);
    return { [path]: path in tree && random.chance(0.3) ? null : content(path) };
  });
  return history.tag('v1', 1, { annotated: true }).tag('light/2').write({ init });
}

function allObjects(folder) {
  const bytes = feed(folder, ['cat-file', '--batch', '--batch-all-objects'], '');
  const objects = [];
  for (let at = 0; at < bytes.length;) {
    const start = bytes.indexOf('\n', at) + 1;
    const [id, type, size] = bytes.toString('latin1', at, start - 1).split(' ');
    objects.push({ id, type, content: bytes.subarray(start, start + Number(size)) });
    at = start + Number(size) + 1;
  }
  return objects;
}

const repack =
  (...config) =>
  (folder) =>
    git(folder, ...config, 'repack', '-adf');

const STORAGE = {
  loose(folder) {
    repack()(folder);
    const pack = readFileSync(packFile(folder, '.pack'));
    rmSync(join(folder, '.git', 'objects', 'pack'), { recursive: true });
    feed(folder, ['unpack-objects'], pack);
  },
  'deltas by offset': repack(),
  'deltas by id': repack('-c', 'repack.useDeltaBaseOffset=false'),
  'no compression': repack('-c', 'pack.compression=0'),
  '64-bit offsets'(folder) {
    repack()(folder);
    rmSync(packFile(folder, '.idx'));
    git(folder, 'index-pack', '--index-version=2,100', packFile(folder, '.pack'));
  },
};

describe.each(['sha1', 'sha256'])('%s', (format) => {
  test.each(Object.keys(STORAGE))('objects are read as git reads them: %s', (storage) => {
    const folder = sample(4, [`--object-format=${format}`]);
    STORAGE[storage](folder);
    const [files, objects] = [objectsOf(folder), allObjects(folder)];
    const wrong = objects.filter(
      ({ id, type, content }) => files.read(id)?.type !== type || !files.read(id).content.equals(content),
    );
    files.close();
    expect(objects.length).toBeGreaterThan(50);
    expect(wrong.map(({ id }) => id)).toEqual([]);
  });

  test.each([[undefined], [['b/d', 'A', 'c/Version.json']]])(
    'trees are compared as git compares them, within %j',
    async (scope) => {
      const folder = sample(4, [`--object-format=${format}`]);
      const tree = (entries) => feed(folder, ['mktree', '--missing'], entries).toString().trim();
      const [blob, root] = [git(folder, 'hash-object', '-w', '.git/HEAD'), git(folder, 'rev-parse', 'HEAD^{tree}')];
      const kinds = [
        `100755 blob ${blob}`,
        `100644 blob ${blob}`,
        `120000 blob ${blob}`,
        `160000 commit ${git(folder, 'rev-parse', 'HEAD')}`,
        `040000 tree ${root}`,
      ];
      const ids = [
        ...git(folder, 'log', '--all', '--format=%T').split('\n'),
        ...kinds.map((kind) => tree(`${kind}\ta\n`)),
      ];
      const asked = new Git(folder, cleanEnv());
      const expected = [await filesOf(asked, ids[0], scope)];
      for (let number = 1; number < ids.length; number++) {
        const sides = ids.slice(number - 1, number + 1);
        expected.push(changesIn(await asked.run(['diff-tree', ...RAW_CHANGES, ...sides, '--', ...pathspecsOf(scope)])));
      }
      const store = storeOf(folder);
      const compare = store.comparer(scope);
      expect(expected.flat().length).toBeGreaterThan(10);
      expect(ids.map((id, number) => compare(ids[number - 1], id))).toEqual(expected);
      store.stop();
    },
  );
});

test('a damaged pack gives the right content or none', () => {
  const folder = sample(5);
  repack()(folder);
  const objects = allObjects(folder).filter(({ type }) => type !== 'blob');
  const file = packFile(folder, '.pack');
  const whole = readFileSync(file);
  const random = seeded(1);
  let missed = 0;
  for (let round = 0; round < 150; round++) {
    const damaged = Buffer.from(round % 10 === 0 ? whole.subarray(0, random.int(1, 3000)) : whole);
    damaged[random.int(0, Math.min(damaged.length - 1, 6000))] ^= 1 << random.int(0, 7);
    writeFileSync(file, damaged);
    const files = objectsOf(folder);
    const read = objects.map(({ id, type }) => files.content(id, type));
    files.close();
    missed += read.filter((content) => !content).length;
    expect(objects.filter(({ content }, index) => read[index] && !read[index].equals(content))).toEqual([]);
  }
  expect(missed).toBeGreaterThan(0);
});

test('refs are listed as git lists them: loose, packed, both, symbolic and nested tags', () => {
  const folder = clone(sample(6));
  const same = () => {
    const store = storeOf(folder);
    expect(store.refs('refs/')).toEqual(parseRefs(git(folder, 'show-ref', '-d')));
    expect(store.refs('refs/tags/')).toEqual(parseRefs(git(folder, 'show-ref', '--tags', '-d')));
    expect(store.commitId('HEAD')).toBe(git(folder, 'rev-parse', 'HEAD'));
    store.stop();
  };
  same();
  git(folder, 'tag', '--annotate', '--message=again', 'nested', 'v1');
  git(folder, 'tag', '--force', 'light/2', 'v1^{}');
  same();
  git(folder, 'pack-refs', '--all');
  same();
  git(folder, 'commit', '--allow-empty', '--message=more');
  git(folder, 'tag', '--delete', 'v1');
  same();
});

describe('git is asked where it would see something else', () => {
  const history = new HistoryBuilder();
  history.commit({ files: { 'version.json': '{"version":"1.0"}' } });
  const origin = history.tag('1.0.0').grow(5).write();
  const versions = async (folder, env = {}) => [
    (await resolveBothWays(folder, { scheme: 'height' }, env)).variables.VersionHeight,
    (await resolveBothWays(folder, { scheme: 'tags' }, env)).version,
  ];
  const PLAIN = [6, '1.0.1-alpha.0.5'];
  const graft = `${history.ids[6]} ${history.ids[2]}\n`;

  test('not in a plain clone', () => {
    expect(storeOf(origin)).toBeDefined();
    expect(storeOf(origin, THROUGH_GIT)).toBeUndefined();
  });

  test('a replaced commit', async () => {
    const folder = clone(origin);
    git(folder, 'replace', '--graft', 'HEAD', history.ids[2]);
    expect(await versions(folder)).toEqual([6, '1.0.1-alpha.0.2']);
    git(folder, 'pack-refs', '--all');
    expect(await versions(folder)).toEqual([6, '1.0.1-alpha.0.2']);
  });

  test('grafts', async () =>
    expect(await versions(writeFiles(clone(origin), { '.git/info/grafts': graft }))).toEqual([3, '1.0.1-alpha.0.2']));

  onUnix('a wrapper around git', async () => {
    const folder = writeFiles(clone(origin), { grafts: graft });
    expect(await versions(folder, wrappedGit('export GIT_GRAFT_FILE=grafts'))).toEqual([3, '1.0.1-alpha.0.2']);
  });

  test('objects that are borrowed from another clone', async () => {
    const folder = clone(origin);
    rmSync(join(folder, '.git', 'objects'), { recursive: true });
    writeFiles(folder, { '.git/objects/info/alternates': join(origin, '.git', 'objects') });
    git(folder, 'commit', '--allow-empty', '--message=own');
    expect(await versions(folder)).toEqual([7, '1.0.1-alpha.0.6']);
  });

  test('an old index, and a lock that was left behind', async () => {
    const folder = clone(origin);
    repack('-c', 'pack.indexVersion=1')(folder);
    writeFiles(folder, { '.git/refs/tags/9.0.0-rc.lock': `${history.ids[6]}\n` });
    expect(await versions(folder)).toEqual(PLAIN);
  });

  test('a format that is not known', async () => {
    const folder = clone(origin);
    git(folder, 'config', 'core.repositoryFormatVersion', '1');
    git(folder, 'config', 'extensions.future', 'true');
    await expect(resolveIn(folder)).rejects.toThrow('extension');
  });

  test('a message in another encoding', async () => {
    const folder = clone(origin);
    feed(
      folder,
      ['-c', 'i18n.commitEncoding=ISO-8859-1', 'commit', '--allow-empty', '--file=-'],
      Buffer.from('cassé', 'latin1'),
    );
    writeFiles(folder, { 'GitVersion.yml': 'workflow: GitHubFlow/v1\nmajor-version-bump-message: cassé\n' });
    expect((await resolveBothWays(folder, { scheme: 'flow' })).version).toBe('2.0.0-6');
  });
});

test.each([1, 2, 3])('git takes over a long walk half way (seed %i)', async (seed) => {
  const random = seeded(seed);
  const history = new HistoryBuilder();
  const config = (version, filter) => JSON.stringify({ version, pathFilters: [filter] });
  history.commit({ files: { 'version.json': config('1.0', 'a') } });
  history.tag('1.0.0');
  for (let number = 2; number <= 900; number++) {
    const files = random.chance(0.02)
      ? { 'version.json': config('1.0', random.pick(['a', 'b', '.'])) }
      : { [`${random.pick(['a', 'b'])}/f`]: `${number}` };
    history.commit({
      files,
      merge: number > 2 && random.chance(0.2) ? [random.int(1, number - 2)] : [],
      time: EPOCH + number * 60 + (number < 900 ? random.int(-200, 200) : 999),
    });
  }
  const folder = history.write();
  const { VersionHeight } = (await resolveBothWays(folder, { scheme: 'height' })).variables;
  expect(VersionHeight).toBeGreaterThan(300);
  git(folder, 'config', 'uploadpack.allowFilter', 'true');
  expect((await resolveIn(clone(folder, '--filter=tree:0'))).variables.VersionHeight).toBe(VersionHeight);
  expect((await resolveBothWays(folder, { scheme: 'tags' })).version).toBe('1.0.1-alpha.0.899');
  expect((await resolveBothWays(folder, { scheme: 'flow' })).version).toBe('1.0.1-899');
});

test('a missing tree is no end of history', async () => {
  const folder = clone(new HistoryBuilder().grow(1).write());
  for (const name of ['version.json', 'a', 'b', 'c']) {
    git(writeFiles(folder, { [name]: '{"version":"1.0"}' }), 'add', '.');
    git(folder, 'commit', '--message', name);
  }
  rmSync(join(folder, '.git', 'objects', git(folder, 'rev-parse', 'HEAD~2^{tree}').replace(/^../, '$&/')), {
    force: true,
  });
  await expect(resolveBothWays(folder)).rejects.toThrow('The clone is damaged');
});

test('where the clone ignores letter case, it does so beyond ASCII', async () => {
  const history = new HistoryBuilder();
  history.commit({ files: { 'version.json': '{"version":"1.0","pathFilters":["Éa"]}' } });
  const folder = history.grow(2, { file: 'éa/f' }).grow(1).write();
  git(folder, 'config', 'core.ignorecase', 'true');
  expect((await resolveBothWays(folder)).variables.VersionHeight).toBe(2);
});
