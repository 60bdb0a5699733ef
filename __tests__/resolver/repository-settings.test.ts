import { withResolver } from '../../src/resolver/resolver';
import { project, props } from '../support/dotnet';
import { committed } from '../support/layouts';
import { listIn, recordingHost, resolveIn, versioning } from '../support/run';

const repository = (settings, more = {}) =>
  committed({ 'Directory.Build.props': props(settings), 'Lib/Lib.csproj': project({ Version: '1.2.3' }), ...more });
const VERSION_JSON = { 'version.json': '{ "version": "4.5" }' };

describe('VersioningScheme', () => {
  test.each(['.', 'Lib', 'Lib/Lib.csproj'])('chooses the scheme of %s, ahead of a config file', async (path) => {
    const { version, warnings, explanation } = await resolveIn(
      repository({ VersioningScheme: 'Project' }, VERSION_JSON),
      {
        path,
      },
    );
    expect([version, warnings]).toEqual(['1.2.3', []]);
    expect(explanation.reasons[0].text).toBe('project, because VersioningScheme says so.');
  });

  test('counts where only the projects below the config file have it', async () => {
    const folder = committed({
      ...VERSION_JSON,
      'src/Directory.Build.props': props({ VersioningScheme: 'project', Version: '1.2.3' }),
      'src/A/A.csproj': project(),
      'src/B/B.csproj': project(),
    });
    expect((await resolveIn(folder)).version).toBe('1.2.3');
  });

  test.each([{}, { MinVerAutoIncrement: 'minor' }])(
    'of a history scheme replaces a plain version without a warning, beside %j',
    async (more) => {
      const files = { 'Directory.Build.props': props({ VersioningScheme: 'tags', ...more }) };
      const folder = committed({ ...files, 'A/A.csproj': project({ Version: '1.3.0' }) }, '3.0.0');
      expect(await resolveIn(folder)).toMatchObject({ version: '3.0.0', warnings: [] });
    },
  );

  test.each([{}, { MinVerAutoIncrement: 'minor' }])(
    'of a history scheme has as much say as a config file, beside %j',
    async (more) => {
      const files = { 'A/A.csproj': project({ VersioningScheme: 'tags', ...more }), 'B/B.csproj': project() };
      const folder = committed({ ...files, 'B/version.json': VERSION_JSON['version.json'] }, 'v3.0.0');
      await expect(resolveIn(folder)).rejects.toThrow('disagree');
    },
  );

  test('holds for one project alone', async () => {
    const folder = committed(
      {
        'A/A.csproj': project({ VersioningScheme: 'tags', Version: '1.0.0' }),
        'B/B.csproj': project({ Version: '2.0.0' }),
      },
      'v3.0.0',
    );
    expect((await listIn(folder)).map(({ version }) => version)).toEqual(['3.0.0', '2.0.0-local']);
  });

  test.each([
    [{ scheme: 'ref' }, '1.2.3-local'],
    [{ scheme: 'auto' }, '1.2.3-local'],
    [{ 'version-prefix': '2.0.0' }, '2.0.0-local'],
  ])('gives way to the option %j', async (options, version) => {
    expect((await resolveIn(repository({ VersioningScheme: 'project' }), options)).version).toBe(version);
  });

  test('is used by the release commands', () => {
    expect(versioning(repository({ VersioningScheme: 'project' }), ['tag', '--dry-run']).stdout).toBe('v1.2.3\n');
  });

  test('with a typo fails, and names the line', () => {
    const { status, stderr } = versioning(repository({ VersioningScheme: 'projects' }));
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: Directory.Build.props:3: 'VersioningScheme' cannot be 'projects'. Give one of/);
  });
});

describe('VersioningStrict', () => {
  const inDoubt = (VersioningStrict) => repository({ VersioningStrict, VersionSuffix: 'beta' });

  test('makes a doubt fail the command, unless the option says otherwise', () => {
    const folder = inDoubt(true);
    expect(versioning(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("because 'strict' is set") });
    expect(versioning(folder, ['--strict', 'false'])).toMatchObject({ status: 0, stdout: '1.2.3-local\n' });
    expect(versioning(inDoubt(false)).status).toBe(0);
  });

  test('with a typo is not taken for false', () => {
    expect(versioning(inDoubt('ture')).stderr).toContain("'VersioningStrict' cannot be 'ture'");
  });
});

test('VersioningFeed applies to the version, though git is started before it is read', async () => {
  const previousTag = async (settings) => {
    const files = { 'A/A.csproj': project({ Version: '1.2.3' }), 'B/B.csproj': project({ Version: '1.2.3' }) };
    const host = recordingHost(committed({ ...files, 'Directory.Build.props': props(settings) }, 'v1.0.0'));
    const thoroughness = { resolvesPath: true, usesFeed: true };
    return (await withResolver({}, host, thoroughness, (resolver) => resolver.resolve())).previousTag;
  };
  // A scheme that needs no history reads the tags only where there is a feed.
  expect([await previousTag({}), await previousTag({ VersioningFeed: 'ours' })]).toEqual(['', 'v1.0.0']);
});
