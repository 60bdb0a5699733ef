// https://git-scm.com/docs/gitformat-pack
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { viewOf } from '../tables';

/** Below this size, one read of the whole file is cheaper than a few of its parts. */
const READ_WHOLE = 128 * 1024;
const READ_AHEAD = 4096;
const SIGNATURE = 0xff744f63;
const FAN_OUT_START = 8;
const NAMES_START = FAN_OUT_START + 256 * 4;
/** The longest that the type, size and base of an entry can be. */
const HEADER_BYTES = 48;
const BASE_BY_OFFSET = 6;
const BASE_BY_ID = 7;

/** Reads through one window, since fresh memory costs more than the read. */
class OpenFile {
  private readonly descriptor: number;
  private readonly size: number;
  private window = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
    if (this.size <= READ_WHOLE) this.bytes(0, this.size);
  }

  /** Fewer than `length` at the end of the file. They hold until the next call. */
  bytes(start: number, length: number): Buffer {
    const end = Math.min(start + length, this.size);
    if (start < this.start || end > this.end) {
      const wanted = Math.max(end - start, READ_AHEAD);
      if (wanted > this.window.length) this.window = Buffer.allocUnsafe(wanted);
      this.end = this.start = start;
      this.end += readSync(this.descriptor, this.window, 0, wanted, start);
    }
    return this.window.subarray(start - this.start, Math.min(end, this.end) - this.start);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export interface PackEntry {
  readonly type: number;
  /** Of the inflated data. */
  readonly size: number;
  /** For a delta: the offset or id of what it applies to. */
  readonly base?: number | string;
  /** The offset of the deflated data. */
  readonly start: number;
}

/** One pack and its index. It throws on anything that it does not understand. */
export class Pack {
  private readonly index: OpenFile;
  private readonly fanOut: DataView;
  private data?: OpenFile;

  /** `path` has no extension. */
  constructor(private readonly path: string) {
    this.index = new OpenFile(`${path}.idx`);
    this.fanOut = viewOf(Buffer.from(this.index.bytes(0, NAMES_START)));
  }

  /** How many ids start with a byte of at most `first`. */
  private countUpTo(first: number): number {
    return first < 0 ? 0 : this.fanOut.getUint32(FAN_OUT_START + first * 4);
  }

  get size(): number {
    if (this.fanOut.getUint32(0) !== SIGNATURE || this.fanOut.getUint32(4) !== 2)
      throw new Error('Another kind of index');
    return this.countUpTo(255);
  }

  offsetOf(id: Buffer): number | undefined {
    const count = this.size;
    const first = id[0] ?? 0;
    const before = this.countUpTo(first - 1);
    const names = this.index.bytes(NAMES_START + before * id.length, (this.countUpTo(first) - before) * id.length);
    const at = names.indexOf(id);
    if (at < 0 || at % id.length !== 0) return undefined;
    // After the ids come their checksums, their offsets, and the offsets that need more than 31 bits.
    const offsets = NAMES_START + count * (id.length + 4);
    const offset = viewOf(this.index.bytes(offsets + (before + at / id.length) * 4, 4)).getInt32(0);
    if (offset >= 0) return offset;
    return Number(this.index.bytes(offsets + count * 4 + (offset & 0x7fffffff) * 8, 8).readBigUInt64BE());
  }

  bytes(start: number, length: number): Buffer {
    return (this.data ??= new OpenFile(`${this.path}.pack`)).bytes(start, length);
  }

  entryAt(offset: number, idLength: number): PackEntry {
    const bytes = this.bytes(offset, HEADER_BYTES);
    const header = viewOf(bytes);
    let at = 0;
    let byte = header.getUint8(at++);
    const type = (byte >> 4) & 7;
    let size = byte & 15;
    for (let weight = 16; byte & 128; weight *= 128) size += ((byte = header.getUint8(at++)) & 127) * weight;
    if (type === BASE_BY_ID)
      return { type, size, base: bytes.toString('hex', at, at + idLength), start: offset + at + idLength };
    if (type !== BASE_BY_OFFSET) return { type, size, start: offset + at };
    let distance = (byte = header.getUint8(at++)) & 127;
    while (byte & 128) distance = (distance + 1) * 128 + ((byte = header.getUint8(at++)) & 127);
    return { type, size, base: offset - distance, start: offset + at };
  }

  close(): void {
    this.index.close();
    this.data?.close();
  }
}
