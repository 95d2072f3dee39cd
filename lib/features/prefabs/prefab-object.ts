import type { Camera } from '../../scene/camera.js';
import type { Light } from '../../scene/light.js';
import type { SceneNode } from '../../scene/scene-node.js';
import type { Entity } from '../../engine/entity.js';
import type { Properties } from '../../formats/model-data.js';
import type { Pose } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import type { Body } from '../physics/body.js';

/** One object of a level, and what was made for it. Its pose is in the world, as it was when the prefab was made. */
export interface PrefabObject extends Readonly<Pose> {
  readonly name: string;
  /** Its custom property `type`, or else the word after an `@` at the start of its name. Empty if it has neither. */
  readonly type: string;
  readonly properties: Properties;
  readonly parent: PrefabObject | undefined;
  /** Its place in the scene graph: a `Mesh`, if it has anything to show. */
  readonly node: SceneNode;
  /** Its own geometry, at the origin, for making more of it. */
  readonly model: Model | undefined;
  readonly camera: Camera | undefined;
  readonly light: Light | undefined;
  readonly body: Body | undefined;
  /** What `onLoadObject` returned for it. */
  readonly entity: Entity | undefined;
  /** The entities of the objects above it, nearest first. */
  readonly ancestors: readonly Entity[];
}

/** An object while its prefab fills it in. */
export type Piece = { -readonly [Field in keyof PrefabObject]: PrefabObject[Field] } & { parent: Piece | undefined };

export function typeOf(name: string, { type }: Properties): string {
  if (typeof type === 'string' || typeof type === 'number') return String(type).trim();
  // Blender numbers its copies "@coin.001".
  return /^@([^.\s]+)/.exec(name)?.[1] ?? '';
}

/** Blender before 3.5 has no booleans, and writes 0 and 1. */
export const isSetTo = (value: unknown, wanted: boolean): boolean => value === wanted || value === Number(wanted);
