import { END, ON_CLOSE, LIFETIME } from '../core/lifetime.js';
import { TickingOwner, destroyAtCommit } from './ticking-owner.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import type { Scene } from './scene.js';

/**
 * A game object, which provides behavior and a lifetime. Unlike a Unity `GameObject`, an entity has no transform: it
 * owns meshes, bodies, timers and other entities, which are destroyed with it. It starts ticking on the tick after it
 * is created.
 *
 * @example
 * ```ts
 * class Coin extends Entity {
 *   readonly mesh = new Mesh(this, 'coin');
 *   #angle = 0;
 *
 *   override onForward(dt: number): void {
 *     this.#angle += dt;
 *     this.mesh.setAxisAngle([0, 1, 0], this.#angle);
 *   }
 * }
 * ```
 */
export class Entity extends TickingOwner {
  /**
   * Creates an entity that is destroyed with its owner.
   *
   * @param owner - The scene, overlay, entity, component or engine that owns the entity.
   * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner, or `destroyed` if it has been destroyed.
   */
  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    super(lifetime.context, lifetime);
    if (lifetime.alive) lifetime.context.runtime.counts.entities++;
    lifetime.context.runtime.onCreate?.(this);
  }

  /**
   * The scene that the entity belongs to. If the engine owns the entity, this is the current scene.
   *
   * @throws {@link ProsceniumError} `no-scene` if the engine owns the entity and no scene is running.
   */
  get scene(): Scene {
    return sceneOf(this);
  }

  /**
   * Runs once after the entity or its owner is destroyed, at the latest at the end of that tick. The objects that the
   * entity owned can still be read.
   */
  onDestroy(): void {}

  /** Destroys the entity and everything it owns. They never tick or render again. A second call does nothing. */
  destroy(): void {
    destroyAtCommit(this[LIFETIME]);
  }

  override [END](): void {
    super[END]();
    this[LIFETIME].context.runtime.counts.entities--;
  }

  [ON_CLOSE](): void {
    this.onDestroy();
  }
}
