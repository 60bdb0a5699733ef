import { join } from 'node:path';
import { serveGit } from '../../support/git-server';
import { git } from '../../support/history';
import { scratch } from '../../support/scratch';
import { checkOut, historyOf, prefixed, repositoryOf } from '../repositories';

const TOKEN = 'token-0123456789';
const HEADER = `Basic ${btoa(`x-access-token:${TOKEN}`)}`;

/** Gives `use` a shallow clone of a repository that is served on loopback. */
async function withServer(history, intercept, use) {
  const origin = history.write();
  git(origin, 'config', 'http.receivepack', 'true');
  const server = await serveGit(origin, intercept);
  try {
    const cwd = checkOut(origin, '--depth=1', '--no-tags');
    git(cwd, 'remote', 'add', 'origin', server.url);
    return await use({ cwd, server, origin });
  } finally {
    server.close();
  }
}

const tagged = () => historyOf({ 'read me.txt': '' }).tag('v1.4.0', 1);
const wantsToken = ({ authorization }) => (String(authorization) === HEADER ? undefined : 401);

export const REMOTES = {
  'a fetch with a token': (bundles) =>
    withServer(tagged(), wantsToken, async ({ cwd, server }) => {
      const { outputs } = await bundles.action(cwd, { token: TOKEN }, { env: { GITHUB_SERVER_URL: server.origin } });
      return { version: outputs.version, tokenOnDisk: git(cwd, 'config', '--local', '--list').includes('extraheader') };
    }),

  'fetch-timeout ends a fetch that hangs': (bundles) =>
    withServer(
      tagged(),
      () => 'hang',
      async ({ cwd }) => {
        const started = Date.now();
        const printed = await bundles.command(cwd, ['--fetch', 'always', '--fetch-timeout', '10'], { status: 1 });
        // git gives up by itself on a server that is silent for a minute.
        return { printed, waitedForGit: Date.now() - started > 60_000 };
      },
    ),

  'tag --push': (bundles) =>
    withServer(historyOf({ 'App.csproj': prefixed('1.2.3') }), undefined, async ({ cwd, origin }) => ({
      printed: await bundles.command(cwd, ['tag', '1.2.3', '--push']),
      pushed: git(origin, 'tag', '--points-at', 'main'),
    })),

  // Wine has no file owners. A git that cannot read its own config stands in on Windows for one that distrusts the owner.
  'a clone that git refuses has no version, however short its history': (bundles) => {
    const env = bundles.system.isWindows
      ? { GIT_CONFIG_GLOBAL: bundles.path(join(scratch({ gitconfig: '[broken' }), 'gitconfig')) }
      : { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
    return bundles.command(repositoryOf({ 'version.json': '{ "version": "1.0" }' }), [], { env, status: 1 });
  },
};
