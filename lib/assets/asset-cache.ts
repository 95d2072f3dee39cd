import { CountedMap } from '../base/counted-map.js';
import { ProsceniumError } from '../base/errors.js';
import { refuseImpostor } from '../formats/impostors.js';
import type { Ports } from '../gpu/ports.js';
import { nameOf } from '../platform/fetch-file.js';
import type { ReadOptions } from '../platform/platform.js';

/** Makes one asset. Whatever it reads, shares or registers through `job` is let go along with the asset. */
export type Loader<T> = (job: AssetJob) => Promise<T>;

export type FileReader = (url: URL, options: ReadOptions) => Promise<Uint8Array>;

interface Entry {
  readonly job: AssetJob;
  readonly result: Promise<unknown>;
}

/** One engine's loaded and loading assets. Each lasts as long as something holds it. */
export class AssetCache {
  readonly ports: Ports;
  readonly root: URL;
  /** Readers for folders that exist only in memory, by the start of their address. */
  readonly mounts = new Map<string, FileReader>();
  /** How many folders have ever been mounted: no two get one name. */
  mounted = 0;
  readonly entries = new CountedMap<string, Entry>(({ job }) => job.release());

  constructor(ports: Ports, root: string | URL) {
    this.ports = ports;
    this.root = ports.platform.locateRoot(String(root));
    if (!this.root.pathname.endsWith('/')) this.root.pathname += '/';
  }
}

/** Holds assets, and lets them all go at once. */
export class AssetHolder {
  protected readonly cache: AssetCache;
  readonly #abort = new AbortController();
  readonly #cleanups: (() => void)[] = [];

  /** @internal */
  constructor(cache: AssetCache) {
    this.cache = cache;
  }

  get ports(): Ports {
    return this.cache.ports;
  }

  /** The bytes of a file, not cached. A web page in its place is an error. */
  async read(url: URL, onProgress?: (fraction: number) => void): Promise<Uint8Array> {
    const options = { signal: this.#abort.signal, onProgress };
    const mount = [...this.cache.mounts].find(([folder]) => url.href.startsWith(folder))?.[1];
    const bytes = await (mount ? mount(url, options) : this.ports.platform.readFile(url, options));
    refuseImpostor(bytes, nameOf(url));
    return bytes;
  }

  /**
   * The asset of one `kind` at `url`. `loader` runs only if nothing holds that asset already.
   * A failure is not kept: the next call tries again.
   */
  async share<T>(kind: string, url: URL, loader: Loader<T>): Promise<T> {
    const { entries } = this.cache;
    const key = `${kind} ${url.href}`;
    this.#checkHeld(url);
    const { job, result } = entries.hold(key, () => {
      const job = new AssetJob(this.cache);
      return { job, result: (async () => loader(job))() };
    });
    let held = true;
    const drop = (): void => {
      if (held) entries.drop(key);
      held = false;
    };
    this.onRelease(drop);
    this.watch(job, result);
    try {
      const asset = (await result) as T;
      this.#checkHeld(url);
      return asset;
    } catch (error) {
      drop();
      throw error;
    }
  }

  /** Runs `cleanup` when this holder lets go; at once, if it already has. */
  onRelease(cleanup: () => void): void {
    if (this.#abort.signal.aborted) cleanup();
    else this.#cleanups.push(cleanup);
  }

  /** @internal */
  release(): void {
    this.#abort.abort();
    for (const cleanup of this.#cleanups.splice(0).reverse()) cleanup();
  }

  /** Hears of each job that this holder waits for. */
  protected watch(_job: AssetJob, _result: Promise<unknown>): void {}

  #checkHeld(url: URL): void {
    if (!this.#abort.signal.aborted) return;
    throw new ProsceniumError('destroyed', `${nameOf(url)} was not loaded, because its scene or engine has gone.`);
  }
}

/** The holder of whatever one asset is made from. */
export class AssetJob extends AssetHolder {
  readonly #parts: { fraction: number }[] = [];

  /** @internal How much of what it has asked for so far has arrived. */
  get fraction(): number {
    return this.#parts.reduce((sum, part) => sum + part.fraction / this.#parts.length, 0);
  }

  override async read(url: URL): Promise<Uint8Array> {
    const part = { fraction: 0 };
    this.#parts.push(part);
    const bytes = await super.read(url, (fraction) => (part.fraction = fraction));
    part.fraction = 1;
    return bytes;
  }

  protected override watch(job: AssetJob): void {
    this.#parts.push(job);
  }
}
