import { ProsceniumError } from '../core/errors.js';
import { ON_CLOSE, Lifetime, LIFETIME } from '../core/lifetime.js';
import { finish } from './error-context.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import type { Scene } from './scene.js';

/** What a thing was made from, where its members do not tell, for a scene file. */
export const SOURCE_OPTIONS = /* @__PURE__ */ Symbol('given');

/**
 * Something owned that does not tick. Extend it to tie a resource of your own to an owner. Check arguments before
 * calling `super`, so that a bad one leaves nothing half made.
 */
export abstract class Component {
  readonly [LIFETIME]: Lifetime<TickGroup>;

  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    this[LIFETIME] = new Lifetime(this, lifetime.context, lifetime);
    lifetime.context.runtime.onCreate?.(this);
  }

  get owner(): Owner {
    return this[LIFETIME].parent?.object as Owner;
  }

  /** Its scene; for a component of the engine's, the scene now running. */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** Ends it at once. A second call does nothing. */
  destroy(): void {
    if (this[LIFETIME].alive) finish(this[LIFETIME]);
  }

  /** Runs once, when it is destroyed or its owner goes. */
  protected onDestroy(): void {}

  [ON_CLOSE](): void {
    this.onDestroy();
  }
}

export function usedAfterEnd(component: Component): ProsceniumError {
  const advice = 'Drop the reference when it goes, or check isAlive(it) first.';
  return new ProsceniumError('destroyed', `This ${component.constructor.name} has been destroyed. ${advice}`);
}
