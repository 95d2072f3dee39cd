import { positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import type { MediaFile } from './locate.js';

/** One of several files of the same film. */
export interface Rendition {
  readonly file: MediaFile;
  /** In bits a second. */
  readonly bitrate: number;
}

/** The share of a connection that a film may take, which leaves room for its peaks. */
const HEADROOM = 0.8;

/** @internal In bits a second, where the browser tells. */
export function guessConnectionSpeed(): number | undefined {
  const { connection } = (globalThis.navigator ?? {}) as { connection?: { downlink?: number } };
  return connection?.downlink ? connection.downlink * 1e6 : undefined;
}

/** @internal The index of the best that fits, or else of the smallest. */
export function chooseRendition(renditions: readonly Rendition[], speed: number): number {
  if (renditions.length === 0) throw badArgument('A list of renditions', 'of one or more', renditions);
  const rates = renditions.map((each) => positive("A rendition's bitrate", each?.bitrate));
  const fitting = rates.filter((rate) => rate <= HEADROOM * speed);
  return rates.indexOf(fitting.length > 0 ? Math.max(...fitting) : Math.min(...rates));
}
