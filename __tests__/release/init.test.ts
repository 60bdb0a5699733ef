import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { PEERS, project, props, solution } from '../support/dotnet';
import { git } from '../support/history';
import { versioning } from '../support/run';
import { scratch } from '../support/scratch';
import { workflowProblems } from '../support/workflows';
import { failure, read, repositoryWith, stateOf } from './repositories';

const WORKFLOW = '.github/workflows/build.yml';
const init = (folder, ...args) => versioning(folder, ['init', ...args]);
const inputsIn = (folder) => parse(read(folder, WORKFLOW)).jobs.build.steps.find(({ id }) => id === 'version').with;

function versionAfterCommit(folder, ...args) {
  git(folder, 'add', '.');
  git(folder, 'commit', '--message=Set up');
  return versioning(folder, args).stdout.trim();
}

test('suggests height for a new repository, and writes a workflow that GitHub takes', () => {
  const folder = repositoryWith({ 'My App.slnx': solution('src/App.csproj'), 'src/App.csproj': project() }, 'trunk+1');
  expect(init(folder)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/suggested scheme is height[^]*Wrote version.json/),
  });
  expect(workflowProblems(read(folder, WORKFLOW))).toEqual([]);
  expect(inputsIn(folder)).toEqual({
    strict: true,
    dotnet: 'test "My App.slnx"\npack "My App.slnx" --output artifacts\n',
  });
  expect(versionAfterCommit(folder)).toBe('1.0.1-alpha');
});

test.each([
  ['height', '2.4.1-alpha'],
  ['ref', '2.4.0-local'],
  ['tags', '2.3.2-alpha.0.1'],
])('--scheme %s starts above the tags', (scheme, version) => {
  const folder = repositoryWith({ 'App.csproj': project() });
  git(folder, 'tag', 'v2.3.1');
  expect(init(folder, '--scheme', scheme).status).toBe(0);
  expect(inputsIn(folder).scheme).toBe(scheme);
  expect(versionAfterCommit(folder)).toBe(version);
});

test('--scheme flow writes a config that chooses it', () => {
  const folder = repositoryWith({ 'App.csproj': project() });
  init(folder, '--scheme', 'flow');
  expect(versionAfterCommit(folder, '--get', 'scheme')).toBe('flow');
});

test.each([
  ['flow', '', { filter: 'tree:0' }],
  ['flow', PEERS.gitversion, undefined],
  ['height', '', undefined],
])('--scheme %s with the references %j checks out with %j', (scheme, references, inputs) => {
  const folder = repositoryWith({ 'App.csproj': project({}, references) });
  expect(init(folder, '--scheme', scheme).status).toBe(0);
  expect(workflowProblems(read(folder, WORKFLOW))).toEqual([]);
  expect(parse(read(folder, WORKFLOW)).jobs.build.steps[0].with).toEqual(inputs);
});

test('writes no config where there are version tags, or a config', () => {
  const tagged = repositoryWith({});
  git(tagged, 'tag', 'release/1.0.0');
  expect(init(tagged).stderr).toContain('suggested scheme is tags');
  expect(inputsIn(tagged)['tag-prefix']).toBe('release/');
  const configured = repositoryWith({ 'App.csproj': project({ VersionPrefix: '1.2.3' }) });
  expect(init(configured).stderr).toContain('The scheme is ref, because VersionPrefix is set.');
  for (const folder of [tagged, configured]) expect(git(folder, 'status', '--porcelain')).toBe('?? .github/');
});

describe('writes the pipeline that goes with', () => {
  const PACK = 'pack "my lib/Lib.csproj" --output artifacts';
  const INSTALL = 'dotnet tool install Versioning.Action.Tool --version "1.*"';

  function pipeline(file, remote, ...args) {
    const folder = repositoryWith({ 'my lib/Lib.csproj': project() });
    git(folder, 'remote', 'add', 'origin', remote);
    expect(init(join(folder, 'my lib'), '--fetch', 'never', '--tag-prefix', 'v', ...args).status).toBe(0);
    expect(existsSync(join(folder, 'my lib', 'version.json'))).toBe(true);
    return read(folder, file);
  }

  test('Azure Repos: the task', () => {
    const { steps } = parse(pipeline('azure-pipelines.yml', 'https://dev.azure.com/acme/widget/_git/widget'));
    expect(steps.find(({ task }) => task === 'Versioning@1').inputs).toEqual({
      ...{ path: 'my lib', tagPrefix: 'v', strict: true },
      dotnet: `test "my lib/Lib.csproj"\n${PACK}\n`,
    });
  });

  test('GitLab: the dotnet tool', () =>
    expect(parse(pipeline('.gitlab-ci.yml', 'git@gitlab.example.com:acme/widget.git')).build.script).toEqual(
      expect.arrayContaining([
        `${INSTALL} --global`,
        `versioning --path "my lib" --tag-prefix v --strict dotnet ${PACK}`,
      ]),
    ));

  test.each([
    ['teamcity', '.teamcity/settings.kts', '%system.teamcity.build.tempDir%', (line) => JSON.stringify(line)],
    ['jenkins', 'Jenkinsfile', '$WORKSPACE_TMP', (line) => `sh '${line}'`],
  ])('--service %s: the dotnet tool', (service, file, temp, step) => {
    const text = pipeline(file, 'git@example.com:widget.git', '--service', service);
    expect(text).toContain(step(`${INSTALL} --tool-path "${temp}/tools"`));
    expect(text).toContain(step(`"${temp}/tools/versioning" --path "my lib" --tag-prefix v --strict dotnet ${PACK}`));
  });

  test('a Jenkinsfile that is there', () =>
    expect(init(repositoryWith({ Jenkinsfile: 'mine' })).stderr).toContain('Kept Jenkinsfile'));
});

test('overwrites nothing, and says what to add', () => {
  const folder = repositoryWith({
    'directory.build.props': props(),
    '.github/workflows/Build.yml': 'mine',
    'version.json': '{"app":1}',
  });
  const before = stateOf(folder);
  expect(init(folder, '--scheme', 'ref')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('uses: org/versioning-action@v1'),
    stderr: expect.stringMatching(/Add <VersionPrefix>1.0.0<.*directory.build.props.\nKept /),
  });
  expect(init(folder).stderr).toContain('Kept version.json');
  expect(stateOf(folder)).toEqual(before);
});

test('warns outside a repository', () => {
  expect(init(scratch())).toMatchObject({ status: 0, stderr: expect.stringContaining('is in no git repository') });
});

test('--dry-run shows the files, also outside a repository', () => {
  const folder = scratch();
  expect(init(folder, '--dry-run')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"version": "1.0-alpha"'),
  });
  expect(existsSync(join(folder, 'version.json'))).toBe(false);
});

test.each([
  ['a path that a pipeline would run', { '${{ secrets.x }}/App.csproj': project() }, /would interpret/],
  ['a pipeline that cannot be written', { '.github': 'A file' }, /No file was changed/],
])('writes nothing for %s', (_, files, message) => {
  const folder = repositoryWith(files);
  expect(init(folder)).toEqual(failure(message));
  expect(git(folder, 'status', '--porcelain')).toBe('');
});
