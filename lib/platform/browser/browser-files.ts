import { fetchFile } from '../http/fetch-file.js';
import type { Platform, ReadOptions } from '../platform.js';

/** Reads through the platform, or else `fetch`. It is not in `BrowserPlatform`, so a game with no files omits it. */
export const readFile = (platform: Platform, url: URL, options?: ReadOptions): Promise<Uint8Array> =>
  platform.readFile?.(url, options) ?? fetchFile(url, options);
