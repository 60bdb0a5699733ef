import { spawn } from 'node:child_process';

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
}

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

const TIME_LIMIT_MS = 120_000;
const SYSTEM_VARIABLE = /^(PATH|PATHEXT|HOME|USERPROFILE|(LOCAL)?APPDATA|SYSTEM(ROOT|DRIVE)|WINDIR|COMSPEC|TE?MP)$/i;

/** Runs a program on pipes, as a CI runner does. A PATH in `env` goes before the system's. */
export function execute({ program, args, cwd, env: { PATH, ...given } }: Launch): Promise<Outcome> {
  const [pathName, delimiter] = process.platform === 'win32' ? ['Path', ';'] : ['PATH', ':'];
  const system = Object.entries(process.env).filter(([name]) => SYSTEM_VARIABLE.test(name) && !/^PATH$/i.test(name));
  const path = [PATH, process.env.PATH].filter(Boolean).join(delimiter);
  const env = { ...Object.fromEntries(system), [pathName]: path, ...given };
  return new Promise((resolve) => {
    const child = spawn(program, args, { cwd, env, timeout: TIME_LIMIT_MS });
    const output = { stdout: '', stderr: '' };
    child.stdin.on('error', () => undefined).end();
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    child.on('error', (error) => resolve({ status: null, stdout: '', stderr: error.message }));
    child.on('close', (status) => resolve({ status, ...output }));
  });
}
