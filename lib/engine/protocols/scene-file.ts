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
  /** Returns the index of another object in the file. It throws if that object is not exported, or is created later. */
  readonly indexOf: (object: Owner) => number;
  /** Stores a texture, and returns its index. */
  readonly texture: (texture: Texture) => number;
  /** Stores a model with its geometry and materials, and returns its index. */
  readonly model: (model: Model) => number;
  /**
   * Converts options to plain data. Textures are stored in the file and replaced by references, and functions are
   * omitted.
   *
   * @param options - The options to convert.
   * @returns Plain data that {@link SceneFileReader.unpack} converts back.
   */
  pack(options: object): PackedOptions;
  /** @internal Like `indexOf`, for an object that may be left out. */
  find(object: unknown): number | undefined;
  /** @internal Stores the arrays of a geometry or a collision shape, once for each `key`, and returns their index. */
  geometry(key: object, arrays: GeometryOptions): number;
  /** @internal Stores an animation clip's record, once for each `key`, and returns its index. */
  clip(key: object, describe: () => object): number;
}

/** Provides the resources of a scene file while its objects are created. Each resource is created only once. */
export interface SceneFileReader {
  /** The owner for every object that is created. */
  readonly owner: Owner;
  /**
   * Looks up another object of the file, which must already have been created.
   *
   * @param Class - The class that the object must be an instance of.
   * @param index - The index that {@link SceneFileWriter.indexOf} returned.
   * @returns The object. An invalid index or a different class fails the load.
   */
  objectAt<T>(Class: ClassOf<T>, index: number): T;
  /** Returns the texture at an index that {@link SceneFileWriter.texture} returned. */
  readonly texture: (index: number) => Texture;
  /** Returns the model at an index that {@link SceneFileWriter.model} returned. */
  readonly model: (index: number) => Model;
  /**
   * Converts stored options back, and replaces texture references with textures.
   *
   * @param packed - The result of {@link SceneFileWriter.pack}.
   * @returns The options. Their type is not checked, so pass them to a constructor that validates its options.
   */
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
  /** The node's name. If omitted, the node has no name. */
  name?: string;
  /** The position relative to the parent, in meters. If omitted, the node is at its parent's origin. */
  position?: Vec3;
  /** The rotation relative to the parent, as a quaternion. If omitted, the node is not rotated. */
  rotation?: Quat;
  /** The scale factor along each local axis. If omitted, the scale is 1. */
  scale?: Vec3;
  /** Whether the node is rendered. If omitted, the node is visible. */
  visible?: boolean;
}

/** How the instances of a class are written to a scene file and created from one. */
export interface SceneFileFormat<T, Stored> {
  /** The name by which scene files refer to the class. If it changes, existing files no longer load. */
  readonly type: string;
  /**
   * Describes an instance for a scene file. If it is omitted, the serializer's `save` is used.
   *
   * @param object - The instance to describe.
   * @param writer - Stores the textures, models and other objects that the instance refers to.
   * @returns Plain data, which is passed to `read` when the file is loaded.
   */
  write?(object: T, writer: SceneFileWriter): Stored;
  /**
   * Creates an instance from a scene file, with `reader.owner` as its owner.
   *
   * @param stored - The data that `write` returned.
   * @param reader - Provides the owner, and the textures, models and other objects of the file.
   * @param node - The name, transform and visibility to pass to the constructor. It is empty unless the instance is a
   * `SceneNode`.
   * @returns The new instance.
   */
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
