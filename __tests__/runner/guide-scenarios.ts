// Each guide, typed as it is written, with its workflow run at every push.
import assert from 'node:assert/strict';
import type { Repository } from './repository';

export const GUIDES = {
  async 'guide: a library'(repo: Repository) {
    const [first] = await repo.follow('library');
    assert.match(first, /Acme\.Widget\.0\.0\.0-alpha\.0\.nupkg/);
    assert.deepEqual(await repo.packages(), ['Acme.Widget 1.0.0', 'Acme.Widget 1.1.0']);
    assert.deepEqual(await repo.restore('Acme.Widget', '1.1.0'), ['Acme.Widget/1.1.0']);
  },

  async 'guide: an application'(repo: Repository) {
    await repo.follow('application');
    const tags = await repo.tags();
    assert.deepEqual([tags['v1.0.1-alpha'], tags['v1.0.3']], ['Set up versioning', 'Fix the basket']);
    assert.ok('Shop/1.0.2' in repo.recorded('artifacts/application-1.0.2/Shop/Shop.deps.json').libraries);
  },

  async 'guide: a monorepo'(repo: Repository) {
    await repo.follow('monorepo', 'Monorepo');
    const [first, second] = ['Set up versioning', 'Raise the versions'];
    const tags = { 'client-v1.4.0': first, 'core-v2.1.0': first, 'client-v1.4.1': second, 'core-v2.2.0': second };
    assert.deepEqual(await repo.tags(), tags);
    assert.deepEqual(await repo.restore('Acme.Client', '1.4.1'), ['Acme.Client/1.4.1', 'Acme.Core/2.2.0']);
  },

  async 'guide: moving over'(repo: Repository) {
    await repo.follow('moving-over', 'Nerdbank');
    assert.deepEqual(repo.recorded('releases/v1.2.2').files, ['Acme.Widget.1.2.2.nupkg']);
  },
};
