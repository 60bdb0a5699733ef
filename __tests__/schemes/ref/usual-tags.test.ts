import { project } from '../../support/dotnet';
import { committed } from '../../support/layouts';
import { resolveIn } from '../../support/run';

const folder = committed({ 'A.csproj': project({ VersionPrefix: '1.2.3' }) }, 'v1.2.2');
const on = (tag, options = {}, where = folder) =>
  resolveIn(where, { ref: `refs/tags/${tag}`, counter: '7', ...options });

test.each([
  ['v1.2.3', '1.2.3'],
  ['1.2.3', '1.2.3'],
  ['v1.2.3-rc.1', '1.2.3-rc.1'],
])('%s releases %s, and keeps its spelling', async (tag, version) => {
  expect(await on(tag)).toMatchObject({ version, tag, release: true, previousTag: 'v1.2.2', warnings: [] });
});

test('with other numbers it is no release, and the warning offers both ways out', async () => {
  expect(await on('v2.0.0')).toMatchObject({
    version: '1.2.3-refs-tags-v2.0.0.b.7',
    release: false,
    warnings: [expect.stringMatching(/Raise the version to 2\.0\.0.*scheme: tags/)],
  });
});

test('a configured prefix, or Subatomix, shuts it out', async () => {
  const subatomix = committed({
    'A.csproj': project(
      { VersionPrefix: '1.2.3' },
      '<PackageReference Include="Subatomix.Build.Versioning.Semantic" />',
    ),
  });
  expect((await on('v1.2.3', { 'tag-prefix': 'release/' })).release).toBe(false);
  expect((await on('v1.2.3', {}, subatomix)).release).toBe(false);
});
