import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../support/history';
import { seeded } from '../support/random';
import { writeFiles } from '../support/scratch';
import { nbgv } from '../support/tools';
import { differingKeys, githubEnv, ours, runPeer, shallowDifferences } from './comparison';
import { randomHistory } from './histories';

const FOLDERS = ['', 'src', 'src/A', 'src/Ünï b'];
const WORK = [
  'top.txt',
  'docs/guide.md',
  'src/shared.cs',
  'src/A/a.cs',
  'src/A/tests/t.cs',
  'src/AB/x.cs',
  'src/Ünï b/b.cs',
];
const VERSIONS = [
  '1.0',
  '1.0',
  '1.0-beta',
  '1.0-rc.2',
  '1.1',
  '1.1-alpha.{height}',
  '1.1.0-{height}.x',
  '2.0.3',
  '2.0.3-pre',
  'v2.1+meta',
  '3.0.0.7',
];
const FILTERS = [
  '.',
  './tests',
  ':!tests',
  ':^./a.cs',
  ':/docs',
  '/src/A',
  '/src/shared.cs',
  ':!/docs/',
  ':/',
  ':/src/a',
  'A',
];

function randomSettings(random, previous, folder, calm) {
  const precision = () => random.pick(['major', 'Minor', 'build', 'revision']);
  const some = (items) => items.filter(() => random.chance(2 / items.length));
  const choices = {
    version: () => random.pick(VERSIONS),
    pathFilters: () => some(folder ? [...FILTERS, '../docs', ':!..'] : FILTERS),
    publicReleaseRefSpec: () =>
      some(['^refs/heads/main$', '^refs/heads/release/v\\d+$', '^refs/tags/v\\d', '(?i)FEATURE']),
    [random.pick(['versionHeightOffset', 'buildNumberOffset'])]: () => random.pick([-1, 5, '12', 1000]),
    versionHeightOffsetAppliesTo: () => random.pick(VERSIONS),
    assemblyVersion: () =>
      random.pick(['4.5', { precision: precision() }, { version: '6.7.8', precision: precision() }]),
    nugetPackageVersion: () =>
      random.pick([{ semVer: 2 }, { semVer: 1, precision: precision() }, { precision: precision() }]),
    gitCommitIdPrefix: () => 'git',
    gitCommitIdShortFixedLength: () => random.int(6, 14),
    gitCommitIdShortAutoMinimum: () => random.int(5, 9),
    semVer1NumericIdentifierPadding: () => random.int(1, 6),
    release: () => random.pick([{ tagName: 'r/{version}' }, { versionIncrement: 'major', firstUnstableTag: 'pre' }]),
    cloudBuild: () => ({
      ...(random.chance(0.3) && { setAllVariables: true }),
      buildNumber: random.pick([
        { enabled: true },
        { includeCommitId: { when: random.pick(['always', 'never']) } },
        { includeCommitId: { where: 'fourthVersionComponent' } },
      ]),
    }),
    unknownKey: () => [1, { a: null }],
  };
  const settings = previous
    ? { ...previous }
    : folder && random.chance(0.6)
      ? { inherit: true }
      : { version: choices.version() };
  for (const [key, choose] of Object.entries(choices)) {
    const odds =
      { pathFilters: calm ? 0.7 : 0.35, publicReleaseRefSpec: 0.3, version: calm ? 0.03 : 0.25 }[key] ?? 0.08;
    if (random.chance(odds)) settings[key] = choose();
    else if (key !== 'version' && key !== 'inherit' && random.chance(0.04)) delete settings[key];
  }
  if (settings.inherit && random.chance(0.15)) settings.prerelease = random.pick(['', '', 'gamma']);
  return settings;
}

function written(random, settings) {
  const json = JSON.stringify(settings, undefined, 2);
  const dialects = [
    json,
    json,
    `// note\n${json.replace(/\n}$/, ',\n}')}`,
    `\ufeff${json.replaceAll('\n', '\r\n')}`,
    json.replace(/"(\w+)":/g, '$1:').replaceAll('"', "'"),
  ];
  return random.pick(dialects);
}

function heightHistory(random) {
  const settingsOf = new Map();
  // A calm history has a config in most folders and keeps its versions, so that the heights rest on long paths.
  const calm = random.chance(0.6);
  let edits = 0;
  const configEdit = (tree, folder) => {
    const path = `${folder && `${folder}/`}version.json`;
    const roll = random.int(calm ? 10 : 0, 99);
    if (roll < 4 && tree[path]) return { [path]: null };
    if (roll < 7 && tree[path]) return { [path]: '{ "version": ' };
    if (roll < 10)
      return {
        [path.replace('json', 'txt')]: tree[path.replace('json', 'txt')] ? null : random.pick(['1.0\n', '1.1\nbeta']),
      };
    const settings = randomSettings(random, settingsOf.get(tree[path]), folder, calm);
    const text = written(random, settings);
    settingsOf.set(text, settings);
    return { [path]: text };
  };
  const builder = randomHistory(random, (tree, isRoot) => {
    const files = isRoot && random.chance(0.9) ? configEdit(tree, '') : {};
    for (const folder of isRoot && calm ? FOLDERS : [])
      if (!folder || random.chance(0.7)) Object.assign(files, configEdit(tree, folder));
    if (random.chance(isRoot ? 0.7 : 0.13)) Object.assign(files, configEdit(tree, random.pick(FOLDERS)));
    for (let count = random.int(0, 2); count > 0; count--) {
      const path = random.pick(WORK);
      files[path] = tree[path] && random.chance(0.25) ? null : `${edits++}\n`;
    }
    // A checkout has only the folders that hold a file.
    return isRoot ? { ...files, 'src/A/keep': '', 'src/Ünï b/keep': '' } : files;
  });
  for (let count = random.int(0, 3); count > 0; count--)
    builder.tag(`v${count}.0.0`, random.pick([...builder.branches.keys()]), { annotated: random.chance(0.5) });
  return { builder, configEdit };
}

/** Every variable of `nbgv get-version`, at several points of one random history. */
export async function compareHeight(seed) {
  const random = seeded(seed);
  const { builder, configEdit } = heightHistory(random);
  const origin = builder.write();
  if (random.chance(0.15)) git(origin, 'config', 'core.ignorecase', 'true');
  const result = { compared: [], shallow: [], refusedByPeer: 0 };
  const branches = [...builder.branches.keys()];

  for (let round = 0; round < 4; round++) {
    const branch = random.pick(branches);
    const detached = random.chance(0.3) && builder.ids[random.int(1, builder.commits.length)];
    git(origin, 'checkout', '--quiet', '--force', detached || branch, '--');
    const path = random.pick(FOLDERS) || '.';
    mkdirSync(join(origin, path), { recursive: true });
    writeFiles(origin, random.chance(0.1) ? configEdit({}, random.pick(FOLDERS)) : {});

    const options: Record<string, string> = { scheme: 'height', path };
    const args = ['get-version', '-f', 'json', '-p', path];
    if (random.chance(0.1)) args.splice(1, 0, (options.commit = builder.ids[random.int(1, builder.commits.length)]));
    if (random.chance(0.1))
      args.push(`--public-release=${(options['public-release'] = random.pick(['true', 'false']))}`);
    if (random.chance(0.1)) args.push('--metadata', (options['build-metadata'] = 'ci-5'));
    const env = !detached && !options.commit && random.chance(0.3) ? githubEnv(origin, `refs/heads/${branch}`) : {};

    const peer = runPeer(nbgv(), args, origin, env);
    const answer = await ours(origin, options, env);
    git(origin, 'clean', '--quiet', '--force', '-d');
    if (peer.status !== 0) result.refusedByPeer++;
    // The tool takes a broken file for absent, where we refuse it.
    else if ('refused' in answer)
      result.compared.push(/^Invalid JSON/.test(answer.refused) ? undefined : [answer.refused]);
    else {
      const expected = JSON.parse(peer.stdout);
      expected.Tags.sort();
      result.compared.push(differingKeys(expected, answer.variables).map((text) => `round ${round}, ${path}: ${text}`));
    }
  }
  git(origin, 'config', 'core.ignorecase', String(process.platform !== 'linux'));
  for (const ref of [`refs/heads/${random.pick(branches)}`, 'refs/pull/7/merge']) {
    result.shallow.push(await shallowDifferences(origin, ref, { scheme: 'height', path: random.pick(FOLDERS) }));
  }
  return result;
}
