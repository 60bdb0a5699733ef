// The workflows of the README and docs/guides/recipes.md, as they are written.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { read } from '../support/manual';
import { HOST } from './gitea';
import { monorepo, project, type Repository } from './repository';

const WIDGET = { 'Widget.csproj': project() };
const workflowIn = (text) => /^```yaml\n([^]*?)^```/m.exec(text)?.[1];

/** An image with no layers in Gitea's registry, in place of Microsoft's base image. */
async function baseImage({ gitea, owner }: Repository) {
  const config = JSON.stringify({
    ...{ architecture: process.arch === 'x64' ? 'amd64' : process.arch, os: 'linux' },
    ...{ config: {}, rootfs: { type: 'layers', diff_ids: [] }, history: [] },
  });
  const digest = `sha256:${createHash('sha256').update(config).digest('hex')}`;
  const mediaType = 'application/vnd.docker.distribution.manifest.v2+json';
  const described = { mediaType: 'application/vnd.docker.container.image.v1+json', size: config.length, digest };
  const manifest = JSON.stringify({ schemaVersion: 2, mediaType, config: described, layers: [] });
  await gitea.request('POST', `/v2/${owner}/base/blobs/uploads?digest=${digest}`, config, 'application/octet-stream');
  await gitea.request('PUT', `/v2/${owner}/base/manifests/1`, manifest, mediaType);
  return `${HOST}/${owner}/base:1`;
}

/** By the heading of the recipe. A second scenario for it adds a colon and a few words. */
const SCENARIOS: Record<string, (repo: Repository) => Promise<void>> = {
  async 'A GitHub release for each package'(repo) {
    await repo.commit(
      'Start',
      monorepo((name) => `<VersioningScheme>project</VersioningScheme><VersionTagPrefix>${name}-v</VersionTagPrefix>`),
    );
    await repo.push();
    await repo.git('switch', '--create', 'streams');
    await repo.commit('feat: Read streams', { 'src/Core/Reader.cs': 'public class Reader {}' });
    assert.match(await repo.pullRequest('fails'), /\|.*Core.*\|.*1\.1\.0/);
    await repo.versioning('bump', '--feed', repo.feed);
    await repo.commit('Raise the versions');
    await repo.pullRequest();
    assert.deepEqual(await repo.packages(), ['Client 2.0.0', 'Core 1.0.0']);
    await repo.merge('feat: Read streams');
    const merged = 'feat: Read streams (#7)';
    const tags = { 'client-v2.0.0': 'Start', 'client-v2.0.1': merged, 'core-v1.0.0': 'Start', 'core-v1.1.0': merged };
    assert.deepEqual(await repo.tags(), tags);
    assert.deepEqual(repo.listed('releases'), Object.keys(tags));
    assert.match(repo.recorded('releases/core-v1.1.0').notes, /Read streams/);
    assert.doesNotMatch(repo.recorded('releases/core-v1.1.0').notes, /Start/);
    assert.deepEqual(await repo.restore('Client', '2.0.1'), ['Client/2.0.1', 'Core/1.1.0']);
  },

  async 'Trusted publishing'(repo) {
    [repo.secrets, repo.vars] = [{}, { NUGET_USER: 'acme' }];
    await repo.commit('Start', WIDGET);
    await repo.pushTag('v1.0.0-rc.1');
    assert.deepEqual(await repo.packages(), ['Widget 1.0.0-rc.1']);
  },

  async 'A GitHub release'(repo) {
    await repo.commit('Start', WIDGET);
    await repo.git('tag', 'v1.0.0');
    await repo.git('push', 'origin', 'v1.0.0');
    await repo.commit('Add streaming', { 'Reader.cs': 'class Reader {}' });
    await repo.pushTag('v2.0.0-rc.1');
    await repo.pushTag('v2.0.0');
    assert.match(await repo.rerun(), /Widget 2\.0\.0: unchanged/);
    assert.deepEqual(await repo.packages(), ['Widget 2.0.0', 'Widget 2.0.0-rc.1']);
    const [candidate, stable] = ['v2.0.0-rc.1', 'v2.0.0'].map((tag) => repo.recorded(`releases/${tag}`));
    assert.deepEqual(
      [candidate, stable].map(({ draft, prerelease, latest, files }) => ({ draft, prerelease, latest, files })),
      [
        { draft: false, prerelease: true, latest: false, files: ['Widget.2.0.0-rc.1.nupkg'] },
        { draft: false, prerelease: false, latest: true, files: ['Widget.2.0.0.nupkg'] },
      ],
    );
    assert.match(stable.notes, /Add streaming/);
  },

  async 'A GitHub release: of a fix to an older line'(repo) {
    const config = JSON.stringify({ version: '1.2', publicReleaseRefSpec: ['^refs/heads/v\\d+\\.\\d+$'] });
    await repo.commit('Start', { ...WIDGET, 'version.json': config });
    await repo.git('tag', 'v1.2.1');
    await repo.commit('Start 1.3', { 'version.json': config.replace('1.2', '1.3') });
    await repo.git('tag', 'v1.3.1');
    await repo.git('push', 'origin', 'main', '--tags');
    await repo.git('switch', '--create', 'v1.2', 'v1.2.1');
    await repo.commit('Fix the parser', { 'Parser.cs': 'class Parser {}' });
    await repo.push();
    const { latest, notes } = repo.recorded('releases/v1.2.2');
    assert.deepEqual([latest, (await repo.tags())['v1.2.2']], [false, 'Fix the parser']);
    assert.match(notes, /Fix the parser/);
    assert.deepEqual(await repo.packages(), ['Widget 1.2.2']);
  },

  async 'A container image'(repo) {
    const properties = `<OutputType>Exe</OutputType><ContainerBaseImage>${await baseImage(repo)}</ContainerBaseImage>`;
    const images = async () => (await repo.packages('container')).filter((name) => name.startsWith('widget'));
    await repo.commit('Start', { 'Widget.csproj': project(properties), 'Program.cs': 'return 0;' });
    await repo.pushTag('v1.0.0-rc.1');
    assert.deepEqual(await images(), ['widget 1.0.0-rc.1']);
    await repo.pushTag('v1.0.0');
    assert.deepEqual(await images(), ['widget 1.0.0', 'widget 1.0.0-rc.1', 'widget latest']);
  },

  async 'An image from a Dockerfile'(repo) {
    await repo.commit('Start', WIDGET);
    await repo.pushTag('v1.0.0');
    const { push, tags, args } = repo.recorded('image');
    assert.deepEqual([push, tags.match(/(?<=widget:).*/g)], ['true', ['1.0.0', 'latest']]);
    assert.match(args, /-p:Version=1\.0\.0\b/);
  },

  async 'A job for each changed project: all of them at first'(repo) {
    await repo.commit('Start', monorepo());
    const log = await repo.push();
    for (const name of ['Core.1.0.0-main.b.1.nupkg', 'Client.2.0.0-main.b.1.nupkg']) assert.ok(log.includes(name), log);
  },

  async 'A job for each changed project'(repo) {
    await repo.commit('Start', monorepo());
    await repo.git('push', 'origin', 'main');
    await repo.git('switch', '--create', 'retry');
    await repo.commit('Retry', { 'src/Client/Retry.cs': 'class Retry {}' });
    const builds = (log) => log.match(/Client -> |Core -> /g)?.sort() ?? [];
    // Core is built once, as Client's reference, and has no job of its own.
    assert.deepEqual(builds(await repo.pullRequest()), ['Client -> ', 'Core -> ']);
    await repo.git('switch', 'main');
    await repo.commit('Say what it is', { 'README.md': 'Widgets' });
    assert.deepEqual(builds(await repo.push()), []);
  },
};

const recipes = read('docs/guides/recipes.md')
  .split(/^## /m)
  .filter(workflowIn)
  .map((section) => [section.split('\n', 1)[0], workflowIn(section)]);

function scenariosOf([heading, workflow]: string[]) {
  const names = Object.keys(SCENARIOS).filter((name) => name.split(':')[0] === heading);
  assert.ok(names.length > 0, `The recipe '${heading}' has no scenario. Add one to recipe-scenarios.ts.`);
  return names.map((name) => [
    `recipe: ${name}`,
    (repo: Repository) => {
      repo.useWorkflow(workflow);
      return SCENARIOS[name](repo);
    },
  ]);
}

export const RECIPES = {
  ...Object.fromEntries(recipes.flatMap(scenariosOf)),

  async 'README: the first workflow'(repo: Repository) {
    repo.useWorkflow(workflowIn(read('README.md')));
    await repo.commit('Start', { 'Widget.csproj': project('<VersionPrefix>1.2.3</VersionPrefix>') });
    assert.match(await repo.push(), /Widget\.1\.2\.3-main\.b\.1\.nupkg/);
    assert.deepEqual(repo.listed('releases'), []);
    assert.match(await repo.pushTag('v1.2.3-rc.1'), /Widget\.1\.2\.3-rc\.1\.nupkg/);
    assert.equal(repo.recorded('releases/v1.2.3-rc.1').prerelease, true);
  },
};
