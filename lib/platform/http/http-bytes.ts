import { ProsceniumError } from '../../core/errors.js';
import { bytesInMemory, joinBytes } from '../../formats/media/byte-source.js';
import type { ByteSource } from '../../formats/media/byte-source.js';
import { BLOCK_BYTES, cachedBytes } from './cached-bytes.js';
import { streamedBytes } from './streamed-bytes.js';
import { unreachable, WatchedRequest } from './watched-request.js';
import type { Patience } from './watched-request.js';

const KEPT_MIB = 256;

interface Options extends Patience {
  readonly warn?: (message: string) => void;
  readonly revalidate?: boolean;
}

const isEncoded = ({ headers }: Response): boolean => (headers.get('content-encoding') ?? 'identity') !== 'identity';
const lengthOf = ({ headers }: Response): number | undefined => Number(headers.get('content-length')) || undefined;

function rangeOf({ headers }: Response): { start?: number; size?: number } {
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)?/i.exec(headers.get('content-range') ?? '') ?? [];
  return { start: start ? Number(start) : undefined, size: size ? Number(size) : undefined };
}

/** Reads a body into `pieces`, until it ends or more than `length` bytes have come. Returns whether it ended. */
async function readInto(pieces: Uint8Array[], request: WatchedRequest, length: number): Promise<boolean> {
  for (let received = 0; received <= length;) {
    const piece = await request.pull();
    if (!piece) return true;
    pieces.push(piece);
    received += piece.length;
  }
  return false;
}

/** An answer that is short or breaks off is followed by a request for the rest, for as long as each brings something. */
async function fetchRange(url: URL, patience: Patience, size: number, start: number, end: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let at = start; at < end;) {
    const request = new WatchedRequest(url, patience);
    const response = await request.send(`${at}-${end - 1}`);
    const range = rangeOf(response);
    const pieces: Uint8Array[] = [];
    try {
      if (response.status === 416 || (range.size ?? size) !== size)
        throw new ProsceniumError('network', `${url.href} changed on the server while it was read. Open it again.`);
      if ((response.status === 206 ? (range.start ?? at) : 0) !== at)
        throw new ProsceniumError('network', `The server of ${url.href} did not send the range that was asked for.`);
      await readInto(pieces, request, end - at);
    } catch (error) {
      if (pieces.length === 0 || request.stalled) throw error;
    } finally {
      request.close();
    }
    const part = joinBytes(pieces).subarray(0, end - at);
    if (part.length === 0) throw unreachable(url, `the server sent nothing from byte ${at} of ${size}`);
    parts.push(part);
    at += part.length;
  }
  return joinBytes(parts);
}

/** Another origin hides Content-Range unless it is told not to, but never the length of a range that runs to the end. */
async function askSize(url: URL, patience: Patience): Promise<number | undefined> {
  const request = new WatchedRequest(url, patience);
  const response = await request.send('0-');
  request.close();
  return lengthOf(response);
}

/** The whole file from one answer. One that fits in a block needs no ranges, and gets no warning. */
async function readOn(url: URL, { warn }: Options, request: WatchedRequest, response: Response): Promise<ByteSource> {
  // Content-Length counts compressed bytes, and another origin does not show whether they are.
  const size = isEncoded(response) || response.type === 'cors' ? undefined : lengthOf(response);
  const pieces: Uint8Array[] = [];
  const isSmall = (lengthOf(response) ?? Infinity) <= BLOCK_BYTES;
  if (isSmall && (await readInto(pieces, request, BLOCK_BYTES))) return bytesInMemory(joinBytes(pieces));
  const keep = KEPT_MIB * 2 ** 20;
  const keepsAll = size !== undefined && size <= keep;
  const seeking = keepsAll
    ? `Up to ${KEPT_MIB} MiB it is all kept in memory, and a seek may wait for the whole download.`
    : `Its size is unknown or over ${KEPT_MIB} MiB, so it cannot seek or loop.`;
  warn?.(
    `The server of ${url.href} ignores range requests, so the file is read from its start. ${seeking} ` +
      'Turn on range requests, and turn off compression, for media.',
  );
  const bytes = streamedBytes(async () => pieces.shift() ?? request.pull(), { size, keep });
  return Object.assign(bytes, { keepsAll });
}

async function readByRanges(
  url: URL,
  options: Options,
  request: WatchedRequest,
  response: Response,
): Promise<ByteSource> {
  // A range of a compressed transfer cannot be unpacked by itself.
  if (!isEncoded(response)) {
    const pieces: Uint8Array[] = [];
    await readInto(pieces, request, BLOCK_BYTES).catch((error: unknown) => {
      if (request.stalled) throw error;
    });
    request.close();
    const head = joinBytes(pieces);
    const size = rangeOf(response).size ?? (await askSize(url, options));
    if (size !== undefined) {
      return cachedBytes(size, async (start, end) => {
        const rest = await fetchRange(url, options, size, Math.max(start, head.length), end);
        return start < head.length ? joinBytes([head.subarray(start, end), rest]) : rest;
      });
    }
  }
  request.close();
  const whole = new WatchedRequest(url, options);
  return readOn(url, options, whole, await whole.send());
}

/** A file on a web server: by range requests, or from one answer if the server will not have those. */
export async function httpBytes(url: URL, given: Omit<Options, 'requests'>): Promise<ByteSource> {
  const options = { ...given, requests: new Set<WatchedRequest>() };
  given.signal.addEventListener('abort', () => options.requests.forEach((each) => each.close()));
  const request = new WatchedRequest(url, options);
  const response = await request.send(`0-${BLOCK_BYTES - 1}`, options.revalidate ? 'no-cache' : undefined);
  if (response.status === 416) {
    request.close();
    return bytesInMemory(new Uint8Array(0));
  }
  const source = await (response.status === 206 ? readByRanges : readOn)(url, options, request, response);
  const version = response.headers.get('etag') ?? response.headers.get('last-modified');
  return version ? Object.assign(source, { stamp: `${source.size} ${version}` }) : source;
}
