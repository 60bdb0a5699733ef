import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { IGNORE, solution, succeeded } from '../support/dotnet';
import { ciCheckout } from '../support/history';
import { action } from '../support/run';
import { cleanEnv, projectRoot, scratch } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';
import { nupkg } from './feed-server';
import { historyOf, library, to } from './repositories';

const page = readFileSync(join(projectRoot, 'docs', 'recipes.md'), 'utf8');

/** Runs a recipe's last two steps for a push to main, with a folder in place of nuget.org. Gives what the folder then holds. */
async function pushed(name, origin, feed) {
  const [text] = new RegExp(`^name: ${name}\\r?\\n[^\`]*`, 'm').exec(page);
  const [step, push] = parse(text.replaceAll('nuget.org', 'folder')).jobs.publish.steps.slice(-2);
  const cwd = ciCheckout(origin);
  const env = { FEED: feed, UseSharedCompilation: 'false' };
  const { outputs } = succeeded(await action(cwd, step.with, env));
  expect(push.if).toContain("steps.version.outputs.publish == 'true'");
  if (outputs.publish === 'true') {
    const script = push.run.replace('${{ steps.version.outputs.projects }}', () => outputs.projects);
    succeeded(spawnSync('bash', ['-e', '-c', script], { cwd, env: cleanEnv({ ...env, API_KEY: 'key' }) }));
  }
  return readdirSync(feed);
}

const BASE = {
  ...IGNORE,
  'NuGet.config':
    '<configuration><packageSources><clear /><add key="folder" value="%FEED%" /></packageSources></configuration>',
};

// The recipes are written for ubuntu-latest.
const hasTools = process.platform !== 'win32' && spawnSync('jq', ['--version']).status === 0;

(hasTools ? describeWithDotnet : describe.skip)('the recipe', () => {
  test('for a plain version publishes it once it has risen', async () => {
    const history = historyOf({ ...BASE, ...library('Core'), 'All.slnx': solution('src/Core/Core.csproj') });
    history.commit({ files: library('Core', '', { Version: '1.0.1' }) });
    const origin = history.write();
    const feed = scratch(nupkg('Core', '1.0.0', history.ids[1]));
    expect(await pushed('Publish', origin, feed)).toEqual(['Core.1.0.0.nupkg', 'Core.1.0.1.nupkg']);
  });

  test('for a monorepo publishes just the new packages', async () => {
    const all = solution('src/Core/Core.csproj', 'src/App/App.csproj');
    const history = historyOf({ ...BASE, ...library('Core'), ...library('App', to('Core')), 'All.slnx': all });
    history.commit({ files: library('App', to('Core'), { Version: '1.1.0.0+build' }) });
    const origin = history.write();
    const published = nupkg('Core', '1.0.0', history.ids[1]);
    const feed = scratch(published);
    expect(await pushed('Publish new packages', origin, feed)).toEqual(['App.1.1.0.nupkg', 'Core.1.0.0.nupkg']);
    expect(readFileSync(join(feed, 'Core.1.0.0.nupkg'))).toEqual(Buffer.from(published['Core.1.0.0.nupkg']));
  });
});
