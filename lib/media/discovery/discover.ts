import { parseUrl } from '../../resources/assets/paths.js';
import { inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { isAddress, locateUnnamed } from '../locate.js';
import type { Located, MediaFile } from '../locate.js';
import type { Discovery } from './discovery.js';
import { surveyFile } from './probe-result.js';

/** What `discover` takes. */
export interface DiscoverOptions {
  /** How many seconds the file may take, up to an hour. Default 10. */
  readonly timeout?: number;
  /** Stops it. The result is then `error`, with the code `destroyed`. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const checkTimeout = (timeout = 10): number => inRange('timeout', positive('timeout', timeout), 0, 3600);

/** @internal With no engine there is no root. A string is an address, or a path from the page or the working folder. */
export function locateAlone(file: MediaFile): Located {
  if (typeof file !== 'string' || file === '') return locateUnnamed(file);
  const page = globalThis.document?.baseURI ?? globalThis.location?.href;
  const urls =
    isAddress(file) || file.startsWith('file://') ? undefined : globalThis.process?.getBuiltinModule?.('node:url');
  if (urls) return { source: new URL(urls.pathToFileURL(file).href), name: file };
  const url = parseUrl(file, page);
  if (!url) throw badArgument('A string', 'a path or a valid address', file);
  return locateUnnamed(url);
}

/**
 * Finds out what a file of sound, video or subtitles holds, from as little of it as will do, with no decoding and no engine.
 * It does not reject: `result` says how it went. A string is an address, or a path from the page or the working folder.
 *
 * @example const { result, duration, streams } = await discover('intro.webm');
 */
export function discover(file: MediaFile, options: DiscoverOptions = {}): Promise<Discovery> {
  checkFields('The options of discover', options, ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    throw badArgument('signal', 'an AbortSignal', signal);
  return surveyFile(locateAlone(file), { timeout: checkTimeout(timeout), signal });
}
