import { badFile } from '../../file-errors.js';
import type { ByteSource } from '../byte-source.js';
import { checkCount, MAX_PARTS, Reader, readPiece } from '../reader.js';

/** A box, by where its content is. That of a box which runs to the end of a stream ends at infinity. */
export interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** The box at `at`, or `undefined` if there is no room for one before `limit` or the end of the file. */
export async function boxAt(source: ByteSource, at: number, limit = source.size ?? Infinity): Promise<Box | undefined> {
  if (at + 8 > limit) return undefined;
  const header = new Reader(await source.read(at, at + 8), 'box');
  if (header.left < 8) return undefined;
  const size = header.uint(4);
  const type = header.name(4);
  if (size !== 1) return { type, start: at + 8, end: size === 0 ? limit : at + size };
  const long = new Reader(await source.read(at + 8, at + 16), 'box');
  return long.left < 8 ? undefined : { type, start: at + 16, end: at + long.uint(8) };
}

/** Whether what was read as a box at the top of a file can be one. */
export const isSound = (box: Box | undefined): box is Box =>
  !!box && box.end >= box.start && /^[ -~]{4}$/.test(box.type);

/** Finds its way among the boxes of a header or a fragment, and reads only those that it is asked for. */
export class BoxTree {
  readonly source: ByteSource;
  readonly #children = new Map<number, Box[]>();
  #count = 0;

  constructor(source: ByteSource) {
    this.source = source;
  }

  /** `skip` is the length of any fields before the first child. A child that does not fit ends the list, if `isLax`. */
  async children(parent: Box | undefined, skip = 0, isLax = false): Promise<Box[]> {
    if (!parent) return [];
    const known = this.#children.get(parent.start + skip);
    if (known) return known;
    const boxes: Box[] = [];
    for (let at = parent.start + skip, box; (box = await boxAt(this.source, at, parent.end)); at = box.end) {
      if (box.end < box.start || box.end > parent.end) {
        if (isLax) break;
        throw badFile(`Its ${JSON.stringify(parent.type)} box is damaged: what is in it does not fit.`);
      }
      checkCount(++this.#count, MAX_PARTS, 'boxes in one header');
      boxes.push(box);
    }
    this.#children.set(parent.start + skip, boxes);
    return boxes;
  }

  async all(parent: Box | undefined, type: string): Promise<Box[]> {
    return (await this.children(parent)).filter((box) => box.type === type);
  }

  /** The first box down a path of types. */
  async find(parent: Box | undefined, ...path: string[]): Promise<Box | undefined> {
    for (const type of path) [parent] = await this.all(parent, type);
    return parent;
  }

  /** A reader of a box's content, or of its first `most` bytes. */
  async read({ type, start, end }: Box, most = Infinity): Promise<Reader> {
    const what = `${JSON.stringify(type)} box`;
    return new Reader(await readPiece(this.source, start, Math.min(end, start + most), what), what);
  }

  /** The same for a box down a path, if it is there. */
  async open(parent: Box | undefined, path: string, most?: number): Promise<Reader | undefined> {
    const box = await this.find(parent, ...path.split('/'));
    return box && this.read(box, most);
  }

  async need(parent: Box, path: string, most?: number): Promise<Reader> {
    const reader = await this.open(parent, path, most);
    if (reader) return reader;
    throw badFile(`Its ${JSON.stringify(parent.type)} box is damaged: it has no ${path}.`);
  }
}

/** Passes a box's version and flags, and returns how many bytes its times have. */
export const timeWidth = (reader: Reader): number => (reader.uint(4) >>> 24 === 1 ? 8 : 4);

/** The time scale and the duration of `mvhd` or `mdhd`. A duration with every bit set is unknown, and given as 0. */
export function readClock(reader: Reader): { scale: number; duration: number } {
  const width = timeWidth(reader);
  const scale = reader.skip(2 * width).uint(4);
  const duration = reader.uint(width);
  if (scale === 0) throw badFile('Its header is damaged: it has a time scale of 0.');
  return { scale, duration: duration === 2 ** 32 - 1 || duration > 2 ** 53 ? 0 : duration };
}
