import { checkOptions } from '../../core/options.js';
import type { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { DOWNLOAD_OPTIONS } from './downloads.js';
import type { DownloadOptions } from './downloads.js';

/**
 * Changes how an engine downloads files, for all of its scenes.
 *
 * @param assets - The assets of the engine, or of any of its scenes.
 * @param options - The settings to change. Omitted settings keep their current values.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 * @example
 * ```ts
 * configureDownloads(assetsOf(engine), { concurrency: 12, retries: 5 });
 * ```
 */
export function configureDownloads(assets: Assets, options: DownloadOptions): void {
  checkOptions('configureDownloads', options, DOWNLOAD_OPTIONS, assets);
  cacheOf(assets).downloads.configure(options);
}
