import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { optionEntries } from '../../src/options/table';
import { dotnet, IGNORE, packagesIn, project, succeeded, unzip, withDotnetScript } from '../support/dotnet';
import { serveGit } from '../support/git-server';
import { ciCheckout, git, HistoryBuilder } from '../support/history';
import { start, versioning } from '../support/run';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';
import { agentVariables, asEnvironment, BUNDLE, JOB_TOKEN, manifest, obeyed, task } from './agent';

const onUnix = process.platform === 'win32' ? test.skip : test;

/** Three commits, of which the first has the files and the tag v1.2.3. */
function origin(files) {
  const history = new HistoryBuilder();
  history.commit({ files: { ...IGNORE, ...files } });
  const folder = history.grow(2).write();
  git(folder, 'tag', 'v1.2.3', 'HEAD~2');
  return folder;
}

/** The agent's default checkout: one commit, no tags, and a detached HEAD. */
function checkout(from) {
  const folder = ciCheckout(from);
  git(folder, 'checkout', '--quiet', '--detach');
  git(folder, 'branch', '--quiet', '-D', 'main');
  return folder;
}

const TAGGED = origin({ 'Library/Library.csproj': project() });
const VERSION = '1.2.4-alpha.0.2';

test('names the run, sets the variables and writes a summary, from a depth-1 clone', async () => {
  const folder = checkout(TAGGED);
  const run = await task(folder);
  expect(run).toMatchObject({ status: 0, result: 'Succeeded', issues: [], names: [VERSION] });
  expect(run.variables).toMatchObject({ 'step.version': VERSION, 'versioning.version': VERSION, 'step.major': '1' });
  expect(run.summary).toContain(`Version <code>${VERSION}</code>`);
  expect(git(folder, 'status', '--porcelain', '--ignored')).toBe('');
  expect(obeyed(run.stdout, 'versioning').variables['versioning.version']).toBe(VERSION);

  const otherJob = await task(scratch(), { from: run.variables['step.json'] }, {}, process.execPath);
  expect(otherJob.variables['step.version']).toBe(VERSION);
});

test("runs under the library's mock runner", async () => {
  const folder = checkout(TAGGED);
  const script = `
    const { TaskMockRunner } = require(${JSON.stringify(require.resolve('azure-pipelines-task-lib/mock-run'))});
    const runner = new TaskMockRunner(${JSON.stringify(join(BUNDLE, 'index.js'))});
    runner.setInput('autoIncrement', 'minor');
    runner.setInput('default-pre-release-identifiers', 'beta');
    runner.registerMockExport('uploadSummary', () => console.log('The mock has the summary.'));
    runner.run();`;
  const { stdout } = await start(process.execPath, ['-e', script], { cwd: folder, env: agentVariables(folder) });
  expect(obeyed(stdout)).toMatchObject({ result: 'Succeeded', names: ['1.3.0-beta.2'], summary: undefined });
  expect(stdout).toContain('The mock has the summary.');
});

describe("the job's token", () => {
  const LOGIN = `basic ${Buffer.from(`build:${JOB_TOKEN}`).toString('base64')}`.toLowerCase();
  let server, folder;
  beforeEach(async () => {
    server = await serveGit(TAGGED, ({ authorization }) =>
      authorization?.[0].toLowerCase() === LOGIN ? undefined : 401,
    );
    folder = checkout(TAGGED);
    git(folder, 'remote', 'set-url', 'origin', server.url);
  });
  afterEach(() => server.close());

  onUnix('fetches the history, and reaches neither the log, the clone nor dotnet', async () => {
    const env = { SYSTEM_COLLECTIONURI: `${server.origin}/`, ...withDotnetScript('console.log(process.env)') };
    const run = await task(folder, { dotnet: 'format' }, env);
    expect(run).toMatchObject({ status: 0, names: [VERSION], stdout: expect.stringContaining("TF_BUILD: 'True'") });
    expect(run.stdout + run.stderr).not.toContain(JOB_TOKEN);
    expect(readFileSync(join(folder, '.git/config'), 'utf8')).not.toMatch(/authorization|job-token/i);
  });

  test("is not sent to another host than the organization's", async () => {
    const run = await task(folder, {}, { SYSTEM_COLLECTIONURI: 'https://azure.example.invalid/acme/' });
    expect(run).toMatchObject({ status: 1, result: 'Failed', names: [], issues: [{ type: 'error' }] });
    expect(server.requests.length).toBeGreaterThan(0);
    expect(server.requests.filter(({ authorization }) => authorization)).toEqual([]);
  });
});

describe("as GitTools' task", () => {
  const FLOW = origin({
    'config/gv.yml': 'workflow: GitHubFlow/v1',
    'AssemblyInfo.cs': '[assembly: AssemblyVersion("0.0")]',
  });
  const INPUTS = { configFilePath: 'config/gv.yml', overrideConfig: 'next-version=2.0.0', disableCache: true };

  test('takes its inputs, and sets its variables', async () => {
    const folder = checkout(FLOW);
    const buildNumberFormat = 'App/${GITVERSION_FULLSEMVER}_$major.$(Build.BuildId)$(GitVersion.Patch)';
    const run = await task(folder, { ...INPUTS, updateAssemblyInfo: true, buildNumberFormat });
    expect(run).toMatchObject({ status: 0, issues: [], names: ['App-2.0.0-2_2.450'] });
    for (const name of ['semVer', 'GitVersion_SemVer', 'step.semVer', 'step.GitVersion_SemVer'])
      expect(run.variables[name]).toBe('2.0.0-2');
    expect(readFileSync(join(folder, 'AssemblyInfo.cs'), 'utf8')).toContain('"2.0.0.0"');
  });

  test('sets only outputs when asked to', async () => {
    const run = await task(checkout(FLOW), { ...INPUTS, exportVariables: false, reporters: 'none', summary: false });
    expect(run).toMatchObject({ names: [], summary: undefined, variables: { 'step.semVer': '2.0.0-2' } });
    expect(run.variables).not.toHaveProperty('semVer');
  });

  test('fails on a buildNumberFormat that gives no name', async () => {
    expect(await task(scratch(), { versionPrefix: '1.0.0', buildNumberFormat: '${nope}' })).toMatchObject({
      ...{ result: 'Failed', names: [] },
      issues: [
        { type: 'warning', message: expect.stringMatching(/^\$\{nope\} in 'buildNumberFormat' is no output/) },
        { type: 'error', message: expect.stringContaining('gives no name') },
      ],
    });
  });
});

test("an error is one issue, on the config file's line", async () => {
  const folder = writeFiles(checkout(TAGGED), { 'GitVersion.yml': 'mode: ContinuousDelivery\nincrement: Sideways\n' });
  expect(await task(folder)).toMatchObject({
    ...{ status: 1, result: 'Failed' },
    issues: [
      { type: 'error', sourcepath: 'GitVersion.yml', linenumber: '2', message: expect.stringContaining('Sideways') },
    ],
  });
});

test('an input or a branch stays text', async () => {
  const refused = await task(scratch(), { scheme: 'x\n##vso[task.setvariable variable=planted]1' });
  expect(refused).toMatchObject({ result: 'Failed', issues: [{ type: 'error' }] });
  expect(refused.variables).toEqual({});

  const ref = 'refs/heads/$(System.AccessToken)';
  const { variables } = await task(scratch(), { versionPrefix: '1.0.0' }, { BUILD_SOURCEBRANCH: ref });
  expect(Object.values(variables).filter((value) => value.includes('$('))).toEqual([]);
  expect(JSON.parse(variables['step.json']).ref).toBe(ref);
});

test('lists projects', async () => {
  const folder = scratch({
    'A/A.csproj': project({ VersionPrefix: '1.0.0' }),
    'B/B.csproj': project({ VersionPrefix: '2.0.0' }),
  });
  const { variables } = await task(folder, { list: true });
  expect(JSON.parse(variables['step.projects']).map(({ version }) => version)).toEqual([
    '1.0.0-main.b.45',
    '2.0.0-main.b.45',
  ]);
});

describe('after a task with no name', () => {
  const afterIt = async (name, prefix) => {
    const readOnly = new Set();
    const { variables } = obeyed((await task(scratch(), { versionPrefix: '1.0.0' })).stdout, name, readOnly);
    const env = agentVariables(scratch(), asEnvironment(variables));
    const { stdout, stderr } = versioning(scratch(), ['report', '--version-prefix', prefix], env);
    return { stderr, ...obeyed(stdout, 'later', readOnly) };
  };

  test('a report of the same version passes in silence', async () => {
    const { stderr, variables } = await afterIt('Versioning', '1.0.0');
    expect(stderr).not.toContain('warning');
    expect(variables['later.version']).toBe('1.0.0-main.b.45');
  });

  test('a report of another version sets its outputs, and says once what it cannot set', async () => {
    const { stderr, variables } = await afterIt('Versioning', '2.0.0');
    expect(stderr.match(/warning: .*Give it another 'name'/g)).toHaveLength(1);
    expect(variables['later.version']).toBe('2.0.0-main.b.45');
    expect(Object.keys(variables).filter((name) => name.startsWith('versioning.'))).toEqual([]);
  });

  test('a name lets the job variables change, each under a name that a shell can read', async () => {
    expect(asEnvironment((await afterIt('first', '2.0.0')).variables)).toMatchObject({
      VERSIONING_VERSION: '2.0.0-main.b.45',
      VERSIONING_DOCKER_TAG: '2.0.0-main.b.45',
    });
  });
});

test('a list that is too long for a variable lets later steps start', async () => {
  const names = Array.from({ length: 60 }, (_, index) => `Acme.Library${index}`);
  const files = names.flatMap((name) => [
    [`${name}/${name}.csproj`, project()],
    [`${name}/version.json`, '{ "version": "1.2" }'],
  ]);
  const { variables, issues } = await task(origin(Object.fromEntries(files)), { list: true, fetch: 'never' });
  expect(variables).not.toHaveProperty(['step.projects']);
  expect(issues).toEqual([{ type: 'warning', message: expect.stringContaining("'projects-file'") }]);
  const script = 'console.log(require(process.env.VERSIONING_PROJECTS_FILE).length + "")';
  const later = await start(process.execPath, ['-e', script], {
    cwd: scratch(),
    env: cleanEnv(asEnvironment(variables)),
  });
  expect(later.stdout).toBe('60\n');
});

test('any other JSON that is too long goes into a file', async () => {
  const saved = JSON.parse((await task(scratch(), { versionPrefix: '1.0.0' })).variables['step.json']);
  saved.variables.Long = 'ü'.repeat(70_000);
  const { variables } = await task(scratch({ 'saved.json': JSON.stringify(saved) }), { from: 'saved.json' });
  expect(variables).not.toHaveProperty(['step.json']);
  expect(JSON.parse(readFileSync(variables['step.json-file'], 'utf8')).version).toBe(saved.version);
});

onUnix('fails with dotnet', async () => {
  expect(await task(checkout(TAGGED), { dotnet: 'format' }, withDotnetScript('process.exit(3)'))).toMatchObject({
    ...{ status: 3, result: 'Failed' },
    issues: [{ type: 'error', message: 'dotnet format failed with status 3.' }],
  });
});

describeWithDotnet('with dotnet', () => {
  test("the manual's pipeline pushes and tags a release", async () => {
    const manual = readFileSync(join(projectRoot, 'docs/reference/azure-task.md'), 'utf8');
    const { inputs } = parse(/```yaml([^]*?)```/.exec(manual)[1]).steps.at(-1);
    const config = '{ "version": "2.1", "publicReleaseRefSpec": ["^refs/heads/main$"] }';
    const [remote, feed] = [origin({ 'A.csproj': project(), 'version.json': config }), scratch()];
    const { variables } = succeeded(await task(checkout(remote), { ...inputs, feed }));
    expect(JSON.parse(variables['step.pushed'])).toMatchObject([{ id: 'A', version: '2.1.3' }]);
    expect(readdirSync(feed)).toEqual(['A.2.1.3.nupkg']);
    expect(git(remote, 'tag', '--points-at', 'HEAD').trim()).toBe('v2.1.3');
  });

  test('packs with the version, and so does a later step', async () => {
    const folder = checkout(TAGGED);
    const { variables } = succeeded(await task(folder, { dotnet: 'pack Library -o out/own', laterSteps: true }));
    const env = asEnvironment(variables);
    succeeded(dotnet(folder, ['pack', 'Library', '--no-restore', '-o', 'out/later'], env));
    for (const name of ['own', 'later']) expect(packagesIn(join(folder, 'out', name)).Library.version).toBe(VERSION);
  });
});

test('task.json has each option under a name that Azure allows', () => {
  const { inputs, ...rest } = manifest();
  expect(rest).toMatchObject({ name: 'Versioning', version: { Major: 1 }, execution: { Node24: {}, Node20_1: {} } });
  const names = inputs.map(({ name }) => name.toLowerCase());
  expect(names.filter((name, index) => !/^[a-z]+$/.test(name) || names.indexOf(name) !== index)).toEqual([]);
  const spellings = inputs.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(optionEntries().flatMap(([name]) => (spellings.includes(name) ? [] : name))).toEqual([]);
});

function packed(publisher) {
  const folder = scratch();
  const env = cleanEnv({ AZURE_PUBLISHER: publisher });
  execFileSync(process.execPath, [join(projectRoot, 'scripts', 'pack-azure.mjs'), folder], { env });
  const [name] = readdirSync(folder);
  const entries = unzip(join(folder, name));
  return { name, entries, id: JSON.parse(entries.get('Versioning/task.json').toString()).id };
}

test("the default publisher's task keeps its id", () =>
  expect(packed('').id).toBe('246319dd-7f81-4827-a04c-204b758c501a'));

test("the .vsix holds a task that runs, with an id of the publisher's own", async () => {
  const { name, entries, id } = packed('contoso');
  expect(name).toMatch(/^contoso\.versioning-action-1\.\d+\.\d+(-.+)?\.vsix$/);
  expect(id).toBe('5daa11b2-04a7-5623-aab4-358f3d0bfed9');
  const files = [...entries].filter(([path]) => !path.endsWith('/'));
  const script = join(scratch(Object.fromEntries(files)), 'Versioning', 'index.js');
  const cwd = checkout(TAGGED);
  const { stdout } = await start(process.execPath, [script], { cwd, env: agentVariables(cwd) });
  expect(obeyed(stdout).names).toEqual([VERSION]);
});
