import { CountedMap } from '../../core/counted-map.js';
import type { AssetJob } from './asset-job.js';
import type { DecodePool } from './decode-pool.js';
import { Downloads } from './downloads.js';
import { Folders } from './folders.js';
import type { AssetHolder } from './holder.js';
import { ProgressMeter } from './load-progress.js';
import type { LoadProgress, MutableProgress } from './load-progress.js';
import type { TimeSlicer } from './time-slicer.js';

/** @internal One engine's loaded and loading assets, with its download queue and its known folders. */
export class AssetCache {
  /** Each entry lasts as long as something holds it. */
  readonly entries = new CountedMap<string, { job: AssetJob; result: Promise<unknown> }>(({ job }) => job.release());
  readonly downloads = new Downloads();
  readonly folders = new Folders();
  /** The preloads in progress that a test has yet to wait for. */
  readonly preloads = new Set<{ readonly ready: Promise<unknown>; readonly progress: LoadProgress }>();
  /** These are created by the first model or image, so that a game with neither does not bundle them. */
  decodePool?: DecodePool;
  timeSlicer?: TimeSlicer;
  readonly #meters = new WeakMap<MutableProgress, ProgressMeter>();

  meterOf(progress: MutableProgress): ProgressMeter {
    if (!this.#meters.has(progress)) this.#meters.set(progress, new ProgressMeter(progress));
    return this.#meters.get(progress) as ProgressMeter;
  }
}

/** @internal */
export function cacheOf(holder: AssetHolder): AssetCache {
  holder.store.cache ??= new AssetCache();
  return holder.store.cache;
}
