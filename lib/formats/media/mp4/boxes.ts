import { badFile } from '../../file-errors.js';
import type { ByteSource } from '../byte-source.js';
import { checkCount, MAX_PARTS, BitReader, readRange } from '../bit-reader.js';

/** A box's type and the byte range of its content. A box that runs to the end of a stream ends at infinity. */
export interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** Returns the box at `at`, or `undefined` if no header fits before `limit` or the end of the file. */
export async function boxAt(source: ByteSource, at: number, limit = source.size ?? Infinity): Promise<Box | undefined> {
  if (at + 8 > limit) return undefined;
  const header = new BitReader(await source.read(at, at + 8), 'box');
  if (header.left < 8) return undefined;
  const size = header.uint(4);
  const type = header.name(4);
  if (size !== 1) return { type, start: at + 8, end: size === 0 ? limit : at + size };
  const long = new BitReader(await source.read(at + 8, at + 16), 'box');
  return long.left < 8 ? undefined : { type, start: at + 16, end: at + long.uint(8) };
}

/** Whether a top-level box has a plausible size and type. */
export const isValidBox = (box: Box | undefined): box is Box =>
  !!box && box.end >= box.start && /^[ -~]{4}$/.test(box.type);

/** Navigates the boxes of a header or a fragment, and reads only the boxes that are requested. */
export class BoxTree {
  readonly source: ByteSource;
  readonly #children = new Map<number, Box[]>();
  #count = 0;

  constructor(source: ByteSource) {
    this.source = source;
  }

  /**
   * Returns the children of a box. `skip` is the length of any fields before the first child. A child that does not fit
   * is an error, unless `isLenient`, in which case it ends the list.
   */
  async children(parent: Box | undefined, skip = 0, isLenient = false): Promise<Box[]> {
    if (!parent) return [];
    const known = this.#children.get(parent.start + skip);
    if (known) return known;
    const boxes: Box[] = [];
    for (let at = parent.start + skip; ;) {
      const box = await boxAt(this.source, at, parent.end);
      if (!box) break;
      if (box.end < box.start || box.end > parent.end) {
        if (isLenient) break;
        throw badFile(`Its ${JSON.stringify(parent.type)} box is damaged: a child box does not fit in it.`);
      }
      this.#count++;
      checkCount(this.#count, MAX_PARTS, 'boxes in one header');
      boxes.push(box);
      at = box.end;
    }
    this.#children.set(parent.start + skip, boxes);
    return boxes;
  }

  async all(parent: Box | undefined, type: string): Promise<Box[]> {
    return (await this.children(parent)).filter((box) => box.type === type);
  }

  /** Returns the first box along a path of types. */
  async find(parent: Box | undefined, ...path: string[]): Promise<Box | undefined> {
    for (const type of path) [parent] = await this.all(parent, type);
    return parent;
  }

  /** Returns a reader of a box's content, or of its first `maxBytes` bytes. */
  async read({ type, start, end }: Box, maxBytes = Infinity): Promise<BitReader> {
    const what = `${JSON.stringify(type)} box`;
    return new BitReader(await readRange(this.source, start, Math.min(end, start + maxBytes), what), what);
  }

  /** Returns a reader of the box at a slash-separated path, if there is one. */
  async open(parent: Box | undefined, path: string, maxBytes?: number): Promise<BitReader | undefined> {
    const box = await this.find(parent, ...path.split('/'));
    return box && this.read(box, maxBytes);
  }

  async require(parent: Box, path: string, maxBytes?: number): Promise<BitReader> {
    const reader = await this.open(parent, path, maxBytes);
    if (reader) return reader;
    throw badFile(`Its ${JSON.stringify(parent.type)} box is damaged: it has no ${path}.`);
  }
}

/** Consumes a box's version and flags, and returns the width of its time fields in bytes. */
export const timeWidth = (reader: BitReader): number => (reader.uint(4) >>> 24 === 1 ? 8 : 4);

/** Reads the time scale and duration of `mvhd` or `mdhd`. A duration with every bit set is unknown, and becomes 0. */
export function readClock(reader: BitReader): { scale: number; duration: number } {
  const width = timeWidth(reader);
  const scale = reader.skip(2 * width).uint(4);
  const duration = reader.uint(width);
  if (scale === 0) throw badFile('Its header is damaged: it has a time scale of 0.');
  return { scale, duration: duration === 2 ** 32 - 1 || duration > 2 ** 53 ? 0 : duration };
}
