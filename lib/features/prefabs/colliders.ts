import * as mat4 from 'gl-matrix/mat4';
import { oneOf } from '../../core/checks.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { decompose, newMatrix } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import type { BodyOptions } from '../physics/body-options.js';
import { Body } from '../physics/body.js';
import { fitShape } from '../physics/shapes/fit-shape.js';
import type { FitType } from '../physics/shapes/fit-shape.js';
import type { Shape } from '../physics/shapes/shape.js';
import { isSetTo } from './prefab-object.js';
import type { MutablePrefabObject } from './prefab-object.js';

const SHAPES = ['box', 'sphere', 'capsule', 'cylinder', 'hull', 'convex', 'mesh'] as const;

/** Unreal Engine's collider name prefixes, which artists know, plus one for a mesh collider. */
const PREFIXES: Record<string, FitType | undefined> = {
  ubx: 'box',
  usp: 'sphere',
  ucp: 'capsule',
  ucx: 'hull',
  ume: 'mesh',
};

/** Returns the shape named by an object's prefix. Such an object is only a collider, and is not drawn. */
export const shapeInName = (name: string): FitType | undefined =>
  PREFIXES[/^(u\w\w)_/i.exec(name)?.[1].toLowerCase() ?? ''];

const normalizeKeyword = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);

export function shapeOf({ name, properties: { collider } }: MutablePrefabObject): FitType | undefined {
  if (collider === undefined) return shapeInName(name);
  const given = oneOf('Its collider', normalizeKeyword(collider) as (typeof SHAPES)[number], SHAPES);
  return given === 'convex' ? 'hull' : given;
}

/** Fits a shape to a model. An object with no mesh spans -1 to 1, as Blender draws an empty. */
function fit(type: FitType, model: Model | undefined, scale: number[]): Shape {
  if (model) return fitShape(type, model, scale);
  const [x, y, z] = scale.map(Math.abs);
  if (type === 'sphere') return { type, radius: Math.max(x, y, z) };
  if (type !== 'capsule' && type !== 'cylinder') return { type: 'box', size: [2 * x, 2 * y, 2 * z] };
  const radius = Math.max(x, z);
  return { type, radius, height: 2 * (type === 'capsule' ? Math.max(y, radius) : y) };
}

/**
 * Creates an object's body from its colliders, which are the object or its descendants, and returns the components
 * created. If the body moves, the object's node follows it.
 */
export function buildBody(
  owner: Owner,
  object: MutablePrefabObject,
  colliders: readonly MutablePrefabObject[],
): Component[] {
  const { body: kind = 'static', mass, friction, restitution, group, mask, trigger } = object.properties;
  const type = oneOf('Its body', normalizeKeyword(kind) as 'static', ['static', 'dynamic', 'kinematic'] as const);
  const { position, rotation } = object;
  const toBody = newMatrix();
  mat4.fromRotationTranslationScale(toBody, rotation, position, [1, 1, 1]);
  mat4.invert(toBody, toBody);
  const children = colliders.map((collider): Shape => {
    const matrix = collider.node.getWorldMatrix(newMatrix());
    mat4.multiply(matrix, toBody, matrix);
    const pose = decompose(matrix);
    return {
      type: 'compound',
      children: [fit(shapeOf(collider) ?? 'box', collider.model, pose.scale)],
      offset: pose.position,
      rotation: pose.rotation,
    };
  });
  const settings = { mass, friction, restitution, group, mask } as Partial<BodyOptions>;
  const shape = { type: 'compound', children } as const;
  object.body = new Body(owner, { ...settings, type, shape, position, rotation, trigger: isSetTo(trigger, true) });
  if (type === 'static') return [object.body];
  // The node or an ancestor may be scaled, and a body's pose has no scale.
  const bodyNode = new SceneNode(owner).follow(object.body);
  object.node.setParent(bodyNode, { keepWorldPose: true });
  return [object.body, bodyNode];
}
