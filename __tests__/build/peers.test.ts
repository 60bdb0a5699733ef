import { generateKeyPairSync } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { dotnet, IGNORE, packagesIn, PEERS, project, props, reference, solution, succeeded } from '../support/dotnet';
import { outputOf, printedBy, threeLanguages } from '../support/dotnet-programs';
import { git, HistoryBuilder } from '../support/history';
import { versioning } from '../support/run';
import { scratch } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const PACK = ['pack', '-o', 'out'];

/** The same commit serves with and without the peer's package: the variable PEER decides. */
const whenAsked = (peer) => `<ItemGroup Condition="'$(PEER)' == 'true'">${peer}</ItemGroup>`;
const WITH_PEER = { PEER: 'true' };

/** A key pair in the form that `sn -k` writes. */
function strongNameKey() {
  const key = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({ format: 'jwk' });
  const number = (name, length) => Buffer.concat([Buffer.from(key[name], 'base64url').reverse()], length);
  const header = Buffer.from('07020000002400005253413200040000', 'hex');
  return Buffer.concat([
    header,
    number('e', 4),
    number('n', 128),
    ...['p', 'q', 'dp', 'dq', 'qi'].map((name) => number(name, 64)),
    number('d', 128),
  ]);
}

/** Packs a fresh copy of a repository, and reads back all that carries a version. */
function outcome(origin, build, { withGit = true } = {}) {
  const folder = scratch();
  cpSync(origin, folder, { recursive: true });
  if (!withGit) rmSync(join(folder, '.git'), { recursive: true });
  const { stdout } = succeeded(build(folder));
  const packages = packagesIn(join(folder, 'out'));
  if (withGit) expect(git(folder, 'status', '--porcelain')).toBe('');
  const printed = () =>
    printedBy(
      outputOf(folder, 'Cs'),
      ...['Fs', 'Vb'].filter((name) => name in packages).map((name) => outputOf(folder, name)),
    );
  return { packages, printed: 'Cs' in packages ? printed() : {}, warnings: stdout.match(/warning \w+/g) ?? [] };
}

function saved(origin) {
  return succeeded(versioning(origin, ['--format', 'json'])).stdout;
}

/** Nerdbank and MinVer name no branch. */
function withBranch(theirs, branch) {
  const packages = Object.entries<object>(theirs.packages).map(([id, read]) => [id, { ...read, branch }]);
  return { ...theirs, packages: Object.fromEntries(packages) };
}

describeWithDotnet('height, against Nerdbank.GitVersioning', () => {
  let origin, theirs;
  beforeAll(() => {
    const fields = `<AdditionalThisAssemblyFields Include="Text" String="a b" /><AdditionalThisAssemblyFields Include="Flag" Boolean="True" />
      <AdditionalThisAssemblyFields Include="Moment" Ticks="637505461230000000" /><AdditionalThisAssemblyFields Include="Blank" String="" EmitIfEmpty="true" />`;
    const own = {
      cs: [
        {
          AssemblyVersion: '9.0.0.0',
          PackageVersion: '9.0.0',
          SignAssembly: true,
          AssemblyOriginatorKeyFile: '../key.snk',
          NBGV_ThisAssemblyIncludesPackageVersion: true,
        },
        fields,
      ],
      fs: [{ RootNamespace: 'Acme.Fs', AssemblyCopyright: "O'Brien; 100%" }, fields],
      vb: [{ GenerateAssemblyInfo: false, NBGV_ThisAssemblyNamespace: 'Build' }, fields],
    };
    const member = {
      cs: 'ThisAssembly.GitCommitId',
      fs: 'Acme.Fs.ThisAssembly.GitCommitId',
      vb: 'Build.ThisAssembly.GitCommitId',
    };
    const report = `<Target Name="Report" AfterTargets="GetBuildVersion"><PropertyGroup>
      <AssemblyProduct>$(BuildVersion) $(BuildVersionSimple) $(BuildVersion3Components) $(GitVersionHeight) $(GitCommitIdShort) $(PrereleaseVersion) $(PublicRelease) $(SemVerBuildSuffix) $(NPMPackageVersion) $(Version)</AssemblyProduct>
      </PropertyGroup></Target>`;
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...{ ...IGNORE, ...threeLanguages(member, (language) => own[language]) },
        'key.snk': strongNameKey(),
        'version.json': '{ "version": "2.5-beta.1" }',
        'Directory.Build.props': props({}, whenAsked(PEERS.nerdbank) + report),
      },
    });
    origin = history.grow(3).write();
    theirs = withBranch(
      outcome(origin, (folder) => dotnet(folder, PACK, WITH_PEER)),
      'refs/heads/main',
    );
  });

  test('with the package removed, ThisAssembly and every version are the same in C#, F# and VB', () => {
    expect(theirs.packages.Cs.version).toMatch(/^2\.5\.4-beta-0001-g/);
    expect(Object.keys(theirs.printed)).toEqual(
      expect.arrayContaining([
        'Cs:ThisAssembly.PublicKeyToken',
        'Fs:Acme.Fs.ThisAssembly.Moment',
        'Vb:Vb.Build.ThisAssembly.GitCommitDate',
      ]),
    );
    expect(outcome(origin, (folder) => versioning(folder, ['dotnet', ...PACK]))).toEqual(theirs);
  });

  test('a project that still references it gets our version with no git', () => {
    const ours = outcome(
      origin,
      (folder) => versioning(folder, ['--from', saved(origin), 'dotnet', ...PACK, 'Cs'], WITH_PEER),
      { withGit: false },
    );
    expect(ours.packages.Cs).toEqual(theirs.packages.Cs);
    expect(theirs.printed).toMatchObject(ours.printed);
    expect(ours.warnings).toEqual([]);
  });

  test('where it computes a version all the same, the build warns and keeps ours', () => {
    const args = [
      '--version-prefix',
      '7.0.0',
      'dotnet',
      ...PACK,
      'Cs',
      '-p:NBGV_CacheMode=None',
      '-p:AssemblyVersion=',
      '-p:PackageVersion=',
    ];
    const ours = outcome(origin, (folder) => versioning(folder, args, WITH_PEER));
    expect(ours.packages.Cs).toMatchObject({
      version: '7.0.0-local',
      assemblies: [{ assembly: '7.0.0.0', file: '7.0.0.0' }],
    });
    expect(ours.printed.informational).toMatch(/^7\.0\.0-local\+[0-9a-f]{40}$/);
    expect(ours.warnings).toContain('warning VERSIONING003');
  });
});

describeWithDotnet('height, where Nerdbank.GitVersioning would not compile', () => {
  test('any text reaches ThisAssembly as it is, and an attribute in the source stays, with a warning', () => {
    const text = 'a\\b "c" “d” ; %41 * @(Compile) $(OS) \' é';
    const escaped = text.replace(/[%;@$*]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
    const field = `<AdditionalThisAssemblyFields Include="Text"><String>${escaped}</String></AdditionalThisAssemblyFields>`;
    const member = { cs: 'ThisAssembly.Text', fs: 'Fs.ThisAssembly.Text', vb: 'ThisAssembly.Text' };
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...{ ...IGNORE, ...threeLanguages(member, (language) => [{ GenerateAssemblyInfo: language !== 'cs' }, field]) },
        'Cs/AssemblyInfo.cs':
          '// [assembly: AssemblyFileVersion("8.0")]\n[assembly: System.Reflection.AssemblyVersion("9.0.0.0")]\n',
        'version.json': '{ "version": "2.5" }',
      },
    });
    const { printed, warnings } = outcome(history.write(), (folder) => versioning(folder, ['dotnet', ...PACK]));
    expect(printed).toMatchObject({
      ...{ assembly: '9.0.0.0', file: expect.stringMatching(/^2\.5\.1\./) },
      'Cs:ThisAssembly.Text': `const internal String ${text}`,
      'Fs:Fs.ThisAssembly.Text': `property internal String ${text}`,
      'Vb:Vb.ThisAssembly.Text': `const internal String ${text}`,
    });
    expect(warnings).toEqual(['warning VERSIONING009']);
  });
});

describeWithDotnet('tags, against MinVer', () => {
  let origin, theirs;
  beforeAll(() => {
    const adjust = `<Target Name="Adjust" AfterTargets="MinVer"><PropertyGroup>
      <FileVersion>$(MinVerMajor).$(MinVerMinor).$(MinVerPatch).77</FileVersion></PropertyGroup></Target>`;
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...IGNORE,
        'Directory.Build.props': props({ MinVerBuildMetadata: 'build.5' }, whenAsked(PEERS.minver)),
        'All.slnx': solution('A/A.csproj', 'B/B.csproj', 'Skipped/Skipped.csproj'),
        'A/A.csproj': project(
          { MinVerTagPrefix: 'a-', AssemblyVersion: '9.0.0.0', InformationalVersion: 'pinned' },
          reference('../B/B.csproj'),
        ),
        'B/B.csproj': project({ MinVerTagPrefix: 'b-' }, '', adjust),
        'Skipped/Skipped.csproj': project({ MinVerSkip: true, RepositoryBranch: 'refs/heads/main' }),
      },
    });
    origin = history.tag('a-1.2.0').grow(2).tag('b-3.0.1-rc.1').write();
    theirs = withBranch(
      outcome(origin, (folder) => dotnet(folder, PACK, WITH_PEER)),
      'refs/heads/main',
    );
  });

  test('with the package removed, every version is the same, and MinVerSkip and targets after MinVer still work', () => {
    expect(theirs.packages).toMatchObject({ B: { assemblies: [{ file: '3.0.1.77' }] }, Skipped: { version: '1.0.0' } });
    expect(outcome(origin, (folder) => versioning(folder, ['dotnet', ...PACK]))).toEqual(theirs);
  });

  test('a project that still references it gets our version from a stamp, with no git', () => {
    const stamped = scratch();
    cpSync(origin, stamped, { recursive: true });
    succeeded(versioning(stamped, ['stamp', '--props', 'Directory.Build.targets']));
    const { packages, warnings } = outcome(stamped, (folder) => dotnet(folder, PACK, WITH_PEER), { withGit: false });
    expect([packages.A, packages.B, warnings]).toEqual([theirs.packages.A, theirs.packages.B, []]);
  });
});

describeWithDotnet('flow, against GitVersion.MsBuild', () => {
  let origin, theirs, commit;
  beforeAll(() => {
    const own = {
      cs: [{ AssemblyVersion: '9.0.0.0', PackageVersion: '9.0.0', Description: 'Pins' }, ''],
      fs: [
        {
          UseProjectNamespaceForGitVersionInformation: true,
          RootNamespace: 'Acme',
          UseFullSemVerForNuGet: false,
          PackageVersion: '8.0.0',
        },
        '',
      ],
      vb: [{ GenerateAssemblyInfo: false, UpdateAssemblyInfo: true, FileVersion: '9.0.0.0' }, ''],
    };
    const member = {
      cs: 'GitVersionInformation.Sha',
      fs: 'Acme.GitVersionInformation.Sha',
      vb: 'GitVersionInformation.Sha',
    };
    const report = `<Target Name="Report" AfterTargets="GetVersion"><PropertyGroup>
      <InformationalVersion>$(Version) $(VersionPrefix) $(VersionSuffix) $(GitVersion_EscapedBranchName) $(GitVersion_Patch)</InformationalVersion>
      </PropertyGroup></Target>`;
    const history = new HistoryBuilder();
    history.commit({
      files: {
        ...{ ...IGNORE, ...threeLanguages(member, (language) => own[language]) },
        'All.slnx': solution('Cs/Cs.csproj', 'Fs/Fs.fsproj', 'Vb/Vb.vbproj', 'Off/Off.csproj', 'Get/Get.csproj'),
        'Off/Off.csproj': project(
          { UpdateVersionProperties: false, GenerateGitVersionInformation: false, Version: '5.0.0' },
          '',
          report,
        ),
        'Off/Own.cs': 'class GitVersionInformation { }',
        'Get/Get.csproj': project(
          { GetVersion: false, IncludeSourceRevisionInInformationalVersion: false },
          '',
          report,
        ),
        'GitVersion.yml': 'workflow: GitHubFlow/v1\n',
        'Directory.Build.props': props({}, whenAsked(PEERS.gitversion)),
      },
    });
    origin = history.tag('1.2.0').branch('feature/x').grow(2, { branch: 'feature/x' }).write({ head: 'feature/x' });
    commit = history.ids[3];
    const real = JSON.stringify(outcome(origin, (folder) => dotnet(folder, PACK, WITH_PEER)));
    // The one intended difference: the SDK appends the commit to GitVersion's value, which already ends with it.
    expect(real).toContain(`${commit}.${commit}`);
    theirs = JSON.parse(real.replaceAll(`${commit}.${commit}`, commit));
  });

  test('with the package removed, GitVersionInformation, every version and the switches are the same', () => {
    expect(theirs.packages).toMatchObject({
      Cs: { version: '1.2.1-x.1+2', branch: 'feature/x' },
      Fs: { version: '8.0.0' },
      Off: { version: '5.0.0' },
    });
    expect(Object.keys(theirs.printed).filter((name) => name.includes('GitVersionInformation'))).toHaveLength(3 * 28);
    expect(outcome(origin, (folder) => versioning(folder, ['dotnet', ...PACK]))).toEqual(theirs);
  });

  test('a project that still references it gets our version with no git, and WriteVersionInfoToBuildLog silences the report', () => {
    const args = ['--from', saved(origin), 'dotnet', ...PACK, 'Cs', '-p:WriteVersionInfoToBuildLog=false'];
    const build = (folder) => {
      const result = versioning(folder, args, { ...WITH_PEER, TF_BUILD: 'True' });
      expect(result.stdout).not.toContain('##vso');
      return result;
    };
    const ours = outcome(origin, build, { withGit: false });
    expect(ours.packages.Cs).toEqual(theirs.packages.Cs);
    expect(theirs.printed).toMatchObject(ours.printed);
  });
});
