import type { ChildProcess, StdioOptions } from 'node:child_process';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { codeOf, Failure, messageOf } from '../errors/failure';
import type { Env } from '../host/host';
import { type Finished, finished, startProgram, stopProgram } from '../host/programs';

/** These would point git at another repository, change what it prints, or trace a token into the log. */
const DROPPED =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|NAMESPACE|PREFIX|\w+_PATHSPECS|DIFF_OPTS|EXTERNAL_DIFF|TRACE\w*|CURL_VERBOSE)$/i;

const READ_ONLY = {
  LC_ALL: 'C',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
  // Objects that a partial clone lacks are fetched in batches, never one by one behind our back.
  GIT_NO_LAZY_FETCH: '1',
  // Left alone, git makes a system call for every commit that it prints to a pipe.
  GIT_FLUSH: '0',
};

/** Undoes what a user's config can do to `git log`. */
export const PLAIN_LOG = [
  ...['--no-color', '--no-decorate', '--no-abbrev-commit', '--no-notes', '--no-show-signature'],
  ...['--no-follow', '--no-use-mailmap', '-O/dev/null'],
];

const DAMAGED = "The clone is damaged: clone it again, or run 'git fsck'.";

export interface GitCall {
  /** The empty text opens a pipe for later input. Without it there is none, which makes the start quicker. */
  readonly input?: string;
  readonly env?: Env;
  /** In a process group of its own, with no terminal to prompt on. */
  readonly detached?: boolean;
}

/** Hides the credentials in any URL that git prints. */
export function withoutCredentials(text: string): string {
  return text.replace(/(\w:\/\/)[^\s/]*@/g, '$1');
}

function advice(stderr: string): string {
  if (stderr.includes('dubious ownership')) return "If you trust its owner, add the folder to git's 'safe.directory'.";
  if (/unknown option|usage: git/.test(stderr)) return 'Install git 2.31 or later.';
  if (/corrupt|bad object|bad tree|unable to (read|unpack)|could not read|failed to traverse|inflate/i.test(stderr)) {
    return DAMAGED;
  }
  return '';
}

/** Runs git in one work tree. */
export class Git {
  readonly env: Env;
  private readonly config: string[];

  /** `trusted` lets these calls, and no others, use a work tree that another user owns. */
  constructor(
    readonly root: string,
    env: Env,
    readonly trusted = false,
  ) {
    const kept = Object.entries(env).filter(([name]) => !DROPPED.test(name));
    this.env = { ...Object.fromEntries(kept), ...READ_ONLY, GIT_CEILING_DIRECTORIES: dirname(root) };
    const safe = process.platform === 'win32' ? root.replaceAll('\\', '/') : root;
    this.config = trusted ? ['-c', `safe.directory=${safe}`] : [];
  }

  /** Variables that add config for one call, after any that the environment gives already. */
  configEnv(settings: readonly (readonly [key: string, value: string])[]): Env {
    const first = Number(this.env.GIT_CONFIG_COUNT) || 0;
    const pairs = settings.flatMap(([key, value], index): [string, string][] => [
      [`GIT_CONFIG_KEY_${first + index}`, key],
      [`GIT_CONFIG_VALUE_${first + index}`, value],
    ]);
    return { ...Object.fromEntries(pairs), GIT_CONFIG_COUNT: String(first + settings.length) };
  }

  start(args: readonly string[], { input, env, detached }: GitCall = {}): ChildProcess {
    const stdio: StdioOptions = [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'];
    return startProgram('git', [...this.config, ...args], {
      cwd: this.root,
      env: { ...this.env, ...env },
      detached,
      stdio,
    });
  }

  /** Gives the outcome, whatever the status. */
  async attempt(args: readonly string[], call: GitCall = {}): Promise<Finished> {
    return finished(this.start(args, call), call.input).catch((error: unknown) => {
      throw notStarted(error);
    });
  }

  /** Gives the output. `benign` is a status that means "nothing found". */
  async run(args: readonly string[], call: GitCall & { benign?: number } = {}): Promise<string> {
    const outcome = await this.attempt(args, call);
    if (outcome.status === 0 || (outcome.status === call.benign && outcome.stderr === '')) return outcome.stdout;
    throw gitFailure(args, outcome);
  }

  stream(args: readonly string[], call?: GitCall): GitStream {
    return new GitStream(args, this.start(args, call));
  }
}

export function notStarted(error: unknown): Failure {
  const cause = codeOf(error) === 'ENOENT' ? 'it is not on PATH' : messageOf(error);
  return new Failure(`Cannot run git: ${cause}. Install git 2.31 or later, or give a saved result in 'from'.`);
}

export function notListed(what: string): Failure {
  return new Failure(`git did not list ${what}. Run again when no other git command is running.`);
}

export function unreadable(what: string): Failure {
  return new Failure(`git cannot read ${what}. ${DAMAGED}`);
}

export function gitFailure(args: readonly string[], { status, signal, stderr }: Omit<Finished, 'stdout'>): Failure {
  const verb = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-c') ?? '';
  if (signal) return new Failure(`git ${verb} was ended by ${signal}. Check the machine's memory, and run again.`);
  const said = withoutCredentials(stderr.trim().split('\n').slice(0, 3).join(' ')) || `status ${String(status)}`;
  return new Failure(`git ${verb} failed: ${said}\n${advice(stderr)}`.trim());
}

/** git is made to wait once this much of its output does. */
const MAX_HELD = 256 * 1024;

/** A long-lived git process. It runs only a little ahead of its reader, so a walk that stops early costs little. */
export class GitStream {
  private readonly output: Readable;
  private readonly held: Buffer[] = [];
  private heldBytes = 0;
  private wanted = 1;
  private wake?: () => void;
  private readonly ended: Promise<Failure | undefined>;

  constructor(
    args: readonly string[],
    private readonly child: ChildProcess,
  ) {
    if (!child.stdout) throw notStarted('too many files are open');
    const wake = (): void => this.wake?.();
    this.output = child.stdout
      .on('data', (chunk: Buffer) => this.hold(chunk))
      .on('error', wake)
      .on('close', wake);
    let stderr = '';
    child.stderr?.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
    child.stdin?.on('error', () => undefined);
    this.ended = new Promise((resolve) => {
      child.once('error', (error) => resolve(notStarted(error)));
      child.once('close', (status, signal) =>
        resolve(status === 0 ? undefined : gitFailure(args, { status, signal, stderr })),
      );
    });
  }

  private hold(chunk: Buffer): void {
    this.held.push(chunk);
    this.heldBytes += chunk.length;
    if (this.heldBytes >= this.wanted) this.wake?.();
    if (this.heldBytes >= MAX_HELD) this.output.pause();
  }

  write(text: string): void {
    this.child.stdin?.write(text);
  }

  end(text: string): void {
    this.child.stdin?.end(text);
  }

  /**
   * The next output, of at least `wanted` bytes unless it is the last; undefined at a clean end. Output that a failure cut
   * short is never taken for the whole.
   */
  async read(wanted = 1): Promise<Buffer | undefined> {
    const { output, held } = this;
    this.wanted = Math.min(wanted, MAX_HELD);
    if (output.isPaused()) output.resume();
    if (this.heldBytes < this.wanted && !output.destroyed) await new Promise<void>((resolve) => (this.wake = resolve));
    this.heldBytes = 0;
    if (held.length > 0) return Buffer.concat(held.splice(0));
    const failure = await this.ended;
    if (failure) throw failure;
    if (!output.readableEnded) throw new Failure("git's output could not be read to its end. Run again.");
    return undefined;
  }

  /** The next output of a process that answers requests, and so must not end. */
  async answer(): Promise<Buffer> {
    const chunk = await this.read();
    if (chunk === undefined) throw new Failure('git ended before it had answered. Run again.');
    return chunk;
  }

  stop(): void {
    stopProgram(this.child);
    for (const pipe of this.child.stdio) pipe?.destroy();
    this.child.unref();
  }
}
