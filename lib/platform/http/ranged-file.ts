import { messageOf, ProsceniumError } from '../../core/errors.js';
import { rejectPlaceholderFile } from '../../formats/placeholder-files.js';
import type { ByteSource } from '../../formats/media/byte-source.js';
import { cachedBytes } from './cached-bytes.js';
import { isStatusless, missingFile, nameOf } from './fetch-file.js';
import { httpBytes } from './http-bytes.js';

export interface OpenBytesOptions {
  /** Closes the file. Pending and later reads reject with `destroyed`. */
  readonly signal: AbortSignal;
  /** How many seconds a server may keep a read waiting without a byte. @defaultValue 10 */
  readonly stallTimeout?: number;
  readonly warn?: (message: string) => void;
  /** Makes the browser revalidate its cached copy of the file with the server. */
  readonly revalidate?: boolean;
}

// Tests for `href`, since `instanceof` fails across Jest's realms.
export const isUrl = (source: unknown): source is URL => typeof (source as URL | undefined)?.href === 'string';

/** Returns a file's name for messages. */
export const titleOf = (source: URL | Blob): string =>
  isUrl(source) ? nameOf(source) : (source as File).name || '(bytes)';

function blobBytes(blob: Blob): ByteSource {
  return cachedBytes(blob.size, async (start, end) => {
    try {
      return new Uint8Array(await blob.slice(start, end).arrayBuffer());
    } catch (cause) {
      const problem = `Could not read ${titleOf(blob)}: ${messageOf(cause)}`;
      throw new ProsceniumError('missing-file', `${problem} It may have been moved or changed.`, { cause });
    }
  });
}

/** The file is opened for each read, so that nothing is left to close. */
async function diskBytes(url: URL): Promise<ByteSource> {
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  if (!files) throw missingFile(url, 'only Node, from version 20.16, can read a file: address');
  const fail = (cause: unknown): never => {
    const isAbsent = (cause as { code?: string }).code === 'ENOENT';
    throw missingFile(url, isAbsent ? 'there is no such file' : messageOf(cause), cause);
  };
  const stats = await files.stat(url).catch(fail);
  if (!stats.isFile()) throw missingFile(url, 'it is not a file');
  const source = cachedBytes(stats.size, async (start, end) => {
    const handle = await files.open(url).catch(fail);
    try {
      const bytes = new Uint8Array(end - start);
      const { bytesRead } = await handle.read(bytes, 0, bytes.length, start).catch(fail);
      return bytes.subarray(0, bytesRead);
    } finally {
      await handle.close();
    }
  });
  return { ...source, stamp: `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` };
}

async function open(source: URL | Blob, options: OpenBytesOptions): Promise<ByteSource> {
  const { signal, stallTimeout = 10 } = options;
  if (!isUrl(source)) return blobBytes(source);
  if (source.protocol === 'file:') return diskBytes(source);
  if (/^https?:$/.test(source.protocol)) return httpBytes(source, { ...options, stallTimeout });
  try {
    const response = await fetch(source.href, { signal });
    if (!response.ok && !isStatusless(response, source)) throw new Error(`the response status was ${response.status}`);
    return blobBytes(await response.blob());
  } catch (cause) {
    throw missingFile(source, messageOf(cause), cause);
  }
}

/** Opens a file for ranged reads: a Blob, or an `http:`, `https:`, `blob:`, `data:` or (in Node) `file:` URL. */
export async function openBytes(source: URL | Blob, options: OpenBytesOptions): Promise<ByteSource> {
  // A separate signal, so that a failure to open also aborts the file's requests.
  const inner = new AbortController();
  const pending = new Set<(error: Error) => void>();
  const canceledError = (): Error =>
    new ProsceniumError('destroyed', `The reading of ${titleOf(source)} was canceled.`);
  const close = (): void => {
    options.signal.removeEventListener('abort', close);
    for (const reject of pending) reject(canceledError());
    inner.abort();
  };
  const unlessClosed = <T>(work: () => Promise<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      if (options.signal.aborted) throw canceledError();
      pending.add(reject);
      void work()
        .then(resolve, reject)
        .finally(() => pending.delete(reject));
    });

  options.signal.addEventListener('abort', close);
  try {
    const bytes = await unlessClosed(() => open(source, { ...options, signal: inner.signal }));
    const read: ByteSource['read'] = (start, end) => unlessClosed(() => bytes.read(start, end));
    rejectPlaceholderFile(await read(0, 1024), titleOf(source), !isUrl(source));
    return {
      get size() {
        return bytes.size;
      },
      seekable: bytes.seekable,
      keepsAll: bytes.keepsAll,
      stamp: bytes.stamp,
      read,
    };
  } catch (error) {
    close();
    throw error;
  }
}
