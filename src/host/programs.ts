import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { win32 } from 'node:path';
import { type Env, variable } from './host';

/** Each running child, and whether it leads a process group of its own. */
const running = new Map<ChildProcess, boolean>();

/** Windows looks in the working folder before PATH, so a checkout that holds a `git.exe` would get it run. */
export function windowsProgram(
  name: string,
  env: Env,
  exists: (path: string) => boolean = existsSync,
): string | undefined {
  return (variable(env, 'PATH') ?? '')
    .split(';')
    .map((folder) => folder.replaceAll('"', ''))
    .filter((folder) => win32.isAbsolute(folder))
    .map((folder) => win32.join(folder, `${name}.exe`))
    .find((path) => exists(path));
}

/** The file that `startProgram` would run. */
export function programFile(name: string, env: Env): string | undefined {
  if (process.platform === 'win32') return windowsProgram(name, env);
  return (env.PATH ?? '')
    .split(':')
    .map((folder) => `${folder}/${name}`)
    .find((path) => existsSync(path));
}

/** Starts a program from PATH, never through a shell. One that is missing raises the child's `error` event. */
export function startProgram(
  name: string,
  args: readonly string[],
  options: SpawnOptions & { env: Env },
): ChildProcess {
  const windows = process.platform === 'win32';
  const program = windows ? (windowsProgram(name, options.env) ?? `NUL\\${name}.exe`) : name;
  const detached = !windows && options.detached === true;
  // Loading it takes a tenth of a run that starts no program.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { spawn } = require('node:child_process') as typeof import('node:child_process');
  const child = spawn(program, args, { ...options, detached, windowsHide: true });
  running.set(child, detached);
  const forget = (): boolean => running.delete(child);
  return child.once('exit', forget).once('error', forget);
}

export function stopProgram(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): void {
  if (!running.has(child) || child.pid === undefined) return;
  try {
    process.kill(running.get(child) ? -child.pid : child.pid, signal);
  } catch {
    // It ended by itself in the meantime.
  }
}

export function stopPrograms(signal?: NodeJS.Signals): void {
  for (const child of running.keys()) stopProgram(child, signal);
}

export interface Finished {
  /** Null when a signal ended it. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Feeds a child its input, and gathers its output until it ends. */
export function finished(child: ChildProcess, input = ''): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    child.stdout?.on('data', (chunk: Buffer) => out.push(chunk));
    child.stderr?.on('data', (chunk: Buffer) => err.push(chunk));
    // A child that ends early closes its input; its status tells the cause.
    child.stdin?.on('error', () => undefined).end(input);
    child.once('error', reject).once('close', (status, signal) => {
      resolve({ status, signal, stdout: Buffer.concat(out).toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}
