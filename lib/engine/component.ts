import { ProsceniumError } from '../core/errors.js';
import { ON_CLOSE, Lifetime, LIFETIME } from '../core/lifetime.js';
import { destroyNow } from './error-context.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import type { Scene } from './scene.js';

/** The key of the options that an object was created with, for scene files, where its members do not reveal them. */
export const SOURCE_OPTIONS = /* @__PURE__ */ Symbol('source options');

/**
 * The base class of owned objects that do not tick. Extend it to tie a resource of your own to an owner. Validate
 * arguments before calling `super`, so that an invalid argument leaves no half-constructed object behind.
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

  /** The scene that it belongs to. For a component that the engine owns, the current scene. */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** Destroys the component immediately. A second call does nothing. */
  destroy(): void {
    if (this[LIFETIME].alive) destroyNow(this[LIFETIME]);
  }

  /** Runs once, when the component or its owner is destroyed. */
  protected onDestroy(): void {}

  [ON_CLOSE](): void {
    this.onDestroy();
  }
}

export function destroyedError(component: Component): ProsceniumError {
  const advice = 'Drop the reference when it goes, or check isAlive(it) first.';
  return new ProsceniumError('destroyed', `This ${component.constructor.name} has been destroyed. ${advice}`);
}
