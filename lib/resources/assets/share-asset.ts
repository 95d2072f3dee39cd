import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { typeOf } from '../../core/type-of.js';
import { badFile } from '../../formats/file-errors.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { blobFragment } from '../../platform/http/memory-address.js';
import { AssetJob } from './asset-job.js';
import { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { canceledError } from './downloads.js';
import type { AssetHolder } from './holder.js';
import { locateIn } from './paths.js';

/**
 * Where an asset is loaded from. A string is a literal file path under the engine's `root`, and a `URL` is used as it
 * is. A `Blob`, an `ArrayBuffer` or a typed array holds the file's contents.
 */
export type AssetSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

/**
 * A function that loads one asset from a URL. Everything that it reads, shares or registers through `job` is released
 * together with the asset.
 */
export type Loader<T> = (job: AssetJob, url: URL) => Promise<T>;

// This compares type tags, since `instanceof` fails across Jest's realms.
const isBytes = (source: unknown): source is Blob | ArrayBuffer =>
  ArrayBuffer.isView(source) || /^(ArrayBuffer|Blob|File)$/.test(typeOf(source));

/** Returns the URL of a source. A file in memory gets a unique URL in the root, which lasts as long as `holder`. */
function locate(holder: AssetHolder, source: AssetSource): URL {
  const { root } = holder.store;
  if (typeof source === 'string' && /^(https?:\/\/|blob:https?:|data:.*,)/.test(source)) {
    throw badArgument('A string source', 'a file name (for a URL, pass new URL(text))', source);
  }
  if (typeof source === 'string' && source !== '') return locateIn(root, source);
  if (typeof (source as URL | undefined)?.href === 'string') return new URL((source as URL).href);
  if (!isBytes(source)) throw badArgument('The source of an asset', 'a file name, a URL, a Blob or bytes', source);
  const { folders } = cacheOf(holder);
  const url = locateIn(root, (source as File).name || '(bytes)');
  url.hash = blobFragment(++folders.lastUrlId);
  folders.blobs.set(url.href, new Blob([source]));
  holder.onRelease(() => folders.blobs.delete(url.href));
  return url;
}

/**
 * Loads an asset through the engine's reference-counted cache. Use it to write a loader for a file format of your own.
 * A failed load is not cached.
 *
 * @param holder - The scene's assets, or the job of an asset that depends on this asset. The asset stays loaded until
 *   the holder is released.
 * @param type - A name for the type of asset. The type and the URL together are the cache key.
 * @param source - The file to load.
 * @param loader - The function that loads the asset. It runs only if the asset is not already in the cache.
 * @returns A promise for the asset.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` if an argument is invalid, `bad-file` if the asset
 *   depends on itself, or `destroyed` as soon as the holder's scene exits. It also rejects with any error from the
 *   loader.
 * @example
 * ```ts
 * const text = await shareAsset(assets, 'text', 'intro.txt', async (job, url) =>
 *   new TextDecoder().decode(await job.read(url)),
 * );
 * ```
 */
export function shareAsset<T>(holder: AssetHolder, type: string, source: AssetSource, loader: Loader<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    if (!holder?.store) throw badArgument('The first argument of a loader', "a scene's assets: see assetsOf()", holder);
    callable('A loader', loader);
    const url = locate(holder, source);
    if (holder.closed) throw canceledError(url);
    const cache = cacheOf(holder);
    const key = `${type} ${url.href}`;
    const { job, result } = cache.entries.acquire(key, () => {
      const job = new AssetJob(holder.store);
      return { job, result: Promise.resolve().then(() => loader(job, url)) };
    });

    if (holder instanceof AssetJob && holder.isPartOf(job)) {
      cache.entries.release(key);
      throw badFile(`${nameOf(url)} depends on itself, directly or through other files.`);
    }

    const meter = holder instanceof Assets ? cache.meterOf(holder.tally) : undefined;
    const watcher = holder instanceof AssetJob ? holder : meter;
    const finish = meter?.track();
    const drop = (): void => {
      if (job.holders.delete(drop)) cache.entries.release(key);
    };
    job.holders.set(drop, { holder, watcher });
    for (const [file, transfer] of job.transfers) watcher?.count(file, transfer);
    // A download that a previous scene left behind, or that is being preloaded, may have just become urgent.
    if (job.holders.size > 1) cache.downloads.startWaiting();
    holder.onRelease(drop);
    holder.onClose(() => reject(canceledError(url)));
    result.then(finish, () => {
      finish?.();
      drop();
    });
    const replayPort = holder instanceof Assets ? holder.store.ports.replay : undefined;
    const completion = replayPort?.recordCompletion(key.replace(holder.store.root.href, ''), result) ?? result;
    completion.then(resolve as (asset: unknown) => void, reject);
  });
}
