import { callable } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { Scene } from '../../engine/scene.js';
import type { Saveable } from '../../engine/protocols/serialize.js';

export type SavedFieldName<T> = {
  [Name in keyof T]: T[Name] extends (...parameters: never) => unknown ? never : Name;
}[keyof T] &
  string;

export type SavedPlainValue = string | number | boolean | null | undefined | readonly SavedPlainValue[];

/** Options of {@link saved}. */
export interface SavedOptions<T, Field extends keyof T> {
  /** The fields to save. They are restored in this order. Its serializer, or its `save()` and `restore()`, is used too. */
  fields?: readonly Field[];
  /** Creates an instance, from its saved plain fields and its saved state. Default: `new Class(owner, state)`. */
  make?: (
    owner: Owner,
    fields: { [Name in Field as T[Name] extends SavedPlainValue ? Name : never]: T[Name] },
    state: T extends Saveable<infer State> ? State : undefined,
  ) => T;
  /** For entities that a level creates. An existing entity with the same key is restored in place, not created again. */
  key?: (object: T) => string | number;
}

/** How the instances of one class are saved in a snapshot. */
export interface SavedKind {
  readonly Class: ClassOf<Entity | Scene>;
  readonly fields: string[];
  readonly make: (owner: Owner, fields: never, state: never) => Entity | Scene;
  readonly key: ((object: never) => string | number) | undefined;
}

/**
 * Declares how a class of entities, or a scene, is saved in a snapshot.
 *
 * @example saved(Guard, { fields: ['body', 'health', 'post', 'target'], make: (owner, { post }) => new Guard(owner, post) })
 */
export function saved<T extends Entity | Scene, const Field extends SavedFieldName<T> = never>(
  Class: ClassOf<T>,
  options: SavedOptions<T, Field> = {},
): SavedKind {
  if (!((Class as unknown) === Entity || Class?.prototype instanceof Entity || isSceneClass(Class)))
    throw badArgument('The first argument of saved()', 'a class that extends Entity or Scene', Class);
  checkFields(`The options for ${Class.name}`, options, ['fields', 'make', 'key']);
  const { fields = [], key } = options;
  const construct = (owner: Owner, _: unknown, state: unknown): T => {
    // An entity with a key should already exist. A constructor that needs more than an owner cannot recreate it.
    if (key && state === undefined && Class.length > 1) {
      const advice = 'Create it in the scene with the same key, or pass a make option to saved().';
      throw new ProsceniumError(
        'unknown-name',
        `No ${Class.name} in the scene has the key of a saved ${Class.name}. ${advice}`,
      );
    }
    return new (Class as new (...all: unknown[]) => T)(owner, state);
  };
  const make = options.make ?? construct;
  if (!Array.isArray(fields) || !fields.every((name) => typeof name === 'string'))
    throw badArgument(`The fields of ${formatValue(Class.name)}`, 'an array of names', fields);
  return {
    Class,
    fields: [...fields],
    make: callable('The make option of saved()', make),
    key: key && callable('The key option of saved()', key),
  };
}
