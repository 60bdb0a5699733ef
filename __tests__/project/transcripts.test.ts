// Runs the console blocks of each page in a new repository, and compares what they print.
import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, HistoryBuilder } from '../support/history';
import { blocksIn, follow, PAGES, read } from '../support/manual';
import { versioning } from '../support/run';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const project = (properties = '') =>
  `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework>${properties}</PropertyGroup></Project>`;

/** A folder with a bare repository beside it. It holds the files of an example, or else is empty. */
function folder(example = undefined) {
  const cwd = join(scratch(), 'work');
  mkdirSync(cwd);
  if (example) cpSync(join(projectRoot, 'examples', example), cwd, { recursive: true });
  git(cwd, 'init', '--bare', '../origin.git');
  return cwd;
}

function commit(cwd, message, files = {}) {
  git(writeFiles(cwd, files), 'add', '.');
  git(cwd, 'commit', '--allow-empty', '--message', message);
  return cwd;
}

/** A repository with one commit, a remote, and an empty folder feed beside it. */
function repository(files, example = undefined) {
  const cwd = folder(example);
  git(cwd, 'init', '--initial-branch=main');
  git(cwd, 'remote', 'add', 'origin', '../origin.git');
  mkdirSync(join(cwd, '..', 'feed'));
  return commit(cwd, 'Start', { '.gitignore': 'bin/\nobj/\nartifacts/\n', ...files });
}

function succeed(cwd, ...args) {
  const { status, stdout, stderr } = versioning(cwd, args, { UseSharedCompilation: 'false' });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

const onRemote = (cwd) => git(cwd, 'ls-remote', 'origin').match(/(?<=refs\/\w+\/)\S+/g);
const inFeed = (cwd) => readdirSync(join(cwd, '..', 'feed'));

/** For each page: where its reader starts, and a check of what the commands leave behind. */
const PLACES: Record<string, [start: () => string, check?: (cwd: string) => void]> = {
  'guides/library': [folder, (cwd) => expect(onRemote(cwd)).toEqual(['main', 'v1.0.0', 'v1.1.0'])],
  'guides/application': [folder, (cwd) => expect(onRemote(cwd)).toEqual(['main', 'v1.0'])],
  'guides/monorepo': [() => folder('Monorepo'), (cwd) => expect(onRemote(cwd)).toEqual(['main'])],
  'guides/moving-over': [() => folder('Nerdbank'), (cwd) => expect(onRemote(cwd)).toEqual(['main', 'v1.2.2'])],
  'guides/troubleshooting': [
    () => {
      const history = new HistoryBuilder();
      history.commit();
      history.commit({ branch: 'next', parents: ['main'], message: 'Add streaming' });
      history.commit({ message: 'Fix the parser' });
      history.tag('v1.0.0').tag('v1.1.0', 'next');
      history.commit({ merge: ['next'], message: 'Merge next' });
      return history.write();
    },
  ],
  'reference/choosing': [() => repository({}, 'Monorepo')],
  'reference/changed-since': [() => writeFiles(repository({}, 'Monorepo'), { 'src/Core/Parser.cs': 'class Parser;' })],
  'reference/gitversion-dialects': [
    () => repository({ 'GitVersion.yml': 'branches:\n  develop:\n    tag: dev\n' }),
    (cwd) => expect(readFileSync(join(cwd, 'GitVersion.yml'), 'utf8')).toContain('label: dev'),
  ],
  'reference/releasing': [
    () => {
      const cwd = repository({ 'version.json': '{ "version": "1.2" }', 'src/Core/Core.csproj': project() });
      git(cwd, 'tag', 'v1.2.1');
      return commit(cwd, 'feat: add a parser', { 'src/Core/Parser.cs': 'class Parser;' });
    },
  ],
  'reference/feed': [
    () => repository({}, 'Monorepo'),
    (cwd) => expect(inFeed(cwd)).toEqual(['Acme.Client.1.4.0.nupkg', 'Acme.Core.2.1.0.nupkg']),
  ],
  'reference/check-api': [
    () => {
      const widget = (version) => project(`<Version>${version}</Version><VersioningScheme>project</VersioningScheme>`);
      const cwd = repository({ 'Widget.csproj': widget('1.0.0'), 'Parser.cs': 'public class Parser;' });
      succeed(cwd, 'dotnet', 'pack', '--output', '../feed');
      commit(cwd, 'Hide the parser', { 'Widget.csproj': widget('1.1.0'), 'Parser.cs': 'internal class Parser;' });
      succeed(cwd, 'dotnet', 'pack', '--output', 'artifacts');
      return cwd;
    },
  ],
  'reference/dotnet': [() => scratch({ 'Widget.csproj': project('<VersionPrefix>1.2.3</VersionPrefix>') })],
  'reference/stamps': [() => repository({}, 'Nerdbank')],
  'reference/stand-ins': [() => repository({}, 'Nerdbank')],
  'reference/generate-tasks': [
    () => scratch({ 'Tasks.xml': blocksIn('docs/reference/generate-tasks.md', /^xml$/)[0] }),
  ],
};

const withoutIndent = (text) => text.replace(/^ +/gm, '');

(process.platform === 'win32' ? describe.skip : describeWithDotnet)('a reader can type the commands', () => {
  test.each(Object.keys(PLACES))('of %s', async (name) => {
    const [page, [start, check]] = [`docs/${name}.md`, PLACES[name]];
    const cwd = start();
    await follow(page, { cwd, env: cleanEnv(), url: '../origin.git' });
    check?.(cwd);
    if (!name.startsWith('guides/')) return;
    for (const shown of blocksIn(page, /^yaml$/))
      expect(withoutIndent(readFileSync(join(cwd, '.github/workflows/build.yml'), 'utf8'))).toContain(
        withoutIndent(shown),
      );
  });

  test('but not in the wrong place', () =>
    expect(follow('docs/reference/stamps.md', { cwd: repository({}, 'Monorepo'), env: cleanEnv() })).rejects.toThrow(
      'The page shows',
    ));

  test("and gets the reference's table of release, publish and prerelease", () => {
    const cwd = repository({ 'Widget.csproj': project() });
    const flags = () => {
      const { release, publish, prerelease } = JSON.parse(succeed(cwd, '--feed', '../feed', '--format', 'json'));
      return `| ${release} | ${publish} | ${prerelease} |`;
    };
    git(cwd, 'tag', 'v1.2.3');
    const seen = [flags()];
    succeed(cwd, 'dotnet', 'pack', '--output', '../feed');
    seen.push(flags());
    git(commit(cwd, 'Add a parser', { 'Parser.cs': 'class Parser;' }), 'tag', 'v1.3.0-rc.1');
    seen.push(flags());
    commit(cwd, 'Go on');
    expect([...seen, flags()]).toEqual(read('docs/reference/options.md').match(/(\| (true|false) ){3}\|/g));
  });
});

test('every page with a console block is run', () =>
  expect(PAGES.filter((page) => blocksIn(page, /^console$/).length > 0).sort()).toEqual(
    Object.keys(PLACES)
      .map((name) => `docs/${name}.md`)
      .sort(),
  ));
