import type { Assets } from '../resources/assets/assets.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { LIFETIME, ownerDestroyedError } from '../core/lifetime.js';
import type { Lifetime } from '../core/lifetime.js';
import type { TickGroup, SceneState } from './tick-group.js';
import type { Scene } from './scene.js';

/** An object that others are created under and destroyed with: a scene, overlay, entity, component or the engine. */
export interface Owner {
  readonly [LIFETIME]: Lifetime<TickGroup>;
}

/** Marks an object that the engine owns deliberately, so that it persists from scene to scene. */
export const PERSISTENT = /* @__PURE__ */ Symbol('persistent');

export function lifetimeOf(owner: Owner): Lifetime<TickGroup> {
  const lifetime = (owner as Owner | undefined)?.[LIFETIME];
  if (lifetime) return lifetime;
  throw badArgument('The first argument', 'an owner: a scene, an overlay, an entity or the engine', owner);
}

/** Returns false from the moment that an object, or any of its owners, is destroyed. */
export function isAlive(object: Owner): boolean {
  return lifetimeOf(object).alive;
}

/** Throws if `owner` is destroyed. For code that reads what an owner owns, which has ended before its closing hook. */
export function assertAlive<T extends Owner>(owner: T, task: string): T {
  if (isAlive(owner)) return owner;
  const advice = 'Do it before exit() or destroy() takes effect, and not in onExit or onDestroy.';
  throw new ProsceniumError(
    'destroyed',
    `It is too late to ${task} this ${owner.constructor.name}: all that it owned has gone. ${advice}`,
  );
}

/**
 * Returns the assets of an owner's scene. Outside a scene it returns the engine's, which last as long as the engine.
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
  throw new ProsceniumError('no-scene', 'The engine owns this, and no scene is running. Check engine.scene first.');
}

/** Returns the state of an owner's scene, or throws if it has none. `what` names the object that requires a scene. */
export function sceneStateOf(owner: Owner, what: string | { readonly name: string }): SceneState {
  const { context, released } = lifetimeOf(owner);
  if (context.sceneState && !released) return context.sceneState;
  const typeName = typeof what === 'string' ? what : what.name;
  if (released) throw ownerDestroyedError(typeName);
  const advice = 'Give it a scene, or something in a scene, as its owner.';
  throw new ProsceniumError('no-scene', `The engine cannot own a ${typeName}. ${advice}`);
}
