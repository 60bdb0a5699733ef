import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { evaluateCondition } from '../../src/msbuild/condition';
import { Unevaluable } from '../../src/msbuild/unevaluable';
import { resolveIn } from '../support/run';
import { cleanEnv, scratch } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const group = (properties, condition = '') => `<PropertyGroup Condition="${condition}">${properties}</PropertyGroup>`;
const prefix = (value, condition = '') => `<VersionPrefix Condition="${condition}">${value}</VersionPrefix>`;
const props = (...parts) => `<Project>${parts.join('\n')}</Project>`;
const sdk = (...parts) =>
  `<Project Sdk="Microsoft.NET.Sdk">${group('<TargetFramework>net10.0</TargetFramework>')}${parts.join('\n')}</Project>`;
const set = (value, condition = '') => group(prefix(value, condition));
const APP = 'src/App/App.csproj';
const TOP = 'Directory.Build.props';
const NO_DOTNET = { PATH: scratch(), Path: '' };

const LAYOUTS: [string, string, Record<string, string>, Record<string, string>?][] = [
  [
    'composed of parts',
    '4.5.0',
    { [TOP]: props(group('<Major>4</Major><minor>5</minor>'), set('$(Major).$(MINOR).0')) },
  ],
  [
    'set only when empty',
    '1.1.1',
    { [TOP]: props(set('1.1.1')), [APP]: sdk(set('2.2.2', "'$(VersionPrefix)' == ''")) },
  ],
  ['overridden by the project', '2.2.2', { [TOP]: props(set('1.1.1')), [APP]: sdk(set('2.2.2')) }],
  [
    'by the default configuration',
    '3.0.0',
    {
      [APP]: sdk(
        set('3.0.0', "'$(Configuration)|$(Platform)'=='debug|AnyCPU'"),
        set('4.0.0', "'$(Configuration)'=='Release'"),
      ),
    },
  ],
  [
    'before the configuration has its default',
    '1.0.1',
    { [TOP]: props(set('1.0.1'), set('9.0.0', "'$(Configuration)' != ''")) },
  ],
  [
    'by the environment',
    '1.0.77',
    { [TOP]: props(set('1.0.0'), set('1.0.$(Patch)', "'$(OFFICIAL)' == 'true' and $(Patch) &gt; 9")) },
    { OFFICIAL: 'On', PATCH: '77' },
  ],
  [
    'by the name of the project',
    '5.0.0',
    {
      [TOP]: props(set('1.0.0'), set('5.0.0', "!$(MSBuildProjectName.EndsWith('.Tests')) AND ('1.0' == '1' or false)")),
    },
  ],
  [
    'in a Choose',
    '2.0.0',
    {
      [TOP]: props(
        `<Choose><When Condition="Exists('nope')">${set('1.0.0')}</When><When Condition="true">${set('2.0.0')}</When><Otherwise>${set('3.0.0')}</Otherwise></Choose>`,
      ),
    },
  ],
  [
    'imported with backslashes',
    '6.0.0',
    { [APP]: sdk('<Import Project="..\\..\\eng\\Versions.props" />'), 'eng/Versions.props': props(set('6.0.0')) },
  ],
  [
    'imported from beside this file',
    '6.1.0',
    {
      [TOP]: props(`<Import Project="$(MSBuildThisFileDirectory)eng/V.props" Condition="Exists('eng/V.props')" />`),
      'eng/V.props': props(set('6.1.0')),
    },
  ],
  [
    'imported by wildcard, in order',
    '7.2.0',
    {
      [TOP]: props('<Import Project="eng/*.props" />'),
      'eng/a.props': props(set('7.1.0')),
      'eng/B.props': props(set('7.2.0')),
    },
  ],
  [
    'chained with GetPathOfFileAbove',
    '8.1.0',
    {
      [TOP]: props(group('<Major>8</Major>')),
      [`src/${TOP}`]: props(
        `<Import Project="$([MSBuild]::GetPathOfFileAbove('${TOP}', '$(MSBuildThisFileDirectory)../'))" />`,
        set('$(Major).1.0'),
      ),
    },
  ],
  [
    'chained with GetDirectoryNameOfFileAbove',
    '8.2.0',
    {
      [TOP]: props(set('8.2.0')),
      [`src/${TOP}`]: props(
        `<Import Project="$([MSBuild]::GetDirectoryNameOfFileAbove($(MSBuildThisFileDirectory).., ${TOP}))\\${TOP}" />`,
      ),
    },
  ],
  [
    'only in the nearest Directory.Build.props',
    '2.0.0',
    {
      [TOP]: props(group('<Patch>5</Patch>')),
      [`src/${TOP}`]: props(set("2.0.$([MSBuild]::ValueOrDefault('$(Patch)', '0'))")),
    },
  ],
  [
    'in imports that form a cycle',
    '1.2.0',
    { [TOP]: props('<Import Project="a.props" />'), 'a.props': props(`<Import Project="${TOP}" />`, set('1.2.0')) },
  ],
  [
    'beside comments, CDATA, escapes and a target',
    '1.2.3',
    {
      [APP]: sdk(
        `<!-- ${set('9.9.9')} -->`,
        set('<![CDATA[1]]>%2E2&#46;<!-- x -->3'),
        `<Target Name="T">${set('8.8.8')}</Target>`,
      ),
    },
  ],
  [
    'imported by way of GetParent',
    '6.2.0',
    {
      [`src/${TOP}`]: props(
        '<Import Project="$([System.IO.Directory]::GetParent($(MSBuildThisFileDirectory)).Parent.FullName)/V.props" />',
      ),
      'V.props': props(set('6.2.0')),
    },
  ],
  ['in Directory.Packages.props', '3.3.3', { 'Directory.Packages.props': props(set('3.3.3')) }],
  [
    'too late for a default in Directory.Build.targets',
    '1.4.0',
    { [APP]: sdk(set('1.4.0')), 'Directory.Build.targets': props(set('9.0.0', "'$(VersionPrefix)' == ''")) },
  ],
  [
    'beside an import that depends on a property which only other projects set',
    '1.6.0',
    {
      [APP]: sdk(set('1.6.0')),
      'Directory.Build.targets': props(
        `<Import Project="$(ProjectType).targets" Condition="'$(ProjectType)' != ''" />`,
      ),
    },
  ],
  [
    'beside an unknown that does not matter',
    '1.5.0',
    {
      [TOP]: props(
        group('<Year>$([System.DateTime]::Now.Year)</Year>'),
        set('1.5.0'),
        set('2.0.0', "false and '$(Year)' == '1'"),
      ),
    },
  ],
];

const layout = (files) => scratch({ [APP]: sdk(), ...files });
const numbers = async (folder, env = NO_DOTNET, path = APP) =>
  (await resolveIn(folder, { path }, env)).version.replace('-local', '');

test.each(LAYOUTS.map(([name, version, files, env]) => ({ name, version, files, env })))(
  'reads a version $name without dotnet',
  async ({ version, files, env }) => {
    expect(await numbers(layout(files), { ...NO_DOTNET, ...env })).toBe(version);
  },
);

test('a missing file of targets is skipped, and a missing file that may hold the version is not', async () => {
  const importing = (file) => layout({ [APP]: sdk(set('1.2.3'), `<Import Project="$(SolutionDir)${file}" />`) });
  expect(await numbers(importing('NuGet.targets'))).toBe('1.2.3');
  await expect(numbers(importing('Shared.props'))).rejects.toThrow('Shared.props, which is missing');
});

const UNKNOWNS: [string, string, Record<string, string>][] = [
  [
    'a function',
    '2.5.1',
    {
      [TOP]: props(set("$([System.IO.File]::ReadAllText('$(MSBuildThisFileDirectory)v.txt').Trim())")),
      'v.txt': '2.5.1\n',
    },
  ],
  ["a property of the SDK's", '3.0.0', { [APP]: sdk(set('1.0.1'), set('3.0.0', "'$(OutputType)' == 'Library'")) }],
  [
    "an import's path",
    '4.0.0',
    {
      [TOP]: props(set('1.0.1'), `<Import Project="$([System.String]::Concat('a', '.props'))" />`),
      'a.props': props(set('4.0.0')),
    },
  ],
];

test.each(UNKNOWNS)('does not guess at %s', async (_, __, files) => {
  await expect(numbers(layout(files))).rejects.toThrow(/depends on .* not on PATH.*'version-prefix'/);
});

describeWithDotnet('beside the real MSBuild', () => {
  const msbuild = (cwd, args, env = {}) =>
    execFileSync('dotnet', ['msbuild', ...args], { cwd, env: cleanEnv(env) })
      .toString()
      .trim();

  test.each(LAYOUTS.map(([name, version, files, env]) => ({ name, version, files, env })))(
    '-getProperty agrees on a version $name',
    ({ version, files, env }) => {
      expect(msbuild(layout(files), [APP, '-getProperty:VersionPrefix'], env)).toBe(version);
    },
  );

  test.each(UNKNOWNS)('dotnet is asked about %s', async (_, version, files) => {
    expect(await numbers(layout(files), { VERSION: 'latest' } as never)).toBe(version);
  });
});

test("Arcade's eng/Versions.props is read", async () => {
  const files = {
    'global.json': '{}',
    [TOP]: props('<Import Project="Sdk.props" Sdk="Microsoft.DotNet.Arcade.Sdk" />'),
    'eng/Versions.props': props(set('9.0.1')),
  };
  expect(await numbers(layout(files))).toBe('9.0.1');
});

test('a stray VERSION variable is not the version', async () => {
  const folder = layout({ [APP]: sdk(group(`<Version Condition="'$(Version)' == ''">1.2.3</Version>`)) });
  expect(await numbers(folder, { ...NO_DOTNET, VERSION: 'latest' } as never)).toBe('1.2.3');
});

describe('a folder or a solution', () => {
  const files = { [APP]: sdk(set('1.2.3')), 'tests/T/T.csproj': sdk(), 'tools/Tool.fsproj': sdk(set('9.0.0')) };
  const solutions = {
    'A.sln':
      'Project("{F}") = "App", "src\\App\\App.csproj", "{1}"\r\nEndProject\r\nProject("{F}") = "T", "Tests\\t\\T.csproj", "{2}"\r\nProject("{2}") = "src", "src", "{3}"',
    'A.slnx': '<Solution><Folder Name="/src/"><Project Path="src/App/App.csproj" /></Folder></Solution>',
  };

  test.each(Object.entries(solutions))('uses the projects of %s that have a version', async (name, text) => {
    const folder = scratch({ ...files, [name]: text });
    expect([await numbers(folder, NO_DOTNET, name), await numbers(folder, NO_DOTNET, '.')]).toEqual(['1.2.3', '1.2.3']);
  });

  test('gets a message when its projects disagree', async () => {
    await expect(numbers(scratch(files), NO_DOTNET, '.')).rejects.toThrow(
      /disagree:\n {2}src\/App\/App.csproj: 1\.2\.3-local \(1 project\)\n {2}tools\/Tool.fsproj: 9\.0\.0-local \(1 project\)\nSet 'path'/,
    );
  });

  test('with no project takes Directory.Build.props, and else package.json', async () => {
    const json = { 'package.json': '{"version":"7.0.0"}' };
    expect(await numbers(scratch({ [TOP]: props(set('1.2.3')), ...json }), NO_DOTNET, '.')).toBe('1.2.3');
    expect(await numbers(scratch({ 'A.csproj': sdk(), ...json }), NO_DOTNET, '.')).toBe('7.0.0');
  });
});

describe('limits', () => {
  test.each([
    ['entity expansion', { [TOP]: `<!DOCTYPE a [<!ENTITY x "1.2.3">]>${props(set('&x;'))}` }, 'Invalid XML'],
    ['deep nesting', { [TOP]: props('<a>'.repeat(50_000) + '</a>'.repeat(50_000)) }, 'nest more than 200'],
    [
      'a value that doubles',
      { [TOP]: props(group(`<A>x</A>${'<A>$(A)$(A)</A>'.repeat(60)}`)) },
      'more than 1048576 characters',
    ],
    [
      'a large value used without end',
      { [TOP]: props(group(`<A>x</A>${'<A>$(A)$(A)</A>'.repeat(19)}${'<B>$(A.Trim())</B>'.repeat(1e4)}`)) },
      'characters in all',
    ],
    ['a huge file', { [TOP]: props(' '.repeat(17 * 2 ** 20)) }, 'the limit is 16777216'],
    [
      'a long chain of imports',
      Object.fromEntries(
        Array.from({ length: 120 }, (_, n) => [n ? `${n}.props` : TOP, props(`<Import Project="${n + 1}.props" />`)]),
      ),
      'Imports nest',
    ],
  ])('%s is refused', async (_, files, message) => {
    await expect(numbers(layout(files))).rejects.toThrow(message);
  });

  test('any condition is true, false or unknown', () => {
    const pieces = [
      "'",
      '$(',
      ')',
      '(',
      'A',
      '.',
      ',',
      '==',
      '<',
      '!',
      ' and ',
      ' or ',
      'Exists(',
      '[MSBuild]::Add(',
      'Replace(',
      '1',
      'true',
      '%',
      '@(',
      '`',
      '"',
      ' ',
      '\0',
    ];
    const conditions = fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((parts) => parts.join(''));
    const settles = (condition) => {
      const truth = evaluateCondition(condition, { property: () => '1', folder: __dirname }, __dirname);
      return typeof truth === 'boolean' || truth instanceof Unevaluable;
    };
    fc.assert(fc.property(conditions, settles), { seed: 3, numRuns: 20_000 });
    expect(['('.repeat(1e5), '!'.repeat(1e5), `'${'$(A.Trim('.repeat(1e4)}${'))'.repeat(1e4)}'`].every(settles)).toBe(
      true,
    );
  });
});
