import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../../support/history';
import { projectRoot, scratch } from '../../support/scratch';
import { AWKWARD, prefixed, project, repositoryOf, text, THREE_PROJECTS } from '../repositories';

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
