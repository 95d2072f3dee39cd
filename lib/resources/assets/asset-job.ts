import { ProsceniumError } from '../../core/errors.js';
import { isAbsence } from '../../formats/file-errors.js';
import { refuseImpostor } from '../../formats/impostors.js';
import type { Ports } from '../../gpu/ports.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { checkFileSize } from './downloads.js';
import { AssetHolder } from './holder.js';
import type { Transfer } from './load-progress.js';
import { usualSpellings } from './paths.js';

/** @internal Hears how much of each file has arrived. */
export interface Watcher {
  count(file: string, transfer: Transfer): void;
  forget(file: string): void;
}

/** A browser refuses to read a `File` whose contents on the disk have changed since it was chosen. */
async function readBlob(blob: Blob, url: URL): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const problem = `Could not read ${nameOf(url)}: it has been changed or moved since it was chosen.`;
    throw new ProsceniumError('missing-file', `${problem} Choose it again.`, { cause });
  }
}

/** The holder of whatever one asset is made from, and a loader's way to its files. */
export class AssetJob extends AssetHolder {
  /** @internal Those who hold the asset, each with what hears of its progress. */
  readonly customers = new Map<object, { holder: AssetHolder; watcher?: Watcher }>();
  /** @internal By address. */
  readonly transfers = new Map<string, Transfer>();

  get ports(): Ports {
    return this.store.ports;
  }

  /** @internal */
  get urgent(): boolean {
    for (const { holder } of this.customers.values()) {
      const isIdle = holder instanceof AssetJob ? !holder.urgent : holder instanceof Assets && holder.background;
      if (!holder.closed && !isIdle) return true;
    }
    return false;
  }

  /** @internal Whether this is `whole`, or is held by it at any remove. */
  isPartOf(whole: AssetJob): boolean {
    const above = new Set<AssetJob>([this]);
    for (const job of above)
      for (const { holder } of job.customers.values()) if (holder instanceof AssetJob) above.add(holder);
    return above.has(whole);
  }

  /** The engine gives each message once. */
  warn(message: string): void {
    this.store.warn(message);
  }

  /**
   * Names a file for an error or a warning.
   *
   * @param url - The address that the loader was given, or one made from it.
   * @returns For a `File` or a mounted file, the name that it was given under. For any other, its address.
   */
  nameOf(url: URL): string {
    return nameOf(url);
  }

  /** The bytes of a file, counted in the progress, but not cached. A web page in its place is an error. */
  async read(url: URL): Promise<Uint8Array> {
    const { folders } = cacheOf(this);
    try {
      return await this.#fetch(folders.blobs.has(url.href) ? url : (folders.lookUp([url]) ?? url));
    } catch (error) {
      const found = isAbsence(error) && (await folders.search(this.ports.platform, [url]));
      if (!found || found.href === url.href) throw error;
      this.warn(`${nameOf(url)} is spelt ${nameOf(found)} on the disk. Most web servers would not find it.`);
      return this.#fetch(found);
    }
  }

  /** @internal The first of several places that has a file, whatever its letter case. An error is about the first. */
  async find(places: readonly URL[]): Promise<{ url: URL; bytes: Uint8Array }> {
    const { folders } = cacheOf(this);
    const [first] = places;
    const known = folders.lookUp(places);
    const guesses = /^https?:/.test(first.href) && !folders.mountOf(first) ? [...places, ...usualSpellings(first)] : [];
    let failure: unknown;
    for (const url of new Set([known ?? first, ...guesses])) {
      try {
        return { url, bytes: await this.#fetch(url) };
      } catch (error) {
        if (!isAbsence(error)) throw error;
        failure ??= error;
      }
    }
    const url = await folders.search(this.ports.platform, places);
    if (url) return { url, bytes: await this.#fetch(url) };
    // A path that leads out of a mounted folder was tried under the root, but the folder is where the file is wanted.
    const mounted = known ? undefined : places.find((place) => folders.mountOf(place));
    throw mounted ? folders.mountOf(mounted)!.missing(mounted) : failure;
  }

  /** @internal */
  count(file: string, transfer: Transfer): void {
    this.transfers.set(file, transfer);
    for (const { watcher } of this.customers.values()) watcher?.count(file, transfer);
  }

  /** @internal */
  forget(file: string): void {
    this.transfers.delete(file);
    for (const { watcher } of this.customers.values()) watcher?.forget(file);
  }

  async #fetch(url: URL): Promise<Uint8Array> {
    const { folders, downloads } = cacheOf(this);
    const mount = folders.mountOf(url);
    const blob = folders.blobs.get(url.href) ?? mount?.contents?.get(mount.pathOf(url) as string);
    if (mount && !blob) throw mount.missing(url);
    if (blob) checkFileSize(url, blob.size);
    this.count(url.href, [0, blob?.size ?? 0]);
    try {
      const bytes = blob
        ? await readBlob(blob, url)
        : await downloads.read(this.ports.platform, url, this, (...transfer) => this.count(url.href, transfer));
      refuseImpostor(bytes, nameOf(url), blob !== undefined);
      if (bytes.length > 0) this.count(url.href, [bytes.length, bytes.length]);
      else this.forget(url.href);
      return bytes;
    } catch (error) {
      this.forget(url.href);
      throw error;
    }
  }
}
