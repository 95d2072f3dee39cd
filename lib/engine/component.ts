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
 * The base class of owned objects such as meshes, bodies and timers. Extend it to tie a resource of your own to an
 * owner. A component has no update hooks. Validate arguments before calling `super`, so that an invalid argument leaves
 * no half-constructed object behind.
 *
 * @example
 * ```ts
 * class Connection extends Component {
 *   readonly socket = new WebSocket('wss://example.com/scores');
 *
 *   protected override onDestroy(): void {
 *     this.socket.close();
 *   }
 * }
 * ```
 */
export abstract class Component {
  readonly [LIFETIME]: Lifetime<TickGroup>;

  /**
   * Creates a component that is destroyed with its owner.
   *
   * @param owner - The scene, overlay, entity, component or engine that owns the component.
   * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner, or `destroyed` if it has been destroyed.
   */
  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    this[LIFETIME] = new Lifetime(this, lifetime.context, lifetime);
    lifetime.context.runtime.onCreate?.(this);
  }

  /** The object that was passed to the constructor as the owner. It never changes. */
  get owner(): Owner {
    return this[LIFETIME].parent?.object as Owner;
  }

  /**
   * The scene that the component belongs to. If the engine owns the component, this is the current scene.
   *
   * @throws {@link ProsceniumError} `no-scene` if the engine owns the component and no scene is running.
   */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** Destroys the component and everything it owns, and calls `onDestroy` immediately. A second call does nothing. */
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
  const advice = 'Check isAlive() before you use it.';
  return new ProsceniumError('destroyed', `This ${component.constructor.name} has been destroyed. ${advice}`);
}
