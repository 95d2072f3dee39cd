import type { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import type { DownloadOptions } from './downloads.js';

/**
 * Changes how the engine that `assets` belong to reads files, for all of its scenes.
 *
 * @example configureDownloads(assetsOf(engine), { concurrency: 12, retries: 5 });
 */
export function configureDownloads(assets: Assets, options: DownloadOptions): void {
  cacheOf(assets).downloads.configure(options);
}
