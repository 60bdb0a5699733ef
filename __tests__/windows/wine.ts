import { buildSync } from 'esbuild';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { scratch } from '../support/scratch';
import { installed } from '../support/tools';
import { windowsGit, windowsNode } from './downloads';
import type { System } from './system';

const START_LIMIT_MS = 240_000;

const has = (program) => spawnSync(program, ['--version']).status === 0;

/** Wine shows the whole disk as the drive Z. */
const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

function installWine() {
  if (has('wine')) return;
  if (!has('apt-get')) throw new Error('Wine is not installed, and there is no apt-get to install it with.');
  console.log('Installing Wine.');
  const [program, ...first] = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive'];
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', 'wine', 'wine64']])
    execFileSync(program, [...first, 'apt-get', '-qq', ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
}

function wineEnv(prefix) {
  return {
    PATH: process.env.PATH,
    HOME: process.env.HOME ?? prefix,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // No offer to download Mono or Gecko, no menu entries, and no debugger that waits after a crash.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=',
  };
}

function createPrefix(prefix) {
  console.log('Creating a Wine prefix.');
  const options = { env: wineEnv(prefix), stdio: 'ignore', timeout: START_LIMIT_MS } as const;
  // Wine 8 says that it is Windows 7, which Node refuses. Its first program also fills the prefix.
  execFileSync('wine', ['winecfg', '-v', 'win10'], options);
  execFileSync('wineserver', ['--wait'], options);
}

/** Sets Wine up if need be, and starts it. All but Wine itself is kept in .tools/. */
export async function startWine(): Promise<System> {
  installWine();
  const prefix = installed('wine-prefix', createPrefix);
  const node = { 20: windowsNode(20), 24: windowsNode(24) };
  const env = { ...wineEnv(prefix), WINEPATH: windowsPath(windowsGit()) };
  const agent = join(scratch(), 'agent.js');
  buildSync({ entryPoints: [join(__dirname, 'agent.ts')], outfile: agent, bundle: true, platform: 'node' });

  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const port = String((server.address() as AddressInfo).port);
  const wine = spawn('wine', [node[20], windowsPath(agent), port], { env, stdio: 'ignore' });
  const ended = once(wine, 'exit').then(([status]) => Promise.reject(new Error(`Wine ended with status ${status}.`)));
  const connected = once(server, 'connection', { signal: AbortSignal.timeout(START_LIMIT_MS) });
  const [socket] = await Promise.race([connected, ended]);
  server.close();

  const waiting = [];
  createInterface({ input: socket }).on('line', (line) => {
    const { id, outcome } = JSON.parse(line);
    waiting[id](outcome);
  });
  return {
    name: `Windows programs under ${execFileSync('wine', ['--version'], { env, stdio: 'pipe' }).toString().trim()}`,
    isWindows: true,
    node,
    path: windowsPath,
    execute(launch) {
      socket.write(`${JSON.stringify({ id: waiting.length, launch })}\n`);
      return Promise.race([new Promise<never>((resolve) => waiting.push(resolve)), ended]);
    },
    // Wine ends by itself a few seconds after its last program.
    stop: () => socket.end(),
  };
}
