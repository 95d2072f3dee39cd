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

/** Returns the engine that an owner belongs to. */
export function engineOf(owner: Owner): Engine {
  return lifetimeOf(owner).context.runtime.engine;
}

/** Returns an owner's scene. It throws `no-scene`, naming `what`, for an owner that is not in a scene. */
export function requireScene(owner: Owner, what: string): Scene {
  return sceneStateOf(owner, what).scene!;
}

/** Reads the clock that an owner runs on: that of its overlay if it is in one, or else its scene's or the engine's. */
export function clockOf(owner: Owner): ClockReading {
  const { ticks, stopped, runtime } = lifetimeOf(owner).context;
  return { ticks, stopped, tickRate: runtime.tickRate };
}

/**
 * Like `scene.use`, for the scene, overlay or engine that an owner runs in. Each overlay has its own instance of the
 * system, which ticks and draws with that overlay and is destroyed with it.
 */
export function useSystem<T extends object>(owner: Owner, Class: SystemClass<T>): T {
  return lifetimeOf(owner).context.use(Class);
}

/** Returns whether a value is an owner that has been destroyed. Unlike `isAlive`, it takes any value. */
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
 * Calls `callback` at the moment that an owner is destroyed, or at once if it already has been. Use it to take the owner
 * out of a system's lists. Unlike `onDestroy`, a subclass cannot override it. It must not run game code or throw.
 */
export function onEnd(owner: Owner, callback: () => void): void {
  callable('The callback of onEnd', callback);
  if (lifetimeOf(owner).alive) addTeardownCallback(owner, END, callback);
  else callback();
}

/**
 * Calls `callback` after an owner's `onDestroy`, when nothing can read the owner any more. Use it to free resources. It
 * must not run game code or throw.
 */
export function onRelease(owner: Owner, callback: () => void): void {
  callable('The callback of onRelease', callback);
  if (lifetimeOf(owner).released) callback();
  else addTeardownCallback(owner, RELEASE, callback);
}

/**
 * Calls `callback` at the next commit, if the owner is still alive. By then the constructors of a new owner's subclasses
 * have finished, so it is the first safe time to call its hooks.
 */
export function onCommit(owner: Owner, callback: () => void): void {
  const lifetime = lifetimeOf(owner);
  lifetime.context.runtime.pendingStarts.push({
    [LIFETIME]: lifetime,
    [ON_COMMIT]: callable('The callback of onCommit', callback),
  });
}

/** Calls game code on an owner's behalf. An error that it throws gains the scene, the chain of owners and `hookName`. */
export function callHook(owner: Owner, hookName: string, hook: () => void): void {
  invokeHook(lifetimeOf(owner), hookName, hook);
}

/** Runs game code whose error the caller will catch. If it throws, the entities that it was creating are destroyed. */
export function withRollback<T>(owner: Owner, task: () => T): T {
  return rollbackOnThrow(lifetimeOf(owner).context.runtime, task);
}

/** Reports a problem in the console and in a test's `game.platform.warnings`. An engine reports each message once. */
export function warn(owner: Owner, message: string): void {
  lifetimeOf(owner).context.runtime.warn(message);
}

/** Returns the code and the data with which an overlay has exited, or `undefined` if it has not. */
export function exitOf(
  overlay: Overlay<never>,
): { readonly code: string | number; readonly data?: unknown } | undefined {
  return overlay[EXIT];
}
