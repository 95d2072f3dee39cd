import { integer } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { Geometry, GeometryOptions } from '../../resources/geometry.js';
import type { MaterialExtension } from '../../resources/material.js';
import type { Model } from '../../resources/model.js';
import type { Texture } from '../../resources/texture.js';
import type { Owner } from '../owner.js';
import type { SystemClass } from '../system.js';

/** Options as a scene file stores them, with each texture replaced by a reference. */
export type PackedOptions = Record<string, unknown>;

/** Adds resources to a scene file as it is exported. Each is stored once, however many objects share it. */
export interface SceneFileWriter {
  /** Returns the index of another object in the file. It throws if that object is left out, or is created later. */
  readonly indexOf: (object: Owner) => number;
  /** Stores a texture, and returns its index. */
  readonly texture: (texture: Texture) => number;
  /** Stores a model with its geometry and materials, and returns its index. */
  readonly model: (model: Model) => number;
  /** Returns options as plain data. It stores the textures among them, and leaves out functions. */
  pack(options: object): PackedOptions;
  /** @internal Like `indexOf`, for an object that may be left out. */
  find(object: unknown): number | undefined;
  /** @internal Stores the arrays of a geometry or a collision shape, once for each `key`, and returns their index. */
  geometry(key: object, arrays: GeometryOptions): number;
  /** @internal Stores an animation clip's record, once for each `key`, and returns its index. */
  clip(key: object, describe: () => object): number;
}

/** Gives back the resources of a scene file as its objects are created. Each is created once. */
export interface SceneFileReader {
  /** The owner for every object that is created. */
  readonly owner: Owner;
  /** Returns the object at an index that `indexOf` gave. It throws if that is not an instance of `Class`. */
  objectAt<T>(Class: ClassOf<T>, index: number): T;
  readonly texture: (index: number) => Texture;
  readonly model: (index: number) => Model;
  /** Reverses `pack`. The type of the result is not checked: pass it to a constructor that checks its options. */
  unpack<Options = PackedOptions>(packed: PackedOptions | undefined): Options;
  /** @internal */
  readonly geometry: (index: number) => Geometry;
  /** @internal Returns the animation clip at an index, which `create` makes from its record the first time. */
  clip<Clip>(index: number, create: (record: never) => Clip): Clip;
  /** @internal Returns the render target whose texture has this index. */
  renderTarget(texture: number): Owner | undefined;
  /** @internal Registers models under temporary names while `create` runs, for a constructor that takes only names. */
  withModelNames<T>(indices: readonly number[], create: (names: string[]) => T): T;
}

/** The name, local transform and visibility that a scene file stores for every `SceneNode`, as constructor options. */
export interface StoredNodeOptions {
  name?: string;
  position?: Vec3;
  rotation?: Quat;
  scale?: Vec3;
  visible?: boolean;
}

/** How the instances of a class are written to a scene file and created from one. */
export interface SceneFileFormat<T, Stored> {
  /** The name by which files refer to the class. Never change it. */
  readonly type: string;
  /** Returns plain data that describes an instance. Default: the serializer's `save`. */
  write?(object: T, writer: SceneFileWriter): Stored;
  /** Creates an instance from that data, under `reader.owner`. `node` is empty unless the instance is a `SceneNode`. */
  read(stored: Stored, reader: SceneFileReader, node: StoredNodeOptions): T;
}

/** Objects are created phase by phase, so that each finds the objects that it refers to. */
export const CREATION_PHASES = ['nodes', 'bodies and animators', 'dependents', 'custom'] as const;
export type CreationPhase = (typeof CREATION_PHASES)[number];

/** A built-in class's format. It is declared apart from the class, so that only a game with scene files ships it. */
export interface SceneFileType extends Required<SceneFileFormat<Owner, object>> {
  readonly phase: CreationPhase;
  matches(object: Owner): boolean;
}

/** What one feature contributes to scene files. Each feature exports this from its scene-file.ts. */
export interface SceneFileModule {
  /** A class comes before any class that it extends. */
  readonly types?: readonly SceneFileType[];
  /** A system of the scene whose settings are stored, under the document's `key`. */
  readonly system?: {
    readonly key: 'physics' | 'lightGrid';
    readonly Class: SystemClass;
    readonly settings: readonly string[];
  };
  /** Classes whose instances are code that a file cannot hold, unless they have a format. Exporting one warns. */
  readonly codeClasses?: readonly ClassOf<Owner>[];
  readonly renderers?: readonly BatchRenderer[];
  readonly materialExtensions?: readonly (() => MaterialExtension)[];
}

/** Declares the format of a built-in class. */
export function sceneFileType<T extends Owner, Stored extends object>(
  Class: ClassOf<T>,
  format: Required<SceneFileFormat<T, Stored>> & { phase?: CreationPhase; matches?: (object: Owner) => boolean },
): SceneFileType {
  return { phase: 'nodes', matches: (object) => object instanceof Class, ...format };
}

/** Returns the element at an index that was read from a file. `what` names the element in the error for a bad index. */
export function elementAt<T>(what: string, list: readonly T[], index: number): T {
  return list[integer(`The index of ${what}`, index, 0, list.length - 1)];
}
