import { Assets } from '../../resources/assets/assets.js';
import { cacheOf } from '../../resources/assets/cache.js';
import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { callable } from '../../core/checks.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { DataOf, SceneClass } from '../../engine/scene.js';

/** A background load that {@link preload} has started. `destroy()` cancels it and releases its assets. */
export class Preload extends Component {
  /** The progress of the background load. The object is updated in place. */
  readonly progress: LoadProgress;
  /**
   * Resolves with `true` when everything has loaded, or with `false` after a failure or a cancellation. It never
   * rejects. After a failure, the scene's own load tries again.
   */
  readonly ready: Promise<boolean>;
  /** The error that the load failed with, or `undefined`. */
  error: unknown;
  readonly #assets: Assets;

  /** @internal */
  constructor(owner: Owner, load: (assets: Assets) => unknown) {
    super(owner);
    const { assets: engineAssets } = this[LIFETIME].context.runtime;
    const assets = Object.assign(new Assets(engineAssets.store, engineAssets), { background: true });
    this.#assets = assets;
    this.progress = assets.progress;
    const { preloads } = cacheOf(assets);
    const canceled = new Promise<boolean>((resolve) => assets.onRelease(() => resolve(false)));
    const ready = Promise.race([canceled, this.#run(load)]).finally(() => preloads.delete(this));
    this.ready = engineAssets.store.ports.replay?.recordCompletion('preload', ready) ?? ready;
    preloads.add(this);
  }

  /** If the whole scene is exiting, the fetched assets are kept for the next scene. */
  [RELEASE](): void {
    const { sceneState } = this[LIFETIME].context;
    if (sceneState && !sceneState.scene?.[LIFETIME].alive) sceneState.assets.onRelease(() => this.#assets.release());
    else this.#assets.release();
  }

  async #run(load: (assets: Assets) => unknown): Promise<boolean> {
    try {
      await Promise.resolve(); // so that no game code runs inside the constructor that asked for this
      if (this.#assets.closed) return false;
      await load(this.#assets);
      this.#assets.tally.fraction = 1;
      return true;
    } catch (error) {
      this.error = error;
      return false;
    }
  }
}

/**
 * Preloads a scene's assets in the background, by running its `static load` ahead of time. When the scene is entered,
 * its `load` runs again and finds the assets in the cache.
 *
 * The assets are not registered by name in the current scene. Their downloads have a lower priority than any download
 * that a scene is waiting for.
 *
 * @param owner - The owner. The assets are held until it is destroyed, or, if its scene exits, until the next scene has
 *   loaded.
 * @param scene - The class of the scene to preload.
 * @param data - The data to pass to the scene's `load`.
 * @returns The background load, with its progress.
 * @throws {@link ProsceniumError} `bad-argument` if `scene` is neither a scene class nor a function.
 * @example
 * ```ts
 * class Level1 extends Scene {
 *   readonly next = preload(this, Level2);
 * }
 * ```
 */
export function preload<Class extends SceneClass>(owner: Owner, scene: Class, data?: DataOf<Class>): Preload;
/**
 * Preloads assets in the background, by running a load function of your own.
 *
 * @param owner - The owner. The assets are held until it is destroyed, or, if its scene exits, until the next scene has
 *   loaded.
 * @param load - A function that loads into the `assets` that it is given, and returns a promise.
 * @returns The background load, with its progress.
 * @throws {@link ProsceniumError} `bad-argument` if `load` is not a function.
 * @example
 * ```ts
 * preload(this, (assets) => loadGroup(assets, 'assets.json', 'level-2'));
 * ```
 */
export function preload(owner: Owner, load: (assets: Assets) => unknown): Preload;
export function preload(owner: Owner, what: SceneClass | ((assets: Assets) => unknown), data?: unknown): Preload {
  return new Preload(
    owner,
    isSceneClass(what)
      ? (assets) => what.load(assets, data as never)
      : callable('The scene or load function to preload', what),
  );
}
