import { badFile } from '../../formats/file-errors.js';
import { joinBytes } from '../../formats/media/byte-source.js';
import type { ByteSource } from '../../formats/media/byte-source.js';

export const BLOCK_BYTES = 2 ** 15;
/** These are in blocks: 16 MiB, 1 MiB and 256 KiB. */
const MAX_KEPT = 512;
const MAX_AHEAD = 32;
const EAGER_AHEAD = 8;

interface Block {
  readonly bytes: Promise<Uint8Array>;
  /** How far ahead the fetch that brought it read. It doubles for as long as each fetch follows on from another. */
  readonly ahead: number;
  /** On the first block of a long run, until it is read: where the next run starts. */
  next?: number;
}

/**
 * A file that is fetched in blocks, of which the 16 MiB last used are kept. Readers share blocks, those on their way too.
 * `fetchRange` gives all of the bytes from `start` up to `end`. A failure is not kept.
 */
export function cachedBytes(size: number, fetchRange: (start: number, end: number) => Promise<Uint8Array>): ByteSource {
  const count = Math.ceil(size / BLOCK_BYTES);
  /** The least lately used is first. */
  const blocks = new Map<number, Block>();

  async function fetchWhole(start: number, end: number): Promise<Uint8Array> {
    const bytes = await fetchRange(start, end);
    if (bytes.length >= end - start) return bytes.subarray(0, end - start);
    throw badFile(`It ends at byte ${start + bytes.length}, though it was said to have ${size}.`);
  }

  /** Fetches from the block `first`, at least up to `needed`, but stops at any block that is already here. */
  function fetchRun(first: number, needed: number): void {
    const ahead = Math.min(2 * (blocks.get(first - 1)?.ahead ?? 0.5), MAX_AHEAD);
    const limit = Math.min(Math.max(needed, first + ahead), count);
    let end = first + 1;
    while (end < limit && !blocks.has(end)) end++;
    const run = fetchWhole(first * BLOCK_BYTES, Math.min(end * BLOCK_BYTES, size));
    for (let index = first; index < end; index++) {
      const at = (index - first) * BLOCK_BYTES;
      // A copy, or one block would keep its whole run in memory.
      const bytes = run.then((all) => new Uint8Array(all.subarray(at, at + BLOCK_BYTES)));
      const block = { bytes, ahead, next: index === first && ahead >= EAGER_AHEAD ? end : undefined };
      blocks.set(index, block);
      bytes.catch(() => blocks.get(index) === block && blocks.delete(index));
    }
  }

  function take(index: number, needed: number): Promise<Uint8Array> {
    if (!blocks.has(index)) fetchRun(index, needed);
    const block = blocks.get(index)!;
    blocks.delete(index);
    blocks.set(index, block);
    const { next = count } = block;
    block.next = undefined;
    if (next < count && !blocks.has(next)) fetchRun(next, needed);
    return block.bytes;
  }

  return {
    size,
    seekable: true,
    async read(start, end) {
      end = Math.min(end, size);
      if (end <= start) return new Uint8Array(0);
      const first = Math.floor(start / BLOCK_BYTES);
      const needed = Math.ceil(end / BLOCK_BYTES);
      const parts = Array.from({ length: needed - first }, (_, i) => take(first + i, needed));
      for (const index of blocks.keys()) {
        if (blocks.size <= MAX_KEPT) break;
        blocks.delete(index);
      }
      const cut = (bytes: Uint8Array, at: number): Uint8Array => bytes.subarray(Math.max(start - at, 0), end - at);
      return joinBytes((await Promise.all(parts)).map((bytes, i) => cut(bytes, (first + i) * BLOCK_BYTES)));
    },
  };
}
