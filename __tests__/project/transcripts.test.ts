// Follows each guide in a new repository: it runs the commands of its console blocks, and compares what they print.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { git } from '../support/history';
import { cleanEnv, projectRoot, scratch } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const project = (type) =>
  `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>${type}</OutputType></PropertyGroup></Project>`;

const NBGV_WORKFLOW = `on: push
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: dotnet/nbgv@v0.4.2
`;

function repository(files) {
  const cwd = join(scratch(), 'repository');
  cpSync(scratch({ '.gitignore': 'bin/\nobj/\nartifacts/\n', ...files }), cwd, { recursive: true });
  git(cwd, 'init', '--initial-branch=main');
  git(cwd, 'init', '--bare', '../origin.git');
  git(cwd, 'remote', 'add', 'origin', '../origin.git');
  for (const [key, value] of Object.entries({ name: 'Test', email: 'test@example.com' }))
    git(cwd, 'config', `user.${key}`, value);
  return cwd;
}

const withoutCommits = (text) => text.replace(/\b[\da-f]{7}\b/g, 'COMMIT');

/** In a guide's output, a line of `…` stands for any lines. */
function patternOf(shown) {
  const escaped = withoutCommits(shown).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('…\n', '(?:.*\n)*')}$`);
}

/** Gives the tags that the remote has afterwards. */
function follow(guide, cwd) {
  const bin = scratch({ versioning: '#!/bin/sh\nexec "$GUIDE_NODE" "$GUIDE_CLI" "$@"\n' });
  chmodSync(join(bin, 'versioning'), 0o755);
  const env = cleanEnv({
    PATH: bin + delimiter + process.env.PATH,
    GUIDE_NODE: process.execPath,
    GUIDE_CLI: join(projectRoot, 'dist', 'cli', 'index.js'),
    UseSharedCompilation: 'false',
  });
  const page = readFileSync(join(projectRoot, 'docs', 'guides', `${guide}.md`), 'utf8');
  const transcript = [...page.matchAll(/^```console\n([^]*?)^```/gm)].map(([, block]) => block).join('');
  for (const [, command, shown] of transcript.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    expect(command).not.toMatch(/nuget\.org|https?:/);
    const { status, stdout } = spawnSync('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env, encoding: 'utf8' });
    expect({ command, status, output: withoutCommits(stdout) }).toEqual({
      command,
      status: /^error:/m.test(shown) ? 1 : 0,
      output: shown ? expect.stringMatching(patternOf(shown)) : expect.any(String),
    });
  }
  return git(join(cwd, '..', 'origin.git'), 'tag').match(/\S+/g) ?? [];
}

(process.platform === 'win32' ? describe.skip : describeWithDotnet)('a user can follow the guide', () => {
  test('for a library', () => {
    expect(follow('library', repository({ 'Widget.csproj': project('Library') }))).toEqual(['v1.0.0', 'v1.1.0']);
  });

  test('for an application', () => {
    const cwd = repository({ 'Shop.csproj': project('Exe') });
    follow('application', cwd);
    expect(git(cwd, 'ls-remote', '--heads', 'origin').match(/refs\S+/g)).toEqual([
      'refs/heads/main',
      'refs/heads/v1.0',
    ]);
  });

  test('for a monorepo', () => {
    const cwd = repository({});
    cpSync(join(projectRoot, 'examples', 'Monorepo'), cwd, { recursive: true });
    expect(follow('monorepo', cwd)).toEqual(['client-v1.4.0', 'client-v1.4.1', 'core-v2.1.0', 'core-v2.2.0']);
  });

  test('for moving over', () => {
    const cwd = repository({
      'Widget.csproj': project('Library'),
      'version.json': '{ "version": "1.2", "publicReleaseRefSpec": ["^refs/heads/main$"] }',
      '.github/workflows/build.yml': NBGV_WORKFLOW,
    });
    git(cwd, 'add', '.');
    git(cwd, 'commit', '--message', 'Start');
    expect(follow('moving-over', cwd)).toEqual(['v1.2.2']);
  });
});
