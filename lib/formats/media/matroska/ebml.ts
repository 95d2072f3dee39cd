import { badFile } from '../../file-errors.js';
import { viewOf } from '../../text.js';
import type { ByteSource } from '../byte-source.js';
import { textOf } from '../media-info-builder.js';
import { checkCount } from '../bit-reader.js';

/** The ids of the top-level elements of a file and of its segment. */
export const ID = {
  header: 0x1a45dfa3,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  info: 0x1549a966,
  tracks: 0x1654ae6b,
  chapters: 0x1043a770,
  tags: 0x1254c367,
  attachments: 0x1941a469,
  cues: 0x1c53bb6b,
  cluster: 0x1f43b675,
};

/** An element's id and the byte range of its content. An element of unknown size ends at infinity. */
export interface Element {
  readonly id: number;
  readonly start: number;
  readonly end: number;
}

const MAX_CHILDREN = 1_000_000;

/** Returns the length of the variable-length integer that starts with this byte. A length over 8 is invalid. */
export const vintLength = (first: number): number => Math.clz32(first) - 23;

export function readVint(bytes: Uint8Array, at: number, length: number, keepsMarker = false): number {
  let value = keepsMarker ? bytes[at] : bytes[at] & (255 >> length);
  for (let i = 1; i < length; i++) value = 256 * value + bytes[at + i];
  return value;
}

/** Parses the element header at `at`, in bytes that start at file offset `base`. Returns `undefined` if incomplete. */
function parseHeader(bytes: Uint8Array, at: number, base: number): Element | undefined {
  const idLength = vintLength(bytes[at]);
  const sizeLength = vintLength(bytes[at + idLength]);
  const start = at + idLength + sizeLength;
  if (idLength > 4 || sizeLength > 8 || start > bytes.length) return undefined;
  const size = readVint(bytes, at + idLength, sizeLength);
  const isUnknown = size >= 2 ** (7 * sizeLength) - 1;
  return {
    id: readVint(bytes, at, idLength, true),
    start: base + start,
    end: isUnknown ? Infinity : base + start + size,
  };
}

export async function elementAt(source: ByteSource, at: number): Promise<Element | undefined> {
  return at < Infinity ? parseHeader(await source.read(at, at + 12), 0, at) : undefined;
}

/** The children of an element that is in memory. */
export class Fields {
  readonly #bytes: Uint8Array;
  readonly #what: string;
  readonly #children: Element[] = [];

  constructor(bytes: Uint8Array, what: string) {
    this.#bytes = bytes;
    this.#what = what;
    for (let at = 0; at < bytes.length;) {
      const child = parseHeader(bytes, at, 0);
      if (!child || child.end > bytes.length) throw badFile(`Its ${what} is damaged.`);
      checkCount(this.#children.push(child), MAX_CHILDREN, `entries in its ${what}`);
      at = child.end;
    }
  }

  bytes(id: number): Uint8Array | undefined {
    const child = this.#children.find((each) => each.id === id);
    return child && this.#bytes.subarray(child.start, child.end);
  }

  uint(id: number): number | undefined {
    return this.bytes(id)
      ?.subarray(0, 8)
      .reduce((value, byte) => 256 * value + byte, 0);
  }

  float(id: number): number | undefined {
    const bytes = this.bytes(id);
    if (bytes?.length === 8) return viewOf(bytes).getFloat64(0);
    return bytes?.length === 4 ? viewOf(bytes).getFloat32(0) : undefined;
  }

  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return bytes && textOf(bytes);
  }

  /** Returns a 64-bit identifier, which a number could not hold. Zero means that there is none. */
  uid(id: number): bigint {
    return (this.bytes(id)?.subarray(0, 8) ?? new Uint8Array(0)).reduce(
      (value, byte) => 256n * value + BigInt(byte),
      0n,
    );
  }

  *all(id: number): Generator<Fields, undefined> {
    for (const { id: each, start, end } of this.#children)
      if (each === id) yield new Fields(this.#bytes.subarray(start, end), this.#what);
  }

  first(id: number): Fields | undefined {
    return this.all(id).next().value;
  }
}
