import { END, ON_CLOSE, LIFETIME } from '../core/lifetime.js';
import { TickingOwner, dismiss } from './ticking-owner.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import type { Scene } from './scene.js';

/**
 * Behaviour and lifetime. An entity has no place of its own: it owns meshes, bodies, timers and other entities, and
 * they go when it does. It ticks from the tick after it is made.
 *
 * @example
 * class Coin extends Entity {
 *   readonly mesh = new Mesh(this, 'coin');
 *   #angle = 0;
 *   override onForward(dt: number): void {
 *     this.mesh.setAxisAngle([0, 1, 0], (this.#angle += dt));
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

  /** Its scene; for an entity of the engine's, the scene now running. */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** Runs once, at the commit after it is destroyed or its owner goes. What it owned can still be read. */
  onDestroy(): void {}

  /** It, and all that it owns, never ticks or draws again. A second call does nothing. */
  destroy(): void {
    dismiss(this[LIFETIME]);
  }

  override [END](): void {
    super[END]();
    this[LIFETIME].context.runtime.counts.entities--;
  }

  [ON_CLOSE](): void {
    this.onDestroy();
  }
}
