// Command lines that scripts use, run through a stand-in and the real tool, each in its own copy of one repository.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitWords } from '../../src/options/words';
import { clone, EPOCH, git, HistoryBuilder } from '../support/history';
import { CLI } from '../support/run';
import { scratch } from '../support/scratch';
import { gitversion, gitversion5, gitversion7, minver, nbgv } from '../support/tools';
import { runPeer } from './comparison';

const PROJECT = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <FileVersion>0.0.0.1</FileVersion>
    <MinVerTagPrefix>lib-</MinVerTagPrefix>
    <PublicRelease>true</PublicRelease>
  </PropertyGroup>
</Project>
`;
const ASSEMBLY_INFO = ['Version', 'FileVersion', 'InformationalVersion']
  .map((name) => `[assembly: Assembly${name}("0.0.0.0")]\n`)
  .join('');

function repository() {
  const history = new HistoryBuilder();
  const files = {
    'version.json': '{\n  "version": "1.2-beta"\n}\n',
    'Lib/Lib.csproj': PROJECT,
    'Old/AssemblyInfo.cs': `using System.Reflection;\n${ASSEMBLY_INFO}`,
    'other.yml': 'next-version: 4.0.0\n',
  };
  history.commit({ files });
  history.tag('1.0.0').tag('v1.1.0').grow(2).branch('develop').grow(1, { branch: 'develop' });
  const folder = clone(history.write());
  git(folder, 'branch', 'develop', 'origin/develop');
  git(folder, 'config', 'user.name', 'Test');
  git(folder, 'config', 'user.email', 'test@example.com');
  return folder;
}

const SERVICES = {
  azure: { TF_BUILD: 'True', SYSTEM_TEAMPROJECTID: 'x', BUILD_SOURCEBRANCH: 'refs/heads/main', BUILD_BUILDNUMBER: '7' },
  get named() {
    return { ...this.azure, BUILD_BUILDNUMBER: 'App_$(GITVERSION_FullSemVer)_$(GitVersion.Major)' };
  },
  github: { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/heads/main', GITHUB_ENV: 'github.env' },
  teamcity: { TEAMCITY_VERSION: '2026.1', BUILD_VCS_NUMBER: 'x', Git_Branch: 'refs/heads/main' },
  gitlab: { GITLAB_CI: 'true', CI_COMMIT_REF_NAME: 'main', CI_COMMIT_BRANCH: 'main' },
  prefix: { MINVERTAGPREFIX: 'v', MinVerBuildMetadata: 'b.7' },
  public: { PublicRelease: 'true' },
};

/** A line may start with `@name`, for the variables of that name above. `&&` joins calls. The first few are the quick ones. */
const GITVERSION_5 = [
  '',
  '@named /output buildserver',
  '/showvariable semver',
  '-output json -showvariable FullSemVer -nofetch',
  '/config other.yml /showvariable MajorMinorPatch',
  '/output file /outputfile out.json',
  '/overrideconfig tag-prefix=x /showvariable FullSemVer',
  '/updateassemblyinfo /showvariable Major',
  '/showvariable Major /updateprojectfiles',
  '/updateassemblyinfo false /showvariable Major',
  '/showvariable Nothing',
  '@azure /output buildserver',
  '@github /output buildserver',
  '@teamcity /output buildserver',
  '@gitlab /output buildserver',
];
export const COMMAND_LINES = {
  nbgv: [
    'get-version -f json',
    '@azure cloud -a -c -d A=1',
    'prepare-release rc --versionIncrement major -f json',
    'tag && tag',
    'get-version -v Nothing',
    'get-version',
    'get-version 1.0.0 --variable=semver2 --public-release',
    'get-version -p Lib -v PublicRelease',
    '@public get-version -v NuGetPackageVersion',
    'get-version --metadata a --metadata b -v AssemblyInformationalVersion',
    'get-version -v GitCommitDate',
    'get-version -f xml',
    'get-version nowhere',
    'cloud',
    'cloud -s Nothing',
    'cloud -s VisualStudioTeamServices -v 9.9 -ac',
    '@azure cloud -d A',
    '@azure cloud -d A=1 B=2 --skip-cloud-build-number',
    '@github cloud --all-vars',
    '@teamcity cloud -c',
    'set-version 2.0-rc',
    'set-version 2.0 && prepare-release',
    'set-version nothing',
    'tag --what-if',
    'tag 1.2.2',
    'tag HEAD~1',
    'tag 9.9.9',
    'get-commits 1.2.2',
    'get-commits 1.2.3 -q',
    'get-commits 9.9.9',
    'prepare-release',
    'prepare-release --what-if',
    'prepare-release --nextVersion 3.0 --commit-message-pattern "Now {0}"',
    'prepare-release --nextVersion 3.0 --versionIncrement major',
  ],
  minver: [
    '',
    '-t v -a minor -p preview.0 -b build.1',
    '@prefix Lib',
    '-a nothing',
    'Lib -v e',
    '--minimum-major-minor 3.0',
    '-i',
    '--tag-prefix=v --ignore-height',
    '-d preview',
    'nowhere',
  ],
  gitversion5: GITVERSION_5,
  gitversion6: [
    ...GITVERSION_5,
    '/output dotenv',
    '/output file',
    '/format {Major}.{Minor:00}-{ShortSha}',
    '/b develop /nocache /showvariable FullSemVer',
    '/c HEAD~1 /nocache /showvariable Major',
  ],
  gitversion7: [
    '--no-cache',
    '@named --output buildserver',
    '--show-variable SemVer --no-fetch',
    '-o dotenv',
    '-f {Major}.{Minor}',
    '--output file --output-file out.json',
    '--branch develop -v FullSemVer',
    '--update-project-files -v Major',
  ],
};

const TOOLS = {
  nbgv: [nbgv, ['nbgv']],
  minver: [minver, ['minver']],
  gitversion5: [gitversion5, ['--config-version', '5', 'gitversion']],
  gitversion6: [gitversion, ['gitversion']],
  gitversion7: [gitversion7, ['gitversion']],
};

const PEER_ENV = { DOTNET_ROLL_FORWARD: 'Major', DO_NOT_TRACK: '1' };
const DATES = { GIT_AUTHOR_DATE: `${EPOCH} +0000`, GIT_COMMITTER_DATE: `${EPOCH} +0000` };

/** What a script or a CI service can see of a call. GitVersion mixes its log into a build server's commands. */
function outcome(program, line, origin) {
  const folder = scratch();
  cpSync(origin, folder, { recursive: true });
  const [, service, calls] = /^(?:@(\w+) )?(.*)$/.exec(line);
  const env = { ...PEER_ENV, ...DATES, ...SERVICES[service] };
  const results = calls.split(' && ').map((call) => runPeer(program, splitWords(call), folder, env));
  const printed = results.map(({ status, stdout }) => {
    // GitVersion 5 and 6 abort on a wrong call.
    if (status !== 0) return `status ${status ?? 1}`;
    const text = stdout.replaceAll('\r', '');
    if (calls.includes('buildserver')) return text.match(/^##.*/gm)?.join('\n') ?? '';
    // The ids of new commits depend on the clock.
    return calls.startsWith('prepare-release') ? text.replace(/\b[\da-f]{40}\b/g, 'ID') : text;
  });
  const changed = git(folder, 'status', '--porcelain', '--untracked-files=all').split('\n').filter(Boolean);
  const files = changed.map((entry) => {
    const text = readFileSync(join(folder, entry.replace(/^\s*\S+\s+/, '')), 'utf8');
    // nbgv adds `$schema` to a version.json that it saves, and GitVersion lays a project out anew.
    return `${entry}: ${text.replace(/.*"\$schema".*|\s/g, '')}`;
  });
  const refs = service ? '' : git(folder, 'for-each-ref', '--format=%(refname) %(subject)', 'refs/heads', 'refs/tags');
  return [...printed, ...files, refs].join('\n').split('\n');
}

/** Gives a text for each command line on which the stand-in and the tool differ. */
export function compareCommandLines(tool, lines = COMMAND_LINES[tool]) {
  const [peer, args] = TOOLS[tool];
  const origin = repository();
  // GitVersion 7 gives its variables in another order for each output.
  const normal = (texts) => (tool === 'gitversion7' ? texts.join().split(',').sort() : texts);
  return lines.flatMap((line) => {
    const [expected, actual] = [peer(), [process.execPath, CLI, ...args]].map((program) =>
      normal(outcome(program, line, origin)),
    );
    const at = [...expected, ''].findIndex((text, index) => text !== (actual[index] ?? ''));
    return at < 0 ? [] : [`${tool} ${line}: expected ${expected[at]}, got ${actual[at]}`];
  });
}

if (require.main === module) {
  for (const tool of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(COMMAND_LINES)) {
    const differences = compareCommandLines(tool);
    for (const difference of differences) console.log(difference);
    console.log(`${tool}: ${COMMAND_LINES[tool].length} command lines, ${differences.length} differences`);
    if (differences.length > 0) process.exitCode = 1;
  }
}
