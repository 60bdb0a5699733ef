import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { nupkg } from '../feed/feed-server';
import { PEERS, project, props, solution } from '../support/dotnet';
import { git } from '../support/history';
import { versioning } from '../support/run';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';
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
    ...{ feed: 'nuget.org', push: 'release', 'api-key': '${{ secrets.NUGET_API_KEY }}', 'create-tag': true },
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
  const PUSH = 'push artifacts --path "my lib" --tag-prefix v --feed nuget.org --if-release --create-tag';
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
      ...{ feed: 'nuget.org', push: 'release', apiKey: '$(NUGET_API_KEY)', createTag: true },
      dotnet: `test "my lib/Lib.csproj"\n${PACK}\n`,
    });
  });

  test('GitLab: the dotnet tool', () =>
    expect(parse(pipeline('.gitlab-ci.yml', 'git@gitlab.example.com:acme/widget.git')).build.script).toEqual(
      expect.arrayContaining([
        `${INSTALL} --global`,
        `versioning --path "my lib" --tag-prefix v --strict dotnet ${PACK}`,
        `versioning ${PUSH}`,
      ]),
    ));

  test.each([
    ['teamcity', '.teamcity/settings.kts', '%system.teamcity.build.tempDir%', (line) => JSON.stringify(line)],
    ['jenkins', 'Jenkinsfile', '$WORKSPACE_TMP', (line) => `sh '${line}'`],
  ])('--service %s: the dotnet tool', (service, file, temp, step) => {
    const text = pipeline(file, 'git@example.com:widget.git', '--service', service);
    expect(text).toContain(step(`${INSTALL} --tool-path "${temp}/tools"`));
    expect(text).toContain(step(`"${temp}/tools/versioning" --path "my lib" --tag-prefix v --strict dotnet ${PACK}`));
    expect(text).toContain(step(`"${temp}/tools/versioning" ${PUSH}`));
  });

  test('a Jenkinsfile that is there', () =>
    expect(init(repositoryWith({ Jenkinsfile: 'mine' })).stderr).toContain('Kept Jenkinsfile'));
});

const to = (name) => `<ProjectReference Include="../${name}/${name}.csproj" />`;
const web = (references = '') => project({}, references).replace('Microsoft.NET.Sdk', 'Microsoft.NET.Sdk.Web');
const inSolution = (files) => ({ ...files, 'All.slnx': solution(...Object.keys(files)) });
const PUBLISH_WEB = 'publish Web/Web.csproj --output artifacts/Web';
const PACK_CORE = 'pack Core/Core.csproj --output artifacts';

test.each([
  ['a web app and its library', { 'Web/Web.csproj': web(to('Core')), 'Core/Core.csproj': project() }, [PUBLISH_WEB]],
  [
    'a web app and a library that says it is a package',
    { 'Web/Web.csproj': web(to('Core')), 'Core/Core.csproj': project({ PackageId: 'Acme.Core' }) },
    ['pack All.slnx --output artifacts', PUBLISH_WEB],
  ],
  [
    'a library and its sample',
    { 'Core/Core.csproj': project(), 'Core.Sample/Core.Sample.csproj': project({ OutputType: 'Exe' }, to('Core')) },
    [PACK_CORE],
  ],
  [
    'a dotnet tool',
    { 'Cli/Cli.csproj': project({ OutputType: 'Exe', PackAsTool: 'true' }) },
    ['pack All.slnx --output artifacts'],
  ],
  [
    'a console app for two frameworks',
    { 'Cli/Cli.csproj': project({ OutputType: 'Exe', TargetFramework: '', TargetFrameworks: 'net8.0;net10.0' }) },
    ['publish Cli/Cli.csproj --framework net10.0 --output artifacts/Cli'],
  ],
])('for %s, ships just what is meant to be shipped', (_, files, lines) => {
  const folder = repositoryWith(inSolution(files));
  expect(init(folder).status).toBe(0);
  const { dotnet, push } = inputsIn(folder);
  expect(dotnet.trim().split('\n')).toEqual(['test All.slnx', ...lines]);
  expect(push).toBe(lines[0].startsWith('pack') ? 'release' : undefined);
});

test.each(['github', 'azure', 'gitlab', 'teamcity', 'jenkins'])('on %s, an application is published', (service) => {
  const { stdout } = init(repositoryWith({ 'Web/Web.csproj': web() }), '--service', service, '--dry-run');
  expect(stdout).toContain(PUBLISH_WEB);
  expect(stdout).not.toMatch(/\bpack |nuget\.org|NUGET_API_KEY/);
});

test.each([
  ['height', /Every push to main is a release.*there will be no 1\.0\.0/],
  ['tags', /A release is a version tag: 'versioning tag 1\.0\.0 --push' makes the first/],
  ['project', /A push to main releases each version that the feed lacks/],
])('says what follows from %s', (scheme, text) =>
  expect(init(repositoryWith({ 'App.csproj': project() }), '--scheme', scheme).stderr).toMatch(text),
);

test.each(
  [{}, { Version: '2.0.0' }, { VersioningScheme: 'project' }].flatMap((properties) =>
    ['tags', 'project', 'height'].map((scheme) => [scheme, properties]),
  ),
)('--scheme %s with %j says how to keep the scheme, if a local command would get another', (scheme, properties) => {
  const folder = repositoryWith({ 'App.csproj': project(properties) });
  const { stderr } = init(folder, '--scheme', scheme);
  versionAfterCommit(folder);
  const local = versioning(folder, ['--get', 'scheme']).stdout.trim();
  expect(stderr.includes(`<VersioningScheme>${scheme}</VersioningScheme>`)).toBe(local !== scheme);
});

test('uses the feed that is given or that the repository names, and repeats no password', () => {
  const files = { 'App.csproj': project({ VersioningFeed: 'ours' }) };
  expect(init(repositoryWith(files), '--dry-run').stdout).not.toContain('feed:');
  expect(init(repositoryWith(files), '--dry-run', '--feed', 'https://a.example/v3/index.json').stdout).toContain(
    "feed: 'https://a.example/v3/index.json'",
  );
  const refused = init(repositoryWith(files), '--feed', 'https://me:secret@a.example/index.json');
  expect(refused).toEqual(failure(/holds a password/));
  expect(refused.stderr).not.toContain('secret');
});

describe('a monorepo', () => {
  const PLAIN = inSolution({
    'Acme.Core/Acme.Core.csproj': project({ Version: '1.0.0' }),
    'Client/Client.csproj': project({ Version: '2.0.0' }, to('Acme.Core')),
  });
  const tagsIn = (folder, ...args) => {
    versionAfterCommit(folder);
    return JSON.parse(versioning(folder, ['list', '--format', 'json', ...args]).stdout).map(({ tag }) => tag);
  };

  test('gets tag prefixes, which follow the tags that it has, and a pipeline that pushes from main', () => {
    const folder = repositoryWith(PLAIN);
    git(folder, 'tag', 'Core/0.9.0');
    expect(init(folder).status).toBe(0);
    expect(workflowProblems(read(folder, WORKFLOW))).toEqual([]);
    const onMain = "${{ github.ref == 'refs/heads/main' }}";
    expect(inputsIn(folder)).toMatchObject({ scheme: 'project', list: true, push: onMain, 'create-tag': onMain });
    expect(read(folder, WORKFLOW)).toContain('versioning bump --scheme project --feed nuget.org --dry-run');
    expect(tagsIn(folder, '--scheme', 'project')).toEqual(['Core/1.0.0', 'client-v2.0.0']);
    expect(init(folder).status).toBe(0);
    expect(git(folder, 'status', '--porcelain')).toBe('');
  });

  test('under height gets them in version.json', () => {
    const config = (version) => JSON.stringify({ version, publicReleaseRefSpec: ['main'] });
    const folder = repositoryWith({
      ...inSolution({ 'A/A.csproj': project(), 'B/B.csproj': project() }),
      ...{ 'A/version.json': config('1.0'), 'B/version.json': config('2.0') },
    });
    expect(init(folder).status).toBe(0);
    expect(inputsIn(folder)).toMatchObject({ list: true, push: 'release', 'create-tag': true });
    expect(tagsIn(folder)).toEqual(['a-v1.0.3', 'b-v2.0.3']);
  });

  test("of applications builds one application's tag under strict, and releases just that one", () => {
    const app = (Version) => project({ OutputType: 'Exe', Version });
    const folder = repositoryWith({ 'A/A.csproj': app('1.0.0'), 'B/B.csproj': app('2.0.0') });
    expect(init(folder).status).toBe(0);
    const list = (tag) => versioning(folder, ['list', '--strict', '--ref', `refs/tags/${tag}`, '--format', 'json']);
    expect(JSON.parse(list('a-v1.0.0').stdout).map(({ release }) => release)).toEqual([true, false]);
    expect(list('v1.0.0')).toEqual(failure(/does not follow the prefix/));
  });

  test('is not one where the projects repeat a shared property', () => {
    const shared = project({ Version: '$(Product)' });
    const files = { 'Directory.Build.props': props({ Product: '1.0.0' }), 'A/A.csproj': shared, 'B/B.csproj': shared };
    expect(init(repositoryWith(files)).stderr).toContain('The scheme is ref');
  });

  test.each([
    ['azure', "push: ${{ lower(eq(variables['Build.SourceBranch'], 'refs/heads/main')) }}"],
    ['gitlab', 'if [ "$CI_COMMIT_BRANCH" = main ]; then versioning push artifacts'],
    ['teamcity', '--create-tag"; conditions { doesNotEqual("teamcity.build.branch.is_default", "false") }'],
    ['jenkins', 'if [ "${BRANCH_NAME:-${GIT_BRANCH#origin/}}" = main ]; then'],
  ])('on %s pushes from main alone, and --dry-run edits nothing', (service, text) => {
    const folder = repositoryWith(PLAIN);
    expect(init(folder, '--service', service, '--dry-run').stdout).toContain(text);
    expect(git(folder, 'status', '--porcelain')).toBe('');
  });
});

describeWithDotnet("the pipelines' push --if-release", () => {
  test('pushes in the build of a tag, and in no other', () => {
    const [folder, feed] = [repositoryWith({ 'App.csproj': project() }), scratch()];
    writeFiles(join(folder, 'artifacts'), nupkg('App', '1.0.0', git(folder, 'rev-parse', 'HEAD')));
    const push = () => versioning(folder, ['push', 'artifacts', '--feed', feed, '--if-release']);
    expect([push().status, readdirSync(feed)]).toEqual([0, []]);
    git(folder, 'tag', 'v1.0.0');
    expect([push().status, readdirSync(feed)]).toEqual([0, ['App.1.0.0.nupkg']]);
  });
});

// util-linux's `script` gives the command a terminal.
const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

(hasScript ? test : test.skip).each([
  ['1\n', 'tags', '?? .github/'],
  ['2\n', 'project', '?? .github/\n?? Directory.Build.props'],
  ['\n', undefined, '?? .github/\n?? version.json'],
])('at a terminal, the answer %j chooses the scheme %s', (input, scheme, written) => {
  const cwd = repositoryWith({ 'App.csproj': project() });
  const env = cleanEnv({
    NODE: process.execPath,
    CLI: process.env.QUICK_TEST_CLI ?? join(projectRoot, 'dist/cli/index.js'),
  });
  const { stdout } = spawnSync('script', ['-qec', '"$NODE" "$CLI" init', '/dev/null'], { cwd, env, input });
  expect(stdout.toString()).toContain('How do you want to release?');
  expect([inputsIn(cwd).scheme, git(cwd, 'status', '--porcelain')]).toEqual([scheme, written]);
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
