import { Catalog } from '../base/catalog.js';
import { badArgument } from '../base/errors.js';
import { ModelsManager } from '../models/models-manager.js';
import { AssetHolder } from './asset-cache.js';
import type { AssetCache, AssetJob } from './asset-cache.js';
import { ProgressMeter } from './load-progress.js';
import type { LoadProgress } from './load-progress.js';

/** A file's address from its literal name: no character in it has a meaning but the slash. */
export function locateIn(folder: URL, path: string): URL {
  return new URL(path.replace(/^\/+/, '').split('/').map(encodeURIComponent).join('/'), folder);
}

/** What one scene, or the engine, has loaded. It is all let go when its holder goes. */
export class Assets extends AssetHolder {
  readonly models: ModelsManager;
  readonly #meter = new ProgressMeter();
  readonly #catalogs = new Map<string, Catalog<unknown>>();
  readonly #fallback: Assets | undefined;

  /** @internal */
  constructor(cache: AssetCache, fallback?: Assets) {
    super(cache);
    this.#fallback = fallback;
    this.models = new ModelsManager(fallback?.models);
  }

  get progress(): LoadProgress {
    return this.#meter;
  }

  /** A string is a literal file name under the engine's `root`. A `URL` is taken as it is. */
  locate(path: string | URL): URL {
    if (typeof path === 'string' && path !== '') return locateIn(this.cache.root, path);
    if (typeof (path as URL | undefined)?.href === 'string') return new URL((path as URL).href);
    throw badArgument('The path of an asset', 'a file name or a URL', path);
  }

  /** Named things of a loader's own `kind`, such as `'sound'`. A scene's fall back to the engine's. */
  catalog<T>(kind: string): Catalog<T> {
    if (!this.#catalogs.has(kind)) this.#catalogs.set(kind, new Catalog(kind, this.#fallback?.catalog(kind)));
    return this.#catalogs.get(kind) as Catalog<T>;
  }

  /** @internal */
  get shared(): AssetCache {
    return this.cache;
  }

  /** @internal */
  markLoaded(): void {
    this.#meter.complete();
  }

  protected override watch(job: AssetJob, result: Promise<unknown>): void {
    const done = this.#meter.track(job);
    result.then(done, done);
  }
}
