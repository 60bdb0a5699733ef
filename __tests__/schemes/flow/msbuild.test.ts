import { join } from 'node:path';
import { IGNORE, packagesIn, project, reference, solution, succeeded } from '../../support/dotnet';
import { resolveIn, versioning } from '../../support/run';
import { describeWithDotnet } from '../../support/tools';
import { off, released, written } from './scenarios';

function repository(files, branch = 'main') {
  const history = released();
  history.commit({ files: { ...IGNORE, ...files } });
  return written(branch === 'main' ? history : off(history, branch), undefined, branch);
}

const withProperties = (properties, files = {}) =>
  resolveIn(repository({ 'GitVersion.yml': 'workflow: GitFlow/v1', 'A.csproj': project(properties), ...files }));

describe('GitVersion_CommandLineArguments', () => {
  const given = (text, files = {}) => withProperties({ GitVersion_CommandLineArguments: text }, files);

  test.each([
    ['-config "$(MSBuildProjectDirectory)/build it/gv.yml"', '5.0.0-1'],
    ['/nocache /config "build it\\gv.yml" -verbosity Quiet', '5.0.0-1'],
    ['--override-config next-version=6.0.0 -overrideconfig mode=ManualDeployment', '6.0.0-1+1'],
  ])('%s is followed', async (text, version) => {
    const files = { 'build it/gv.yml': 'workflow: GitFlow/v1\nnext-version: 5.0.0' };
    expect(await given(text, files)).toMatchObject({ version, warnings: [] });
  });

  test('a switch that is not supported is named', async () => {
    await expect(given('-b develop')).rejects.toThrow("holds '-b', which is not supported");
  });
});

test.each([
  '$(GitVersion_ToolArgments) /overrideconfig next-version=5.0.0',
  '/output file /outputfile "$(GitVersionOutputFile)" /overrideconfig next-version=5.0.0',
])('GitVersion_ToolArgments is followed in %s', async (GitVersion_ToolArgments) => {
  expect(await withProperties({ GitVersion_ToolArgments })).toMatchObject({ version: '5.0.0-1', warnings: [] });
});

test.each([
  ['5', '1.0.1-login0001'],
  ['6', '1.0.1-Login.1'],
])('without UseFullSemVerForNuGet, the package version of version %s is %s', async (major, packageVersion) => {
  const folder = repository({ 'A.csproj': project({ UseFullSemVerForNuGet: false }) }, 'feature/Login');
  expect(await resolveIn(folder, { scheme: 'flow', 'config-version': major })).toMatchObject({ packageVersion });
});

describeWithDotnet('a build with a version 5 config', () => {
  test('has the properties, the class and the package versions of GitVersion.MsBuild 5', () => {
    const show = `<Target Name="Show" AfterTargets="GetVersion">
      <Warning Text="$(MSBuildProjectName) $(Version)|$(VersionSuffix)|$(GitVersion_LegacySemVerPadded)" /></Target>`;
    const folder = repository(
      {
        'GitVersion.yml': 'legacy-semver-padding: 3',
        'all.slnx': solution('New/New.csproj', 'Old/Old.csproj'),
        'New/New.csproj': project({}, reference('../Old/Old.csproj'), show),
        'New/Code.cs': 'class Code { const string Version = GitVersionInformation.NuGetVersionV2; }',
        'Old/Old.csproj': project({ UseFullSemVerForNuGet: false }, '', show),
      },
      'feature/Login',
    );
    const { stdout } = succeeded(versioning(folder, ['dotnet', 'pack', '-o', 'out', '-p:UseSharedCompilation=false']));
    expect(stdout).toContain('New 1.0.1-login001|Login.1|1.0.1-Login001');
    expect(stdout).toContain('Old 1.0.1-login001|login001|1.0.1-Login001');
    expect(packagesIn(join(folder, 'out'))).toMatchObject({
      New: { version: '1.0.1-Login.1+3', dependencies: { Old: '1.0.1-login001' } },
      Old: { version: '1.0.1-login001' },
    });
  });
});
