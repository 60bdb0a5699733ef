import { mkdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  assemblyVersions,
  dotnet,
  IGNORE,
  MULTI_TARGET,
  packagesIn,
  project,
  props,
  reference,
  solution,
  succeeded,
} from '../support/dotnet';
import { outputOf, printedBy, PROGRAM } from '../support/dotnet-programs';
import { git, HistoryBuilder } from '../support/history';
import { action, readRunnerFile, versioning } from '../support/run';
import { scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

function repository(files) {
  const history = new HistoryBuilder();
  history.commit({ files: { ...IGNORE, ...files } });
  const folder = join(scratch(), 'my répo (1)');
  mkdirSync(folder);
  history.write({ folder });
  return { folder, commit: history.ids[1] };
}

describeWithDotnet('one project, packed under each CI service', () => {
  let folder, commit;
  beforeAll(() => ({ folder, commit } = repository({ 'Widget.csproj': project({ VersionPrefix: '1.2.3' }) })));
  afterEach(() => rmSync(join(folder, 'out'), { recursive: true, force: true }));

  const PACK = ['dotnet', 'pack', '-c', 'Release', '-o', 'out'];
  const expectPacked = (version, branch) =>
    expect(packagesIn(join(folder, 'out'))).toEqual({
      Widget: {
        ...{ name: `Widget.${version}.nupkg`, version, branch, commit, dependencies: {} },
        assemblies: [{ assembly: '1.2.3.0', file: '1.2.3.0', informational: `${version}+${commit}` }],
      },
    });

  test('the Action packs a release tag, whatever stray variables say', async () => {
    const env = {
      GITHUB_REF: 'refs/tags/release/1.2.3-rc.1',
      GITHUB_SHA: commit,
      VERSION: 'latest',
      packageversion: '9.9.9',
    };
    const { outputs, exported, stdout } = succeeded(
      await action(folder, { dotnet: 'restore\npack --no-restore -o "out"' }, env),
    );
    expect(outputs).toMatchObject({ version: '1.2.3-rc.1', release: 'true', prerelease: 'true' });
    expect(stdout).toContain('Successfully created package');
    expect(stdout).not.toContain('::warning');
    expect(exported).toEqual({});
    expectPacked('1.2.3-rc.1', 'refs/tags/release/1.2.3-rc.1');
  });

  test('the command packs a pull request on GitHub', () => {
    const output = join(scratch({ output: '' }), 'output');
    const env = {
      GITHUB_ACTIONS: 'true',
      GITHUB_EVENT_NAME: 'pull_request',
      GITHUB_REF: 'refs/pull/42/merge',
      GITHUB_RUN_NUMBER: '45',
      GITHUB_OUTPUT: output,
    };
    succeeded(versioning(folder, PACK, env));
    expect(readRunnerFile(output).version).toBe('1.2.3-pr.42.b.45');
    expectPacked('1.2.3-pr.42.b.45', 'refs/pull/42/merge');
  });

  test('the command packs a branch on Azure Pipelines, and its name stays text', () => {
    const branch = "refs/heads/a;b,%41$(OS)@(Compile)'é";
    const { stdout } = succeeded(
      versioning(folder, PACK, { TF_BUILD: 'True', BUILD_SOURCEBRANCH: branch, BUILD_BUILDID: '46' }),
    );
    const version = /^##vso\[build\.updatebuildnumber\](.*)$/m.exec(stdout)[1];
    expect(version).toMatch(/^1\.2\.3-a-b-41-OS-Compile.*\.b\.46$/);
    expectPacked(version, branch);
  });

  test('the command packs a branch on TeamCity', () => {
    const temp = scratch({ 'config.properties': 'teamcity.build.branch=foo/bar\nbuild.counter=47\n' });
    writeFiles(temp, {
      'build.properties': `teamcity.configuration.properties.file=${join(temp, 'config.properties').replaceAll('\\', '/')}\n`,
    });
    const env = { TEAMCITY_VERSION: '2026.1', TEAMCITY_BUILD_PROPERTIES_FILE: join(temp, 'build.properties') };
    expect(succeeded(versioning(folder, PACK, env)).stdout).toContain("##teamcity[buildNumber '1.2.3-foo-bar.b.47']");
    expectPacked('1.2.3-foo-bar.b.47', 'refs/heads/foo/bar');
    expect(git(folder, 'status', '--porcelain')).toBe('');
  });

  test("a failing dotnet's status and output are the Action's, and the next command does not run", async () => {
    const { status, stdout } = await action(folder, { dotnet: 'msbuild -t:Missing\npack -o out' });
    expect(status).toBe(1);
    expect(stdout).toMatch(/MSB4057[^]*::error::dotnet msbuild failed with status 1/);
    expect(stdout).not.toContain('dotnet pack');
  });
});

describeWithDotnet('a solution whose projects have different versions', () => {
  const OPTIONS = ['--ref', 'refs/heads/main', '--counter', '7'];
  let folder, commit;
  beforeAll(() => {
    ({ folder, commit } = repository({
      'All.slnx': solution('Core/Core.csproj', 'App/App.csproj', 'Pinned/Pinned.csproj', 'Tests/Tests.csproj'),
      'Core/Core.csproj': project({ VersionPrefix: '1.1.0', ...MULTI_TARGET }),
      'App/App.csproj': project(
        { Version: '2.2.0', OutputType: 'Exe', VersioningThisAssembly: true, AssemblyVersion: '$(Version)' },
        reference('..\\Core\\Core.csproj'),
      ),
      'App/Program.cs': PROGRAM,
      'Pinned/Pinned.csproj': project({
        VersionPrefix: '3.3.0',
        AssemblyVersion: '3.0.0.0',
        InformationalVersion: '$(Version) $(Chained)',
        PackageVersion: '3.3.0-mine',
      }),
      'Tests/Tests.csproj': project({ IsPackable: false }, reference('../Core/Core.csproj')),
      'hook.props': props({ Chained: 'chained' }),
    }));
  });

  test('each gets its own in build and pack --no-build, and dependencies name the right ones', () => {
    const hook = `-p:CustomBeforeDirectoryBuildProps=${join(folder, 'hook.props')}`;
    const { stderr } = succeeded(
      versioning(folder, [...OPTIONS, 'dotnet', 'build', '-c', 'Release', '-warnaserror', hook]),
    );
    expect(stderr).toContain('Core/Core.csproj: 1.1.0-main.b.7');
    succeeded(versioning(folder, [...OPTIONS, 'dotnet', 'pack', '--no-build', '-o', 'out']));

    const core = { assembly: '1.1.0.0', file: '1.1.0.0', informational: `1.1.0-main.b.7+${commit}` };
    expect(packagesIn(join(folder, 'out'))).toMatchObject({
      Core: { version: '1.1.0-main.b.7', assemblies: [core, core] },
      App: { version: '2.2.0-main.b.7', dependencies: { Core: '1.1.0-main.b.7' }, branch: 'refs/heads/main', commit },
      Pinned: {
        version: '3.3.0-mine',
        assemblies: [{ assembly: '3.0.0.0', file: '3.0.0.0', informational: `3.3.0-main.b.7 chained+${commit}` }],
      },
    });
    expect(printedBy(outputOf(folder, 'App'))).toMatchObject({
      assembly: '2.2.0.0',
      'App:ThisAssembly.AssemblyInformationalVersion': `const internal String 2.2.0-main.b.7+${commit}`,
      'App:ThisAssembly.IsPrerelease': 'const internal Boolean True',
    });
    expect(git(folder, 'status', '--porcelain')).toBe('');
  });

  test('publish of one project recompiles nothing, reports that project, and finds it through a link', () => {
    const compiled = () =>
      ['App', 'Core'].map((name) => statSync(outputOf(folder, name).replace('bin', 'obj')).mtimeMs);
    const before = compiled();
    const args = [...OPTIONS, '--reporters', 'teamcity', 'dotnet', 'publish', '-o', 'out/app'];
    const { stdout } = succeeded(versioning(folder, [...args, 'App']));
    expect(stdout).toContain("##teamcity[buildNumber '2.2.0-main.b.7']");
    expect(compiled()).toEqual(before);
    expect(readFileSync(join(folder, 'out/app/App.deps.json'), 'utf8')).toContain('"Core/1.1.0-main.b.7"');

    const link = join(scratch(), 'link');
    symlinkSync(folder, link, 'junction');
    // MSBuild removes the outputs that it knew under the other path.
    git(folder, 'clean', '-Xdfq');
    succeeded(versioning(folder, [...args.with(3, '8'), join(link, 'App', 'App.csproj'), '-warnaserror']));
    expect(assemblyVersions(join(folder, 'out/app/Core.dll')).informational).toBe(`1.1.0-main.b.8+${commit}`);
    git(folder, 'clean', '-Xdfq');
  });

  test("the Action's later steps get each project's version with no arguments, and a later call overrides it", async () => {
    const { exported } = succeeded(await action(folder, { 'later-steps': true, path: 'App' }));
    expect(Object.keys(exported)).toEqual(['CustomBeforeDirectoryBuildProps']);
    succeeded(dotnet(folder, ['pack', 'App', '-o', 'out/later'], { ...exported, PACKAGEVERSION: '9.9.9' }));
    expect(packagesIn(join(folder, 'out/later')).App).toMatchObject({
      version: '2.2.0-main.b.45',
      dependencies: { Core: '1.1.0-main.b.45' },
    });

    const asked = [...OPTIONS, 'dotnet', 'msbuild', 'App', '-t:Versioning', '-getProperty:PackageVersion'];
    expect(succeeded(versioning(folder, asked, exported)).stdout.trim()).toBe('2.2.0-main.b.7');
  });
});
