import { messageOf, ProsceniumError } from '../base/errors.js';
import type { ReadOptions } from './platform.js';

/** An address as a message shows it: a data URL can run to megabytes. */
export function nameOf(url: URL): string {
  return url.protocol === 'data:' ? `${url.href.slice(0, 48)}…` : url.href;
}

export function missingFile(url: URL, reason: string, cause?: unknown): ProsceniumError {
  const advice = "Check the name, its letter case and the engine's root.";
  return new ProsceniumError('missing-file', `Could not read ${nameOf(url)}: ${reason}. ${advice}`, { cause });
}

async function readBody(response: Response, onProgress?: (fraction: number) => void): Promise<Uint8Array> {
  // With a compressed transfer the header counts fewer bytes than arrive, so it steers only the progress.
  const expected = Number(response.headers.get('content-length'));
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (expected > 0) onProgress?.(Math.min(size / expected, 1));
  }
  const bytes = new Uint8Array(size);
  size = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return bytes;
}

export async function fetchFile(url: URL, { signal, onProgress }: ReadOptions = {}): Promise<Uint8Array> {
  let response: Response;
  try {
    response = await fetch(url.href, { signal });
    if (response.ok) return await readBody(response, onProgress);
    await response.body?.cancel();
  } catch (error) {
    throw missingFile(url, messageOf(error), error);
  }
  throw missingFile(url, `the server answered ${response.status}`);
}
