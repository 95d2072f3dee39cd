import { mat4 } from 'gl-matrix';
import { oneOf } from '../../core/checks.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { decompose, identity } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import type { BodyOptions } from '../physics/body-options.js';
import { Body } from '../physics/body.js';
import { fitShape } from '../physics/shapes/fit-shape.js';
import type { FitType } from '../physics/shapes/fit-shape.js';
import type { Shape } from '../physics/shapes/shape.js';
import { isSetTo } from './prefab-object.js';
import type { Piece } from './prefab-object.js';

const SHAPES = ['box', 'sphere', 'capsule', 'cylinder', 'hull', 'convex', 'mesh'] as const;

/** The prefixes that artists know from Unreal, and one more for a mesh. */
const PREFIXES: Record<string, FitType | undefined> = {
  ubx: 'box',
  usp: 'sphere',
  ucp: 'capsule',
  ucx: 'hull',
  ume: 'mesh',
};

/** The shape of an object that is nothing but a collider, and is not drawn. */
export const shapeInName = (name: string): FitType | undefined =>
  PREFIXES[/^(u\w\w)_/i.exec(name)?.[1].toLowerCase() ?? ''];

const word = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);

export function shapeOf({ name, properties: { collider } }: Piece): FitType | undefined {
  if (collider === undefined) return shapeInName(name);
  const given = oneOf('Its collider', word(collider) as (typeof SHAPES)[number], SHAPES);
  return given === 'convex' ? 'hull' : given;
}

/** An object with no mesh is taken as Blender draws an empty: from -1 to 1. */
function fit(type: FitType, model: Model | undefined, scale: number[]): Shape {
  if (model) return fitShape(type, model, scale);
  const [x, y, z] = scale.map(Math.abs);
  if (type === 'sphere') return { type, radius: Math.max(x, y, z) };
  if (type !== 'capsule' && type !== 'cylinder') return { type: 'box', size: [2 * x, 2 * y, 2 * z] };
  const radius = Math.max(x, z);
  return { type, radius, height: 2 * (type === 'capsule' ? Math.max(y, radius) : y) };
}

/**
 * Makes one object's body from its colliders, which are itself or lie below it, and returns all that it made. If the body
 * moves, the object's node rides on it.
 */
export function buildBody(owner: Owner, piece: Piece, colliders: readonly Piece[]): Component[] {
  const { body: kind = 'static', mass, friction, restitution, group, mask, trigger } = piece.properties;
  const type = oneOf('Its body', word(kind) as 'static', ['static', 'dynamic', 'kinematic'] as const);
  const { position, rotation } = piece;
  const toBody = identity();
  mat4.fromRotationTranslationScale(toBody, rotation, position, [1, 1, 1]);
  mat4.invert(toBody, toBody);
  const children = colliders.map((collider): Shape => {
    const matrix = collider.node.getWorldMatrix(identity());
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
  piece.body = new Body(owner, { ...settings, type, shape, position, rotation, trigger: isSetTo(trigger, true) });
  if (type === 'static') return [piece.body];
  // The node may be scaled, or lie under one that is, and a body's pose has no scale.
  const carrier = new SceneNode(owner).follow(piece.body);
  piece.node.setParent(carrier, { keepWorldPose: true });
  return [piece.body, carrier];
}
