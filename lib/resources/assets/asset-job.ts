import { ProsceniumError } from '../../core/errors.js';
import { isMissingFile } from '../../formats/file-errors.js';
import { rejectPlaceholderFile } from '../../formats/placeholder-files.js';
import type { Ports } from '../../gpu/ports.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { checkFileSize } from './downloads.js';
import { AssetHolder } from './holder.js';
import type { Transfer } from './load-progress.js';
import { caseVariantsOf } from './paths.js';

/** @internal Receives the download progress of each file. */
export interface ProgressObserver {
  count(file: string, transfer: Transfer): void;
  forget(file: string): void;
}

/** Reads a blob. A browser cannot read a `File` whose contents on disk have changed since it was chosen. */
async function readBlob(blob: Blob, url: URL): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const problem = `Could not read ${nameOf(url)}: it has been changed or moved since it was chosen.`;
    throw new ProsceniumError('missing-file', `${problem} Choose it again.`, { cause });
  }
}

/**
 * The context that a {@link Loader} receives for one asset. It reads the asset's files, and it holds the other assets
 * that this asset depends on.
 */
export class AssetJob extends AssetHolder {
  /** @internal The holders of this asset, each with the observer of its progress. */
  readonly holders = new Map<object, { holder: AssetHolder; watcher?: ProgressObserver }>();
  /** @internal The progress of each file, by URL. */
  readonly transfers = new Map<string, Transfer>();

  /** The engine's platform, GPU device and audio output, for a loader that must decode for them. */
  get ports(): Ports {
    return this.store.ports;
  }

  /** @internal */
  get urgent(): boolean {
    for (const { holder } of this.holders.values()) {
      const isIdle = holder instanceof AssetJob ? !holder.urgent : holder instanceof Assets && holder.background;
      if (!holder.closed && !isIdle) return true;
    }
    return false;
  }

  /** @internal Returns whether this job is `whole`, or is a direct or indirect dependency of it. */
  isPartOf(whole: AssetJob): boolean {
    const dependents = new Set<AssetJob>([this]);
    for (const job of dependents)
      for (const { holder } of job.holders.values()) if (holder instanceof AssetJob) dependents.add(holder);
    return dependents.has(whole);
  }

  /**
   * Logs a warning. The engine logs each distinct message only once.
   *
   * @param message - The text of the warning.
   */
  warn(message: string): void {
    this.store.warn(message);
  }

  /**
   * Returns a file's name for an error or a warning.
   *
   * @param url - The URL that the loader was given, or a URL derived from it.
   * @returns For a `File` or a mounted file, the name that it was given under. For any other file, its URL.
   */
  nameOf(url: URL): string {
    return nameOf(url);
  }

  /**
   * Reads a file. The download counts toward the loading progress, but the bytes are not cached.
   *
   * @param url - The URL that the loader was given, or a URL derived from it.
   * @returns A promise for the file's contents.
   * @throws {@link ProsceniumError} Rejects with `missing-file` if there is no such file, `network` if the download
   *   still fails after its retries, `web-page` if the server sends an HTML page instead, `bad-file` if the file is a
   *   placeholder such as a Git LFS pointer, `limit` if it is over 1 GiB, or `destroyed` if the asset is released
   *   first.
   */
  async read(url: URL): Promise<Uint8Array> {
    const { folders } = cacheOf(this);
    try {
      return await this.#fetch(folders.blobs.has(url.href) ? url : (folders.lookUp([url]) ?? url));
    } catch (error) {
      const found = isMissingFile(error) && (await folders.search(this.ports.platform, [url]));
      if (!found || found.href === url.href) throw error;
      this.warn(
        `${nameOf(url)} is spelled ${nameOf(found)} on disk. Correct the path: most servers are case-sensitive.`,
      );
      return this.#fetch(found);
    }
  }

  /** @internal Reads the first candidate URL that has a file, in any letter case. An error refers to the first URL. */
  async find(candidates: readonly URL[]): Promise<{ url: URL; bytes: Uint8Array }> {
    const { folders } = cacheOf(this);
    const [first] = candidates;
    const known = folders.lookUp(candidates);
    const guesses =
      /^https?:/.test(first.href) && !folders.mountOf(first) ? [...candidates, ...caseVariantsOf(first)] : [];
    let failure: unknown;
    for (const url of new Set([known ?? first, ...guesses])) {
      try {
        return { url, bytes: await this.#fetch(url) };
      } catch (error) {
        if (!isMissingFile(error)) throw error;
        failure ??= error;
      }
    }
    const url = await folders.search(this.ports.platform, candidates);
    if (url) return { url, bytes: await this.#fetch(url) };
    // A path that leads out of a mounted folder was tried under the root, but the error should name the mounted folder.
    const mounted = known ? undefined : candidates.find((candidate) => folders.mountOf(candidate));
    throw mounted ? folders.mountOf(mounted)!.missingFileError(mounted) : failure;
  }

  /** @internal */
  count(file: string, transfer: Transfer): void {
    this.transfers.set(file, transfer);
    for (const { watcher } of this.holders.values()) watcher?.count(file, transfer);
  }

  /** @internal */
  forget(file: string): void {
    this.transfers.delete(file);
    for (const { watcher } of this.holders.values()) watcher?.forget(file);
  }

  async #fetch(url: URL): Promise<Uint8Array> {
    const { folders, downloads } = cacheOf(this);
    const mount = folders.mountOf(url);
    const blob = folders.blobs.get(url.href) ?? mount?.contents?.get(mount.pathOf(url) as string);
    if (mount && !blob) throw mount.missingFileError(url);
    if (blob) checkFileSize(url, blob.size);
    this.count(url.href, [0, blob?.size ?? 0]);
    try {
      const bytes = blob
        ? await readBlob(blob, url)
        : await downloads.read(this.ports.platform, url, this, (...transfer) => this.count(url.href, transfer));
      rejectPlaceholderFile(bytes, nameOf(url), blob !== undefined);
      if (bytes.length > 0) this.count(url.href, [bytes.length, bytes.length]);
      else this.forget(url.href);
      return bytes;
    } catch (error) {
      this.forget(url.href);
      throw error;
    }
  }
}
