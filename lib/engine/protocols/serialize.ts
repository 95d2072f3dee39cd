import { callable, checkMethod } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import type { Hasher } from './hash.js';
import type { SceneFileFormat } from './scene-file.js';

/** An object that saves and restores its own state. It needs no serializer to be kept in a save or a snapshot. */
export interface Saveable<State = unknown> {
  save(): State;
  restore(state: State): void;
}

/** How the instances of a class go into saves, scene files and the replay hash. Each of the three is optional. */
export interface Serializer<T, State = unknown, Stored = State> {
  /**
   * Returns the state that this class adds to its base class, as an object of plain data. The states of a class and of
   * its base classes are merged, so their keys must differ.
   */
  save?(object: T): State;
  /** Puts a saved state back into an existing instance. Base classes are restored first. */
  restore?(object: T, state: State): void;
  /** Adds the state that a replay should check. It is called after each tick while a journal is recorded or replayed. */
  hash?(object: T, hasher: Hasher): void;
  /** How an instance is written to a scene file and created from one. */
  sceneFile?: SceneFileFormat<T, Stored>;
}

const SERIALIZER = /* @__PURE__ */ Symbol('serializer');

type ClassWithSerializer = object & { [SERIALIZER]?: Serializer<object> };

/**
 * Declares how the instances of a class, and of its subclasses, are serialized. Call it once, after the class.
 *
 * @example
 * defineSerializer(Spinner, {
 *   save: ({ speed }) => ({ speed }),
 *   restore(spinner, { speed }) {
 *     spinner.speed = speed;
 *   },
 *   hash: ({ speed }, hasher) => hasher.add(speed),
 *   sceneFile: { type: 'spinner', read: ({ speed }, { owner }) => new Spinner(owner, speed) },
 * });
 */
export function defineSerializer<T extends object, State, Stored = State>(
  Class: ClassOf<T>,
  serializer: Serializer<T, State, Stored>,
): void {
  const title = `The serializer of ${callable('The class of a serializer', Class).name}`;
  checkFields(title, serializer, ['save', 'restore', 'hash', 'sceneFile']);
  if (Object.hasOwn(Class, SERIALIZER)) throw new ProsceniumError('bad-argument', `${title} is already defined.`);
  const { sceneFile } = serializer;
  if (serializer.save || serializer.restore) {
    for (const name of ['save', 'restore'] as const) checkMethod(title, serializer, name);
  }
  if (serializer.hash) checkMethod(title, serializer, 'hash');
  if (sceneFile) {
    checkFields(`${title}: sceneFile`, sceneFile, ['type', 'write', 'read']);
    if (typeof sceneFile.type !== 'string') throw badArgument(`${title}: sceneFile.type`, 'text', sceneFile.type);
    checkMethod(`${title}: sceneFile`, sceneFile, 'read');
    if (sceneFile.write || !serializer.save) checkMethod(`${title}: sceneFile`, sceneFile, 'write');
  }
  Object.defineProperty(Class, SERIALIZER, { value: serializer });
}

/** Returns the serializers of a class and of its base classes, the base first. */
export function serializersOf(Class: object | undefined): Serializer<object>[] {
  const serializers: Serializer<object>[] = [];
  let current: ClassWithSerializer | undefined = Class;
  while (current?.[SERIALIZER]) {
    if (Object.hasOwn(current, SERIALIZER)) serializers.unshift(current[SERIALIZER]);
    current = Object.getPrototypeOf(current) as ClassWithSerializer;
  }
  return serializers;
}
