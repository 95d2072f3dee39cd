import { messageOf, ProsceniumError } from '../../core/errors.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { describeCodec, describeContainer } from '../../formats/media/codecs/describe.js';
import type { MediaInfo, MediaStreamInfo } from '../../formats/media/media-info.js';
import { probeMedia } from '../../formats/media/probe.js';
import { canDecode, whyNoVideoDecoder } from '../../platform/browser/can-decode.js';
import { openBytes } from '../../platform/http/ranged-file.js';
import type { LocatedFile } from '../locate.js';
import { failure } from './discovery.js';
import type { Discovery } from './discovery.js';
import type { ProbeCache } from './probe-cache.js';

/** @internal */
export interface ProbeOptions {
  /** In seconds. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
  readonly cache?: ProbeCache;
  readonly warn?: (message: string) => void;
  readonly hasOwnDecoder?: (stream: MediaStreamInfo) => boolean;
}

const INVALID_FILE_CODES = ['bad-file', 'unsupported', 'limit'];

/** @internal */
export function failureFrom(name: string, error: unknown): Discovery {
  const code = error instanceof ProsceniumError ? error.code : undefined;
  return failure(name, INVALID_FILE_CODES.includes(code ?? '') ? 'invalid' : 'error', messageOf(error), code);
}

function summarize(name: string, { container, streams, truncated }: MediaInfo, missing: MediaStreamInfo[]): string {
  const codecs = [...new Set(missing.map((stream) => describeCodec(stream)))];
  return [
    `${name} is ${describeContainer(container)}, with ${streams.length} stream${streams.length === 1 ? '' : 's'}.`,
    truncated && 'It is cut short: it is shorter than its headers declare.',
    codecs.length > 0 && `There is no decoder for ${codecs.join(', or for ')}.`,
    missing.some(({ type }) => type === 'video') && whyNoVideoDecoder(),
  ]
    .filter(Boolean)
    .join(' ');
}

async function readAndProbe(
  { source, name }: LocatedFile,
  options: ProbeOptions,
  signal: AbortSignal,
): Promise<Discovery> {
  const bytes = await openBytes(source, { signal, stallTimeout: Infinity, warn: options.warn, revalidate: true });
  const probe = await (options.cache?.probe(source, bytes) ?? probeMedia(bytes)).catch((error: unknown) => {
    // Other errors come from reading the file, and already name it.
    const isUnnamed = !(error instanceof ProsceniumError) || INVALID_FILE_CODES.includes(error.code);
    throw isUnnamed ? wrapFileError(`Could not read ${name}.`, error) : error;
  });
  const { info, configs, warnings = [] } = probe;
  const missing: MediaStreamInfo[] = [];
  for (const stream of info.streams)
    if (!options.hasOwnDecoder?.(stream) && !(await canDecode(stream, configs.get(stream.id)))) missing.push(stream);
  return {
    version: 1,
    name,
    result: missing.length > 0 ? 'missing-decoders' : 'ok',
    message: [summarize(name, info, missing), ...warnings].join(' '),
    ...(bytes.size !== undefined && { size: bytes.size }),
    seekable: bytes.seekable,
    ...info,
    ...(warnings.length > 0 && { warnings: [...warnings] }),
    missingDecoders: missing.map(({ id }) => id),
  };
}

/** @internal Discovers one file, and never rejects. When it settles, nothing is left open or pending. */
export function discoverFile(file: LocatedFile, options: ProbeOptions): Promise<Discovery> {
  const { name } = file;
  const { timeout, signal } = options;
  const stopped = (): Discovery => failure(name, 'error', `The discovery of ${name} was stopped.`, 'destroyed');
  if (signal?.aborted) return Promise.resolve(stopped());
  return new Promise((resolve) => {
    const reading = new AbortController();
    const finish = (discovery: Discovery): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      reading.abort();
      resolve(discovery);
    };
    const stop = (): void => finish(stopped());
    const timeoutMessage = `Gave up on ${name} after ${timeout} s. Check the connection and the server, or allow a longer timeout.`;
    const timer = setTimeout(() => finish(failure(name, 'time-out', timeoutMessage)), 1000 * timeout);
    signal?.addEventListener('abort', stop);
    readAndProbe(file, options, reading.signal).then(finish, (error) => finish(failureFrom(name, error)));
  });
}
