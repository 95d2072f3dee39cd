import { parseUrl } from '../../resources/assets/paths.js';
import { inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { isAbsoluteUrl, locateUnnamed } from '../locate.js';
import type { LocatedFile, MediaFile } from '../locate.js';
import type { Discovery } from './discovery.js';
import { discoverFile } from './discover-file.js';

/** Options of {@link discover}. */
export interface DiscoverOptions {
  /** The time limit in seconds, up to an hour. Default 10. */
  readonly timeout?: number;
  /** Cancels the discovery. The result is then `error`, with the code `destroyed`. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const checkTimeout = (timeout = 10): number => inRange('timeout', positive('timeout', timeout), 0, 3600);

/** @internal Locates a file without an engine. A string is a URL, or a path from the page or the working directory. */
export function locateWithoutEngine(file: MediaFile): LocatedFile {
  if (typeof file !== 'string' || file === '') return locateUnnamed(file);
  const page = globalThis.document?.baseURI ?? globalThis.location?.href;
  const urls =
    isAbsoluteUrl(file) || file.startsWith('file://') ? undefined : globalThis.process?.getBuiltinModule?.('node:url');
  if (urls) return { source: new URL(urls.pathToFileURL(file).href), name: file };
  const url = parseUrl(file, page);
  if (!url) throw badArgument('A string', 'a path or a valid address', file);
  return locateUnnamed(url);
}

/**
 * Reads the metadata of an audio, video or subtitle file. It reads as little as possible, decodes nothing and needs no
 * engine. It does not reject: `result` reports the outcome. A string is a URL, or a path relative to the page or the
 * working directory.
 *
 * @example const { result, duration, streams } = await discover('intro.webm');
 */
export function discover(file: MediaFile, options: DiscoverOptions = {}): Promise<Discovery> {
  checkFields('The options of discover', options, ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    throw badArgument('signal', 'an AbortSignal', signal);
  return discoverFile(locateWithoutEngine(file), { timeout: checkTimeout(timeout), signal });
}
