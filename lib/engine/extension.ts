// The engine's side of proscenium/extend: what a component or a system needs to know about its owner.
import { callable } from '../core/checks.js';
import { END, LIFETIME, RELEASE } from '../core/lifetime.js';
import type { LifetimeHooks } from '../core/lifetime.js';
import type { Engine } from './engine.js';
import { invokeHook } from './error-context.js';
import { EXIT } from './overlay.js';
import type { Overlay } from './overlay.js';
import { lifetimeOf, sceneStateOf } from './owner.js';
import type { Owner } from './owner.js';
import { rollbackOnThrow } from './rollback-on-throw.js';
import { ON_COMMIT } from './runtime.js';
import type { Scene } from './scene.js';
import type { SystemClass } from './system.js';

/** A reading of the clock of a scene, an overlay or the engine. */
export interface ClockReading {
  /** The number of ticks that the clock has run. */
  readonly ticks: number;
  /** Ticks per second. */
  readonly tickRate: number;
  /** Whether the clock is paused, as it is under a modal overlay. */
  readonly stopped: boolean;
}

/**
 * Finds the engine that an owner belongs to.
 *
 * @param owner - Any scene, overlay, entity, component or engine.
 * @returns The owner's engine.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner.
 */
export function engineOf(owner: Owner): Engine {
  return lifetimeOf(owner).context.runtime.engine;
}

/**
 * Finds an owner's scene, for a component that cannot exist outside a scene.
 *
 * @param owner - The owner that was passed to the component.
 * @param what - The component's class name, for the error message.
 * @returns The scene that the owner belongs to.
 * @throws {@link ProsceniumError} `no-scene` if the owner is the engine or belongs to it, `destroyed` if the owner has
 * been destroyed, or `bad-argument` if it is not an owner.
 */
export function requireScene(owner: Owner, what: string): Scene {
  return sceneStateOf(owner, what).scene!;
}

/**
 * Reads the clock that an owner runs on: its overlay's clock if it is in an overlay, and otherwise its scene's or the
 * engine's.
 *
 * @param owner - Any scene, overlay, entity, component or engine.
 * @returns A snapshot of the clock, which does not update.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner.
 */
export function clockOf(owner: Owner): ClockReading {
  const { ticks, stopped, runtime } = lifetimeOf(owner).context;
  return { ticks, stopped, tickRate: runtime.tickRate };
}

/**
 * Returns a system of the scene, overlay or engine that an owner runs in, and creates it on first use. Each overlay has
 * its own instance, which ticks and draws with that overlay and is destroyed with it.
 *
 * @param owner - Any scene, overlay, entity, component or engine.
 * @param Class - The system's class.
 * @returns The instance of the system.
 * @throws {@link ProsceniumError} `bad-argument` if `Class` is not a class or has an unknown `phase`, or `destroyed` if
 * the scene, overlay or engine has been destroyed.
 */
export function useSystem<T extends object>(owner: Owner, Class: SystemClass<T>): T {
  return lifetimeOf(owner).context.use(Class);
}

/**
 * Tests whether a value is an owner that has been destroyed. Unlike `isAlive`, it accepts any value.
 *
 * @param value - The value to test.
 * @returns `true` for a destroyed owner, and `false` for a live owner or any other value.
 */
export function isDestroyed(value: unknown): boolean {
  return (value as Partial<Owner> | undefined)?.[LIFETIME]?.alive === false;
}

/** Adds to one object's teardown hook, so that objects with no callback pay nothing. The newest callback runs first. */
function addTeardownCallback(owner: Owner, hook: typeof END | typeof RELEASE, callback: () => void): void {
  const previous = (owner as LifetimeHooks)[hook];
  const value = (): void => {
    callback();
    previous?.call(owner);
  };
  Object.defineProperty(owner, hook, { value, configurable: true });
}

/**
 * Registers a callback for the moment that an owner is destroyed, such as to remove the owner from a system's lists.
 * Unlike `onDestroy`, a subclass cannot override it.
 *
 * @param owner - The owner to watch. If it has already been destroyed, the callback is called immediately.
 * @param callback - The function to call. It must not run game code or throw.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner or `callback` is not a function.
 */
export function onEnd(owner: Owner, callback: () => void): void {
  callable('The callback of onEnd', callback);
  if (lifetimeOf(owner).alive) addTeardownCallback(owner, END, callback);
  else callback();
}

/**
 * Registers a callback that frees resources after an owner's `onDestroy`, when nothing can read the owner any more.
 *
 * @param owner - The owner to watch. If it has already been released, the callback is called immediately.
 * @param callback - The function to call. It must not run game code or throw.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner or `callback` is not a function.
 */
export function onRelease(owner: Owner, callback: () => void): void {
  callable('The callback of onRelease', callback);
  if (lifetimeOf(owner).released) callback();
  else addTeardownCallback(owner, RELEASE, callback);
}

/**
 * Calls a function at the next commit, which is at the end of the current tick. By then the constructors of a new
 * owner's subclasses have finished, so it is the first safe time to call the owner's hooks.
 *
 * @param owner - The owner of the call. If it is destroyed before the commit, the callback is not called.
 * @param callback - The function to call.
 * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner or `callback` is not a function.
 */
export function onCommit(owner: Owner, callback: () => void): void {
  const lifetime = lifetimeOf(owner);
  lifetime.context.runtime.pendingStarts.push({
    [LIFETIME]: lifetime,
    [ON_COMMIT]: callable('The callback of onCommit', callback),
  });
}

/**
 * Calls game code on an owner's behalf, and adds the location in the game to any error that it throws.
 *
 * @param owner - The owner that an error message names, with its scene and its chain of owners.
 * @param hookName - The hook's name in an error message, such as `'onHit'`.
 * @param hook - The function to call.
 * @throws {@link ProsceniumError} `game-error` if the hook throws, or the original code if it throws a
 * `ProsceniumError`.
 */
export function callHook(owner: Owner, hookName: string, hook: () => void): void {
  invokeHook(lifetimeOf(owner), hookName, hook);
}

/**
 * Runs game code whose error the caller will catch. If the code throws, the entities and overlays that it created are
 * destroyed without running their own hooks, and the error is rethrown.
 *
 * @param owner - Any owner, which identifies the engine.
 * @param task - The function to run.
 * @returns The result of `task`.
 */
export function withRollback<T>(owner: Owner, task: () => T): T {
  return rollbackOnThrow(lifetimeOf(owner).context.runtime, task);
}

/**
 * Reports a problem in the console, and in a test's `game.platform.warnings`. An engine reports each message once.
 *
 * @param owner - Any owner, which identifies the engine.
 * @param message - What went wrong and what to do about it.
 */
export function warn(owner: Owner, message: string): void {
  lifetimeOf(owner).context.runtime.warn(message);
}

/**
 * Reads the result of an overlay.
 *
 * @param overlay - The overlay to read.
 * @returns The code and the data that were passed to its `exit`, or `undefined` if it has not exited.
 */
export function exitOf(
  overlay: Overlay<never>,
): { readonly code: string | number; readonly data?: unknown } | undefined {
  return overlay[EXIT];
}
