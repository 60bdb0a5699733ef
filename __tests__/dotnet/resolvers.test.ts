import { BuildResolvers, withBuildResolvers } from '../../src/resolver/build-resolvers';
import { project, solution } from '../support/dotnet';
import { HistoryBuilder } from '../support/history';
import { recordingHost } from '../support/run';

test('in a build, GitVersionBaseDirectory gives a project the version of that folder', async () => {
  const history = new HistoryBuilder();
  history.commit({
    files: {
      'version.json': '{"version":"1.0"}',
      'Eng/version.json': '{"version":"7.0"}',
      'A/A.csproj': project({ GitVersionBaseDirectory: '$(MSBuildThisFileDirectory)..\\Eng\\' }),
      'B/B.csproj': project(),
    },
  });
  const versions = await withBuildResolvers(
    new BuildResolvers({}, recordingHost(history.write())),
    async (resolvers) => [
      (await resolvers.resolve('A/A.csproj', { globals: {} })).variables.SimpleVersion,
      (await resolvers.resolve('B/B.csproj', { globals: {} })).variables.SimpleVersion,
    ],
  );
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
    const { version } = await withBuildResolvers(new BuildResolvers({}, recordingHost(folder)), (resolvers) =>
      resolvers.resolve(path, { globals: {} }),
    );
    expect(version).toMatch(expected);
  });
});
