// .github/workflows/release.yml, on a copy of this project.
import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read } from '../support/manual';
import { projectRoot } from '../support/scratch';
import type { Repository } from './repository';

const COPIED =
  '.gitignore LICENSE README.md action.yml dist docs dotnet-tool msbuild schemas scripts src tsconfig.json';

/** package.json and the command's bundle with another version. Bundling anew would take most of a minute. */
function withVersion(version) {
  const bundle = readdirSync(join(projectRoot, 'dist/cli')).filter((name) => name.endsWith('.js'));
  const manifest = /("versioning-action",\s*"?version"?:\s*")[^"]+/;
  return Object.fromEntries(
    ['package.json', ...bundle.map((name) => `dist/cli/${name}`)].map((name) => [
      name,
      read(name).replace(manifest, (_, lead) => lead + version),
    ]),
  );
}

export const OWN_RELEASE = {
  async 'our own release'(repo: Repository) {
    for (const name of COPIED.split(' ')) cpSync(join(projectRoot, name), join(repo.folder, name), { recursive: true });
    [repo.secrets, repo.vars] = [{}, { NUGET_USER: 'acme', PUBLISH_TO_NPM: 'true' }];
    repo.useWorkflow(read('.github/workflows/release.yml'));
    // The real script installs from npm's registry, and runs this very test.
    const checks = `ln -s ${JSON.stringify(join(projectRoot, 'node_modules'))} node_modules\n`;
    await repo.commit('Start', { ...withVersion('1.0.0'), '.ci/run': checks });
    assert.match(await repo.pushTag('v1.0.0-rc.1', 'fails'), /Failure - Main Check the tag against package\.json/);
    assert.deepEqual([await repo.packages(), repo.listed('')], [[], []]);

    await repo.commit('Prepare the second candidate', withVersion('1.0.0-rc.2'));
    await repo.pushTag('v1.0.0-rc.2');
    assert.deepEqual(await repo.packages(), ['Versioning.Action 1.0.0-rc.2', 'Versioning.Action.Tool 1.0.0-rc.2']);
    assert.deepEqual(Object.keys(await repo.tags()).sort(), ['v1.0.0-rc.1', 'v1.0.0-rc.2']);
    const { draft, prerelease, latest, notes, files } = repo.recorded('releases/v1.0.0-rc.2');
    assert.deepEqual({ draft, prerelease, latest }, { draft: false, prerelease: true, latest: false });
    assert.match(notes, /Prepare the second candidate/);
    assert.deepEqual(files.map((name) => name.split('.').at(-1)).sort(), ['nupkg', 'nupkg', 'tgz', 'vsix', 'yml']);
    assert.deepEqual(repo.recorded('npm'), [
      'publish',
      './artifacts/versioning-action-1.0.0-rc.2.tgz',
      '--tag',
      'next',
    ]);
  },
};
