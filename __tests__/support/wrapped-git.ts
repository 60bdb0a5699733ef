import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './scratch';

/** A PATH whose git first runs `prelude`, a line of shell, and then the real one. Not for Windows. */
export function wrappedGit(prelude) {
  const real = execFileSync('which', ['git']).toString().trim();
  const folder = scratch({ git: `#!/bin/sh\n${prelude}\nexec '${real}' "$@"\n` });
  chmodSync(join(folder, 'git'), 0o755);
  return { PATH: `${folder}:${process.env.PATH}` };
}

/** Records the arguments of each git call. */
export function countingGit() {
  const log = join(scratch({ log: '' }), 'log');
  return {
    env: wrappedGit(`echo "$*" >> '${log}'`),
    calls: () => readFileSync(log, 'utf8').split('\n').filter(Boolean),
  };
}
