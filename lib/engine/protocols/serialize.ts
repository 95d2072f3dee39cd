import { callable, checkMethod } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import type { Hasher } from './hash.js';
import type { SceneFileFormat } from './scene-file.js';

/** An object that saves and restores its own state. It needs no serializer to be kept in a save or a snapshot. */
export interface Saveable<State = unknown> {
  /**
   * Captures the object's state.
   *
   * @returns The state, as plain data.
   */
  save(): State;
  /**
   * Returns the object to a saved state.
   *
   * @param state - A result of `save`.
   */
  restore(state: State): void;
}

/**
 * Describes how to serialize the instances of a class for saves, scene files and the replay hash. Each of the three
 * uses is optional, but `save` and `restore` must be defined together.
 */
export interface Serializer<T, State = unknown, Stored = State> {
  /**
   * Captures the state that this class adds to its base class. The states of a class and of its base classes are
   * merged, so their keys must differ.
   *
   * @param object - The instance to save.
   * @returns The state, as an object of plain data.
   */
  save?(object: T): State;
  /**
   * Writes a saved state into an existing instance. Base classes are restored first.
   *
   * @param object - The instance to restore.
   * @param state - The saved state.
   */
  restore?(object: T, state: State): void;
  /**
   * Adds the state that a replay checks. It is called after each tick while a game is recorded or replayed.
   *
   * @param object - The instance to hash.
   * @param hasher - Receives the values that must be the same in a replay.
   */
  hash?(object: T, hasher: Hasher): void;
  /** How an instance is written to a scene file and created from one. */
  sceneFile?: SceneFileFormat<T, Stored>;
}

const SERIALIZER = /* @__PURE__ */ Symbol('serializer');

type ClassWithSerializer = object & { [SERIALIZER]?: Serializer<object> };

/**
 * Declares how the instances of a class, and of its subclasses, are serialized for saves, scene files and replays. Call
 * it once, after the class declaration.
 *
 * @param Class - The class to serialize.
 * @param serializer - The functions that save, restore and hash an instance, and its scene file format.
 * @throws {@link ProsceniumError} `bad-argument` if the class already has a serializer or a required function is
 * missing, or `unknown-name` if the serializer has an unknown field.
 * @example
 * ```ts
 * class Spinner extends Component {
 *   constructor(owner: Owner, public speed: number) {
 *     super(owner);
 *   }
 * }
 *
 * defineSerializer(Spinner, {
 *   save: ({ speed }) => ({ speed }),
 *   restore(spinner, { speed }) {
 *     spinner.speed = speed;
 *   },
 *   hash: ({ speed }, hasher) => hasher.add(speed),
 *   sceneFile: { type: 'spinner', read: ({ speed }, { owner }) => new Spinner(owner, speed) },
 * });
 * ```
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
    if (typeof sceneFile.type !== 'string') throw badArgument(`${title}: sceneFile.type`, 'a string', sceneFile.type);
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
