// Long histories are held in flat tables that are indexed by a commit's number.

/** It reads numbers without the checks of `Buffer`'s own methods, which cost more than the read. */
export function viewOf(text: Buffer | string): DataView {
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

/** Fills a list with undefined up to `length`. With a gap in it, an array becomes a slow table. */
export function lengthen(list: unknown[], length: number): void {
  while (list.length < length) list.push(undefined);
}
