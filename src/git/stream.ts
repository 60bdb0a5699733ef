import type { ChildProcess } from 'node:child_process';
import type { Readable } from 'node:stream';
import { Failure } from '../errors/failure';
import { stopProgram } from '../host/programs';
import { gitFailure, notStarted } from './failures';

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
