import { PEERS, project, props } from '../support/dotnet';
import { committed } from '../support/layouts';
import { listIn, resolveIn } from '../support/run';

const VERSION_JSON = { 'version.json': '{"version":"1.2"}' };
const FLOW = { 'GitVersion.yml': 'workflow: GitHubFlow/v1' };

describe.each([
  [
    "a config file beside another tool's package",
    { ...VERSION_JSON, 'A/A.csproj': project(), 'B/B.csproj': project({}, PEERS.minver) },
    'height',
    /version\.json.*MinVer is referenced/,
    { scheme: 'height' },
  ],
  ['two config files', { ...VERSION_JSON, ...FLOW }, 'height', /version\.json.*GitVersion\.yml/, { scheme: 'flow' }],
  [
    'two packages',
    { 'A.csproj': project({}, PEERS.minver + PEERS.gitversion) },
    'flow',
    /GitVersion\.MsBuild.*MinVer/,
    { scheme: 'tags' },
  ],
  [
    "another tool's version.json",
    { 'version.json': '{"version":"1.2.3","name":"app"}' },
    'height',
    /no key 'name'/,
    { scheme: 'tags' },
  ],
  [
    'a config file that no package uses',
    { ...FLOW, 'A/A.csproj': project({ Version: '3.9.1' }) },
    'flow',
    /GitVersion\.yml.*Version is '3\.9\.1'/,
    { scheme: 'project' },
  ],
  [
    "MinVer's settings beside a plain version",
    { 'A.csproj': project({ VersionPrefix: '2.0.0', MinVerTagPrefix: 'v' }) },
    'ref',
    /VersionPrefix is set.*MinVerTagPrefix is set/,
    { scheme: 'tags' },
  ],
  [
    'Version beside other numbers in VersionPrefix',
    { 'Directory.Build.props': props({ VersionPrefix: '1.0.0' }), 'A/A.csproj': project({ Version: '3.1.0' }) },
    'ref',
    /VersionPrefix is 1\.0\.0.*Version is '3\.1\.0'/,
    { scheme: 'project' },
  ],
  [
    'a VersionSuffix that ref replaces',
    { 'A.csproj': project({ VersionPrefix: '1.2.3', VersionSuffix: 'preview' }) },
    'ref',
    /VersionSuffix to 'preview'.*1\.2\.3-local/,
    { scheme: 'ref' },
  ],
  [
    'a package under the project scheme',
    { 'A.csproj': project({ Version: '2.0.0' }, PEERS.minver) },
    'project',
    /MinVer is referenced/,
    { scheme: 'tags' },
  ],
])('%s', (_, files, scheme, sides, settled) => {
  const folder = committed(files);
  const options = scheme === 'project' ? { scheme } : {};

  test('keeps the choice, and warns with both sides', async () =>
    expect(await resolveIn(folder, options)).toMatchObject({ scheme, warnings: [expect.stringMatching(sides)] }));

  test('fails under strict', () => expect(resolveIn(folder, { ...options, strict: 'true' })).rejects.toThrow(sides));

  test("is settled by 'scheme'", async () =>
    expect((await resolveIn(folder, { ...settled, strict: 'true' })).warnings).toEqual([]));
});

test.each([
  ['a placeholder version', { ...FLOW, 'A.csproj': project({ Version: '0.0.0' }) }],
  ['a project that was stamped', { ...VERSION_JSON, 'A.csproj': project({ Version: '1.2.1-gabc' }) }],
  ['a Version made of VersionPrefix', { 'A.csproj': project({ VersionPrefix: '1.2', Version: '$(VersionPrefix).0' }) }],
  ['a package that is switched off', { ...VERSION_JSON, 'A.csproj': project({ MinVerSkip: true }, PEERS.minver) }],
])('%s is no conflict', async (_, files) => expect((await resolveIn(committed(files))).warnings).toEqual([]));

test('where the chosen scheme fails, the message offers the other', async () => {
  const folder = committed({ 'GitVersion.yml': 'workflow: Nonsense', 'A/A.csproj': project({ Version: '3.9.1' }) });
  await expect(resolveIn(folder)).rejects.toThrow(/Nonsense[^]*Set 'scheme' to ref or project/);
});

test.each(['', '0.1'])("a list leaves out another tool's version.json with the version '%s'", async (version) => {
  const foreign = JSON.stringify({ $schema: 'https://example.com/module#', version, pathFilters: ['./main.json'] });
  const folder = committed({ ...VERSION_JSON, 'A/A.csproj': project(), 'A/samples/version.json': foreign });
  expect((await listIn(folder)).map(({ path }) => path)).toEqual(['.', 'A']);
});
