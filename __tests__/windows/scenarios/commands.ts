import { strToU8, zipSync } from 'fflate';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { git } from '../../support/history';
import { projectRoot, scratch, writeFiles } from '../../support/scratch';
import { AWKWARD, checkOut, historyOf, prefixed, project, repositoryOf, text, THREE_PROJECTS } from '../repositories';

const HEIGHT = { 'version.json': '{\n  "version": "1.2-beta"\n}\n' };

export const COMMANDS = {
  'report, to GitLab and TeamCity': async (bundles) => {
    const cwd = repositoryOf({ 'App/App.csproj': prefixed('1.2.3') });
    const env = {
      GITLAB_CI: 'true',
      CI_COMMIT_BRANCH: 'größe',
      CI_PIPELINE_IID: '7',
      CI_PROJECT_DIR: bundles.path(cwd),
    };
    const printed = await bundles.command(join(cwd, 'App'), ['report', '--reporters', 'gitlab teamcity'], { env });
    return {
      teamcity: /^##teamcity\[buildNumber .*$/m.exec(printed)[0],
      gitlab: /^VERSIONING_VERSION=[^\n]*\n/m.exec(text(cwd, 'versioning.env'))[0],
    };
  },

  explain: async (bundles) => {
    const cwd = repositoryOf({ 'src/Bibliothèque/VERSION.json': HEIGHT['version.json'] });
    const { version, explanation } = await bundles.json(cwd, ['explain', '--path', 'src\\bibliothèque']);
    return { version, config: explanation.reasons.find(({ file }) => file).file };
  },

  'list, by the command and by the Action': async (bundles) => {
    const cwd = repositoryOf(THREE_PROJECTS);
    const { outputs } = await bundles.action(cwd, { list: true });
    const lines = (list) => list.map(({ path, version }) => `${path} ${version}`);
    return { command: lines(await bundles.json(cwd, ['list'])), action: lines(JSON.parse(outputs.projects)) };
  },

  'list --changed-since': async (bundles) => {
    const items = (item) => `  <ItemGroup>\n    ${item}\n  </ItemGroup>\n`;
    const history = historyOf({
      'Directory.Build.props':
        '<Project><PropertyGroup><VersionPrefix>1.0.0</VersionPrefix></PropertyGroup></Project>\n',
      'src/Cœur/Core.csproj': project('', items('<Compile Include="..\\..\\SHARED\\**\\*.cs" />')),
      'src/App/App.csproj': project('', items('<ProjectReference Include="..\\cœur\\core.csproj" />')),
      'src/Edited/Edited.csproj': project(),
      'src/Untouched/Untouched.csproj': project(),
    });
    const cwd = checkOut(history.grow(1, { file: 'shared/クラス.cs' }).write());
    writeFiles(cwd, { 'src/Edited/New.cs': '' });
    return (await bundles.json(cwd, ['list', '--changed-since', 'HEAD~1'])).map(({ path }) => path);
  },

  'check, against a folder': async (bundles) => {
    const history = historyOf({ 'App/App.csproj': prefixed('1.2.3') }).grow(1, { file: 'App/Changed.cs' });
    const cwd = checkOut(history.write());
    const nuspec = `<package><metadata><id>App</id><version>1.2.3</version><repository commit="${history.ids[1]}" /></metadata></package>`;
    writeFiles(cwd, { 'out/feed/App.1.2.3.nupkg': zipSync({ 'App.nuspec': strToU8(nuspec) }) });
    const options = ['--feed', 'OUT\\feed', '--scheme', 'project'];
    await bundles.command(cwd, ['check', ...options], { status: 1 });
    return bundles.command(cwd, ['--get', 'feed-state', ...options]);
  },

  'upgrade-config': async (bundles) => {
    const cwd = repositoryOf({ 'build/GitVersion.yml': 'next-version: 2.0.0\n' });
    const args = ['upgrade-config', '--config', 'BUILD\\gitversion.yml', '--config-version', '6'];
    return parse(await bundles.command(cwd, args)).calculation['next-version'];
  },

  init: async (bundles) => {
    const cwd = repositoryOf({ 'src/App/App.csproj': project() });
    await bundles.command(cwd, ['init', '--service', 'github', '--scheme', 'height']);
    const written = git(cwd, 'ls-files', '--others').split('\n');
    return { written, backslashes: written.filter((name) => text(cwd, name).includes('src\\')) };
  },

  'set-version keeps CRLF': async (bundles) => {
    const cwd = repositoryOf({ 'src/App/App.csproj': prefixed('1.2.3') });
    await bundles.command(cwd, ['set-version', 'minor', '--path', '.\\src\\App\\']);
    return text(cwd, 'src/App/App.csproj');
  },

  'prepare-release': async (bundles) => {
    const cwd = repositoryOf(HEIGHT);
    await bundles.command(cwd, ['prepare-release']);
    const branches = git(cwd, 'branch', '--format=%(refname:short)').split('\n');
    const configs = branches.map((branch) => [branch, git(cwd, 'show', `${branch}:version.json`)]);
    return { ...Object.fromEntries(configs), checkedOut: text(cwd, 'version.json'), changes: git(cwd, 'diff', 'HEAD') };
  },

  commits: async (bundles) => bundles.command(repositoryOf(HEIGHT), ['commits', '1.2.2', '--quiet']),

  'generate-tasks': async (bundles) => {
    const description = text(projectRoot, 'examples/CheckedRelease/BuildTasks/Tasks.xml');
    const cwd = repositoryOf({ 'build/Tasks.xml': description });
    const args = ['generate-tasks', 'build\\tasks.xml', '--out', 'build\\Généré'];
    await bundles.command(cwd, args);
    await bundles.command(cwd, [...args, '--check']);
    return readdirSync(join(cwd, 'build', 'Généré'));
  },

  'the Azure task': async (bundles) => {
    const cwd = repositoryOf({ [`${AWKWARD}/App.csproj`]: prefixed('1.2.3') });
    const printed = await bundles.azureTask(cwd, {
      TF_BUILD: 'True',
      AGENT_VERSION: '4.266.2',
      AGENT_TEMPDIRECTORY: bundles.path(scratch()),
      BUILD_BUILDID: '45',
      BUILD_SOURCEBRANCH: 'refs/heads/main',
      BUILD_SOURCESDIRECTORY: bundles.path(cwd),
      INPUT_PATH: `.\\${AWKWARD}`,
    });
    return /^##vso\[build\.updatebuildnumber\].*/m.exec(printed)[0];
  },
};
