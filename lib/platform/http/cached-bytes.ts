import { badFile } from '../../formats/file-errors.js';
import { joinBytes } from '../../formats/media/byte-source.js';
import type { ByteSource } from '../../formats/media/byte-source.js';

export const BLOCK_BYTES = 2 ** 15;
/** These are in blocks: 16 MiB, 1 MiB and 256 KiB. */
const MAX_CACHED_BLOCKS = 512;
const MAX_READ_AHEAD = 32;
const PREFETCH_THRESHOLD = 8;

interface Block {
  readonly bytes: Promise<Uint8Array>;
  /** The read-ahead, in blocks, of the fetch that loaded this block. It doubles while the fetches are sequential. */
  readonly readAhead: number;
  /** On the first block of a long range, until it is read: the block at which to prefetch the next range. */
  next?: number;
}

/**
 * Returns a file that is fetched in blocks, with a 16 MiB LRU cache. Readers share blocks, including those in flight.
 * `fetchRange` returns all of the bytes from `start` up to `end`. A failure is not cached.
 */
export function cachedBytes(size: number, fetchRange: (start: number, end: number) => Promise<Uint8Array>): ByteSource {
  const count = Math.ceil(size / BLOCK_BYTES);
  /** The least recently used block is first. */
  const blocks = new Map<number, Block>();

  async function fetchWhole(start: number, end: number): Promise<Uint8Array> {
    const bytes = await fetchRange(start, end);
    if (bytes.length >= end - start) return bytes.subarray(0, end - start);
    throw badFile(`It ends at byte ${start + bytes.length}, but its reported size is ${size} bytes.`);
  }

  /** Fetches from the block `first` at least up to `needed`, but stops at any block that is already cached. */
  function fetchBlocks(first: number, needed: number): void {
    const readAhead = Math.min(2 * (blocks.get(first - 1)?.readAhead ?? 0.5), MAX_READ_AHEAD);
    const limit = Math.min(Math.max(needed, first + readAhead), count);
    let end = first + 1;
    while (end < limit && !blocks.has(end)) end++;
    const fetched = fetchWhole(first * BLOCK_BYTES, Math.min(end * BLOCK_BYTES, size));
    for (let index = first; index < end; index++) {
      const at = (index - first) * BLOCK_BYTES;
      // Copy, or one block would keep the whole fetched range in memory.
      const bytes = fetched.then((all) => new Uint8Array(all.subarray(at, at + BLOCK_BYTES)));
      const block = {
        bytes,
        readAhead,
        next: index === first && readAhead >= PREFETCH_THRESHOLD ? end : undefined,
      };
      blocks.set(index, block);
      bytes.catch(() => {
        if (blocks.get(index) === block) blocks.delete(index);
      });
    }
  }

  function getBlock(index: number, needed: number): Promise<Uint8Array> {
    if (!blocks.has(index)) fetchBlocks(index, needed);
    const block = blocks.get(index)!;
    blocks.delete(index);
    blocks.set(index, block);
    const { next = count } = block;
    block.next = undefined;
    if (next < count && !blocks.has(next)) fetchBlocks(next, needed);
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
      const parts = Array.from({ length: needed - first }, (_, i) => getBlock(first + i, needed));
      for (const index of blocks.keys()) {
        if (blocks.size <= MAX_CACHED_BLOCKS) break;
        blocks.delete(index);
      }
      const cut = (bytes: Uint8Array, at: number): Uint8Array => bytes.subarray(Math.max(start - at, 0), end - at);
      return joinBytes((await Promise.all(parts)).map((bytes, i) => cut(bytes, (first + i) * BLOCK_BYTES)));
    },
  };
}
