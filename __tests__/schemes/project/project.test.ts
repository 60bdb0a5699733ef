import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withResolver } from '../../../src/resolver/resolver';
import { dotnet, IGNORE, packagesIn, project, props, succeeded } from '../../support/dotnet';
import { git } from '../../support/history';
import { committed } from '../../support/layouts';
import { recordingHost, resolveIn, versioning } from '../../support/run';
import { describeWithDotnet } from '../../support/tools';

const SCHEME = { scheme: 'project' };
const withProperties = (properties, rest = '') => committed({ ...IGNORE, 'A.csproj': project(properties, '', rest) });
const IN_CI = `<PropertyGroup><VersionSuffix Condition="'$(RUN)' != ''">preview.$(RUN)</VersionSuffix></PropertyGroup>`;

const CASES = [
  [{}, '', '1.0.0', '1.0.0'],
  [{ VersionPrefix: '1.2.3' }, IN_CI, '1.2.3-preview.77', '1.2.3-preview.77'],
  [{ VersionPrefix: '1.0.0', VersionSuffix: 'x', Version: '3.1.0+meta' }, '', '3.1.0+meta', '3.1.0+meta'],
  [{ Version: '1.2.3.4-beta', AssemblyVersion: '1.0.0.0' }, '', '1.2.3-beta', '1.2.3.4-beta'],
  [
    { Version: '2.0.0', PackageVersion: '$(Version)-rc.1', FileVersion: '2.0.0.9', InformationalVersion: 'Two' },
    '',
    '2.0.0',
    '2.0.0-rc.1',
  ],
  [{ Version: '$([System.Math]::Max(4, 5)).0.0' }, '', '5.0.0', '5.0.0'],
];

test.each(CASES.slice(0, -1))('%j', async (properties, rest, version, packageVersion) => {
  expect(await resolveIn(withProperties(properties, rest), SCHEME, { RUN: '77' })).toMatchObject({
    version,
    packageVersion,
    release: false,
    tag: `v${packageVersion.replace(/\+.*/, '')}`,
  });
});

test('missing numbers are 0, and leading zeros mean nothing', async () => {
  expect((await resolveIn(withProperties({ Version: '2026.01' }), SCHEME)).version).toBe('2026.1.0');
});

test("a build's -p: value beats the file's", async () => {
  const host = recordingHost(withProperties({ VersionPrefix: '1.0.0' }));
  const { version } = await withResolver(SCHEME, host, {}, (resolver) =>
    resolver.resolve('.', { globals: { versionprefix: '2.0.0' } }),
  );
  expect(version).toBe('2.0.0');
});

test('a tag that names the version is a release, and one that contradicts it is an error', async () => {
  const folder = withProperties({ Version: '1.2.3.4' });
  const on = (tag) => resolveIn(folder, { ...SCHEME, ref: `refs/tags/${tag}` });
  for (const tag of ['v1.2.3.4', '1.2.3.4', 'release/1.2.3.4'])
    expect(await on(tag)).toMatchObject({ release: true, tag });
  for (const tag of ['v1', 'nightly']) expect(await on(tag)).toMatchObject({ release: false, tag: 'v1.2.3.4' });
  await expect(on('v1.2.3')).rejects.toThrow("The tag 'v1.2.3' is version 1.2.3, but Version is 1.2.3.4");
});

test('a Version that a target sets is in doubt', async () => {
  const folder = withProperties(
    {},
    '<Target Name="T"><PropertyGroup><Version>9.0.0</Version></PropertyGroup></Target>',
  );
  expect((await resolveIn(folder, SCHEME)).warnings).toEqual([expect.stringContaining('set in a target')]);
});

test('it has no arguments for MSBuild, unless a suffix changes the version', () => {
  const args = (...more) =>
    versioning(withProperties({ Version: '1.2.3' }), ['--scheme', 'project', '--get', 'msbuild-args', ...more]).stdout;
  expect(args()).toBe('\n');
  expect(args('--version-suffix', 'rc.1')).toBe('-p:Version=1.2.3-rc.1 -p:PackageVersion=1.2.3-rc.1\n');
});

test.each([
  [{ Version: '1.2.3.4' }, '1.3.0.1', '<Version>1.3.0.1<', 'v1.3.0.1'],
  [{ VersionPrefix: '1.2.3', VersionSuffix: 'beta' }, 'minor', '<VersionPrefix>1.3.0<', 'v1.3.0-beta'],
  [{ VersionPrefix: '1.2.3', Version: '$(VersionPrefix)-rc' }, '2.0.0', '<VersionPrefix>2.0.0<', 'v2.0.0-rc'],
])('set-version and tag work on %j', (properties, given, written, tag) => {
  const folder = committed({
    'Directory.Build.props': props(properties),
    'A/A.csproj': project(),
    'B/B.csproj': project(),
  });
  succeeded(versioning(folder, ['set-version', given, '--scheme', 'project']));
  expect(readFileSync(join(folder, 'Directory.Build.props'), 'utf8')).toContain(written);
  git(folder, 'commit', '--all', '--message', 'Raise');
  expect(succeeded(versioning(folder, ['tag', '--scheme', 'project'])).stdout).toBe(`${tag}\n`);
});

describeWithDotnet('beside dotnet', () => {
  test.each(CASES)('%j has the values of dotnet msbuild -getProperty', async (properties, rest, _, packageVersion) => {
    const folder = withProperties(properties, rest);
    const asked = [
      'msbuild',
      '-t:GetAssemblyVersion',
      '-getProperty:Version,PackageVersion,AssemblyVersion,FileVersion',
    ];
    const { Properties } = JSON.parse(succeeded(dotnet(folder, asked, { RUN: '77' })).stdout);
    expect(Properties.PackageVersion).toBe(packageVersion);
    expect(await resolveIn(folder, SCHEME, { RUN: '77' })).toMatchObject({
      packageVersion,
      assemblyVersion: Properties.AssemblyVersion,
      fileVersion: Properties.FileVersion,
      variables: { ProjectVersion: Properties.Version },
    });
  });

  test('a pack is that of plain dotnet, and only a suffix changes it', () => {
    const packed = (build) => {
      const folder = withProperties({ Version: '1.2.3.4' });
      expect(succeeded(build(folder, ['pack', '-o', 'out'])).stdout).not.toContain('warning');
      return packagesIn(join(folder, 'out')).A;
    };
    const ours = (...options) =>
      packed((folder, args) => versioning(folder, ['--scheme', 'project', ...options, 'dotnet', ...args]));
    expect(ours()).toEqual(packed(dotnet));
    expect(ours('--version-suffix', 'rc.1').version).toBe('1.2.3.4-rc.1');
  });
});
