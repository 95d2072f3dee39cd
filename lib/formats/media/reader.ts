import { ProsceniumError } from '../../core/errors.js';
import { badFile } from '../file-errors.js';
import { viewOf } from '../text.js';
import type { ByteSource } from './byte-source.js';

/** Reads fields in turn, to the bit, and refuses to run off the end. `what` names the bytes in that error. */
export class Reader {
  readonly #bytes: Uint8Array;
  readonly #what: string;
  #bit = 0;

  constructor(bytes: Uint8Array, what: string) {
    this.#bytes = bytes;
    this.#what = what;
  }

  get bitsLeft(): number {
    return 8 * this.#bytes.length - this.#bit;
  }

  get left(): number {
    return Math.floor(this.bitsLeft / 8);
  }

  bits(count: number): number {
    let value = 0;
    for (let at = this.#pass(count); at < this.#bit; at++)
      value = 2 * value + ((this.#bytes[at >>> 3] >> (7 - (at & 7))) & 1);
    return value;
  }

  /** Big-endian. */
  uint(length: number): number {
    return this.bytes(length).reduce((value, byte) => 256 * value + byte, 0);
  }

  /** Big-endian and signed, of 4 or 8 bytes. */
  int(length: number): number {
    const view = viewOf(this.bytes(length));
    return length === 8 ? Number(view.getBigInt64(0)) : view.getInt32(0);
  }

  little(length: number): number {
    return this.bytes(length).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** From the next whole byte. */
  bytes(length = this.left): Uint8Array {
    this.#pass(-this.#bit & 7);
    const start = this.#pass(8 * length) / 8;
    return this.#bytes.subarray(start, start + length);
  }

  /** A short name, a byte to a character. */
  name(length: number): string {
    return String.fromCharCode(...this.bytes(length));
  }

  skip(length: number): this {
    this.bytes(length);
    return this;
  }

  #pass(bits: number): number {
    if (!(bits >= 0 && bits <= this.bitsLeft)) throw badFile(`Its ${this.#what} is damaged, or cut short.`);
    return (this.#bit += bits) - bits;
  }
}

export const truncatedError = (what: string): ProsceniumError =>
  badFile(`It is cut short: the file ends before the end of its ${what}. Copy or download it again.`);

export const MAX_STREAMS = 1000;
/** Of boxes, elements, chunks or pages in a file's headers. */
export const MAX_PARTS = 100_000;
const MAX_PIECE_MIB = 64;

export function checkCount(count: number, limit: number, things: string): void {
  if (count > limit)
    throw new ProsceniumError('limit', `It has over ${limit} ${things}. It is damaged, or must be split.`);
}

/** One whole piece of a file. A size that the file cannot have is refused before any of it is read. */
export async function readPiece(source: ByteSource, start: number, end: number, what: string): Promise<Uint8Array> {
  if (end > (source.size ?? Infinity)) throw truncatedError(what);
  checkCount((end - start) / 2 ** 20, MAX_PIECE_MIB, `MiB in its ${what}`);
  const bytes = await source.read(start, end);
  if (bytes.length < end - start) throw truncatedError(what);
  return bytes;
}

/** The size of a file whose end can be looked at without waiting for the rest. */
export const reachableSize = (source: ByteSource): number | undefined => (source.seekable ? source.size : undefined);

const SEARCH_STEP = 2 ** 16;

/** Each place where a signature is, from the end of a file back to `floor`. */
export async function* searchBack(source: ByteSource, signature: string, floor: number): AsyncGenerator<number> {
  const codes = [...signature].map((character) => character.charCodeAt(0));
  for (let end = source.size ?? 0; end > floor; end -= SEARCH_STEP) {
    const start = Math.max(end - SEARCH_STEP, floor);
    const bytes = await source.read(start, end + codes.length - 1);
    for (let at = end - start; at > 0 && (at = bytes.lastIndexOf(codes[0], at - 1)) >= 0;)
      if (codes.every((code, i) => bytes[at + i] === code)) yield start + at;
  }
}
