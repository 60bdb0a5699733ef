import { PEERS } from '../support/dotnet';
import { clone, HistoryBuilder } from '../support/history';
import { source } from './repositories';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const elements = (values) =>
  Object.entries(values)
    .map(([name, value]) => `    <${name}>${value}</${name}>\n`)
    .join('');
const properties = (values, condition = '') =>
  `  <PropertyGroup${condition && ` Condition="${condition}"`}>\n${elements(values)}  </PropertyGroup>\n`;
const items = (lines) => `  <ItemGroup>\n${lines.map((line) => `    ${line}\n`).join('')}  </ItemGroup>\n`;
const settings = (stem, count) =>
  Object.fromEntries(times(count, (index) => [`${stem}${index}`, `$(RepoRoot)${stem}/${index}`]));
const packageReference = (id) => `<PackageReference Include="${id}" />`;

const CONFIGS = {
  height: {
    package: PEERS.nerdbank,
    files: (minor) => ({
      'version.json': JSON.stringify({
        version: `1.${minor}`,
        publicReleaseRefSpec: ['^refs/heads/main$', String.raw`^refs/tags/v\d+`],
      }),
    }),
  },
  tags: { package: PEERS.minver, files: () => ({}), properties: { MinVerTagPrefix: 'v' } },
  flow: { package: PEERS.gitversion, files: () => ({ 'GitVersion.yml': 'workflow: GitHubFlow/v1\n' }) },
};

/** Libraries that reference each other, a test project for each, shared props in two levels, and central packages. */
function projectFiles(names, config, ownPrefixes) {
  const parent = `  <Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))" />\n`;
  const sdk = (body) => `<Project Sdk="Microsoft.NET.Sdk">\n${body}</Project>\n`;
  const projects = names.flatMap((name, index) => [
    [
      `src/${name}/${name}.csproj`,
      sdk(
        properties({
          TargetFrameworks: 'net10.0;netstandard2.0',
          Description: name,
          ...(ownPrefixes && { MinVerTagPrefix: `${name}-` }),
        }) +
          items([
            ...times(4, (step) => packageReference(`Package${(index * 7 + step) % 100}`)),
            ...(index > 0
              ? [`<ProjectReference Include="../${names[index >> 1]}/${names[index >> 1]}.csproj" />`]
              : []),
          ]),
      ),
    ],
    [
      `test/${name}.Tests/${name}.Tests.csproj`,
      sdk(
        properties({ TargetFramework: 'net10.0' }) +
          items([`<ProjectReference Include="../../src/${name}/${name}.csproj" />`]),
      ),
    ],
  ]);
  return {
    ...Object.fromEntries(projects),
    'All.sln': projects
      .map(
        ([path]) =>
          `Project("{9A19103F-16F7-4668-BE54-9A1E7A4F7556}") = "P", "${path.replaceAll('/', '\\')}", "{0}"\r\nEndProject\r\n`,
      )
      .join(''),
    'Directory.Build.props': `<Project>\n${properties({ RepoRoot: '$(MSBuildThisFileDirectory)', ...settings('Common', 25) })}${properties(settings('Release', 5), "'$(Configuration)' == 'Release'")}  <Import Project="$(MSBuildThisFileDirectory)eng/Analyzers.props" />\n</Project>\n`,
    'eng/Analyzers.props': `<Project>\n${properties(settings('Analysis', 10))}${items(times(3, (index) => packageReference(`Package${index}`)))}</Project>\n`,
    'src/Directory.Build.props': `<Project>\n${parent}${properties({ ...settings('Pack', 15), ...config.properties })}${items([config.package.replace(/ Version=".*?"/, '')])}</Project>\n`,
    'test/Directory.Build.props': `<Project>\n${parent}${properties({ IsPackable: false })}${items([packageReference('Microsoft.NET.Test.Sdk')])}</Project>\n`,
    'Directory.Packages.props': `<Project>\n${properties({ ManagePackageVersionsCentrally: true })}${items([
      ...times(100, (index) => `<PackageVersion Include="Package${index}" Version="1.${index}.0" />`),
      config.package.replace('PackageReference', 'PackageVersion').replace(/ PrivateAssets=".*?"/, ''),
    ])}</Project>\n`,
  };
}

/**
 * A fresh clone that looks like a public .NET repository. At scale 1 it has 40 projects, 3,000 source files, 3,000 commits,
 * 200 tags and 100 branches. Its version was last raised and tagged 120 commits ago. With `ownPrefixes`, each library
 * has tags of its own.
 */
export function solutionRepository(scheme, { scale = 1, libraries = 20 * scale, ownPrefixes = false } = {}) {
  const [commits, sinceRelease, tagEvery] = [3000 * scale, 120, 14];
  const config = CONFIGS[scheme];
  const names = times(libraries, (index) => `Library${index}`);
  const path = (index) => `src/${names[index % libraries]}/Folder${Math.floor(index / libraries) % 10}/File${index}.cs`;
  const history = new HistoryBuilder();
  history.commit({
    files: {
      ...projectFiles(names, config, ownPrefixes),
      ...config.files(0),
      ...Object.fromEntries(times(commits, (index) => [path(index), source(index)])),
    },
  });

  let released = 0;
  while (history.commits.length < commits) {
    const number = history.commits.length + 1;
    const files = { [path((number * 7919) % commits)]: source(commits + number) };
    // Every eighth commit merges a pull request.
    if (number % 8 === 7 && number < commits) {
      const side = history.commit({ branch: 'side', parents: ['main'], files });
      history.commit({ merge: [side], files, message: `Merge pull request #${number} from team/topic` });
    } else if (number <= commits - sinceRelease && number >= (released + 1) * tagEvery) {
      history.commit({ files: { ...files, ...config.files(++released) } });
      history.tag(`${ownPrefixes ? `${names[released % libraries]}-` : 'v'}1.${released}.0`, 'main', {
        annotated: true,
      });
    } else history.commit({ files });
  }
  history.branches.delete('side');
  for (let branch = 1; branch <= 100 * scale; branch++)
    history.commit({
      branch: `feature/b${branch}`,
      parents: [8 * Math.ceil((branch * commits) / 8 / (100 * scale + 1))],
      files: { 'src/New.cs': source(branch) },
    });
  return clone(history.write());
}
