import { positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import type { MediaFile } from './locate.js';

/**
 * One of several encodings of the same video at different bitrates. A {@link MediaPlayer} plays the rendition with the
 * highest bitrate that is at most 80% of its `connectionSpeed`, or else the rendition with the lowest bitrate.
 */
export interface Rendition {
  /** A file name under the engine's `root`, a `URL`, a `Blob` or bytes. */
  readonly file: MediaFile;
  /** The bitrate of the file, in bits per second. Greater than 0. */
  readonly bitrate: number;
}

/** The fraction of the connection speed that a video may use, which leaves headroom for bitrate peaks. */
const HEADROOM = 0.8;

/** @internal Returns the connection speed in bits per second, if the browser reports it. */
export function guessConnectionSpeed(): number | undefined {
  const { connection } = (globalThis.navigator ?? {}) as { connection?: { downlink?: number } };
  return connection?.downlink ? connection.downlink * 1e6 : undefined;
}

/** @internal Returns the index of the highest bitrate that fits the speed, or else of the lowest bitrate. */
export function chooseRendition(renditions: readonly Rendition[], speed: number): number {
  if (renditions.length === 0) throw badArgument('A list of renditions', 'nonempty', renditions);
  const rates = renditions.map((each) => positive("A rendition's bitrate", each?.bitrate));
  const fitting = rates.filter((rate) => rate <= HEADROOM * speed);
  return rates.indexOf(fitting.length > 0 ? Math.max(...fitting) : Math.min(...rates));
}
