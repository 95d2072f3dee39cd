import { LIFETIME } from '../core/lifetime.js';
import type { Entity } from './entity.js';
import type { Runtime } from './runtime.js';

/** Fills an entity in. If that throws, the entity goes with all that it has so far, and gets no hook. */
export function orAbandon<T>(entity: Entity, build: () => T): T {
  try {
    return build();
  } catch (error) {
    entity[LIFETIME].abandon();
    entity[LIFETIME].context.runtime.removals.push(entity[LIFETIME]);
    throw error;
  }
}

/** For a task whose error is not to end the game. What it made may be half built, so all of that goes, with no hook. */
export function orUnmake<T>({ arrivals, removals }: Runtime, task: () => T): T {
  const waiting = arrivals.length;
  try {
    return task();
  } catch (error) {
    for (const { [LIFETIME]: lifetime } of arrivals.splice(waiting)) {
      lifetime.abandon();
      removals.push(lifetime);
    }
    throw error;
  }
}
