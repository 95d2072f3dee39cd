import { parseUrl } from '../../resources/assets/paths.js';
import { inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { isAbsoluteUrl, locateUnnamed } from '../locate.js';
import type { LocatedFile, MediaFile } from '../locate.js';
import type { Discovery } from './discovery.js';
import { discoverFile } from './discover-file.js';

/** The time limit and the cancellation of a call to {@link discover}. */
export interface DiscoverOptions {
  /** The time limit, in seconds. Greater than 0, and at most 3,600. @defaultValue 10 */
  readonly timeout?: number;
  /**
   * Cancels the discovery. The result is then `'error'`, with the code `destroyed`. If omitted, only the time limit
   * stops it.
   */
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
 * Reads the metadata of an audio, video or subtitle file: its container, duration, streams, codecs, tags and chapters.
 * The format is detected from the content. It reads only the parts of the file that it needs, decodes nothing and needs
 * no engine.
 *
 * @param file - A `URL`, a `Blob`, bytes or a string. A string is a URL, or a path relative to the page (in Node, to
 *   the working directory).
 * @param options - The time limit, and a signal that cancels the discovery.
 * @returns A promise that never rejects. The discovery's `result` reports the outcome.
 * @throws {@link ProsceniumError} `bad-argument` if `file` or an option is invalid, or `unknown-name` if an option is
 *   unknown. Both are thrown synchronously.
 * @example
 * ```ts
 * const { result, duration, streams } = await discover('intro.webm');
 * ```
 */
export function discover(file: MediaFile, options: DiscoverOptions = {}): Promise<Discovery> {
  checkFields('The options of discover', options, ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    throw badArgument('signal', 'an AbortSignal', signal);
  return discoverFile(locateWithoutEngine(file), { timeout: checkTimeout(timeout), signal });
}
