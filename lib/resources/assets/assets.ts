import { Catalog } from '../../core/catalog.js';
import type { CubeMap } from '../cube-map.js';
import { ModelsManager } from '../models-manager.js';
import type { Texture } from '../texture.js';
import { AssetHolder } from './holder.js';
import type { AssetStore } from './holder.js';
import type { LoadProgress, MutableProgress } from './load-progress.js';

/**
 * The assets that one scene, or the engine, has loaded. They are all released together with that scene or engine. A
 * scene's `static load` receives this object, and `assetsOf` returns it later. Pass it to a loader such as `loadModel`.
 */
export class Assets extends AssetHolder {
  /** The models by name. For a scene, it is the same object as `scene.models`. */
  readonly models: ModelsManager;
  /** @internal */
  tally: MutableProgress = { loaded: 0, total: 0, bytesLoaded: 0, bytesTotal: 0, fraction: 0 };
  /** @internal Whether its downloads have a lower priority than others. */
  background = false;
  /** @internal */
  readonly catalogs: Map<string, Catalog<unknown>>;
  readonly #fallback: Assets | undefined;

  /** @internal */
  constructor(store: AssetStore, fallback?: Assets) {
    super(store);
    this.#fallback = fallback;
    this.models = new ModelsManager(fallback?.models);
    this.catalogs = new Map([['model', this.models]]);
  }

  /** The progress of the loads that were started with these assets, for a loading screen. */
  get progress(): LoadProgress {
    return this.tally;
  }

  /**
   * Returns the textures by name, as `loadGroup` registers them. A scene's catalog falls back to the engine's.
   *
   * @param type - The asset type.
   * @returns The catalog of textures.
   */
  catalog(type: 'texture'): Catalog<Texture>;
  /**
   * Returns the cube maps by name, as `loadGroup` registers them. A scene's catalog falls back to the engine's.
   *
   * @param type - The asset type.
   * @returns The catalog of cube maps.
   */
  catalog(type: 'cubeMap'): Catalog<CubeMap>;
  /**
   * Returns the assets of one type by name, as `loadGroup` registers them. A scene's catalog falls back to the
   * engine's.
   *
   * @param type - The asset type, which can be a type of your own.
   * @returns The catalog of that type. It is created empty on first use.
   */
  catalog<T>(type: string): Catalog<T>;
  catalog(type: string): Catalog<unknown> {
    if (!this.catalogs.has(type)) this.catalogs.set(type, new Catalog(type, this.#fallback?.catalog(type)));
    return this.catalogs.get(type) as Catalog<unknown>;
  }
}
