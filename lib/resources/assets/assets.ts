import { Catalog } from '../../core/catalog.js';
import type { CubeMap } from '../cube-map.js';
import { ModelsManager } from '../models-manager.js';
import type { Texture } from '../texture.js';
import { AssetHolder } from './holder.js';
import type { AssetStore } from './holder.js';
import type { LoadProgress, Tally } from './load-progress.js';

/** What one scene, or the engine, has loaded. It is all let go when its holder goes. */
export class Assets extends AssetHolder {
  readonly models: ModelsManager;
  /** @internal */
  tally: Tally = { loaded: 0, total: 0, bytesLoaded: 0, bytesTotal: 0, fraction: 0 };
  /** @internal Whether its downloads give way to others. */
  background = false;
  /** @internal */
  readonly catalogs: Map<string, Catalog<unknown>>;
  readonly #fallback: Assets | undefined;

  /** @internal */
  constructor(store: AssetStore, fallback?: Assets) {
    super(store);
    this.#fallback = fallback;
    this.catalogs = new Map([['model', (this.models = new ModelsManager(fallback?.models))]]);
  }

  get progress(): LoadProgress {
    return this.tally;
  }

  /** Named things of one type, as `loadGroup` leaves them. A scene's fall back to the engine's. */
  catalog(type: 'texture'): Catalog<Texture>;
  catalog(type: 'cubeMap'): Catalog<CubeMap>;
  catalog<T>(type: string): Catalog<T>;
  catalog(type: string): Catalog<unknown> {
    if (!this.catalogs.has(type)) this.catalogs.set(type, new Catalog(type, this.#fallback?.catalog(type)));
    return this.catalogs.get(type) as Catalog<unknown>;
  }
}
