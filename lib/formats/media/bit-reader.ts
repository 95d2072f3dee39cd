import { ProsceniumError } from '../../core/errors.js';
import { badFile } from '../file-errors.js';
import { viewOf } from '../text.js';
import type { ByteSource } from './byte-source.js';

/** A sequential bit and byte reader, which throws on reading past the end. `what` names the data in that error. */
export class BitReader {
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
    for (let at = this.#advance(count); at < this.#bit; at++)
      value = 2 * value + ((this.#bytes[at >>> 3] >> (7 - (at & 7))) & 1);
    return value;
  }

  /** Reads a big-endian unsigned integer. */
  uint(length: number): number {
    return this.bytes(length).reduce((value, byte) => 256 * value + byte, 0);
  }

  /** Reads a big-endian signed integer of 4 or 8 bytes. */
  int(length: number): number {
    const view = viewOf(this.bytes(length));
    return length === 8 ? Number(view.getBigInt64(0)) : view.getInt32(0);
  }

  uintLE(length: number): number {
    return this.bytes(length).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** Reads bytes, starting at the next byte boundary. */
  bytes(length = this.left): Uint8Array {
    this.#advance(-this.#bit & 7);
    const start = this.#advance(8 * length) / 8;
    return this.#bytes.subarray(start, start + length);
  }

  /** Reads a short string, with one character per byte. */
  name(length: number): string {
    return String.fromCharCode(...this.bytes(length));
  }

  skip(length: number): this {
    this.bytes(length);
    return this;
  }

  #advance(bits: number): number {
    if (!(bits >= 0 && bits <= this.bitsLeft)) throw badFile(`Its ${this.#what} is damaged, or cut short.`);
    const start = this.#bit;
    this.#bit += bits;
    return start;
  }
}

export const truncatedError = (what: string): ProsceniumError =>
  badFile(`It is cut short: the file ends before the end of its ${what}. Copy or download it again.`);

export const MAX_STREAMS = 1000;
/** The maximum number of boxes, elements, chunks or pages in a file's headers. */
export const MAX_PARTS = 100_000;
const MAX_RANGE_MIB = 64;

export function checkCount(count: number, limit: number, noun: string): void {
  if (count > limit)
    throw new ProsceniumError('limit', `It has over ${limit} ${noun}. It is damaged, or must be split.`);
}

/** Reads a complete range of a file. Throws for an impossible or excessive size before reading any of it. */
export async function readRange(source: ByteSource, start: number, end: number, what: string): Promise<Uint8Array> {
  if (end > (source.size ?? Infinity)) throw truncatedError(what);
  checkCount((end - start) / 2 ** 20, MAX_RANGE_MIB, `MiB in its ${what}`);
  const bytes = await source.read(start, end);
  if (bytes.length < end - start) throw truncatedError(what);
  return bytes;
}

/** Returns the size of a file, if its end can be read without waiting for the data before it. */
export const reachableSize = (source: ByteSource): number | undefined => (source.seekable ? source.size : undefined);

const SEARCH_STEP = 2 ** 16;

/** Yields each offset at which a signature occurs, from the end of a file back to `floor`. */
export async function* searchBack(source: ByteSource, signature: string, floor: number): AsyncGenerator<number> {
  const codes = [...signature].map((character) => character.charCodeAt(0));
  for (let end = source.size ?? 0; end > floor; end -= SEARCH_STEP) {
    const start = Math.max(end - SEARCH_STEP, floor);
    const bytes = await source.read(start, end + codes.length - 1);
    for (let at = end - start; at > 0;) {
      at = bytes.lastIndexOf(codes[0], at - 1);
      if (at >= 0 && codes.every((code, i) => bytes[at + i] === code)) yield start + at;
    }
  }
}
