import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cleanEnv } from '../support/scratch';

/** GNU time. Without it there is no figure for memory. */
const TIME = process.platform === 'linux' && existsSync('/usr/bin/time') ? '/usr/bin/time' : undefined;

export function run([program, ...args], cwd, { env = {}, quiet = false } = {}) {
  const result = spawnSync(program, args, {
    cwd,
    // GitVersion 7 sends telemetry without this.
    env: cleanEnv({ DO_NOT_TRACK: '1', ...env }),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', quiet ? 'ignore' : 'pipe', 'pipe'],
  });
  if (result.status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${result.stderr}${result.stdout}`);
  return result;
}

/** The peak resident size, in MB, of the largest of the command's processes. */
export function peakMemory(command, cwd, env = {}) {
  return (
    TIME &&
    Math.round(
      Number(
        run([TIME, '-f', '%M', ...command], cwd, { env })
          .stderr.trim()
          .split('\n')
          .at(-1),
      ) / 1024,
    )
  );
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const ROUNDS = 21;
const BUDGET_MS = 8000;

/** The median milliseconds of each task. They take turns, so that a change in the machine's load meets them all. */
export function medians(tasks: Record<string, () => unknown>) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      if (times[name].reduce((sum, time) => sum + time, 0) > BUDGET_MS) continue;
      const start = performance.now();
      task();
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
