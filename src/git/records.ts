import type { GitStream } from './command';

/** Cuts git's output, wherever the pipe has broken it, into pieces that hold whole records, each ended by NUL. */
export class RecordReader {
  private unfinished: Buffer[] = [];

  constructor(
    readonly stream: GitStream,
    private readonly take: (records: Buffer) => void,
  ) {}

  /** Hands over what git has written since the last call; false at the end. */
  async more(): Promise<boolean> {
    const chunk = await this.stream.read();
    if (chunk === undefined) return false;
    const [first, last] = [chunk.indexOf(0) + 1, chunk.lastIndexOf(0) + 1];
    if (first > 0) this.take(Buffer.concat([...this.unfinished.splice(0), chunk.subarray(0, first)]));
    if (last > first) this.take(chunk.subarray(first, last));
    this.unfinished.push(chunk.subarray(last));
    return true;
  }

  async all(): Promise<void> {
    while (await this.more());
  }
}
