import { LIFETIME } from '../core/lifetime.js';
import type { Entity } from './entity.js';
import type { Runtime } from './runtime.js';

/** Runs `build` to populate an entity. If it throws, the entity is destroyed without running its closing hook. */
export function destroyOnThrow<T>(entity: Entity, build: () => T): T {
  try {
    return build();
  } catch (error) {
    entity[LIFETIME].abandon();
    entity[LIFETIME].context.runtime.removals.push(entity[LIFETIME]);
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
