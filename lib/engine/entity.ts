import { END, ON_CLOSE, LIFETIME } from '../core/lifetime.js';
import { TickingOwner, destroyAtCommit } from './ticking-owner.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import type { Scene } from './scene.js';

/**
 * A game object, which provides behavior and a lifetime. An entity has no transform: it owns meshes, bodies, timers and
 * other entities, which are destroyed with it. It starts ticking on the tick after it is created.
 *
 * @example
 * class Coin extends Entity {
 *   readonly mesh = new Mesh(this, 'coin');
 *   #angle = 0;
 *   override onForward(dt: number): void {
 *     this.#angle += dt;
 *     this.mesh.setAxisAngle([0, 1, 0], this.#angle);
 *   }
 * }
 */
export class Entity extends TickingOwner {
  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    super(lifetime.context, lifetime);
    if (lifetime.alive) lifetime.context.runtime.counts.entities++;
    lifetime.context.runtime.onCreate?.(this);
  }

  /** The scene that it belongs to. For an entity that the engine owns, the current scene. */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** Runs once, at the commit after the entity or its owner is destroyed. The objects it owned can still be read. */
  onDestroy(): void {}

  /** Destroys the entity and everything it owns. They never tick or draw again. A second call does nothing. */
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
