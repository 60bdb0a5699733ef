import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { checkArgumentCount, ownFlags, readArguments, sharedFlags } from '../../src/cli/arguments';
import { show } from '../../src/cli/show';
import { SUBCOMMANDS } from '../../src/cli/subcommands';
import { OPTIONS, parseOptions } from '../../src/options/table';
import { splitWords } from '../../src/options/words';
import { HistoryBuilder } from '../support/history';
import { blocksIn, MANUAL, namesIn, PAGES, proseOf, read } from '../support/manual';
import { versioning } from '../support/run';
import { projectRoot, scratch } from '../support/scratch';
import { workflowProblems } from '../support/workflows';

const PIPELINES = namesIn('examples/pipelines');
const codeSpansOf = (page) => [...proseOf(page).matchAll(/`([^`]+)`/g)].map(([, span]) => span.replace(/\s+/g, ' '));

describe('a workflow is valid', () => {
  const inDocs = PAGES.flatMap((page) =>
    blocksIn(page, /^yaml$/).map((text, index) => [`${page}, block ${index + 1}`, text]),
  );
  const workflows = [
    ...[...namesIn('.github/workflows', '.yml'), 'examples/pipelines/gitea.yml'].map((name) => [name, read(name)]),
    ...inDocs.filter(([, text]) => /\buses: /.test(text)),
  ];

  // A block of steps alone is checked inside a job.
  const whole = (text) =>
    text.startsWith('- ')
      ? `on: push\njobs:\n  job:\n    runs-on: ubuntu-latest\n    steps:\n${text.replace(/^(?=.)/gm, '      ')}`
      : text;

  test.each(workflows)('%s', (_, text) => expect(workflowProblems(whole(text))).toEqual([]));

  test('unless it has a fault', () => {
    const [, text] = workflows.find(([name]) => name.startsWith('README'));
    expect(workflowProblems(text.replace('runs-on', 'run-on'))).not.toEqual([]);
    expect(workflowProblems(text.replace('dotnet:', 'dotnut:'))).toEqual(["The action has no input 'dotnut'"]);
  });
});

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

// A link to another site counts as broken, since no test could tell when it breaks.
test.each(PAGES)('%s links to what exists, and not to the unrelated npm package', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(projectRoot, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
  expect(read(page)).not.toMatch(/\b(npx|npm (i|install|exec))( +--?[\w-]+)* +versioning(?![\w-])/);
});

test('the README links to every page', () => {
  expect(MANUAL.filter((page) => !read('README.md').includes(`](${page}`))).toEqual([]);
});

test('the manual links to every example pipeline, and those in YAML are well formed', () => {
  const manual = MANUAL.map(read).join();
  expect(PIPELINES.filter((name) => !manual.includes(`${name})`))).toEqual([]);
  for (const name of PIPELINES.filter((file) => file.endsWith('.yml'))) expect(parseYaml(read(name))).toBeTruthy();
});

test('each page that the product or its scripts name exists', () => {
  const sources = [...namesIn('src', '.ts'), ...namesIn('scripts'), ...namesIn('msbuild', '.targets')];
  const named = sources.flatMap((name) => read(name).match(/(?<=[\s'`]|blob\/v1\/)docs\/[\w/-]+\.md/g) ?? []);
  expect(named.length).toBeGreaterThan(2);
  expect(named.filter((page) => !MANUAL.includes(page))).toEqual([]);
});

test.each(['CONTRIBUTING.md', ...namesIn('docs/internals', '.md')])('%s names only files that exist', (page) => {
  const paths = codeSpansOf(page)
    .flatMap((span) => span.split(' '))
    .filter((word) => /^[\w-]+(\/[\w.-]*)+$/.test(word) && !/^(step|artifacts|coverage)\/$/.test(word));
  expect(paths.filter((path) => !['', 'src'].some((top) => existsSync(join(projectRoot, top, path))))).toEqual([]);
});

test('the list of messages has each code that a build can give', () => {
  const codesIn = (text) => [...new Set(text.match(/VERSIONING\d{3}/g))].sort();
  const sources = [...namesIn('msbuild', '.targets'), ...namesIn('msbuild', '.proj'), ...namesIn('src', '.ts')];
  expect(codesIn(read('docs/reference/dotnet.md'))).toEqual(codesIn(sources.map(read).join()));
});

describe('a command line has only commands, flags and values that exist', () => {
  /** A sentence may name a command without its arguments. */
  async function parse(line, isWhole = true) {
    const { subcommand, args, flags, options } = await readArguments(splitWords(line), show, async () => SUBCOMMANDS);
    parseOptions((name) => options.get(name));
    if (!flags.help && (isWhole || args.length > 0)) checkArgumentCount(subcommand, args);
  }

  // The command may be called by a path, and may stand in a quoted script or in $(…).
  const CALL = /(?:^|[\s'"(/])versioning (?=[-a-z<>])([^\n'#|&>)]*)/gm;
  const callsIn = (place, text) =>
    [...text.replace(/<< \S+ >>/, '1').matchAll(CALL)].map(([, rest]) => [place, rest.replace(/" }$/, '')]);
  const withoutOutput = (text) => text.replace(/^(?!\$ ).*/gm, '');
  const inBlocks = [
    ...PAGES.flatMap((page) => blocksIn(page, /^(sh|yaml|kotlin|dockerfile)$/).flatMap((text) => callsIn(page, text))),
    ...PAGES.flatMap((page) => blocksIn(page, /^console$/).flatMap((text) => callsIn(page, withoutOutput(text)))),
    ...PIPELINES.flatMap((name) => callsIn(name, read(name))),
  ];
  const inSentences = PAGES.flatMap((page) =>
    codeSpansOf(page)
      .filter((span) => /^versioning (?!help\b)/.test(span))
      .flatMap((span) => callsIn(page, span.replace(/ [<[]\S+[>\]]/g, ''))),
  );

  test.each(inBlocks)('%s: versioning %s', (_, line) => expect(parse(line)).resolves.toBeUndefined());

  test.each(inSentences)('%s, in a sentence: versioning %s', (_, line) =>
    expect(parse(line, false)).resolves.toBeUndefined(),
  );

  test('and each example pipeline has one', () =>
    expect(PIPELINES.filter((name) => !inBlocks.some(([place]) => place === name))).toEqual([]));

  test.each([
    ['tag --pull', '--pull'],
    ['--fetch sometimes', 'sometimes'],
    ['commits', '<version> is missing'],
  ])('unlike versioning %s', (line, text) => expect(parse(line)).rejects.toThrow(text));

  test.each(PAGES)('npm run, in %s', (page) => {
    const { scripts } = JSON.parse(read('package.json'));
    const named = [...read(page).matchAll(/\bnpm run ([\w:-]+)/g)].map(([, name]) => name);
    expect(named.filter((name) => !(name in scripts))).toEqual([]);
  });
});

describe('a flag or an input that a sentence names is ours, or is known to belong to another tool', () => {
  const ourFlags = [...sharedFlags(), ...[show, ...SUBCOMMANDS].flatMap(ownFlags)].map(({ name }) => name);
  const OTHER_FLAGS = 'add-source allow-git no-tags roll-forward show-variable variable write'.split(' ');
  const OTHER_KEYS = [
    ...'contents packages fetch-depth name persistCredentials exportVariables schemaVersion'.split(' '),
    ...'continuous-delivery-fallback-tag increment mode next-version update-build-number'.split(' '),
  ];

  test.each(PAGES)('in %s', (page) => {
    const spans = codeSpansOf(page);
    const flags = spans.flatMap((span) => /^--([a-z-]+)/.exec(span)?.[1] ?? []);
    expect(flags.filter((name) => ![...ourFlags, ...OTHER_FLAGS].includes(name))).toEqual([]);

    const inputs = spans.map((span) => /^([a-z][\w-]*): (\S+)$/.exec(span)).filter((input) => input !== null);
    for (const [, name, value] of inputs.filter(([, key]) => !OTHER_KEYS.includes(key))) {
      expect(Object.keys(OPTIONS)).toContain(name);
      expect(parseOptions((asked) => (asked === name ? value : undefined))).toHaveProperty([name]);
    }
  });
});

test("the README's table has the versions that its refs get", () => {
  const [property] = /<VersionPrefix>.*?<\/VersionPrefix>/.exec(read('README.md'));
  const folder = scratch({
    'A.csproj': `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>${property}</PropertyGroup></Project>`,
  });
  const rows = [...read('README.md').matchAll(/^\| `(refs\/\S+)` \| `(\S+)` \| (.*) \|$/gm)].map((row) => row.slice(1));
  const given = rows.map(([ref]) => {
    const { stdout } = versioning(folder, ['--ref', ref, '--counter', '45', '--strict', '--format', 'json']);
    const { version, release, prerelease } = JSON.parse(stdout);
    return [ref, version, release ? (prerelease ? 'a prerelease' : 'a release') : 'none'];
  });
  expect(rows).toHaveLength(4);
  expect(given).toEqual(rows);
});

test("the README's example prints what it says", () => {
  const [, args, printed] = /^node dist\/cli\/index\.js (.*?) +# prints (\S+)$/m.exec(read('README.md'));
  expect(versioning(projectRoot, args.split(' ')).stdout).toBe(`${printed}\n`);
});

test("the README's explanation is what the command prints", () => {
  const history = new HistoryBuilder();
  history.commit({ message: 'Add streaming' });
  history.tag('v1.2.3');
  for (const message of ['Fix the parser', 'Speed up reading']) history.commit({ message });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/heads/main' };
  const [shown] = blocksIn('README.md', /^text$/);
  expect(versioning(history.write(), ['explain'], env).stdout).toBe(shown);
});

test("the README's figures are the benchmark's", () => {
  const page = read('docs/internals/benchmark.md');
  const ratios = (name, peer) =>
    [...page.matchAll(new RegExp(`^\\| \\w+, ${name} \\|.*\\| ${peer} \\|.*\\*\\*([\\d.]+)×`, 'gm'))]
      .map(([, ratio]) => ratio)
      .sort((one, other) => Number(one) - Number(other));
  const cells = (name) =>
    ['nbgv', 'minver', 'GitVersion']
      .map((peer) => ratios(name, peer))
      .map((found) => [...new Set([found[0], found.at(-1)])].join(' to '))
      .join(' | ');
  expect(read('README.md')).toContain(`public repositories | ${cells('\\S+ at [\\da-f]+')} |`);
  expect(read('README.md')).toContain(`generated solution | ${cells('the Action')} |`);
  const shares = [...page.matchAll(/^\| (?:height|tags), beside \w+ \| \S+ \| ([\d.]+)%/gm)].map(([, share]) => share);
  expect(shares.map((share) => `about ${Math.round(Number(share))}%`)).toEqual(
    Array(2).fill(/about \d+%/.exec(read('README.md'))[0]),
  );
});
