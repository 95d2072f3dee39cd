import { ProsceniumError } from '../../core/errors.js';
import { bytesInMemory, joinBytes } from '../../formats/media/byte-source.js';
import type { ByteSource } from '../../formats/media/byte-source.js';
import { BLOCK_BYTES, cachedBytes } from './cached-bytes.js';
import { streamedBytes } from './streamed-bytes.js';
import { networkError, WatchedRequest } from './watched-request.js';
import type { RequestContext } from './watched-request.js';

const KEPT_MIB = 256;

interface Options extends RequestContext {
  readonly warn?: (message: string) => void;
  readonly revalidate?: boolean;
}

const isEncoded = ({ headers }: Response): boolean => (headers.get('content-encoding') ?? 'identity') !== 'identity';
const lengthOf = ({ headers }: Response): number | undefined => Number(headers.get('content-length')) || undefined;

function rangeOf({ headers }: Response): { start?: number; size?: number } {
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)?/i.exec(headers.get('content-range') ?? '') ?? [];
  return { start: start ? Number(start) : undefined, size: size ? Number(size) : undefined };
}

/** Reads a body into `chunks`, until it ends or more than `length` bytes have arrived. Returns whether it ended. */
async function readInto(chunks: Uint8Array[], request: WatchedRequest, length: number): Promise<boolean> {
  for (let received = 0; received <= length;) {
    const chunk = await request.pull();
    if (!chunk) return true;
    chunks.push(chunk);
    received += chunk.length;
  }
  return false;
}

/** After a short or interrupted response, requests the remainder, for as long as each response brings some bytes. */
async function fetchRange(
  url: URL,
  context: RequestContext,
  size: number,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let at = start; at < end;) {
    const request = new WatchedRequest(url, context);
    const response = await request.send(`${at}-${end - 1}`);
    const range = rangeOf(response);
    const chunks: Uint8Array[] = [];
    try {
      if (response.status === 416 || (range.size ?? size) !== size)
        throw new ProsceniumError('network', `${url.href} changed on the server while it was read. Open it again.`);
      if ((response.status === 206 ? (range.start ?? at) : 0) !== at)
        throw new ProsceniumError('network', `The server of ${url.href} did not send the range that was asked for.`);
      await readInto(chunks, request, end - at);
    } catch (error) {
      if (chunks.length === 0 || request.stalled) throw error;
    } finally {
      request.close();
    }
    const part = joinBytes(chunks).subarray(0, end - at);
    if (part.length === 0) throw networkError(url, `the server sent nothing from byte ${at} of ${size}`);
    parts.push(part);
    at += part.length;
  }
  return joinBytes(parts);
}

/** A cross-origin response hides Content-Range by default, but never the length of a range that runs to the end. */
async function fetchSize(url: URL, context: RequestContext): Promise<number | undefined> {
  const request = new WatchedRequest(url, context);
  const response = await request.send('0-');
  request.close();
  return lengthOf(response);
}

/** Streams the whole file from one response. A file that fits in a block needs no ranges, and causes no warning. */
async function readAsStream(
  url: URL,
  { warn }: Options,
  request: WatchedRequest,
  response: Response,
): Promise<ByteSource> {
  // Content-Length counts compressed bytes, and a cross-origin response hides whether it is compressed.
  const size = isEncoded(response) || response.type === 'cors' ? undefined : lengthOf(response);
  const chunks: Uint8Array[] = [];
  const isSmall = (lengthOf(response) ?? Infinity) <= BLOCK_BYTES;
  if (isSmall && (await readInto(chunks, request, BLOCK_BYTES))) return bytesInMemory(joinBytes(chunks));
  const keep = KEPT_MIB * 2 ** 20;
  const keepsAll = size !== undefined && size <= keep;
  const seeking = keepsAll
    ? `Up to ${KEPT_MIB} MiB it is all kept in memory, and a seek may wait for the whole download.`
    : `Its size is unknown or over ${KEPT_MIB} MiB, so it cannot seek or loop.`;
  warn?.(
    `The server of ${url.href} ignores range requests, so the file is read from its start. ${seeking} ` +
      'Turn on range requests, and turn off compression, for media.',
  );
  const bytes = streamedBytes(async () => chunks.shift() ?? request.pull(), { size, keep });
  return Object.assign(bytes, { keepsAll });
}

async function readByRanges(
  url: URL,
  options: Options,
  request: WatchedRequest,
  response: Response,
): Promise<ByteSource> {
  // A range of a compressed transfer cannot be decompressed on its own.
  if (!isEncoded(response)) {
    const chunks: Uint8Array[] = [];
    await readInto(chunks, request, BLOCK_BYTES).catch((error: unknown) => {
      if (request.stalled) throw error;
    });
    request.close();
    const head = joinBytes(chunks);
    const size = rangeOf(response).size ?? (await fetchSize(url, options));
    if (size !== undefined) {
      return cachedBytes(size, async (start, end) => {
        const rest = await fetchRange(url, options, size, Math.max(start, head.length), end);
        return start < head.length ? joinBytes([head.subarray(start, end), rest]) : rest;
      });
    }
  }
  request.close();
  const whole = new WatchedRequest(url, options);
  return readAsStream(url, options, whole, await whole.send());
}

/** Opens a file on a web server, with range requests, or from one response if the server does not support them. */
export async function httpBytes(url: URL, given: Omit<Options, 'requests'>): Promise<ByteSource> {
  const options = { ...given, requests: new Set<WatchedRequest>() };
  given.signal.addEventListener('abort', () => options.requests.forEach((each) => each.close()));
  const request = new WatchedRequest(url, options);
  const response = await request.send(`0-${BLOCK_BYTES - 1}`, options.revalidate ? 'no-cache' : undefined);
  if (response.status === 416) {
    request.close();
    return bytesInMemory(new Uint8Array(0));
  }
  const read = response.status === 206 ? readByRanges : readAsStream;
  const source = await read(url, options, request, response);
  const version = response.headers.get('etag') ?? response.headers.get('last-modified');
  return version ? Object.assign(source, { stamp: `${source.size} ${version}` }) : source;
}
