import { serveGit } from '../support/git-server';
import { git } from '../support/history';
import { CLI, start } from '../support/run';
import { cleanEnv, scratch } from '../support/scratch';
import { gitversion, minver, nbgv } from '../support/tools';
import { median } from './measure';
import { teamRepository } from './repositories';

const CI = { GITHUB_ACTIONS: 'true', GITHUB_REF: 'refs/heads/main', NO_PROXY: '127.0.0.1' };

/** The bytes that the server sends and the time, for a checkout and the steps after it. */
async function job(server, cloneFlags, steps) {
  const runs = [];
  while (runs.length < 3 && runs.reduce((sum, { ms }) => sum + ms, 0) < 15_000) {
    const [cwd, before, began] = [scratch(), server.bytes, performance.now()];
    for (const [program, ...args] of [['git', 'clone', '--quiet', ...cloneFlags, server.url, '.'], ...steps]) {
      const { status, stderr } = await start(program, args, { cwd, env: cleanEnv(CI) });
      if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
    }
    runs.push({ ms: performance.now() - began, bytes: server.bytes - before });
  }
  return { ms: median(runs.map(({ ms }) => ms)), bytes: runs[0].bytes };
}

/** A depth-1 checkout and this tool, beside a full clone and the peer, over HTTP on loopback. */
export async function fetchRows() {
  const origin = teamRepository({ commits: 20_000, versionSetAgo: 50 });
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  git(origin, 'repack', '-adf');
  const server = await serveGit(origin);
  const shallow = ['--depth=1', '--no-tags'];
  const rows = [];
  for (const [scheme, peerName, peer] of [
    ['height', 'nbgv', [...nbgv(), 'get-version']],
    ['tags', 'minver', [...minver(), '-t', 'v']],
    ['flow', 'GitVersion', [...gitversion(), '/nocache', '/nofetch']],
  ] as const) {
    const ours = await job(server, shallow, [[process.execPath, CLI, '--scheme', scheme]]);
    rows.push({ name: `${scheme}, beside ${peerName}`, ours, peer: await job(server, [], [peer]) });
  }
  rows.push({
    name: 'flow after a checkout with --filter=tree:0',
    ours: await job(server, [...shallow, '--filter=tree:0'], [[process.execPath, CLI, '--scheme', 'flow']]),
    peer: rows.at(-1).peer,
  });
  server.close();
  return rows;
}
