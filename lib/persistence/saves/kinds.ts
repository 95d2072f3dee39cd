import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { Scene } from '../../engine/scene.js';
import type { Saveable } from '../../engine/protocols/serialize.js';

/** The names of the properties of `T` that a snapshot can list: all except its methods. */
export type SavedFieldName<T> = {
  [Name in keyof T]: T[Name] extends (...parameters: never) => unknown ? never : Name;
}[keyof T] &
  string;

/** The type of a saved field that is available before its entity exists: a primitive, or an array of such values. */
export type SavedPlainValue = string | number | boolean | null | undefined | readonly SavedPlainValue[];

/** Which fields of a class a snapshot saves, and how it finds or recreates an instance. */
export interface SavedOptions<T, Field extends keyof T> {
  /**
   * The fields to save, which are restored in this order. If omitted, no fields are saved. The class's serializer, or
   * its own `save` and `restore` methods, are used in either case.
   */
  fields?: readonly Field[];
  /**
   * Creates an instance that does not exist yet. It receives the saved fields that are primitives or arrays, and the
   * state from the class's own `save`. If omitted, the snapshot calls `new Class(owner, state)`.
   */
  make?: (
    owner: Owner,
    fields: { [Name in Field as T[Name] extends SavedPlainValue ? Name : never]: T[Name] },
    state: T extends Saveable<infer State> ? State : undefined,
  ) => T;
  /**
   * Returns a stable id for an entity that the level creates. An existing entity with the same key is restored in
   * place, and is not created again.
   */
  key?: (object: T) => string | number;
}

/** How the instances of one class are saved in a snapshot, as {@link saved} returns it. */
export interface SavedKind {
  /** The entity or scene class. */
  readonly Class: new (owner: never, ...rest: never) => Entity | Scene;
  /** The names of the saved fields, in order. */
  readonly fields: string[];
  /** Creates an instance that does not exist yet. */
  readonly make: (owner: Owner, fields: never, state: never) => Entity | Scene;
  /** Returns an instance's stable id, or is `undefined` if the class has no ids. */
  readonly key: ((object: never) => string | number) | undefined;
}

/**
 * Declares how an entity class or a scene class is saved, as an entry for {@link defineSnapshots}.
 *
 * @param Class - A class that extends `Entity` or `Scene`. Each subclass needs its own entry.
 * @param options - The fields to save, and how to find or recreate an instance.
 * @returns The entry.
 * @throws {@link ProsceniumError} `bad-argument` if the class or an option is invalid, or `unknown-name` for an unknown
 * option.
 * @example
 * ```ts
 * saved(Guard, { fields: ['post', 'body', 'health'], make: (owner, { post }) => new Guard(owner, post) });
 * ```
 */
export function saved<T extends Entity | Scene, const Field extends SavedFieldName<T> = never>(
  Class: new (owner: never, ...rest: never) => T,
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
