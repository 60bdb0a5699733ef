import { copyFileSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join, win32 } from 'node:path';
import { readRunnerFile } from '../support/run';
import { projectRoot, scratch } from '../support/scratch';
import type { System } from './system';

const bundle = (entry) => join(projectRoot, 'dist', entry, 'index.js');

/** Only cmd knows a folder's 8.3 name. Without /u, it would print the name in a code page. */
const PRINT_SHORT_NAME = `
  const args = ['/d', '/u', '/c', 'for %I in (.) do @echo %~sI'];
  const printed = require('child_process').execFileSync('cmd', args, { windowsVerbatimArguments: true });
  process.stdout.write(printed.toString('utf16le'));`;

/** Starts the bundles on a system as its users do. A run that ends with an unexpected status fails its scenario. */
export class Bundles {
  runs = 0;
  readonly path: System['path'];
  private dotnetFolder: string;

  constructor(readonly system: System) {
    this.path = system.path;
  }

  /** `cwd` is a path of this machine, or with `spelled`, the system's own. */
  async node(major, cwd, args, { env = {}, status = 0, spelled = false } = {}) {
    this.runs++;
    const outcome = await this.system.execute({
      program: this.path(this.system.node[major]),
      args,
      cwd: spelled ? cwd : this.path(cwd),
      env: {
        GIT_CONFIG_NOSYSTEM: '1',
        GIT_CONFIG_GLOBAL: this.path(join(projectRoot, '__tests__', 'support', 'gitconfig')),
        ...env,
      },
    });
    if (outcome.status === status) return outcome;
    throw new Error(
      `${args.join(' ')} ended with ${outcome.status}, not ${status}:\n${outcome.stdout}${outcome.stderr}`,
    );
  }

  get cli() {
    return this.path(bundle('cli'));
  }

  /** Gives what the command prints. */
  async command(cwd, args, options = {}) {
    return (await this.node(20, cwd, [this.cli, ...args], options)).stdout.trimEnd();
  }

  async json(cwd, args, options = {}) {
    return JSON.parse(await this.command(cwd, [...args, '--format', 'json'], options));
  }

  async action(cwd, inputs = {}, { env = {}, status = 0 } = {}) {
    const temp = scratch({ output: '', env: '', path: '', summary: '', event: '{}' });
    const file = (name) => this.path(join(temp, name));
    const runner = {
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      GITHUB_EVENT_NAME: 'push',
      GITHUB_REF: 'refs/heads/main',
      GITHUB_RUN_NUMBER: '45',
      GITHUB_WORKSPACE: this.path(cwd),
      GITHUB_EVENT_PATH: file('event'),
      GITHUB_OUTPUT: file('output'),
      GITHUB_ENV: file('env'),
      GITHUB_PATH: file('path'),
      GITHUB_STEP_SUMMARY: file('summary'),
      RUNNER_TEMP: this.path(temp),
      ...Object.fromEntries(Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, `${value}`])),
    };
    await this.node(24, cwd, [this.path(bundle('action'))], { env: { ...runner, ...env }, status });
    return {
      outputs: readRunnerFile(join(temp, 'output')),
      exported: readRunnerFile(join(temp, 'env')),
      path: readFileSync(join(temp, 'path'), 'utf8').trim(),
      summary: readFileSync(join(temp, 'summary'), 'utf8'),
    };
  }

  async azureTask(cwd, env = {}) {
    return (await this.node(20, cwd, [this.path(bundle('azure-task'))], { env })).stdout;
  }

  /**
   * A PATH on which `dotnet` is Node, so that `dotnet pack` runs the file pack.js. No package holds the SDK for Windows,
   * and what is tested is what dotnet is given.
   */
  dotnetPath() {
    if (!this.dotnetFolder) {
      this.dotnetFolder = scratch();
      const program = join(this.dotnetFolder, this.system.isWindows ? 'dotnet.exe' : 'dotnet');
      copyFileSync(this.system.node[20], program);
    }
    return { PATH: this.path(this.dotnetFolder) };
  }

  /** Other names of a clone's folder, as the system spells them. Linux has only the link, so that stands for all three. */
  async aliasesOf(folder) {
    const link = join(scratch(), basename(folder));
    symlinkSync(folder, link, 'junction');
    const linked = this.path(link);
    if (!this.system.isWindows) return { linked, short: linked, otherCase: linked };
    // Wine's cmd leaves the last name of a path long, so it is asked about a folder inside.
    const short = win32.dirname((await this.node(20, join(folder, '.git'), ['-e', PRINT_SHORT_NAME])).stdout.trim());
    return { linked, short, otherCase: this.path(folder).toLowerCase() };
  }
}
