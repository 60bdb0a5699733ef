import type { GitStream } from './command';

export function fromBytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

/** Hands over the output, a byte a character, in pieces that each end with a NUL. */
export async function readFields(stream: GitStream, take: (fields: string) => void): Promise<void> {
  let unfinished = '';
  for (let chunk = await stream.read(); chunk; chunk = await stream.read()) {
    const [first, last] = [chunk.indexOf(0) + 1, chunk.lastIndexOf(0) + 1];
    if (first > 0) {
      take(unfinished + chunk.toString('latin1', 0, first));
      if (last > first) take(chunk.toString('latin1', first, last));
      unfinished = '';
    }
    unfinished += chunk.toString('latin1', last);
  }
}
