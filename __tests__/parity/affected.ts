// npx tsx __tests__/parity/affected.ts [repositories] [first seed]
// npx tsx __tests__/parity/affected.ts FOLDER COMMIT...
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { generatedMonorepo } from '../feed/generated';
import { succeeded } from '../support/dotnet';
import { clone, git } from '../support/history';
import { versioning } from '../support/run';
import { cleanEnv, scratch } from '../support/scratch';
import { dotnetAffected } from '../support/tools';

/** The status with which the tool says that nothing is affected. */
const NOTHING = 166;

const times = { peer: [], ours: [] };
const tally = { agreed: 0, 'missed by the tool': 0, 'refused by the tool': 0, differences: 0 };

function timed(side, run) {
  const start = performance.now();
  const result = run();
  times[side].push(performance.now() - start);
  return result;
}

function peerAnswer(folder, from, to) {
  const out = scratch();
  const args = ['--from', from, '--to', to, '--format', 'text', '--output-dir', out];
  const { status } = timed('peer', () => spawnSync(dotnetAffected()[0], args, { cwd: folder, env: cleanEnv() }));
  if (status !== 0) return status === NOTHING ? [] : undefined;
  const files = readFileSync(join(out, 'affected.txt'), 'utf8').split(/\r?\n/).filter(Boolean);
  return [...new Set(files.map((file) => relative(folder, dirname(file)).replaceAll('\\', '/')))].sort();
}

function ourAnswer(folder, from, to) {
  // With a scheme given, projects that have no version are listed too.
  const args = [
    'list',
    '--changed-since',
    from,
    '--commit',
    to,
    '--scheme=ref',
    '--version-prefix=1.0.0',
    '--format=json',
  ];
  const listed = JSON.parse(succeeded(timed('ours', () => versioning(folder, args))).stdout);
  return [...new Set(listed.map(({ path }) => path.replace(/\/[^/]*\.\w\wproj$/, '')))].sort();
}

/** `known` is the right answer, where the repository was generated. */
function compare(label, folder, commit, known = undefined) {
  git(folder, 'checkout', '--quiet', '--force', commit);
  // The tool starts only with the SDK that global.json names, and compares the two commits without it.
  if (!known) rmSync(join(folder, 'global.json'), { force: true });
  const [from, to] = git(folder, 'rev-parse', 'HEAD~1', 'HEAD').split('\n');
  const [peer, ours] = [peerAnswer(folder, from, to), ourAnswer(folder, from, to)];
  const isRight = String(ours) === String(known ?? peer ?? ours);
  // The tool does not see that a file has gone. Any other disagreement is a difference.
  const deletes = git(folder, 'diff', '--no-renames', '--diff-filter=D', '--name-only', from, to) !== '';
  const missed = deletes && peer?.every((path) => ours.includes(path)) ? 'missed by the tool' : 'differences';
  const outcome = !isRight
    ? 'differences'
    : !peer
      ? 'refused by the tool'
      : String(peer) === String(ours)
        ? 'agreed'
        : missed;
  tally[outcome]++;
  if (outcome !== 'agreed') console.log(`${label}: ${outcome}\n  ours: ${ours}\n  tool: ${peer}`);
}

const [first = '5', ...rest] = process.argv.slice(2);
if (existsSync(first)) {
  const folder = clone(first);
  for (const commit of rest) compare(commit, folder, git(first, 'rev-parse', commit));
} else {
  for (let index = 0; index < Number(first); index++) {
    const seed = Number(rest[0] ?? 1) + index;
    const { folder, steps } = generatedMonorepo(seed);
    for (const { change, commit, expected } of steps) compare(`seed ${seed}, ${change}`, folder, commit, expected);
  }
}
const [peer, ours] = [times.peer, times.ours].map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
console.log(
  tally,
  `\nMedians: the tool ${Math.round(peer)} ms, versioning ${Math.round(ours)} ms: ${(peer / ours).toFixed(1)} times`,
);
if (tally.differences > 0 || tally.agreed === 0) process.exitCode = 1;
