import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dotnet, IGNORE, packagesIn, PEERS, project, succeeded, unzip } from '../support/dotnet';
import { committed } from '../support/layouts';
import { versioning } from '../support/run';
import { describeWithDotnet } from '../support/tools';

const SERVER = String.raw`{"name":"a\\b \"é\"; 100% $(X) @(Y) *","version":"0.5.0","packages":[{"version":"0.0.0-placeholder"},{"note":"v 0.0.0-placeholder"}]}`;

const ITEMS = `<None Include=".mcp/server.json" Pack="true" PackagePath="/.mcp/" /><BuildMetadata Include="m1;m2" /><PrereleaseIdentifier Include="ci;7" />`;

// The three empty targets stand for those of MAUI's workloads, which need not be installed.
const TARGETS = `<ItemGroup Condition="'$(PEER)' == 'true'">${PEERS.nerdbank}</ItemGroup>
<Target Name="Mine" AfterTargets="GetBuildVersion"><PropertyGroup><AssemblyInformationalVersion>shop-$(AssemblyInformationalVersion)</AssemblyInformationalVersion></PropertyGroup></Target>
<Target Name="Late" DependsOnTargets="GetNuGetPackageVersion" BeforeTargets="GenerateAssemblyNBGVVersionInfo"><PropertyGroup><AssemblyFileVersion>1.2.0.77</AssemblyFileVersion></PropertyGroup></Target>
<Target Name="_GetAndroidPackageName" /><Target Name="_CompileAppManifest" /><Target Name="MauiGeneratePackageAppxManifest" />
<Target Name="Platform" DependsOnTargets="GetBuildVersion;GetAssemblyVersion"><PropertyGroup><TargetPlatformIdentifier>$(For)</TargetPlatformIdentifier></PropertyGroup></Target>`;

describeWithDotnet("what teams do with Nerdbank's package", () => {
  const write = () =>
    committed({
      ...IGNORE,
      'version.json': '{"version":"1.2-beta","nuGetPackageVersion":{"semVer":2}}',
      '.mcp/server.json': SERVER,
      'A.csproj': project({ PackageType: 'McpServer' }, ITEMS, TARGETS),
    });
  const theirs = (folder, args) => dotnet(folder, args, { PEER: 'true' });
  const ours = (env) => (folder, args) => versioning(folder, ['dotnet', ...args], env);

  test('items, overridden attributes and server.json come out the same, with or without it', () => {
    const packed = (build) => {
      const folder = write();
      expect(succeeded(build(folder, ['pack', '-o', 'out'])).stdout).not.toContain('VERSIONING');
      const { version, assemblies } = packagesIn(join(folder, 'out')).A;
      const entries = unzip(join(folder, 'out', readdirSync(join(folder, 'out'))[0]));
      return { version, assemblies, server: JSON.parse(entries.get('.mcp/server.json').toString()) };
    };
    const expected = packed(theirs);
    expect(expected).toMatchObject({
      version: expect.stringMatching(/^1\.2\.1-beta\.ci\.7\.g/),
      assemblies: [{ file: '1.2.0.77' }],
    });
    expect(packed(ours({}))).toEqual(expected);
    expect(packed(ours({ PEER: 'true' }))).toEqual(expected);
  });

  test.each([
    ['android', '_GetAndroidPackageName'],
    ['ios', '_CompileAppManifest'],
    ['windows', 'MauiGeneratePackageAppxManifest'],
  ])("MAUI's properties for %s", (platform, target) => {
    const args = [
      'msbuild',
      '-restore',
      `-t:Platform;${target}`,
      `-p:For=${platform}`,
      '-getProperty:ApplicationVersion,ApplicationDisplayVersion',
    ];
    const properties = (build) => JSON.parse(succeeded(build(write(), args)).stdout).Properties;
    const expected = properties(theirs);
    expect(expected.ApplicationDisplayVersion).toMatch(/^1\.2\.1/);
    expect(properties(ours({}))).toEqual(expected);
  });

  test('an item that a target adds is warned of', () => {
    const late =
      '<Target Name="Add" BeforeTargets="GetBuildVersion"><ItemGroup><BuildMetadata Include="x" /></ItemGroup></Target>';
    const folder = committed({ 'version.json': '{"version":"1.2"}', 'A.csproj': project({}, '', late) });
    expect(succeeded(ours({})(folder, ['msbuild', '-t:GetAssemblyVersion'])).stdout).toContain('VERSIONING008');
  });
});
