import { Assets } from '../../resources/assets/assets.js';
import { cacheOf } from '../../resources/assets/cache.js';
import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { callable } from '../../core/checks.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { DataOf, SceneClass } from '../../engine/scene.js';

/** Loading that goes on behind a scene. `destroy()` calls it off, and lets go of what it has. */
export class Preload extends Component {
  readonly progress: LoadProgress;
  /** Resolves when all is in, and never rejects: `false` means that it failed or was called off. The real load tries again. */
  readonly ready: Promise<boolean>;
  /** Why it failed, if it has. */
  error: unknown;
  readonly #assets: Assets;

  /** @internal */
  constructor(owner: Owner, load: (assets: Assets) => unknown) {
    super(owner);
    const { assets: lasting } = this[LIFETIME].context.runtime;
    const assets = (this.#assets = Object.assign(new Assets(lasting.store, lasting), { background: true }));
    this.progress = assets.progress;
    const { preloads } = cacheOf(assets);
    const calledOff = new Promise<boolean>((resolve) => assets.onRelease(() => resolve(false)));
    const ready = Promise.race([calledOff, this.#run(load)]).finally(() => preloads.delete(this));
    this.ready = lasting.store.ports.tape?.recordCompletion('preload', ready) ?? ready;
    preloads.add(this);
  }

  /** If the whole scene is leaving, what it has fetched is kept for the next one to take. */
  [RELEASE](): void {
    const { stage } = this[LIFETIME].context;
    if (stage && !stage.scene?.[LIFETIME].alive) stage.assets.onRelease(() => this.#assets.release());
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
 * Runs a scene's `static load`, or any function that loads, in the background, so that the real load finds its assets
 * ready. They get no names in this scene, and their downloads give way to any that a scene is waiting for.
 *
 * @example readonly next = preload(this, Level2);
 */
export function preload<Class extends SceneClass>(owner: Owner, scene: Class, data?: DataOf<Class>): Preload;
/** Runs a `load` function of your own ahead of time, and holds what it loads for as long as `owner` lasts. */
export function preload(owner: Owner, load: (assets: Assets) => unknown): Preload;
export function preload(owner: Owner, what: SceneClass | ((assets: Assets) => unknown), data?: unknown): Preload {
  return new Preload(
    owner,
    isSceneClass(what) ? (assets) => what.load(assets, data as never) : callable('What to preload', what),
  );
}
