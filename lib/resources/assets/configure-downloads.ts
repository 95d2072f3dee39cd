import { checkOptions } from '../../core/options.js';
import type { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { DOWNLOAD_OPTIONS } from './downloads.js';
import type { DownloadOptions } from './downloads.js';

/**
 * Changes how the engine that `assets` belong to reads files, for all of its scenes.
 *
 * @example configureDownloads(assetsOf(engine), { concurrency: 12, retries: 5 });
 */
export function configureDownloads(assets: Assets, options: DownloadOptions): void {
  checkOptions('configureDownloads', options, DOWNLOAD_OPTIONS, assets);
  cacheOf(assets).downloads.configure(options);
}
