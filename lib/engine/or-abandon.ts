import { LIFETIME } from '../base/lifetime.js';
import type { Entity } from './entity.js';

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
