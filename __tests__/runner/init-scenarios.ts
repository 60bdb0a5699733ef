// From `versioning init` to a release, with no file edited but the feed's address.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { monorepo, project, type Repository, solution, WORKFLOW } from './repository';

async function setUp(repo: Repository, files, ...args) {
  await repo.commit('Start', files);
  await repo.versioning('init', ...args);
  repo.useWorkflow(readFileSync(join(repo.folder, WORKFLOW), 'utf8'));
  await repo.commit('Set up');
}

export const INIT = {
  async 'init: a monorepo'(repo: Repository) {
    await setUp(repo, monorepo());
    await repo.push();
    await repo.git('switch', '--create', 'retry');
    await repo.commit('Retry', { 'src/Client/Retry.cs': 'class Retry {}' });
    assert.match(await repo.pullRequest('fails'), /\|.*Client.*\|.*2\.0\.1/);
    await repo.versioning('bump', '--scheme', 'project', '--feed', repo.feed);
    await repo.commit('Raise the version');
    await repo.merge('Retry');
    const tags = { 'client-v2.0.0': 'Set up', 'client-v2.0.1': 'Retry (#7)', 'core-v1.0.0': 'Set up' };
    assert.deepEqual(await repo.tags(), tags);
    assert.deepEqual(await repo.restore('Client', '2.0.1'), ['Client/2.0.1', 'Core/1.0.0']);
  },

  async 'init: a library'(repo: Repository) {
    await setUp(repo, { 'Widget.csproj': project() });
    await repo.push();
    await repo.rerun();
    assert.deepEqual(await repo.tags(), { 'v1.0.1-alpha': 'Set up' });
    assert.deepEqual(await repo.restore('Widget', '1.0.1-alpha'), ['Widget/1.0.1-alpha']);
  },

  async 'init: publishing when the version rises'(repo: Repository) {
    await setUp(repo, { 'Widget.csproj': project('<Version>1.0.0</Version>') }, '--scheme', 'project');
    await repo.push();
    await repo.git('switch', '--create', 'fix');
    await repo.commit('Fix the parser', { 'Parser.cs': 'class Parser {}' });
    assert.match(await repo.pullRequest('fails'), /feed-state=conflict/);
    assert.deepEqual([await repo.packages(), await repo.tags()], [['Widget 1.0.0'], { 'v1.0.0': 'Set up' }]);
  },

  async 'init: an application'(repo: Repository) {
    await setUp(repo, {
      ...solution('Web', 'Domain'),
      'src/Domain/Domain.csproj': project(),
      'src/Web/Web.csproj': project('', ['Domain'], 'Microsoft.NET.Sdk.Web'),
      'src/Web/Program.cs': 'return 0;',
    });
    await repo.push();
    assert.deepEqual([await repo.tags(), await repo.packages()], [{ 'v1.0.1-alpha': 'Set up' }, []]);
    const { libraries } = repo.recorded(`artifacts/${repo.listed('artifacts')[0]}/Web/Web.deps.json`);
    assert.ok('Web/1.0.1-alpha' in libraries, Object.keys(libraries).join());
  },
};
