import { badArgument } from '../../../core/errors.js';
import { BitReader } from '../bit-reader.js';

/** Returns a reader for a configuration record, after validating it, because a game may have passed it in. */
export function openRecord(record: Uint8Array, what: string): BitReader {
  if (!ArrayBuffer.isView(record)) throw badArgument(`The ${what}`, 'a Uint8Array', record);
  return new BitReader(new Uint8Array(record.buffer, record.byteOffset, record.byteLength), what);
}

/** Packs values of the given widths, highest bit first, and fills the last byte with zeros. */
export function packBits(fields: readonly (readonly [width: number, value: number | boolean])[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(fields.reduce((sum, [width]) => sum + width, 0) / 8));
  let at = 0;
  for (const [width, value] of fields)
    for (let bit = width - 1; bit >= 0; bit--, at++) bytes[at >> 3] |= ((Number(value) >>> bit) & 1) << (7 - (at & 7));
  return bytes;
}
