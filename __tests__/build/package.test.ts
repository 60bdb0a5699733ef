import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  assemblyVersions,
  dotnet,
  IGNORE,
  MULTI_TARGET,
  packagesIn,
  packedPackage,
  project,
  props,
  reference,
  solution,
  succeeded,
  unzip,
} from '../support/dotnet';
import { outputOf } from '../support/dotnet-programs';
import { git, HistoryBuilder } from '../support/history';
import { readRunnerFile, versioning } from '../support/run';
import { projectRoot, scratch } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const NO_NODE = '-p:VersioningNode=no-such-node';
const informational = (folder, name) => assemblyVersions(outputOf(folder, name)).informational;

/** An environment in which every start of Node is counted. */
function counted(env = {}) {
  const folder = scratch({ runs: '', 'count.cjs': "require('fs').appendFileSync(__dirname + '/runs', '.');" });
  const NODE_OPTIONS = `--import=${pathToFileURL(join(folder, 'count.cjs')).href}`;
  return { env: { ...env, NODE_OPTIONS }, runs: () => readFileSync(join(folder, 'runs'), 'utf8').length };
}

describeWithDotnet('the NuGet package', () => {
  let built, folder, commit;
  beforeAll(() => {
    built = packedPackage();
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...{ ...IGNORE, ...built.files },
        'Directory.Build.props': props(
          { Major: 1, VersionPrefix: '$(Major).2.3', VersionTagPrefix: 'v' },
          `<ItemGroup>${built.reference}</ItemGroup>
          <Import Project="$(MSBuildThisFileDirectory)version.props" Condition="Exists('$(MSBuildThisFileDirectory)version.props')" />`,
        ),
        'All.slnx': solution('App/App.csproj', 'Core/Core.csproj'),
        'Core/Core.csproj': project({ ...MULTI_TARGET, GeneratePackageOnBuild: '$(PackOnBuild)' }),
        'App/App.csproj': project({}, reference('../Core/Core.csproj')),
        'Tool/Tool.csproj': project({ VersionPrefix: '4.0.0' }, reference('../Core/Core.csproj')),
      },
    });
    folder = history.write();
    commit = history.ids[1];
    for (const name of ['App', 'Tool']) succeeded(dotnet(folder, ['restore', name]));
  });

  test('is a development dependency with every MSBuild file and the command', () => {
    const entries = unzip(built.file);
    const shipped = (from, to) => readdirSync(join(projectRoot, from)).map((name) => `${to}/${name}`);
    expect([...entries.keys()]).toEqual(
      expect.arrayContaining([...shipped('msbuild/build', 'build'), ...shipped('dist/cli', 'tools/cli')]),
    );
    expect(entries.get('Versioning.Action.nuspec').toString()).toContain('<developmentDependency>true');
  });

  test('warns of a version in doubt, and fails under VersioningStrict', () => {
    const doubtful = scratch({
      ...built.files,
      'Lib.csproj': project({ VersionPrefix: '1.2.3', Version: '2.0.0' }, built.reference),
    });
    expect(succeeded(dotnet(doubtful, ['build'])).stdout).toMatch(/warning VERSIONING007: .*2\.0\.0/);
    const { status, stdout } = dotnet(doubtful, ['build', '--no-restore', '-p:VersioningStrict=true']);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/error VERSIONING\d+: .*2\.0\.0/)]);
  });

  test('heeds VersioningStrict in a project that did not ask first', () => {
    const doubtful = scratch({
      ...built.files,
      'App/App.csproj': project({ VersionPrefix: '1.2.3' }, built.reference + reference('../Lib/Lib.csproj')),
      'Lib/Lib.csproj': project({ VersionPrefix: '1.2.3', Version: '2.0.0', VersioningStrict: true }, built.reference),
    });
    const { status, stdout } = dotnet(doubtful, ['build', 'App']);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/error VERSIONING001: .*2\.0\.0/)]);
  });

  test('resolves and reports once for a solution, with one timestamp, and a branch stays text', () => {
    const output = join(scratch({ output: '' }), 'output');
    const Branch = 'refs/heads/x"; echo `id` $HOME & error CS1: y';
    const { env, runs } = counted({ GITHUB_OUTPUT: output, Branch });
    const switches = ['SetTeamCityBuildNumber', 'SetAzurePipelinesBuildName', 'SetGitHubActionsVersion'];
    const args = [
      'pack',
      '-o',
      'out',
      '-m:2',
      '-warnaserror',
      '-p:Major=5',
      ...switches.map((name) => `-p:${name}=true`),
    ];
    const { stdout } = succeeded(dotnet(folder, args, env));

    const { version } = readRunnerFile(output);
    expect(version).toMatch(/^5\.2\.3-x-echo-id-HOME-error-CS1-y\.\d{8}\.T\d{6}Z$/);
    expect(runs()).toBe(1);
    expect(stdout.match(/##teamcity\[buildNumber.*/g)).toEqual([`##teamcity[buildNumber '${version}']`]);
    expect(stdout.match(/##vso\[build.*/g)).toEqual([`##vso[build.updatebuildnumber]${version}`]);
    const assembly = { assembly: '5.2.3.0', file: '5.2.3.0', informational: `${version}+${commit}` };
    expect(packagesIn(join(folder, 'out'))).toMatchObject({
      App: { version, commit, dependencies: { Core: version }, assemblies: [assembly] },
      Core: { version, assemblies: [assembly, assembly] },
    });
    expect(git(folder, 'status', '--porcelain')).toBe('');
  });

  test('gives a project and its reference their own versions from one run, and recompiles nothing for the same ones', () => {
    const { env, runs } = counted();
    const args = ['Tool', '-c', 'Release', '-p:Branch=refs/heads/x', '-p:Counter=7'];
    const { stdout } = succeeded(dotnet(folder, ['build', ...args], { ...env, TEAMCITY_VERSION: '2026.1' }));
    expect([informational(folder, 'Tool'), informational(folder, 'Core')]).toEqual([
      `4.0.0-x.b.7+${commit}`,
      `1.2.3-x.b.7+${commit}`,
    ]);
    expect(stdout).not.toContain('##teamcity');

    const compiled = statSync(outputOf(folder, 'Tool')).mtimeMs;
    succeeded(dotnet(folder, ['publish', ...args, '--no-restore', '-o', 'out/tool'], env));
    expect(statSync(outputOf(folder, 'Tool')).mtimeMs).toBe(compiled);
    expect(readFileSync(join(folder, 'out/tool/Tool.deps.json'), 'utf8')).toContain('"Tool/4.0.0-x.b.7"');
    expect(runs()).toBe(2);
  });

  test('reports the project that is rebuilt, though a reference that packs on build is cleaned first', () => {
    const args = ['msbuild', 'Tool', '-t:Rebuild', '-p:PackOnBuild=true', '-p:SetTeamCityBuildNumber=true'];
    expect(succeeded(dotnet(folder, args)).stdout.match(/buildNumber '.*'/g)).toEqual(["buildNumber '4.0.0-local'"]);
  });

  const versionUnder = (args, env = {}) =>
    dotnet(folder, ['msbuild', 'App/App.csproj', '-t:Versioning', '-getProperty:Version', ...args], env);

  test.each([
    ['no branch', [], {}, '1.2.3-local'],
    ['variables', [], { BRANCH: 'refs/pull/4/merge', Counter: '9' }, '1.2.3-pr.4.b.9'],
    ['VersionSuffix', ['-p:VersionSuffix=rc.1', '-p:Branch=refs/heads/x'], {}, '1.2.3-rc.1'],
    ['VersionTagPrefix', ['-p:Branch=refs/tags/v1.2.3-rc.2'], {}, '1.2.3-rc.2'],
    ['a design-time build', ['-p:DesignTimeBuild=true', '-p:Branch=refs/heads/x'], {}, '1.2.3-x.b.0'],
    ['the flow scheme', ['-p:VersioningScheme=flow'], {}, '0.0.1-1'],
    ['the tags scheme', ['-p:VersioningScheme=tags', '-p:MinVerMinimumMajorMinor=3.1'], {}, '3.1.0-alpha.0'],
  ])('follows %s', (_, args, env, version) => {
    expect(succeeded(versionUnder(args, env)).stdout.trim()).toBe(version);
  });

  test('fails on a tag that contradicts the version, and says so when Node is missing', () => {
    expect(versionUnder(['-p:Branch=refs/tags/v2.0.0'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /VERSIONING001: .*Directory.Build.props:\d+: The tag 'v2.0.0' is version 2.0.0, but VersionPrefix is 1.2.3/,
      ),
    });
    expect(versionUnder([NO_NODE])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("needs Node 20 or later, and 'no-such-node' was not found"),
    });
  });

  test("stands down for 'versioning dotnet'", () => {
    const args = [
      '--version-prefix',
      '8.0.0',
      'dotnet',
      'msbuild',
      'App/App.csproj',
      '-t:Versioning',
      '-getProperty:Version',
      NO_NODE,
    ];
    expect(succeeded(versioning(folder, args)).stdout.trim()).toBe('8.0.0-local');
  });

  test('StampOnBuild freezes the version for a copy with no git and no Node, and clean removes the stamp', () => {
    const stamp = join(folder, 'version.props');
    const stamping = ['-p:StampOnBuild=true', `-p:StampFilePath=${stamp}`, '-p:Branch=refs/heads/x', '-p:Counter=8'];
    succeeded(dotnet(folder, ['build', 'Tool', '--no-restore', '-c', 'Release', ...stamping]));

    const copy = scratch();
    cpSync(folder, copy, { recursive: true, filter: (path) => !/[\\/](\.git|bin|obj|out)$/.test(path) });
    succeeded(dotnet(copy, ['pack', 'Tool', '-o', 'out', '-p:Branch=refs/heads/other', NO_NODE]));
    expect(packagesIn(join(copy, 'out')).Tool).toMatchObject({
      ...{ version: '4.0.0-x.b.8', branch: 'refs/heads/x', commit, dependencies: { Core: '1.2.3-x.b.8' } },
      assemblies: [{ informational: `4.0.0-x.b.8+${commit}` }],
    });

    succeeded(dotnet(folder, ['clean', 'Tool', NO_NODE]));
    expect(existsSync(stamp)).toBe(false);
  });

  test("the Stamp target replaces an imported stamp, and clean leaves the command's", () => {
    const stamp = join(folder, 'version.props');
    succeeded(versioning(folder, ['stamp', '--props', 'version.props', '--ref', 'refs/heads/old', '--counter', '1']));
    succeeded(dotnet(folder, ['clean', 'App', `-p:StampFilePath=${stamp}`]));
    expect(readFileSync(stamp, 'utf8')).toContain('1.2.3-old.b.1');

    succeeded(dotnet(folder, ['msbuild', 'App', '-t:Stamp', `-p:StampFilePath=${stamp}`]));
    expect(succeeded(versionUnder([NO_NODE])).stdout.trim()).toBe('1.2.3-local');
  });

  test('builds with a stamp of format 1, as the first release wrote it', () => {
    cpSync(join(__dirname, 'fixtures', 'stamp-format-1.props'), join(folder, 'version.props'));
    succeeded(dotnet(folder, ['pack', 'App', '--no-restore', '-o', 'out/old', NO_NODE]));
    const frozen = '0123456789abcdef0123456789abcdef01234567';
    expect(packagesIn(join(folder, 'out/old')).App).toMatchObject({
      ...{ version: '7.1.0-main.b.45', branch: 'refs/heads/main', commit: frozen },
      assemblies: [{ assembly: '7.1.0.0', informational: `7.1.0-main.b.45+${frozen}` }],
    });
  });
});

describeWithDotnet('the same files, imported from Directory.Build.props', () => {
  test('version by height, and ask again for a project whose value only MSBuild knows', () => {
    const imports = ['props', 'targets'].map(
      (kind) => `<Import Project="${join(projectRoot, 'msbuild', 'build', `Versioning.Action.${kind}`)}" />`,
    );
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...IGNORE,
        'Directory.Build.props': props({}, imports.join('')),
        'App/version.json': '{ "version": "2.5", "publicReleaseRefSpec": [".*"] }',
        'App/App.csproj': project({}, reference('../Late/Late.csproj')),
        'App/Use.cs': 'class Use { const string Version = ThisAssembly.AssemblyFileVersion; }',
        'Late/Late.csproj': project(
          { VersionPrefix: '1.0.0' },
          '',
          '<Target Name="Raise"><PropertyGroup><VersionPrefix>6.0.0</VersionPrefix></PropertyGroup></Target>',
        ).replace('<Project ', '<Project InitialTargets="Raise" '),
      },
    });
    const folder = history.grow(2).write();
    const { env, runs } = counted();
    succeeded(dotnet(folder, ['pack', 'App', '-o', 'out', '-warnaserror', '-p:NoWarn=NU5104'], env));
    expect(packagesIn(join(folder, 'out')).App).toMatchObject({
      ...{ version: '2.5.3', dependencies: { Late: '6.0.0-local' } },
      assemblies: [{ assembly: '2.5.0.0', informational: `2.5.3+${history.ids[3].slice(0, 10)}` }],
    });
    expect(runs()).toBe(2);
  });
});
