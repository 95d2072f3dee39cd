import { LIFETIME } from '../core/lifetime.js';
import type { Owner } from './owner.js';
import type { Runtime } from './runtime.js';

/**
 * Runs the part of a constructor that follows `super`. If that part throws, the half-constructed object is destroyed
 * without calling its `onDestroy`.
 *
 * @param owner - The object being constructed, usually `this`.
 * @param build - The rest of the constructor.
 * @returns The result of `build`.
 * @throws Any error that `build` throws, unchanged.
 */
export function destroyOnThrow<T>(owner: Owner, build: () => T): T {
  try {
    return build();
  } catch (error) {
    owner[LIFETIME].abandon();
    owner[LIFETIME].context.runtime.removals.push(owner[LIFETIME]);
    throw error;
  }
}

/**
 * Runs a task whose failure must not end the game. If it throws, the objects that it created may be half constructed,
 * so they are destroyed without running their hooks.
 */
export function rollbackOnThrow<T>({ pendingStarts, removals }: Runtime, task: () => T): T {
  const countBefore = pendingStarts.length;
  try {
    return task();
  } catch (error) {
    for (const { [LIFETIME]: lifetime } of pendingStarts.splice(countBefore)) {
      lifetime.abandon();
      removals.push(lifetime);
    }
    throw error;
  }
}
