import { ProsceniumError } from '../../core/errors.js';
import { joinBytes } from '../../formats/media/byte-source.js';
import type { ByteSource } from '../../formats/media/byte-source.js';

interface Chunk {
  readonly start: number;
  readonly bytes: Uint8Array;
}

const endOf = ({ start, bytes }: Chunk): number => start + bytes.length;

/** Returns the index of the first chunk that ends after `offset`. */
function indexOf(chunks: readonly Chunk[], offset: number): number {
  let low = 0;
  let high = chunks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endOf(chunks[middle]) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Wraps a stream as a file. `pull` returns the next bytes, or `undefined` at the end. It is called only when a read
 * needs more, one call at a time. At least the last `keep` bytes are kept; reading discarded bytes is a `limit` error.
 */
export function streamedBytes(
  pull: () => Promise<Uint8Array | undefined>,
  { size, keep }: { size?: number; keep: number },
): ByteSource {
  const chunks: Chunk[] = [];
  const waiting = new Set<{ start: number }>();
  let received = 0;
  let pulling: Promise<void> | undefined;

  async function pullOnce(): Promise<void> {
    const bytes = await pull();
    if (!bytes) size = received;
    if (!bytes?.length) return;
    chunks.push({ start: received, bytes });
    received += bytes.length;
    let needed = received - keep;
    for (const { start } of waiting) needed = Math.min(needed, start);
    while (chunks.length > 0 && endOf(chunks[0]) <= needed) chunks.shift();
  }

  return {
    get size() {
      return size;
    },
    seekable: false,
    async read(start, end) {
      if (Math.min(end, size ?? Infinity) <= start) return new Uint8Array(0);
      if (start < (chunks[0]?.start ?? received)) {
        const problem = `It cannot go back to byte ${start}: it is a stream, of which only the last ${keep} bytes are kept.`;
        throw new ProsceniumError('limit', `${problem} Use a source that can seek, or put its index at its start.`);
      }
      const reader = { start };
      waiting.add(reader);
      try {
        while (received < Math.min(end, size ?? Infinity)) {
          pulling ??= pullOnce().finally(() => {
            pulling = undefined;
          });
          await pulling;
        }
      } finally {
        waiting.delete(reader);
      }
      const last = Math.min(end, size ?? Infinity);
      const parts = chunks.slice(indexOf(chunks, start), indexOf(chunks, last - 1) + 1);
      return joinBytes(parts.map((part) => part.bytes.subarray(Math.max(start - part.start, 0), last - part.start)));
    },
  };
}
