import type { Camera } from '../../scene/camera.js';
import type { Light } from '../../scene/light.js';
import type { SceneNode } from '../../scene/scene-node.js';
import type { Entity } from '../../engine/entity.js';
import type { Properties } from '../../formats/model-data.js';
import type { Pose } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import type { Body } from '../physics/body.js';

/**
 * One object of a {@link Prefab}'s file, with the components that were created for it. Its `position`, `rotation` and
 * `scale` are in world space, as they were when the prefab was created.
 */
export interface PrefabObject extends Readonly<Pose> {
  /** The object's name in the file. */
  readonly name: string;
  /** The custom property `type`, or else the word after a leading `@` in the name. Empty if there is neither. */
  readonly type: string;
  /** The object's custom properties, which glTF stores as `extras`. */
  readonly properties: Properties;
  /** The object's parent in the file, or `undefined` for a top-level object. */
  readonly parent: PrefabObject | undefined;
  /** The object's scene node, which is a `Mesh` if the object has geometry to render. */
  readonly node: SceneNode;
  /** The object's own geometry, at the origin. Pass it to `new Mesh` to create more copies. */
  readonly model: Model | undefined;
  /** The camera that was created for the object, if any. */
  readonly camera: Camera | undefined;
  /** The light that was created for the object, if any. */
  readonly light: Light | undefined;
  /** The body that was created for the object, if any. A collider that is part of an ancestor's body has none. */
  readonly body: Body | undefined;
  /** The entity that `onLoadObject` returned for the object. */
  readonly entity: Entity | undefined;
  /** The entities of the object's ancestors, nearest first. */
  readonly ancestors: readonly Entity[];
}

/** A prefab object while its prefab is filling it in. */
export type MutablePrefabObject = { -readonly [Field in keyof PrefabObject]: PrefabObject[Field] } & {
  parent: MutablePrefabObject | undefined;
};

export function typeOf(name: string, { type }: Properties): string {
  if (typeof type === 'string' || typeof type === 'number') return String(type).trim();
  // Blender numbers its copies "@coin.001".
  return /^@([^.\s]+)/.exec(name)?.[1] ?? '';
}

/** Blender before 3.5 has no booleans, and writes 0 and 1. */
export const isSetTo = (value: unknown, wanted: boolean): boolean => value === wanted || value === Number(wanted);
