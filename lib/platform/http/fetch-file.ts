import { messageOf, ProsceniumError } from '../../core/errors.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import { checkOptions } from '../../core/options.js';
import { pathInMemory } from './memory-address.js';
import type { ReadOptions } from '../platform.js';

/** Returns a URL's name for messages. A data URL can be megabytes, so it is cut; an in-memory file uses its path. */
export function nameOf(url: URL): string {
  return url.protocol === 'data:' ? `${url.href.slice(0, 48)}…` : (pathInMemory(url) ?? url.href);
}

export function missingFile(url: URL, reason: string, cause?: unknown): ProsceniumError {
  const advice = "Check the name and the engine's root.";
  return new ProsceniumError('missing-file', `Could not read ${nameOf(url)}: ${reason}. ${advice}`, { cause });
}

/** An app's custom URL scheme may respond with no status, as Capacitor's does for media files on iOS. */
export const isStatusless = ({ status, type }: Response, url: URL): boolean =>
  status === 0 && type !== 'error' && !type.startsWith('opaque') && !/^https?:$/.test(url.protocol);

async function readBody(response: Response, onProgress: ReadOptions['onProgress']): Promise<Uint8Array> {
  // With a compressed transfer the header counts fewer bytes than arrive.
  const expected = Number(response.headers.get('content-length')) || 0;
  onProgress?.(0, expected);
  const reader = response.body?.getReader();
  let bytes = new Uint8Array(expected);
  let size = 0;
  for (;;) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) break;
    onProgress?.(size + chunk.length, expected);
    bytes = ensureCapacity(bytes, size + chunk.length);
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return size < bytes.length ? bytes.slice(0, size) : bytes;
}

/**
 * Reads a file with `fetch`, as the engine does in a browser. A custom platform's `readFile` can fall back on it.
 *
 * @param url - The file's absolute URL.
 * @param options - A signal that cancels the read, and a progress callback.
 * @returns A promise of the whole file.
 * @throws {@link ProsceniumError} Rejects with `network` if the connection fails or the status is 408, 429, or 500 or
 * more. Rejects with `missing-file` for any other failure, including a canceled read.
 */
export async function fetchFile(url: URL, options: ReadOptions = {}): Promise<Uint8Array> {
  checkOptions('fetchFile', options, ['signal', 'onProgress']);
  const { signal, onProgress } = options;
  let status = 0;
  let cause: unknown;
  try {
    const response = await fetch(url.href, { signal });
    if (response.ok || isStatusless(response, url)) return await readBody(response, onProgress);
    await response.body?.cancel();
    status = response.status;
  } catch (error) {
    if (error instanceof ProsceniumError) throw error;
    cause = error;
  }
  const reason = status ? `the server answered ${status}` : messageOf(cause);
  // Timeouts, throttling and server errors may be transient (RFC 9110, section 15).
  const isTransient = status
    ? status >= 500 || status === 408 || status === 429
    : /^http/.test(url.href) && !signal?.aborted;
  if (!isTransient) throw missingFile(url, reason, cause);
  throw new ProsceniumError('network', `Could not reach ${url.href}: ${reason}. Check the connection.`, { cause });
}
