import { BuildResolvers, withBuildResolvers } from '../../src/dotnet/plan/resolvers';
import { project } from '../support/dotnet';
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
