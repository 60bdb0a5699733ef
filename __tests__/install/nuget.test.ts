import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { parse } from 'yaml';
import {
  assemblyVersions,
  dotnet,
  IGNORE,
  packagesIn,
  project,
  props,
  reference,
  succeeded,
  unzip,
} from '../support/dotnet';
import { git, HistoryBuilder } from '../support/history';
import { blocksIn } from '../support/manual';
import { start, versioning } from '../support/run';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import { describeOlderSdks, describeWithDotnet } from '../support/tools';
import { runScript, writtenRecipe } from '../teamcity/agent';

const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
const WINDOWS = process.platform === 'win32';
const EXE = WINDOWS ? '.exe' : '';
const PLATFORM = `${{ win32: 'win', darwin: 'osx' }[process.platform] ?? process.platform}-${process.arch}`;
const TOOL = 'Versioning.Action.Tool';
const NODE_PACKAGE = `${TOOL}.${PLATFORM}`;
const onUnix = WINDOWS ? test.skip : test;

const nupkg = (id) => `${id}.${version}.nupkg`;
const sources = (...folders) =>
  `<configuration><packageSources><clear />${folders.map((folder, n) => `<add key="feed${n}" value="${folder}" />`).join('')}</packageSources></configuration>`;

/** A PATH with dotnet and git, and no Node. On Unix they may share a folder with it, so they get links. */
function pathWithoutNode() {
  const folders = process.env.PATH.split(delimiter);
  if (WINDOWS) return folders.filter((folder) => !existsSync(join(folder, 'node.exe'))).join(delimiter);
  const links = scratch();
  for (const name of ['dotnet', 'git', 'sh', 'chmod'])
    symlinkSync(folders.map((folder) => join(folder, name)).find(existsSync), join(links, name));
  return links;
}

/** Puts a shell script called `name` ahead of the rest of the PATH. */
function withScript(env, name, script) {
  const folder = scratch({ [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
  return { ...env, PATH: folder + delimiter + env.PATH };
}

/** Library is two commits after v1.2.3. */
function repository(files = {}) {
  const history = new HistoryBuilder();
  history.commit({ files: { ...IGNORE, 'Library/Library.csproj': project(), 'nuget.config': sources(), ...files } });
  const folder = history.grow(2).write();
  git(folder, 'tag', 'v1.2.3', 'HEAD~2');
  return folder;
}
const VERSION = '1.2.4-alpha.0.2';

/** Leaves a Node in a packages folder as a cancelled restore does: without the file that NuGet writes last. */
function halfUnpacked(env) {
  const node = `${NODE_PACKAGE}/${version}/node/node`.toLowerCase();
  writeFiles(env.NUGET_PACKAGES, { [node]: '#!/bin/sh\nexit 9\n' });
  chmodSync(join(env.NUGET_PACKAGES, node), 0o755);
  return env;
}

describeWithDotnet('with only the .NET SDK and git', () => {
  let feed, feedWithoutNode, PATH;
  /** A user who has never restored anything. */
  const newUser = (more = {}) => ({ PATH, NUGET_PACKAGES: scratch(), DOTNET_CLI_HOME: scratch(), ...more });
  const run = (program, args, cwd, env) => spawnSync(program, args, { cwd, env: cleanEnv(env), encoding: 'utf8' });

  beforeAll(() => {
    [feed, feedWithoutNode, PATH] = [join(scratch(), 'a feed (ü)'), scratch(), pathWithoutNode()];
    execFileSync(process.execPath, [join(projectRoot, 'scripts', 'pack-nuget.mjs'), feed]);
    for (const id of ['Versioning.Action', TOOL]) copyFileSync(join(feed, nupkg(id)), join(feedWithoutNode, nupkg(id)));
    expect(run('node', ['--version'], feed, { PATH }).error).toMatchObject({ code: 'ENOENT' });
  });

  test("two packages are small, and the third has this platform's Node and its licence", () => {
    expect(readdirSync(feed).sort()).toEqual(['Versioning.Action', TOOL, NODE_PACKAGE].map(nupkg));
    for (const name of readdirSync(feedWithoutNode)) expect(statSync(join(feed, name)).size).toBeLessThan(2 ** 20);
    const entries = unzip(join(feed, nupkg(NODE_PACKAGE)));
    expect(entries.get('node/LICENSE').toString()).toMatch(/^Node\.js is licensed/);
    expect(entries.get('tools/net8.0/any/cli/index.js')).toEqual(readFileSync(join(projectRoot, 'dist/cli/index.js')));
  });

  test.each(blocksIn('docs/reference/dotnet-tool.md', /^sh$/).filter((block) => /^dotnet /m.test(block)))(
    'the manual installs the tool with %s',
    (block) => {
      const folder = repository({ 'nuget.config': sources(...(block.includes('--add-source') ? [] : [feed])) });
      const env = newUser();
      const said = block.match(/(?<=^dotnet )[^#\n]*/gm).map((line) => {
        const args = line.match(/\S+/g).map((word) => (word === 'artifacts' ? feed : word));
        return succeeded(dotnet(folder, args, env)).stdout;
      });
      const command = join(env.DOTNET_CLI_HOME, '.dotnet', 'tools', `versioning${EXE}`);
      expect(block.includes('--global') ? run(command, [], folder, env).stdout : said.at(-1)).toContain(VERSION);
    },
  );

  describe('the dotnet tool', () => {
    let folder, env, tools, command;
    const install = (...args) => dotnet(folder, ['tool', 'install', TOOL, ...args], env);
    beforeAll(() => {
      [folder, env, tools] = [repository(), newUser(), scratch()];
      succeeded(install('--tool-path', tools, '--add-source', feed));
      command = join(tools, `versioning${EXE}`);
    });

    test('packs a project', () => {
      succeeded(run(command, ['dotnet', 'pack', 'Library', '-o', 'out'], folder, env));
      expect(packagesIn(join(folder, 'out')).Library.version).toBe(VERSION);
    });

    test.each([
      [[]],
      [['--help']],
      [['--version-prefix', '1.0.0', '--counter', '1', '--ref', 'refs/heads/"ü"; $HOME %PATH%\\', '--format', 'json']],
      [['--scheme', '']],
      [['--no-such-flag']],
      [['--path', 'no such folder']],
    ])('has the streams and the exit status of the command for %j', (args) =>
      expect(run(command, args, folder, env)).toMatchObject(versioning(folder, args)),
    );

    onUnix('leaves nothing in the temporary folder', () => {
      const TMPDIR = scratch();
      succeeded(run(command, [], folder, { ...env, TMPDIR }));
      expect(readdirSync(TMPDIR)).toEqual([]);
    });

    onUnix.each([
      ['SIGINT', 130],
      ['SIGTERM', 143],
    ])('passes %s on', async (signal, status) => {
      const waiting = withScript(
        env,
        'dotnet',
        `echo started; exec '${process.execPath}' -e 'setTimeout(() => {}, 60000)'`,
      );
      const running = start(command, ['dotnet', 'format'], { cwd: folder, env: cleanEnv(waiting) });
      running.child.stdout.once('data', () => running.child.kill(signal as NodeJS.Signals));
      expect(await running).toMatchObject({ status, stderr: expect.stringContaining(`Interrupted by ${signal}.`) });
    });

    onUnix('gives its input to the Node in VERSIONING_NODE, and refuses one that is missing', () => {
      const echoing = cleanEnv({ ...withScript(env, 'other', 'read line; echo "$line"'), VERSIONING_NODE: 'other' });
      expect(execFileSync(command, { env: echoing, input: 'typed\n' }).toString()).toBe('typed\n');
      expect(run(command, [], folder, { ...env, VERSIONING_NODE: '/no/node' })).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: VERSIONING_NODE is '\/no\/node', which is not a program/),
      });
    });

    onUnix('runs for a user who may read its Node, but not run it', () => {
      const node = join(tools, '.store', TOOL.toLowerCase(), version, NODE_PACKAGE.toLowerCase(), version, 'node/node');
      chmodSync(node, 0o644);
      expect(run(command, [], folder, env).stdout).toBe(`${VERSION}\n`);
    });

    onUnix("is installed and run by the script that 'init' writes for GitLab", () => {
      const clone = repository({ 'nuget.config': sources(feed) });
      const options = ['--scheme', 'tags', '--tag-prefix', 'v', '--feed', scratch()];
      succeeded(run(command, ['init', '--service', 'gitlab', ...options], clone, env));
      const { script } = parse(readFileSync(join(clone, '.gitlab-ci.yml'), 'utf8')).build;
      const job = { GITLAB_CI: 'true', CI_COMMIT_BRANCH: 'main', CI_PROJECT_DIR: clone, HOME: env.DOTNET_CLI_HOME };
      succeeded(run('sh', ['-ec', script.join('\n')], clone, { ...env, ...job }));
      expect(packagesIn(join(clone, 'artifacts')).Library.version).toBe(VERSION);
      expect(readFileSync(join(clone, 'versioning.env'), 'utf8')).toContain(`VERSIONING_VERSION=${VERSION}\n`);
    });

    onUnix('is installed and run by the TeamCity recipe', () => {
      const clone = repository({ 'nuget.config': sources(feed) });
      const { parameters } = succeeded(runScript(writtenRecipe(), clone, {}, env));
      expect(parameters['versioning.version']).toBe(VERSION);
    });

    test('is a local tool too', () => {
      succeeded(install('--local', '--create-manifest-if-needed', '--add-source', feed));
      expect(dotnet(folder, ['versioning'], env).stdout).toBe(`${VERSION}\n`);
    });

    test('names the package that a feed lacks', () => {
      const { status, stderr } = install('--tool-path', scratch(), '--add-source', feedWithoutNode);
      expect(status).not.toBe(0);
      expect(stderr.toLowerCase()).toContain(NODE_PACKAGE.toLowerCase());
    });
  });

  // SDK 8 and 9 install the tool without its platform's package. SDK 10 does the same where it is told of another platform.
  describe('the dotnet tool, installed without Node', () => {
    const ALPINE = { DOTNET_RUNTIME_ID: 'linux-musl-x64' };
    let folder, command;
    beforeAll(() => {
      const tools = scratch();
      [folder, command] = [repository({ 'nuget.config': sources(feedWithoutNode) }), join(tools, `versioning${EXE}`)];
      succeeded(dotnet(folder, ['tool', 'install', TOOL, '--tool-path', tools], newUser(ALPINE)));
    });

    test('uses an installed Node', () =>
      expect(run(command, [], folder, newUser({ PATH: process.env.PATH }))).toMatchObject({ stdout: `${VERSION}\n` }));

    (process.platform === 'linux' ? test : test.skip)('says that a platform has no package', () =>
      expect(run(command, [], folder, newUser(ALPINE))).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: No package holds Node for linux-musl-x64.*Install Node 20/),
      }),
    );

    test('names the package that the feeds lack, and downloads it once when they have it, over one that is half unpacked', () => {
      const env = halfUnpacked(WINDOWS ? newUser() : withScript(newUser(), 'node', 'echo v18.20.4'));
      expect(run(command, [], folder, env)).toMatchObject({
        ...{ status: 1, stdout: '' },
        stderr: expect.stringContaining(`error: Cannot restore the package ${NODE_PACKAGE} ${version}`),
      });
      writeFiles(folder, { 'nuget.config': sources(feed) });
      const downloading = expect.stringContaining('Downloading');
      expect(run(command, [], folder, env)).toMatchObject({ stdout: `${VERSION}\n`, stderr: downloading });
      expect(run(command, [], folder, env)).toMatchObject({ stdout: `${VERSION}\n`, stderr: '' });
    });
  });

  describeOlderSdks('packing', (sdk, major) => {
    const library = (items = '') => ({
      'nuget.config': sources(feed),
      'Library/Library.csproj': project({ TargetFramework: `net${major}.0`, UseSharedCompilation: false }, items),
    });
    const packed = (folder) => packagesIn(join(folder, 'out')).Library;

    test('the dotnet tool downloads Node on its first run', () => {
      const [folder, env] = [repository(library()), newUser(sdk(PATH))];
      expect(dotnet(folder, ['--version'], env).stdout.split('.')[0]).toBe(String(major));
      succeeded(dotnet(folder, ['tool', 'install', TOOL, '--create-manifest-if-needed'], env));
      const { stderr } = succeeded(dotnet(folder, ['versioning', 'dotnet', 'pack', 'Library', '-o', 'out'], env));
      expect(stderr).toContain(`Downloading ${NODE_PACKAGE}`);
      expect(packed(folder).version).toBe(VERSION);
    });

    test('the MSBuild package gives the version and ThisAssembly', () => {
      const folder = repository({
        ...library(`<PackageReference Include="Versioning.Action" Version="${version}" PrivateAssets="all" />`),
        'version.json': '{ "version": "3.1" }',
        'Library/A.cs': 'public static class A { public const string Version = ThisAssembly.AssemblyFileVersion; }',
      });
      const args = ['pack', 'Library', '-o', 'out', '-warnaserror', '-p:PublicRelease=true'];
      succeeded(dotnet(folder, args, newUser(sdk(PATH))));
      expect(packed(folder)).toMatchObject({ version: '3.1.3', assemblies: [{ assembly: '3.1.0.0' }] });
    });
  });

  describe('the MSBuild package', () => {
    const referencing = () =>
      repository({
        'Directory.Packages.props': props(
          { ManagePackageVersionsCentrally: true, RestorePackagesWithLockFile: true, MinVerTagPrefix: 'v' },
          `<ItemGroup><GlobalPackageReference Include="Versioning.Action" Version="${version}" /></ItemGroup>`,
        ),
        'App/App.csproj': project({}, reference('../Library/Library.csproj')),
      });
    const ASK = ['msbuild', 'Library', '-t:Versioning', '-getProperty:Version'];

    test("downloads Node from the restore's own source, and changes no lock file", () => {
      const [folder, env] = [referencing(), newUser()];
      succeeded(dotnet(folder, ['restore', 'App', '--source', feed], env));
      git(folder, 'add', '--all');
      const locked = git(folder, 'status', '--porcelain');
      const flags = [
        '--no-restore',
        '-warnaserror',
        '-m:2',
        '-p:RestoreLockedMode=true',
        '-p:UseSharedCompilation=false',
      ];
      succeeded(dotnet(folder, ['pack', 'App', '-o', 'out', ...flags], env));
      expect(packagesIn(join(folder, 'out')).App).toMatchObject({
        version: VERSION,
        dependencies: { Library: VERSION },
      });
      expect(git(folder, 'status', '--porcelain')).toBe(locked);
      expect(readFileSync(join(folder, 'App/packages.lock.json'), 'utf8')).not.toContain(TOOL);
    });

    test('is set up as the manual says under central package management, and builds under -graph -isolate', () => {
      const manual = readFileSync(join(projectRoot, 'docs/reference/nuget-package.md'), 'utf8');
      const central = /`Directory.Packages.props`:\s*```xml([^]*?)```/.exec(manual)[1].replace('1.0.0', version);
      const folder = repository({
        'Directory.Packages.props': central.trim(),
        'Directory.Build.props': props({ VersionPrefix: '1.2.3' }),
        // A value that the command cannot foresee makes it run a second time, for this project alone.
        'App/App.csproj': project(
          {},
          reference('../Library/Library.csproj'),
          '<Target Name="Late" BeforeTargets="_VersioningAsk"><PropertyGroup><VersionPrefix>2.0.0</VersionPrefix></PropertyGroup></Target>',
        ),
      });
      const env = newUser();
      succeeded(dotnet(folder, ['restore', 'App', '--source', feed], env));
      succeeded(dotnet(folder, ['msbuild', 'App', '-graph', '-isolate', '-p:UseSharedCompilation=false'], env));
      const built = (name) => assemblyVersions(join(folder, `App/bin/Debug/net10.0/${name}.dll`)).assembly;
      expect(['Library', 'App'].map(built)).toEqual(['1.2.3.0', '2.0.0.0']);
    });

    test('restores Node with packages.config, and another user takes it from that as a fallback folder', () => {
      const unpacked = `packages/Versioning.Action.${version}`;
      const entries = [...unzip(join(feed, nupkg('Versioning.Action')))];
      const [env, other] = [newUser(), newUser()];
      const oldStyle = repository({
        'nuget.config': sources(feed),
        'Library/Library.csproj': props(
          { MinVerTagPrefix: 'v', OutputPath: 'bin', TargetFrameworkVersion: 'v4.8' },
          `<Import Project="$(MSBuildToolsPath)/Microsoft.CSharp.targets" /><Import Project="../${unpacked}/build/Versioning.Action.targets" />`,
        ),
      });
      writeFiles(join(oldStyle, unpacked), Object.fromEntries(entries));
      expect(succeeded(dotnet(oldStyle, ASK, env)).stdout.trim()).toBe(VERSION);
      expect(readdirSync(env.NUGET_PACKAGES)).toEqual([NODE_PACKAGE.toLowerCase()]);

      const fallback = `<fallbackPackageFolders><add key="shared" value="${env.NUGET_PACKAGES}" /></fallbackPackageFolders>`;
      const folder = writeFiles(referencing(), {
        'nuget.config': sources(feed).replace('</configuration>', `${fallback}$&`),
      });
      succeeded(dotnet(folder, ['restore', 'Library'], other));
      expect(succeeded(dotnet(folder, ASK, other)).stdout.trim()).toBe(VERSION);
      expect(readdirSync(other.NUGET_PACKAGES)).toEqual(['versioning.action']);
      if (WINDOWS) return;

      // Where only its owner may run that one, the user gets a copy of their own.
      chmodSync(join(env.NUGET_PACKAGES, NODE_PACKAGE.toLowerCase(), version, 'node/node'), 0o644);
      expect(succeeded(dotnet(folder, ASK, other)).stdout.trim()).toBe(VERSION);
      expect(readdirSync(other.NUGET_PACKAGES)).toContain(NODE_PACKAGE.toLowerCase());
    });

    test('needs no other package beside an installed Node, and names the one that it needs without', () => {
      const [folder, env] = [referencing(), newUser()];
      succeeded(dotnet(folder, ['restore', 'Library', '--source', feedWithoutNode], env));
      expect(dotnet(folder, ASK, { ...env, PATH: process.env.PATH }).stdout.trim()).toBe(VERSION);

      halfUnpacked(env);
      const tooOld = dotnet(folder, ASK, WINDOWS ? env : withScript(env, 'node', 'echo v18.20.4'));
      expect(tooOld.status).toBe(1);
      expect(tooOld.stderr).toMatch(
        new RegExp(`VERSIONING005: .*cannot restore the package ${NODE_PACKAGE} ${version}`),
      );
      if (WINDOWS) return;
      const alpine = dotnet(folder, [...ASK, '-p:NETCoreSdkPortableRuntimeIdentifier=linux-musl-x64'], env);
      expect(alpine.stderr).toMatch(/VERSIONING005: .*no package holds one for 'linux-musl-x64'. Install Node 20/);
    });
  });
});
