import type { ByteSource } from '../byte-source.js';
import { checkCount, MAX_PARTS, searchBack } from '../bit-reader.js';
import type { BitReader } from '../bit-reader.js';
import { boxAt, BoxTree, isValidBox, timeWidth } from './boxes.js';
import type { Box } from './boxes.js';
import { MAX_SAMPLES } from './samples.js';
import type { Sample } from './samples.js';

/** How many bytes at the end of a file are searched for the last fragment. */
const TAIL = 2 ** 24;

interface Defaults {
  readonly duration: number;
  readonly size: number;
}

/** One track's part of a fragment (a `traf` box). Its times are in the track's time scale. */
export interface TrackFragment {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly samples: readonly Sample[];
  /** Whether it states its start time, and so can be read without the earlier fragments. */
  readonly hasStartTime: boolean;
}

/** Reads the default sample duration and size of each track, by track id. */
export async function readDefaults(tree: BoxTree, mvex: Box): Promise<Map<number, Defaults>> {
  const defaults = new Map<number, Defaults>();
  for (const box of await tree.all(mvex, 'trex')) {
    const reader = await tree.read(box, 24);
    defaults.set(reader.skip(4).uint(4), { duration: reader.skip(4).uint(4), size: reader.uint(4) });
  }
  return defaults;
}

/** Reads the fragments of a file in order, and keeps each track's time from one to the next. */
export class Fragments {
  readonly #source: ByteSource;
  readonly #defaults: ReadonlyMap<number, Defaults>;
  readonly #times = new Map<number, number>();
  /** The samples read so far, which are limited so that a few bytes cannot repeatedly declare a million samples. */
  #samples = 0;

  constructor(source: ByteSource, defaults: ReadonlyMap<number, Defaults>) {
    this.#source = source;
    this.#defaults = defaults;
  }

  /** Yields the track fragments of each complete fragment from `at` on. Returns whether the file ends inside a box. */
  async *from(at: number): AsyncGenerator<TrackFragment[], boolean> {
    for (let others = 0; ;) {
      const box = await boxAt(this.#source, at);
      if (!isValidBox(box)) break;
      if (box.end > (this.#source.size ?? Infinity)) return true;
      others = box.type === 'moof' ? 0 : others + 1;
      checkCount(others, MAX_PARTS, 'boxes between fragments');
      if (box.type === 'moof') yield await this.#read(box, at);
      if (box.end === Infinity) break;
      at = box.end;
    }
    return false;
  }

  async #read(moof: Box, at: number): Promise<TrackFragment[]> {
    const tree = new BoxTree(this.#source);
    const parts: TrackFragment[] = [];
    let offset = at;
    for (const traf of await tree.all(moof, 'traf')) {
      const header = await tree.require(traf, 'tfhd', 32);
      const flags = header.uint(4);
      const id = header.uint(4);
      let base = offset;
      if (flags & 1)
        base = header.uint(8); // base-data-offset-present
      else if (flags & 0x20000) base = at; // default-base-is-moof
      const trackDefaults = this.#defaults.get(id) ?? { duration: 0, size: 0 };
      header.skip(flags & 2 ? 4 : 0);
      const defaults = {
        duration: flags & 8 ? header.uint(4) : trackDefaults.duration,
        size: flags & 16 ? header.uint(4) : trackDefaults.size,
      };
      const decodeTime = await tree.open(traf, 'tfdt', 12);
      const start = decodeTime?.uint(timeWidth(decodeTime)) ?? this.#times.get(id) ?? 0;
      const cursor = { time: start, offset: base, base };
      const samples: Sample[] = [];
      for (const run of await tree.all(traf, 'trun'))
        this.#readRun(await tree.read(run), defaults, cursor, samples, moof);
      offset = cursor.offset;
      this.#times.set(id, cursor.time);
      parts.push({ id, start, end: cursor.time, samples, hasStartTime: !!decodeTime });
    }
    return parts;
  }

  #readRun(
    run: BitReader,
    defaults: Defaults,
    cursor: { time: number; offset: number; base: number },
    samples: Sample[],
    moof: Box,
  ): void {
    const flags = run.uint(4);
    const count = run.uint(4);
    checkCount(samples.length + count, MAX_SAMPLES, 'samples in a fragment');
    this.#samples += count;
    checkCount(this.#samples, MAX_SAMPLES + moof.end, 'samples, which is more than it has bytes for');
    if (flags & 1) cursor.offset = cursor.base + run.int(4);
    run.skip(flags & 4 ? 4 : 0);
    for (let i = 0; i < count; i++) {
      const duration = flags & 0x100 ? run.uint(4) : defaults.duration;
      const size = flags & 0x200 ? run.uint(4) : defaults.size;
      run.skip(flags & 0x400 ? 4 : 0);
      const delay = flags & 0x800 ? run.int(4) : 0;
      samples.push({ time: cursor.time + delay, duration, offset: cursor.offset, size });
      cursor.time += duration;
      cursor.offset += size;
    }
  }
}

/** Returns the offset of the last fragment that is listed in the index at the end of a file. */
async function lastIndexed(source: ByteSource, size: number): Promise<number | undefined> {
  const tree = new BoxTree(source);
  const footer = await boxAt(source, Math.max(size - 16, 0));
  if (footer?.type !== 'mfro' || footer.end !== size) return undefined;
  const index = await boxAt(source, Math.max(size - (await tree.read(footer)).skip(4).uint(4), 0));
  const [list] = index?.type === 'mfra' && index.end === size ? await tree.all(index, 'tfra') : [];
  if (!list) return undefined;
  const header = await tree.read(list, 16);
  const width = timeWidth(header);
  const sizes = header.skip(4).uint(4);
  const count = header.uint(4);
  const entry = 2 * width + 3 + (sizes & 3) + ((sizes >> 2) & 3) + ((sizes >> 4) & 3);
  const start = list.start + 16 + (count - 1) * entry + width;
  return count > 0 && start < list.end ? (await tree.read({ ...list, start }, width)).uint(width) : undefined;
}

/** Returns the offset of one of a file's last fragments, without reading the earlier fragments. */
export async function findLateFragment(source: ByteSource, floor: number): Promise<number | undefined> {
  const size = source.size!;
  const isFragment = async (at: number): Promise<boolean> => {
    const box = await boxAt(source, at);
    return box?.type === 'moof' && box.end <= size && (await boxAt(source, box.start))?.type === 'mfhd';
  };
  const indexed = await lastIndexed(source, size);
  if (indexed !== undefined && (await isFragment(indexed))) return indexed;
  let tries = 0;
  for await (const at of searchBack(source, 'moof', Math.max(size - TAIL, floor))) {
    if (await isFragment(at - 4)) return at - 4;
    tries++;
    if (tries > MAX_PARTS) break;
  }
  return undefined;
}
