import { fetchFile } from '../http/fetch-file.js';
import type { Platform, ReadOptions } from '../platform.js';

/** The browser's way, unless the platform has its own. It is no method of `BrowserPlatform`, so a game with no files omits it. */
export const readFile = (platform: Platform, url: URL, options?: ReadOptions): Promise<Uint8Array> =>
  platform.readFile?.(url, options) ?? fetchFile(url, options);
