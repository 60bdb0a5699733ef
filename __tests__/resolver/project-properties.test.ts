import { project, props, solution } from '../support/dotnet';
import { HistoryBuilder } from '../support/history';
import { committed } from '../support/layouts';
import { resolveIn } from '../support/run';

test('GitVersionBaseDirectory gives a project the version of that folder', async () => {
  const history = new HistoryBuilder();
  history.commit({
    files: {
      'version.json': '{"version":"1.0"}',
      'Eng/version.json': '{"version":"7.0"}',
      'A/A.csproj': project({ GitVersionBaseDirectory: '$(MSBuildThisFileDirectory)..\\Eng\\' }),
      'B/B.csproj': project(),
    },
  });
  const folder = history.write();
  const versions = [];
  for (const path of ['A/A.csproj', 'B/B.csproj'])
    versions.push((await resolveIn(folder, { path })).variables.SimpleVersion);
  expect(versions).toEqual(['7.0.1', '1.0.1']);
});

describe('a folder or solution goes by the properties that all of its projects share', () => {
  const OWN = project({ PublicRelease: true, GitVersionBaseDirectory: '../Eng' });
  const history = new HistoryBuilder();
  history.commit({
    files: {
      'version.json': '{"version":"1.0"}',
      'Eng/version.json': '{"version":"7.0"}',
      'Alike.slnx': solution('A/A.csproj', 'B/B.csproj'),
      'Mixed.slnx': solution('A/A.csproj', 'C/C.csproj'),
      'A/A.csproj': OWN,
      'B/B.csproj': OWN,
      'C/C.csproj': project(),
      'template/Broken.csproj': '<Project',
    },
  });
  const folder = history.write();

  test.each([
    ['A', /^7\.0\.1$/],
    ['Alike.slnx', /^7\.0\.1$/],
    ['Mixed.slnx', /^1\.0\.1-g/],
    ['template', /^1\.0\.1-g/],
  ])('%s', async (path, expected) => {
    const { version } = await resolveIn(folder, { path });
    expect(version).toMatch(expected);
  });
});

test.each([
  ['a plain path', '$(MSBuildThisFileDirectory)eng\\Release.props'],
  ['a path that only an evaluation can follow', '$(Eng)Release.props'],
])('PublicRelease counts in a file that is imported by %s', async (_, path) => {
  const folder = committed({
    'version.json': '{"version":"1.0"}',
    'src/Directory.Build.props': props({ Eng: '$(MSBuildThisFileDirectory)eng/' }, `<Import Project="${path}" />`),
    'src/eng/Release.props': props({ PublicRelease: true }),
    'src/A/A.csproj': project(),
    'src/B/B.csproj': project(),
  });
  expect(await resolveIn(folder)).toMatchObject({ version: '1.0.1', warnings: [] });
});
