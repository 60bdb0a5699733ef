// https://git-scm.com/docs/gitformat-pack
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** Below this size, one read of the whole file is cheaper than a few of its parts. */
const READ_WHOLE = 128 * 1024;
const INDEX_2 = Buffer.from('ff744f6300000002', 'hex');
const NAMES_START = INDEX_2.length + 256 * 4;
/** The longest that the type, size and base of an entry can be. */
const HEADER_BYTES = 48;
const BASE_BY_OFFSET = 6;
const BASE_BY_ID = 7;

class OpenFile {
  private readonly descriptor: number;
  private readonly whole?: Buffer;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    const { size } = fstatSync(this.descriptor);
    if (size <= READ_WHOLE) this.whole = this.bytes(0, size);
  }

  /** Fewer than `length` at the end of the file. */
  bytes(start: number, length: number): Buffer {
    if (this.whole) return this.whole.subarray(start, start + length);
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, start));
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
  private readonly fanOut: Buffer;
  private data?: OpenFile;

  /** `path` has no extension. */
  constructor(private readonly path: string) {
    this.index = new OpenFile(`${path}.idx`);
    this.fanOut = this.index.bytes(0, NAMES_START);
  }

  /** How many ids start with a byte of at most `first`. */
  private countUpTo(first: number): number {
    return first < 0 ? 0 : this.fanOut.readUInt32BE(INDEX_2.length + first * 4);
  }

  get size(): number {
    if (INDEX_2.compare(this.fanOut, 0, INDEX_2.length) !== 0) throw new Error('Not an index of version 2');
    return this.countUpTo(255);
  }

  offsetOf(id: Buffer): number | undefined {
    const first = id.readUInt8();
    const before = this.countUpTo(first - 1);
    const names = this.index.bytes(NAMES_START + before * id.length, (this.countUpTo(first) - before) * id.length);
    const at = names.indexOf(id);
    if (at < 0 || at % id.length !== 0) return undefined;
    // After the ids come their checksums, their offsets, and the offsets that need more than 31 bits.
    const count = this.countUpTo(255);
    const offsets = NAMES_START + count * (id.length + 4);
    const offset = this.index.bytes(offsets + (before + at / id.length) * 4, 4).readInt32BE();
    if (offset >= 0) return offset;
    return Number(this.index.bytes(offsets + count * 4 + (offset & 0x7fffffff) * 8, 8).readBigUInt64BE());
  }

  bytes(start: number, length: number): Buffer {
    return (this.data ??= new OpenFile(`${this.path}.pack`)).bytes(start, length);
  }

  entryAt(offset: number, idLength: number): PackEntry {
    const header = this.bytes(offset, HEADER_BYTES);
    let at = 0;
    let byte = header.readUInt8(at++);
    const type = (byte >> 4) & 7;
    let size = byte & 15;
    for (let weight = 16; byte & 128; weight *= 128) size += ((byte = header.readUInt8(at++)) & 127) * weight;
    if (type === BASE_BY_ID)
      return { type, size, base: header.toString('hex', at, at + idLength), start: offset + at + idLength };
    if (type !== BASE_BY_OFFSET) return { type, size, start: offset + at };
    let distance = (byte = header.readUInt8(at++)) & 127;
    while (byte & 128) distance = (distance + 1) * 128 + ((byte = header.readUInt8(at++)) & 127);
    return { type, size, base: offset - distance, start: offset + at };
  }

  close(): void {
    this.index.close();
    this.data?.close();
  }
}
