import type { ByteSource } from '../byte-source.js';
import { checkCount, MAX_PARTS, searchBack } from '../reader.js';
import { elementAt, ID, lengthOf, numberAt } from './ebml.js';
import type { Element } from './ebml.js';

const TIMESTAMP = 0xe7;
const SIMPLE_BLOCK = 0xa3;
const BLOCK_GROUP = 0xa0;
const BLOCK = 0xa1;
const BLOCK_DURATION = 0x9b;
const CRC = 0xbf;
const MAX_IN_GROUP = 64;
/** How far from the end the last cluster is looked for. */
const TAIL = 2 ** 25;
/** How many times its identifier may turn up by chance, or a quarter of that in clusters with no sound or picture. */
const MAX_TRIES = 64;

/** Times are in the segment's ticks. */
export interface Block {
  readonly type: 'block';
  readonly track: number;
  readonly time: number;
  readonly duration: number | undefined;
  /** Where its frames are, and how many. */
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
  const length = lengthOf(head[0]);
  if (length > 8 || head.length < length + 3) return undefined;
  const time = clusterTime + (((head[length] << 24) | (head[length + 1] << 16)) >> 16);
  const frames = head[length + 2] & 6 ? 1 + (head[length + 3] ?? 0) : 1;
  const track = numberAt(head, 0, length);
  const start = block.start + length + 3;
  return { type: 'block', track, time, duration, start, end: block.end, frames };
}

/**
 * Each cluster and block from `at` on, as far as the file is whole. It steps into a cluster and never over it, so one
 * of unknown size needs no more care than any other.
 */
export async function* walkClusters(source: ByteSource, at: number): AsyncGenerator<Step, void, void> {
  for (let time = 0, others = 0, element; (element = await elementAt(source, at));) {
    const { id, start, end } = element;
    checkCount(++others, 10 * MAX_PARTS, 'elements in a cluster');
    at = id === ID.cluster ? start : end;
    if (id === ID.header) return;
    if (at > (source.size ?? Infinity)) return yield { type: 'cut' };
    if (id === TIMESTAMP) {
      others = 0;
      yield { type: 'cluster', time: (time = await uintOf(source, element)) };
    }
    const block = (id === SIMPLE_BLOCK || id === BLOCK_GROUP) && (await readBlock(source, element, time));
    if (block) yield block;
  }
}

/** The time and the end of the cluster at `at`, if one is there. */
export async function clusterAt(source: ByteSource, at: number): Promise<{ time: number; end: number } | undefined> {
  const cluster = await elementAt(source, at);
  let first = cluster?.id === ID.cluster ? await elementAt(source, cluster.start) : undefined;
  if (first?.id === CRC) first = await elementAt(source, first.end);
  if (!cluster || first?.id !== TIMESTAMP || first.end - first.start > 8) return undefined;
  return { time: await uintOf(source, first), end: cluster.end };
}

/**
 * When the last block ends, in ticks, and whether the file is cut short. `frameTicks` has the length of a frame for the
 * tracks that state it. In the others, the last block is taken to be as long as the one before.
 */
export async function measureTail(
  source: ByteSource,
  firstCluster: number,
  frameTicks: ReadonlyMap<number, number | undefined>,
): Promise<{ end: number | undefined; isCut: boolean }> {
  let [end, isCut, tries]: [number | undefined, boolean, number] = [undefined, false, 0];
  for await (const at of searchBack(source, '\x1f\x43\xb6\x75', Math.max(source.size! - TAIL, firstCluster))) {
    const isCluster = !!(await clusterAt(source, at));
    if ((tries += isCluster ? MAX_TRIES / 4 : 1) > MAX_TRIES) break;
    if (!isCluster) continue;
    const previous = new Map<number, number>();
    for await (const step of walkClusters(source, at)) {
      isCut ||= step.type === 'cut';
      if (step.type !== 'block' || !frameTicks.has(step.track)) continue;
      const { track, time, frames } = step;
      const gap = Math.max(time - (previous.get(track) ?? time), 0);
      end = Math.max(end ?? 0, time + (step.duration ?? ((frameTicks.get(track) ?? 0) * frames || gap)));
      previous.set(track, time);
    }
    if (end !== undefined) break;
  }
  return { end, isCut };
}
