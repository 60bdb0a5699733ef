import type { GitStream } from '../stream';

/**
 * git writes 4 KB at a time, and each read has a fixed cost. So a longer walk waits for larger batches, up to this
 * size.
 */
const LARGEST_BATCH = 48 * 1024;

/** git may be thousands of commits ahead of a walk that needs ten. So a piece is this long, or as long as all before it. */
const FIRST_PIECE = 4 * 1024;

/** Regroups git's output, which a pipe splits anywhere, into pieces of whole records. The byte `end` ends a record. */
export class RecordReader {
  private unfinished: Buffer[] = [];
  private unread: Buffer = Buffer.alloc(0);
  private bytesRead = 0;

  constructor(
    private readonly stream: GitStream,
    private readonly take: (records: Buffer) => void,
    private readonly end = 0,
  ) {}

  /** Hands over the next piece of what git has written; false at the end. */
  async more(): Promise<boolean> {
    const output =
      this.unread.length > 0 ? this.unread : await this.stream.read(Math.min(1 + this.bytesRead / 8, LARGEST_BATCH));
    if (output === undefined) return false;
    const chunk = output.subarray(0, Math.max(FIRST_PIECE, this.bytesRead));
    this.unread = output.subarray(chunk.length);
    this.bytesRead += chunk.length;
    const [first, last] = [chunk.indexOf(this.end) + 1, chunk.lastIndexOf(this.end) + 1];
    if (first > 0) this.take(Buffer.concat([...this.unfinished.splice(0), chunk.subarray(0, first)]));
    if (last > first) this.take(chunk.subarray(first, last));
    this.unfinished.push(chunk.subarray(last));
    return true;
  }

  async all(): Promise<void> {
    while (await this.more());
  }

  stop(): void {
    this.stream.stop();
  }
}
