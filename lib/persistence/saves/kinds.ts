import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import type { Scene } from '../../engine/scene.js';
import type { Saveable } from './pieces.js';

type ClassOf<T> = new (owner: never, ...rest: never) => T;
type FieldOf<T> = { [Name in keyof T]: T[Name] extends (...parameters: never) => unknown ? never : Name }[keyof T] &
  string;
type Plain = string | number | boolean | null | undefined | readonly Plain[];

/** What `saved` takes. */
export interface SavedOptions<T, Field extends keyof T> {
  /** What is kept of it, and restored in this order. Its own `save()` and `restore()` are used too, if it has them. */
  fields?: readonly Field[];
  /** Makes one, given those fields that are plain, and what its `save()` gave. Default: `new Class(owner, state)`. */
  make?: (
    owner: Owner,
    fields: { [Name in Field as T[Name] extends Plain ? Name : never]: T[Name] },
    state: T extends Saveable<infer State> ? State : undefined,
  ) => T;
  /** For what a level puts in place: the one with the same key is restored where it is, and not made again. */
  key?: (thing: T) => string | number;
}

/** How one class is kept. */
export interface SavedKind {
  readonly Class: ClassOf<Entity | Scene>;
  readonly fields: string[];
  readonly make: (owner: Owner, fields: never, state: never) => Entity | Scene;
  readonly key: ((thing: never) => string | number) | undefined;
}

/**
 * Says how a class of entities, or a scene, is kept in a snapshot.
 *
 * @example saved(Guard, { fields: ['body', 'health', 'post', 'target'], make: (owner, { post }) => new Guard(owner, post) })
 */
export function saved<T extends Entity | Scene, const Field extends FieldOf<T> = never>(
  Class: ClassOf<T>,
  options: SavedOptions<T, Field> = {},
): SavedKind {
  if (!((Class as unknown) === Entity || Class?.prototype instanceof Entity || isSceneClass(Class)))
    throw badArgument('What is saved', 'a class that extends Entity or Scene', Class);
  checkFields(`The options for ${Class.name}`, options, ['fields', 'make', 'key']);
  const { fields = [], key } = options;
  const construct = (owner: Owner, _: unknown, state: unknown): T => {
    // What has a key was to be found in place. If its constructor wants more than an owner, it would be made broken.
    if (key && state === undefined && Class.length > 1) {
      const advice = 'Have the scene make it again under the same key, or give its kind a make.';
      throw new ProsceniumError('unknown-name', `A saved ${Class.name} has a key that none here has. ${advice}`);
    }
    return new (Class as new (...all: unknown[]) => T)(owner, state);
  };
  const make = options.make ?? construct;
  if (!Array.isArray(fields) || !fields.every((name) => typeof name === 'string'))
    throw badArgument(`The fields of ${formatValue(Class.name)}`, 'a list of names', fields);
  return {
    Class,
    fields: [...fields],
    make: callable("A kind's make", make),
    key: key && callable("A kind's key", key),
  };
}
