import type { ByteSource } from '../byte-source.js';
import { checkCount, MAX_PARTS, searchBack } from '../bit-reader.js';
import { elementAt, ID, vintLength, readVint } from './ebml.js';
import type { Element } from './ebml.js';

const TIMESTAMP = 0xe7;
const SIMPLE_BLOCK = 0xa3;
const BLOCK_GROUP = 0xa0;
const BLOCK = 0xa1;
const BLOCK_DURATION = 0x9b;
const CRC = 0xbf;
const MAX_IN_GROUP = 64;
/** How many bytes at the end of a file are searched for the last cluster. */
const TAIL = 2 ** 25;
/** The limit on chance matches of the cluster id. A real cluster without audio or video counts as a quarter of it. */
const MAX_TRIES = 64;

/** Times are in the segment's ticks. */
export interface Block {
  readonly type: 'block';
  readonly track: number;
  readonly time: number;
  readonly duration: number | undefined;
  /** The byte range of the block's frames, and their number. */
  readonly start: number;
  readonly end: number;
  readonly frames: number;
}

/** `cut` comes last, if the file ends inside a block. */
export type Step = Block | { readonly type: 'cluster'; readonly time: number } | { readonly type: 'cut' };

async function uintOf(source: ByteSource, { start, end }: Element): Promise<number> {
  return (await source.read(start, Math.min(end, start + 8))).reduce((value, byte) => 256 * value + byte, 0);
}

async function readBlock(source: ByteSource, outer: Element, clusterTime: number): Promise<Block | undefined> {
  let block = outer.id === SIMPLE_BLOCK ? outer : undefined;
  let duration: number | undefined;
  for (let at = outer.start, count = 0; outer.id === BLOCK_GROUP && at < outer.end && count < MAX_IN_GROUP; count++) {
    const child = await elementAt(source, at);
    if (!child || child.end > outer.end) break;
    if (child.id === BLOCK) block = child;
    if (child.id === BLOCK_DURATION) duration = await uintOf(source, child);
    at = child.end;
  }
  if (!block) return undefined;
  const head = await source.read(block.start, Math.min(block.start + 12, block.end));
  const length = vintLength(head[0]);
  if (length > 8 || head.length < length + 3) return undefined;
  const time = clusterTime + (((head[length] << 24) | (head[length + 1] << 16)) >> 16);
  const frames = head[length + 2] & 6 ? 1 + (head[length + 3] ?? 0) : 1;
  const track = readVint(head, 0, length);
  const start = block.start + length + 3;
  return { type: 'block', track, time, duration, start, end: block.end, frames };
}

/**
 * Yields each cluster and block from `at` on, as far as the file is complete. It steps into each cluster and never over
 * it, so a cluster of unknown size needs no special handling.
 */
export async function* walkClusters(source: ByteSource, at: number): AsyncGenerator<Step, void, void> {
  let time = 0;
  let others = 0;
  for (;;) {
    const element = await elementAt(source, at);
    if (!element) return;
    const { id, start, end } = element;
    others++;
    checkCount(others, 10 * MAX_PARTS, 'elements in a cluster');
    at = id === ID.cluster ? start : end;
    if (id === ID.header) return;
    if (at > (source.size ?? Infinity)) return yield { type: 'cut' };
    if (id === TIMESTAMP) {
      others = 0;
      time = await uintOf(source, element);
      yield { type: 'cluster', time };
    }
    const block = (id === SIMPLE_BLOCK || id === BLOCK_GROUP) && (await readBlock(source, element, time));
    if (block) yield block;
  }
}

/** Returns the time and the end offset of the cluster at `at`, if there is one. */
export async function clusterAt(source: ByteSource, at: number): Promise<{ time: number; end: number } | undefined> {
  const cluster = await elementAt(source, at);
  let first = cluster?.id === ID.cluster ? await elementAt(source, cluster.start) : undefined;
  if (first?.id === CRC) first = await elementAt(source, first.end);
  if (!cluster || first?.id !== TIMESTAMP || first.end - first.start > 8) return undefined;
  return { time: await uintOf(source, first), end: cluster.end };
}

/**
 * Returns when the last block ends, in ticks, and whether the file is truncated. `frameTicks` has the frame duration of
 * the tracks that state it. In other tracks, the last block is assumed to be as long as the previous block.
 */
export async function measureTail(
  source: ByteSource,
  firstCluster: number,
  frameTicks: ReadonlyMap<number, number | undefined>,
): Promise<{ end: number | undefined; isTruncated: boolean }> {
  let end: number | undefined;
  let isTruncated = false;
  let tries = 0;
  for await (const at of searchBack(source, '\x1f\x43\xb6\x75', Math.max(source.size! - TAIL, firstCluster))) {
    const isCluster = !!(await clusterAt(source, at));
    tries += isCluster ? MAX_TRIES / 4 : 1;
    if (tries > MAX_TRIES) break;
    if (!isCluster) continue;
    const previous = new Map<number, number>();
    for await (const step of walkClusters(source, at)) {
      isTruncated ||= step.type === 'cut';
      if (step.type !== 'block' || !frameTicks.has(step.track)) continue;
      const { track, time, frames } = step;
      const gap = Math.max(time - (previous.get(track) ?? time), 0);
      end = Math.max(end ?? 0, time + (step.duration ?? ((frameTicks.get(track) ?? 0) * frames || gap)));
      previous.set(track, time);
    }
    if (end !== undefined) break;
  }
  return { end, isTruncated };
}
