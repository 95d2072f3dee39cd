import type { Assets } from '../resources/assets/assets.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { LIFETIME, ownerGone } from '../core/lifetime.js';
import type { Lifetime } from '../core/lifetime.js';
import type { TickGroup, SceneState } from './tick-group.js';
import type { Scene } from './scene.js';

/** What things are made under, and go with: a scene, an overlay, an entity, a component or the engine. */
export interface Owner {
  readonly [LIFETIME]: Lifetime<TickGroup>;
}

/** Marks what the engine owns on purpose, to last from scene to scene. */
export const PERSISTENT = /* @__PURE__ */ Symbol('kept');

export function lifetimeOf(owner: Owner): Lifetime<TickGroup> {
  const lifetime = (owner as Owner | undefined)?.[LIFETIME];
  if (lifetime) return lifetime;
  throw badArgument('The first argument', 'an owner: a scene, an overlay, an entity or the engine', owner);
}

/** False from the moment that a thing, or anything that owns it, is destroyed. */
export function isAlive(thing: Owner): boolean {
  return lifetimeOf(thing).alive;
}

/** For what reads all that an owner has, which by its closing hook has gone. */
export function assertAlive<T extends Owner>(owner: T, task: string): T {
  if (isAlive(owner)) return owner;
  const advice = 'Do it before exit() or destroy() takes effect, and not in onExit or onDestroy.';
  throw new ProsceniumError(
    'destroyed',
    `It is too late to ${task} this ${owner.constructor.name}: all that it owned has gone. ${advice}`,
  );
}

/** The assets of an owner's scene; for what the engine owns, the engine's, which last until it is destroyed. */
export function assetsOf(owner: Owner): Assets {
  const { stage, runtime } = lifetimeOf(owner).context;
  return (stage ?? runtime).assets;
}

/** The scene that an owner belongs to; for what the engine owns, the scene now running. */
export function sceneOf(owner: Owner): Scene {
  const { stage, runtime } = lifetimeOf(owner).context;
  const scene = (stage ?? runtime.stage)?.scene;
  if (scene) return scene;
  throw new ProsceniumError('no-scene', 'The engine owns this, and no scene is running. Check engine.scene first.');
}

/** The stage of an owner's scene, for something that cannot exist outside one: a name, or a class. */
export function stageOf(owner: Owner, what: string | { readonly name: string }): SceneState {
  const { context, released } = lifetimeOf(owner);
  if (context.stage && !released) return context.stage;
  const thing = typeof what === 'string' ? what : what.name;
  if (released) throw ownerGone(thing);
  const advice = 'Give it a scene, or something in a scene, as its owner.';
  throw new ProsceniumError('no-scene', `The engine cannot own a ${thing}. ${advice}`);
}
