/** Ids in hexadecimal, as git prints them. */
export type IdBytes = DataView;

export function idBytes(text: Buffer | string): IdBytes {
  const bytes = typeof text === 'string' ? Buffer.from(text, 'latin1') : text;
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same table, or a copy that has room for `size` entries and to grow. */
export function withRoom(table: Int32Array, size: number): Int32Array {
  if (size <= table.length) return table;
  const grown = new Int32Array(4 * size);
  grown.set(table);
  return grown;
}

/** An id for each number. It points into git's output: a string for each commit would keep the garbage collector busy. */
export class IdList {
  /** 40, or 64 in a SHA-256 repository. */
  length = 0;
  private readonly sources: IdBytes[] = [];
  /** For each number, one more than the position in `sources`, and the offset. */
  private places: Int32Array = new Int32Array(256);

  has(number: number): boolean {
    return (this.places[2 * number] ?? 0) > 0;
  }

  set(number: number, source: IdBytes, at: number, length: number): void {
    this.places = withRoom(this.places, 2 * number + 2);
    if (this.sources[this.sources.length - 1] !== source) this.sources.push(source);
    this.places[2 * number] = this.sources.length;
    this.places[2 * number + 1] = at;
    this.length = length;
  }

  sourceOf(number: number): IdBytes {
    const source = this.sources[(this.places[2 * number] ?? 0) - 1];
    if (!source) throw new Error(`No id has the number ${number}`);
    return source;
  }

  offsetOf(number: number): number {
    return this.places[2 * number + 1] ?? 0;
  }

  text(number: number): string {
    const { buffer, byteOffset } = this.sourceOf(number);
    return Buffer.from(buffer, byteOffset + this.offsetOf(number), this.length).toString('latin1');
  }

  copy(number: number, target: DataView, at: number): void {
    const source = this.sourceOf(number);
    const from = this.offsetOf(number);
    for (let done = 0; done < this.length; done += 4) target.setInt32(at + done, source.getInt32(from + done));
  }

  equals(number: number, other: IdBytes, at: number): boolean {
    const source = this.sourceOf(number);
    const from = this.offsetOf(number);
    for (let done = 0; done < this.length; done += 4)
      if (source.getInt32(from + done) !== other.getInt32(at + done)) return false;
    return true;
  }
}

/** Numbers commits in the order in which they are first named. */
export class CommitIndex {
  size = 0;
  readonly ids = new IdList();
  /** An open hash table, at most half full. A slot holds one more than a number. */
  private slots = new Int32Array(512);

  /** The slot that holds the id, or the empty one where it belongs. */
  private slotOf(source: IdBytes, at: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(source.getInt32(at), 0x9e3779b1) ^ Math.imul(source.getInt32(at + 4), 0x85ebca6b);
    let slot = (mixed ^ (mixed >>> 14)) & mask;
    for (let held = slots[slot] ?? 0; held > 0; held = slots[(slot = (slot + 1) & mask)] ?? 0)
      if (this.ids.equals(held - 1, source, at)) break;
    return slot;
  }

  find(id: string): number | undefined {
    const held = id.length === this.ids.length && this.size > 0 ? (this.slots[this.slotOf(idBytes(id), 0)] ?? 0) : 0;
    return held > 0 ? held - 1 : undefined;
  }

  numberOf(id: string): number {
    return this.numberAt(idBytes(id), 0, id.length);
  }

  numberAt(source: IdBytes, at: number, length: number): number {
    const slot = this.slotOf(source, at);
    const held = this.slots[slot] ?? 0;
    if (held > 0) return held - 1;
    this.ids.set(this.size, source, at, length);
    this.slots[slot] = ++this.size;
    if (2 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  /** The numbers of the ids that follow one another from `at` to the end of the line, each after a space. */
  numbersAt(source: IdBytes, at: number, length: number): number[] {
    let count = 0;
    while (source.getUint8(at + count * (length + 1)) === 0x20) count++;
    // An array that grows by `push` takes room for seventeen, and there is one for every commit.
    const numbers = new Array<number>(count);
    for (let index = 0; index < count; index++)
      numbers[index] = this.numberAt(source, at + index * (length + 1) + 1, length);
    return numbers;
  }

  private grow(): void {
    this.slots = new Int32Array(8 * this.slots.length);
    for (let number = 0; number < this.size; number++)
      this.slots[this.slotOf(this.ids.sourceOf(number), this.ids.offsetOf(number))] = number + 1;
  }
}

/** The length of the id that starts at `at`, which a space or a line end follows. */
export function idLengthAt(source: IdBytes, at: number): number {
  return source.getUint8(at + 40) <= 0x20 ? 40 : 64;
}
