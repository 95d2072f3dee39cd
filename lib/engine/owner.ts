import type { Assets } from '../resources/assets/assets.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { LIFETIME, ownerDestroyedError } from '../core/lifetime.js';
import type { Lifetime } from '../core/lifetime.js';
import type { TickGroup, SceneState } from './tick-group.js';
import type { Scene } from './scene.js';

/**
 * An object that can own other objects: a scene, an overlay, an entity, a component or the engine. An object receives
 * its owner as the first argument of its constructor, and is destroyed when that owner is destroyed.
 */
export interface Owner {
  readonly [LIFETIME]: Lifetime<TickGroup>;
}

/**
 * The key of a property that marks an object as deliberately owned by the engine. The leak check of `explore` does not
 * report such an object when it outlives a scene.
 */
export const PERSISTENT = /* @__PURE__ */ Symbol('persistent');

export function lifetimeOf(owner: Owner): Lifetime<TickGroup> {
  const lifetime = (owner as Owner | undefined)?.[LIFETIME];
  if (lifetime) return lifetime;
  throw badArgument('The first argument', 'an owner: a scene, an overlay, an entity or the engine', owner);
}

/**
 * Tests whether an object can still be used.
 *
 * @param object - A scene, an overlay, an entity, a component or an engine.
 * @returns `false` from the moment that the object, or any of its owners, is destroyed.
 * @throws {@link ProsceniumError} `bad-argument` if `object` is none of these.
 */
export function isAlive(object: Owner): boolean {
  return lifetimeOf(object).alive;
}

/** Throws if `owner` is destroyed. For code that reads what an owner owns, which has ended before its closing hook. */
export function assertAlive<T extends Owner>(owner: T, task: string): T {
  if (isAlive(owner)) return owner;
  const advice = 'Do it before exit() or destroy() takes effect, and not in onExit or onDestroy.';
  throw new ProsceniumError(
    'destroyed',
    `It is too late to ${task} this ${owner.constructor.name}: everything that it owned has been destroyed. ${advice}`,
  );
}

/**
 * Finds the assets to load into, for loading outside a `static load`.
 *
 * @param owner - Any scene, overlay, entity, component or engine.
 * @returns The assets of the owner's scene. For an owner outside a scene, it returns the engine's assets, which stay
 * loaded as long as the engine exists.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner.
 */
export function assetsOf(owner: Owner): Assets {
  const { sceneState, runtime } = lifetimeOf(owner).context;
  return (sceneState ?? runtime).assets;
}

/** Returns the scene that an owner belongs to. For an object that the engine owns, it returns the current scene. */
export function sceneOf(owner: Owner): Scene {
  const { sceneState, runtime } = lifetimeOf(owner).context;
  const scene = (sceneState ?? runtime.sceneState)?.scene;
  if (scene) return scene;
  throw new ProsceniumError(
    'no-scene',
    'This object is owned by the engine, and no scene is running. Check engine.scene first.',
  );
}

/** Returns the state of an owner's scene, or throws if it has none. `what` names the object that requires a scene. */
export function sceneStateOf(owner: Owner, what: string | { readonly name: string }): SceneState {
  const { context, released } = lifetimeOf(owner);
  if (context.sceneState && !released) return context.sceneState;
  const typeName = typeof what === 'string' ? what : what.name;
  if (released) throw ownerDestroyedError(typeName);
  const advice = 'Pass a scene, or an object in a scene, as its owner.';
  throw new ProsceniumError('no-scene', `The engine cannot own a ${typeName}. ${advice}`);
}
