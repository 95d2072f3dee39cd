import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { typeOf } from '../../core/type-of.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import type { Saveable } from '../../engine/protocols/serialize.js';
import { isPlain, MAX_DEPTH } from '../../formats/stored/stored-values.js';
import { requireSaveable, saveableOf } from './saveable.js';

// Converts live values to plain data and back. A value that is not plain data is stored as a `Tagged`.

type Fields = Record<string, unknown>;

/**
 * `piece` is the state of a saveable object, `entity` a reference to an entity, and `part` a reference to a component.
 * `gone` is a destroyed object. `object` wraps plain data that has a `$is` key of its own.
 */
type Tagged = { $is: 'piece' | 'entity' | 'part' | 'gone' | 'object'; value?: unknown };

/** The field in which an entity holds a component that it owns. The component's state is stored only there. */
type OwningField = [entity: number, field: string];

/** The entities of a snapshot, which fields refer to by index. */
export interface EntityRefTable {
  indexOf(entity: unknown): number | undefined;
  entityAt(index: unknown): unknown;
  owningFieldOf(component: unknown): OwningField | undefined;
  componentAt(field: OwningField): unknown;
}

const none = (): undefined => undefined;
const NO_ENTITIES: EntityRefTable = { indexOf: none, entityAt: none, owningFieldOf: none, componentAt: none };

const isDestroyed = (value: unknown): boolean => (value as Partial<Owner> | undefined)?.[LIFETIME]?.alive === false;

const isPrimitive = (value: unknown): boolean =>
  (typeof value !== 'object' && typeof value !== 'function') || value === null;

/** Maps the contents of an array, a set, a map or a plain object to a copy. Otherwise it returns `undefined`. */
function mapCollection(collection: unknown, convert: (value: unknown, key: unknown) => unknown): unknown {
  if (Array.isArray(collection)) return collection.map(convert);
  if (typeOf(collection) === 'Set') return new Set([...(collection as Set<unknown>)].map(convert));
  if (typeOf(collection) === 'Map') {
    const entries = [...(collection as Map<unknown, unknown>)];
    return new Map(entries.map(([key, value]) => [convert(key, undefined), convert(value, key)]));
  }
  if (!isPlain(collection)) return undefined;
  return Object.fromEntries(Object.entries(collection).map(([key, value]) => [key, convert(value, key)]));
}

/** Returns the element of a map, or the own property of any other object. */
function elementOf(collection: unknown, key: unknown): unknown {
  if (typeOf(collection) === 'Map') return (collection as Map<unknown, unknown>).get(key);
  if (isPrimitive(collection) || !Object.hasOwn(collection as Fields, key as string)) return undefined;
  return (collection as Fields)[key as string];
}

/** Copies a date or a typed array. For anything else it returns `undefined`. */
function copyDateOrArray(value: unknown): unknown {
  if (typeOf(value) === 'Date') return new Date(value as Date);
  return ArrayBuffer.isView(value) ? (value as Uint8Array).slice() : undefined;
}

function checkDepth(path: string, depth: number): void {
  if (depth > MAX_DEPTH / 2)
    throw new ProsceniumError(
      'limit',
      `${path.slice(0, 80)}… is over ${MAX_DEPTH / 2} levels deep, or contains itself.`,
    );
}

/** Returns a saveable's state. It may not contain another saveable, which would have no object to restore into. */
export const saveState = (path: string, saveable: Saveable, entities: EntityRefTable, depth = 0): unknown =>
  saveValue(path, saveable.save(), entities, depth + 1, false);

const saveTaggedState = (path: string, value: unknown, entities: EntityRefTable, depth = 0): Tagged => ({
  $is: 'piece',
  value: saveState(path, requireSaveable(path, value), entities, depth),
});

function saveValue(path: string, value: unknown, entities: EntityRefTable, depth = 0, mayBeSaveable = true): unknown {
  if (isPrimitive(value)) return value;
  checkDepth(path, depth);
  if (isDestroyed(value)) return { $is: 'gone' };
  const index = entities.indexOf(value);
  if (index !== undefined) return { $is: 'entity', value: index };
  const owningField = entities.owningFieldOf(value);
  if (owningField) return { $is: 'part', value: owningField };
  const saveElement = (element: unknown, key: unknown): unknown =>
    saveValue(`${path}.${String(key)}`, element, entities, depth + 1, mayBeSaveable);
  const plain = saveableOf(value) ? undefined : (copyDateOrArray(value) ?? mapCollection(value, saveElement));
  if (plain !== undefined)
    return isPlain(plain) && Object.hasOwn(plain, '$is') ? { $is: 'object', value: plain } : plain;
  if (mayBeSaveable) return saveTaggedState(path, value, entities, depth);
  throw badArgument(path, "plain data, a registered entity, or a component in such an entity's field", value);
}

/** Restores a saveable's state in place. Any error says at which `path` that object is. */
export function restoreState(path: string, live: unknown, state: unknown): void {
  try {
    if (isDestroyed(live))
      throw new ProsceniumError('destroyed', 'It has been destroyed. Restore into a scene that has just been entered.');
    if (live === undefined) {
      const advice = 'Create the object in the constructor, paused if necessary.';
      throw new ProsceniumError('bad-argument', `There is no object to restore into. ${advice}`);
    }
    requireSaveable('Its current value', live).restore(state);
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-argument';
    throw new ProsceniumError(code, `Could not restore ${path}. ${messageOf(cause)}`, { cause });
  }
}

/** Returns a field's new value, given its `live` and `saved` values. A saveable is restored in place. */
export function restoreValue(
  path: string,
  live: unknown,
  saved: unknown,
  entities: EntityRefTable,
  depth = 0,
): unknown {
  if (isPrimitive(saved)) return saved;
  checkDepth(path, depth);
  const { $is: tag, value } = (isPlain(saved) ? saved : {}) as Partial<Tagged>;
  if (tag === 'entity') return entities.entityAt(value);
  if (tag === 'part') return entities.componentAt(value as OwningField);
  if (tag === 'piece') {
    restoreState(path, live, restoreValue(path, undefined, value, entities, depth + 1));
    return live;
  }
  if (tag === 'gone') {
    // A component is destroyed only through its owning field. Any other reference to it is cleared.
    const isReference =
      entities.indexOf(live) !== undefined || (depth > 0 && entities.owningFieldOf(live) !== undefined);
    if (live instanceof Component && !isReference) live.destroy();
    return isReference ? undefined : live;
  }
  const restoreElement = (element: unknown, key: unknown): unknown =>
    restoreValue(`${path}.${String(key)}`, elementOf(live, key), element, entities, depth + 1);
  return copyDateOrArray(saved) ?? mapCollection(tag === 'object' ? value : saved, restoreElement);
}

/** Returns the names of an object's own fields, except those that hold a function or an event bus. */
const stateFieldsOf = (object: object): string[] =>
  Object.entries(object).flatMap(([name, value]) =>
    typeof value === 'function' || value instanceof EventBus ? [] : name,
  );

function isOwningField(object: object, name: string, entities: EntityRefTable): boolean {
  const field = entities.owningFieldOf((object as Fields)[name]);
  return field?.[1] === name && entities.entityAt(field[0]) === object;
}

/** Returns the named fields of an object as plain data. `title` names the object in errors. */
export function saveFields(
  title: string,
  object: object,
  names = stateFieldsOf(object),
  entities = NO_ENTITIES,
): Fields {
  const saveField = (name: string): unknown => {
    const value = (object as Fields)[name];
    const save = isOwningField(object, name, entities) && !isDestroyed(value) ? saveTaggedState : saveValue;
    return save(`${title}.${name}`, value, entities);
  };
  return Object.fromEntries(names.map((name) => [name, saveField(name)]));
}

/** Restores only the named fields, whatever else was saved. A field that was not saved keeps its value. */
export function restoreFields(
  title: string,
  object: object,
  saved: Fields,
  names = stateFieldsOf(object),
  entities = NO_ENTITIES,
): void {
  for (const name of names.filter((each) => Object.hasOwn(saved, each))) {
    const live = (object as Fields)[name];
    const isReference = entities.owningFieldOf(live) !== undefined && !isOwningField(object, name, entities);
    const value = restoreValue(`${title}.${name}`, isReference ? undefined : live, saved[name], entities);
    if (Object.is(value, live)) continue;
    // The field holds a component that it did not hold when it was saved, such as a new timer.
    if (isOwningField(object, name, entities)) (live as Component).destroy();
    (object as Fields)[name] = value;
  }
}
