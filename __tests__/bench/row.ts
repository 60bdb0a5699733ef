import { CLI } from '../support/run';
import { medians, peakMemory, run } from './measure';

export const versioning = (...args) => [process.execPath, CLI, ...args];

function versionIn({ stdout }) {
  if (!stdout.trimStart().startsWith('{')) return stdout.trim();
  const result = JSON.parse(stdout);
  const variables = result.variables ?? result;
  return variables.SemVer2 ?? variables.FullSemVer ?? result.version;
}

const sortedVersions = (result) =>
  versionIn(result)
    .split('\n')
    .map((line) => line.split(' ').at(-1))
    .sort()
    .join();

/**
 * Times one of our calls. `peers` are the calls that the old tool needs for the same answer, which is checked. `env` is
 * for our call alone, and `answerOf` reads its version where that is not what it prints.
 */
export function row(
  name,
  cwd,
  { ours, env = {}, answerOf = sortedVersions, walk = undefined, peers = [], peerName = undefined },
) {
  const answer = peers.length > 0 ? answerOf(run(ours, cwd, { env })) : undefined;
  const askPeer = () => {
    const theirs = peers
      .map((peer) => versionIn(run(peer, cwd)))
      .sort()
      .join();
    if (peers.length > 0 && theirs !== answer)
      throw new Error(`${name}: ${peerName} gives ${theirs}, and we give ${answer}`);
  };
  // The repositories are new, and the disk would still be busy with them.
  if (process.platform !== 'win32') run(['sync'], cwd);
  const times = medians({
    ours: () => run(ours, cwd, { env }),
    node: () => run([/node(\.exe)?$/.test(ours[0]) ? ours[0] : process.execPath, '-e', '0'], cwd),
    walk: () => walk && run(walk, cwd, { quiet: true, env: { GIT_FLUSH: '0' } }),
    peer: askPeer,
    launch: () => process.platform !== 'win32' && run(['true'], cwd),
  });
  // This script takes some milliseconds to start any program, and those are no part of the program's time.
  const net = (task, programs = 1) => times[task] - programs * times.launch;
  const peer =
    peers.length > 0 ? { name: peerName, ms: net('peer', peers.length), mb: peakMemory(peers[0], cwd) } : undefined;
  const floor = net('node') + (walk ? net('walk') : 0);
  const result = { name, ms: net('ours'), mb: peakMemory(ours, cwd, env), floor, peer };
  console.error(JSON.stringify(result));
  return result;
}
