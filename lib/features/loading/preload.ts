import { Assets } from '../../resources/assets/assets.js';
import { cacheOf } from '../../resources/assets/cache.js';
import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { callable } from '../../core/checks.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { DataOf, SceneClass } from '../../engine/scene.js';

/** A background load. `destroy()` cancels it and releases its assets. */
export class Preload extends Component {
  readonly progress: LoadProgress;
  /** Resolves to true when loaded, or false on failure or cancellation; it never rejects. The real load retries. */
  readonly ready: Promise<boolean>;
  /** The error, if the load failed. */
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
 * Runs a scene's `static load`, or any load function, in the background, so that the real load finds its assets ready.
 * The assets get no names in this scene, and their downloads yield to any that a scene is waiting for.
 *
 * @example readonly next = preload(this, Level2);
 */
export function preload<Class extends SceneClass>(owner: Owner, scene: Class, data?: DataOf<Class>): Preload;
/** Runs your own `load` function ahead of time, and retains its assets while `owner` lives. */
export function preload(owner: Owner, load: (assets: Assets) => unknown): Preload;
export function preload(owner: Owner, what: SceneClass | ((assets: Assets) => unknown), data?: unknown): Preload {
  return new Preload(
    owner,
    isSceneClass(what) ? (assets) => what.load(assets, data as never) : callable('What to preload', what),
  );
}
