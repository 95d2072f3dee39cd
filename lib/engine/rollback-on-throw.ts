import { LIFETIME } from '../core/lifetime.js';
import type { Entity } from './entity.js';
import type { Runtime } from './runtime.js';

/** Fills an entity in. If that throws, the entity goes with all that it has so far, and gets no hook. */
export function destroyOnThrow<T>(entity: Entity, build: () => T): T {
  try {
    return build();
  } catch (error) {
    entity[LIFETIME].abandon();
    entity[LIFETIME].context.runtime.removals.push(entity[LIFETIME]);
    throw error;
  }
}

/** For a task whose error is not to end the game. What it made may be half built, so all of that goes, with no hook. */
export function rollbackOnThrow<T>({ pendingStarts, removals }: Runtime, task: () => T): T {
  const waiting = pendingStarts.length;
  try {
    return task();
  } catch (error) {
    for (const { [LIFETIME]: lifetime } of pendingStarts.splice(waiting)) {
      lifetime.abandon();
      removals.push(lifetime);
    }
    throw error;
  }
}
