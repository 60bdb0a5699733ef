/**
 * Builds an object from its base and a delta, which copies parts of the base and inserts new bytes.
 * https://git-scm.com/docs/gitformat-pack#_deltified_representation
 */
export function applyDelta(base: Buffer, delta: Buffer, maxBytes: number): Buffer {
  let at = 0;
  const readSize = (): number => {
    let size = 0;
    for (let weight = 1, byte = 128; byte & 128; weight *= 128) size += ((byte = delta.readUInt8(at++)) & 127) * weight;
    return size;
  };
  /** Each set bit of `present` says that one byte of the number is given. */
  const readSparse = (present: number): number => {
    let number = 0;
    for (let weight = 1; present > 0; present >>= 1, weight *= 256)
      if (present & 1) number += delta.readUInt8(at++) * weight;
    return number;
  };

  if (readSize() !== base.length) throw new Error('A delta for another base');
  const size = readSize();
  if (size > maxBytes) throw new Error('Too large');
  const result = Buffer.allocUnsafe(size);
  let filled = 0;
  while (at < delta.length) {
    const instruction = delta.readUInt8(at++);
    const copies = instruction >= 128;
    const start = copies ? readSparse(instruction & 15) : at;
    const length = copies ? readSparse((instruction >> 4) & 7) || 0x10000 : instruction;
    if (!copies) at += length;
    if (length === 0 || (copies ? base : delta).copy(result, filled, start, start + length) !== length)
      throw new Error('A damaged delta');
    filled += length;
  }
  if (filled !== size) throw new Error('A damaged delta');
  return result;
}
