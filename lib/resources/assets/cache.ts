import { CountedMap } from '../../core/counted-map.js';
import type { AssetJob } from './asset-job.js';
import { Downloads } from './downloads.js';
import { Folders } from './folders.js';
import type { AssetHolder } from './holder.js';
import { ProgressMeter } from './load-progress.js';
import type { LoadProgress, Tally } from './load-progress.js';

/** @internal One engine's loaded and loading assets, and its ways to their files. */
export class AssetCache {
  /** Each lasts as long as something holds it. */
  readonly entries = new CountedMap<string, { job: AssetJob; result: Promise<unknown> }>(({ job }) => job.release());
  readonly downloads = new Downloads();
  readonly folders = new Folders();
  /** The preloads under way that a test has yet to wait for. */
  readonly preloads = new Set<{ readonly ready: Promise<unknown>; readonly progress: LoadProgress }>();
  readonly #meters = new WeakMap<Tally, ProgressMeter>();

  meterOf(tally: Tally): ProgressMeter {
    if (!this.#meters.has(tally)) this.#meters.set(tally, new ProgressMeter(tally));
    return this.#meters.get(tally) as ProgressMeter;
  }
}

/** @internal */
export const cacheOf = (holder: AssetHolder): AssetCache => (holder.store.cache ??= new AssetCache());
