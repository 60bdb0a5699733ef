import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { follow } from '../support/manual';
import { cleanEnv, projectRoot, scratch, writeFiles } from '../support/scratch';
import type { Act } from './act';
import { type Gitea, HOST, SERVER, USER } from './gitea';
import { output } from './programs';

export const WORKFLOW = '.github/workflows/build.yml';

const NO_COMMIT = '0'.repeat(40);

export const project = (properties = '', references = [], sdk = 'Microsoft.NET.Sdk') => `<Project Sdk="${sdk}">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    ${properties}
  </PropertyGroup>
  <ItemGroup>${references.map((name) => `<ProjectReference Include="../${name}/${name}.csproj" />`).join('')}</ItemGroup>
</Project>
`;

export const solution = (...names) => ({
  'All.slnx': `<Solution>${names.map((name) => `<Project Path="src/${name}/${name}.csproj" />`).join('')}</Solution>`,
});

/** Two packages with versions of their own. Client depends on Core. */
export const monorepo = (more: (name: string) => string = () => '') => ({
  ...solution('Client', 'Core'),
  'src/Core/Core.csproj': project(`<Version>1.0.0</Version>${more('core')}`),
  'src/Client/Client.csproj': project(`<Version>2.0.0</Version>${more('client')}`, ['Core']),
});

/** A private repository on the server, a developer's clone of it, and its owner's feed. */
export class Repository {
  /** A guide puts a folder feed beside it. */
  readonly folder = mkdtempSync(join(scratch(), 'work-'));
  readonly store = scratch();
  readonly feed: string;
  secrets: Record<string, string>;
  vars = {};
  private commits = 0;
  private runs = 0;
  private last;

  private constructor(
    readonly owner: string,
    readonly gitea: Gitea,
    private readonly act: Act,
  ) {
    this.feed = `${SERVER}/api/packages/${owner}/nuget/index.json`;
    this.secrets = { NUGET_API_KEY: gitea.token };
  }

  static async create(owner, gitea, act) {
    await gitea.api('orgs', { username: owner });
    await gitea.api(`orgs/${owner}/repos`, { name: 'widget', private: true, default_branch: 'main' });
    const repository = new Repository(owner, gitea, act);
    await repository.git('init', '--initial-branch=main');
    await repository.git('remote', 'add', 'origin', `http://${USER}:${gitea.token}@${HOST}/${owner}/widget.git`);
    return repository;
  }

  git(...args) {
    const date = `${1_750_000_000 + 60 * this.commits} +0000`;
    const env = cleanEnv({ GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
    return output(['git', ...args], { cwd: this.folder, env });
  }

  /** Runs the command in the developer's clone. */
  versioning(...args) {
    const command = [process.execPath, join(projectRoot, 'dist/cli/index.js'), ...args];
    return output(command, { cwd: this.folder, env: this.act.freshEnv() });
  }

  async commit(message, files = {}) {
    writeFiles(this.folder, files);
    this.commits++;
    await this.git('add', '--all');
    await this.git('commit', '--allow-empty', '--message', message);
  }

  /** Installs a workflow, with the addresses of the feed and the image registry changed and nothing else. */
  useWorkflow(text, folder = this.folder) {
    const local = text
      .replace(/(feed:? '?)nuget\.org/g, `$1${this.feed}`)
      .replaceAll('ghcr.io', HOST)
      .replaceAll('acme/widget', `${this.owner}/widget`);
    writeFiles(folder, { [WORKFLOW]: local });
  }

  /**
   * Follows a guide in an empty folder, or in a copy of an example. As on GitHub, each ref that a command pushes starts the
   * workflow of its commit. Gives the workflow's logs.
   */
  async follow(guide, example = undefined) {
    const url = await this.git('remote', 'get-url', 'origin');
    rmSync(join(this.folder, '.git'), { recursive: true });
    if (example) cpSync(join(projectRoot, 'examples', example), this.folder, { recursive: true });
    const remoteRefs = async () => (await this.git('ls-remote', '--refs', url)).split('\n').filter(Boolean);
    const logs = [];
    let known = [];
    const after = async (command) => {
      if (!/^git push|--push/.test(command)) return;
      for (const line of (await remoteRefs()).filter((one) => !known.includes(one))) {
        const [sha, ref] = line.split('\t');
        const before = known.find((one) => one.endsWith(`\t${ref}`))?.split('\t')[0] ?? NO_COMMIT;
        const cwd = scratch();
        await this.git('clone', '--quiet', this.folder, cwd);
        await this.git('-C', cwd, 'switch', '--detach', sha);
        this.useWorkflow(readFileSync(join(cwd, WORKFLOW), 'utf8'), cwd);
        logs.push(await this.start('push', ref, { ref, before }, 'passes', cwd));
      }
      // A tag that the workflow has made starts no run.
      known = await remoteRefs();
    };
    const env = { ...this.act.freshEnv(), GIT_CONFIG_GLOBAL: cleanEnv().GIT_CONFIG_GLOBAL };
    await follow(`docs/guides/${guide}.md`, { cwd: this.folder, env, url, after });
    return logs;
  }

  /** Pushes the branch that is checked out, and runs the workflow. Gives the log. */
  async push(expected = 'passes') {
    const ref = await this.git('symbolic-ref', 'HEAD');
    const before = (await this.git('ls-remote', 'origin', ref)).split('\t')[0] || NO_COMMIT;
    await this.git('push', 'origin', ref);
    return this.start('push', ref, { ref, before }, expected);
  }

  async pushTag(name, expected = 'passes') {
    const ref = `refs/tags/${name}`;
    await this.git('tag', name);
    await this.git('push', 'origin', 'HEAD', ref);
    return this.start('push', ref, { ref, before: NO_COMMIT }, expected);
  }

  /** Runs the workflow on the merge of the current branch into main, as GitHub does for a pull request. */
  async pullRequest(expected = 'passes') {
    const ref = 'refs/pull/7/merge';
    const side = async (name) => ({ ref: name, sha: await this.git('rev-parse', name) });
    const [base, head] = [await side('main'), await side(await this.git('branch', '--show-current'))];
    await this.git('switch', '--detach', 'main');
    await this.git('merge', '--no-ff', '--message', `Merge ${head.sha} into ${base.sha}`, head.ref);
    // Gitea makes no merge ref, and lets nobody push one.
    const bare = join(this.gitea.folder, 'repositories', this.owner, 'widget.git');
    await this.git('-C', bare, 'fetch', this.folder, `+HEAD:${ref}`, `+${head.ref}:refs/heads/${head.ref}`);
    const payload = { action: 'synchronize', number: 7, pull_request: { number: 7, base, head } };
    const log = await this.start('pull_request', ref, payload, expected);
    await this.git('switch', head.ref);
    return log;
  }

  /** Squashes the current branch into main, and runs the workflow. */
  async merge(title) {
    const branch = await this.git('branch', '--show-current');
    await this.git('switch', 'main');
    await this.git('merge', '--squash', branch);
    await this.commit(`${title} (#7)`);
    return this.push();
  }

  private async start(event, ref, details, expected, cwd = this.folder) {
    const sha = await this.git('-C', cwd, 'rev-parse', 'HEAD');
    const name = `${this.owner}/widget`;
    const payload = { ...details, after: sha, repository: { full_name: name, default_branch: 'main' } };
    const env = { GITHUB_REPOSITORY: name, GITHUB_REF: ref, SHA_REF: sha, GITHUB_RUN_NUMBER: ++this.runs };
    this.last = { cwd, event, payload, env: { ...env, GITHUB_RUN_ATTEMPT: 0 } };
    return this.rerun(expected);
  }

  /** Makes another attempt at the last run. act may lose the last lines of a step that fails, but not its outputs. */
  async rerun(expected = 'passes') {
    const { store, secrets, vars } = this;
    this.last.env.GITHUB_RUN_ATTEMPT++;
    const { status, log } = await this.act.run({ ...this.last, file: WORKFLOW, store, secrets, vars });
    assert.equal(
      status === 0 ? 'passes' : 'fails',
      expected,
      `Expected that the run ${expected}:\n${log.slice(-6000)}`,
    );
    return log;
  }

  /** What the owner's feed or image registry holds, as `ID VERSION`. */
  async packages(type = 'nuget') {
    const all = await this.gitea.api(`packages/${this.owner}?type=${type}`);
    return all.map(({ name, version }) => `${name} ${version}`).sort();
  }

  /** The server's tags, each with the subject of its commit. */
  async tags() {
    const all = await this.gitea.api(`repos/${this.owner}/widget/tags`);
    return Object.fromEntries(all.map(({ name, message }) => [name, message.trim()]));
  }

  /** The names in a folder that the stand-ins keep, such as `artifacts/NAME`. */
  listed(path) {
    return existsSync(join(this.store, path)) ? readdirSync(join(this.store, path)).sort() : [];
  }

  /** A record that a stand-in keeps, such as `releases/TAG`. */
  recorded(path) {
    return JSON.parse(readFileSync(join(this.store, path), 'utf8'));
  }

  /** Restores a package on a fresh machine. Gives it and its dependencies, as `ID/VERSION`. */
  async restore(id, version) {
    const source = `<add key="feed" value="${this.feed}" allowInsecureConnections="true" />`;
    const reference = `<ItemGroup><PackageReference Include="${id}" Version="[${version}]" />`;
    const cwd = scratch({
      'NuGet.config': `<configuration><packageSources><clear />${source}</packageSources></configuration>`,
      'Consumer.csproj': project().replace('<ItemGroup>', reference),
    });
    await output(['dotnet', 'restore', '-warnaserror'], { cwd, env: this.act.freshEnv() });
    return Object.keys(JSON.parse(readFileSync(join(cwd, 'obj/project.assets.json'), 'utf8')).libraries).sort();
  }
}
