import { oneOf } from '../base/checks.js';
import { SceneNode } from '../components/scene-node.js';
import type { Component } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import { decompose, identity, transformPoint } from '../math/pose.js';
import * as mat4 from '../math/mat4.js';
import { emptyBounds } from '../math/vectors.js';
import type { Bounds, Vec3 } from '../math/vectors.js';
import { Body } from '../physics/body.js';
import type { BodyOptions } from '../physics/body.js';
import type { Piece } from './prefab-object.js';

const SHAPES = ['box', 'sphere', 'capsule', 'convex', 'mesh'] as const;
type ShapeName = (typeof SHAPES)[number];

/** The prefixes that artists know from Unreal. */
const PREFIXES: Record<string, ShapeName | undefined> = { ubx: 'box', usp: 'sphere', ucp: 'capsule', ucx: 'convex' };
/** An object with no mesh is taken as Blender draws an empty: from -1 to 1. */
const EMPTY: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };
/** In metres. A flat mesh is given this much depth. */
const THINNEST = 0.02;

/** The shape of an object that is nothing but a collider, and is not drawn. */
export const shapeInName = (name: string): ShapeName | undefined =>
  PREFIXES[/^(u\w\w)_/i.exec(name)?.[1].toLowerCase() ?? ''];

const word = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);

export function shapeOf({ name, properties: { collider } }: Piece): ShapeName | undefined {
  return collider === undefined ? shapeInName(name) : oneOf('Its collider', word(collider) as ShapeName, SHAPES);
}

/** The box around some objects, in the space that `toFrame` takes the world to. */
function boundsIn(toFrame: Float64Array, pieces: readonly Piece[]): Bounds {
  const bounds = emptyBounds();
  const [world, matrix] = [identity(), identity()];
  for (const { model, node } of pieces) {
    mat4.multiply(world, toFrame, node.getWorldMatrix(world));
    const boxes = model?.placements.map(([{ geometry }, local]) => [geometry.bounds, local] as const);
    for (const [{ min, max }, local] of boxes ?? [[EMPTY, identity()] as const]) {
      mat4.multiply(matrix, world, local);
      for (let corner = 0; corner < 8; corner++) {
        const point = transformPoint(
          matrix,
          [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]),
        );
        bounds.min = bounds.min.map((value, axis) => Math.min(value, point[axis])) as Vec3;
        bounds.max = bounds.max.map((value, axis) => Math.max(value, point[axis])) as Vec3;
      }
    }
  }
  return bounds;
}

/** A shape around some objects, turned as `along` is. */
function fit(
  pieces: readonly Piece[],
  along: Piece,
  isSphere: boolean,
): Pick<BodyOptions, 'shape' | 'position' | 'rotation'> {
  const { position, rotation } = decompose(along.node.getWorldMatrix());
  const [frame, toFrame] = [identity(), identity()];
  mat4.fromRotationTranslationScale(frame, rotation, position, [1, 1, 1]);
  mat4.invert(toFrame, frame);
  const { min, max } = boundsIn(toFrame, pieces);
  const size = max.map((end, axis) => Math.max(end - min[axis], THINNEST));
  return {
    shape: isSphere ? { type: 'sphere', radius: Math.max(...size) / 2 } : { type: 'box', size },
    position: transformPoint(
      frame,
      max.map((end, axis) => (end + min[axis]) / 2),
    ),
    rotation,
  };
}

/**
 * Makes the bodies of one object from its colliders, which are itself or lie below it, and returns all that it made.
 * A static one gets a body for each. One that moves gets a single body, and its node rides on that.
 */
export function buildBodies(
  owner: Owner,
  piece: Piece,
  colliders: readonly Piece[],
  warn: (message: string) => void,
): Component[] {
  const { body: kind = 'static', mass, friction, restitution } = piece.properties;
  const type = oneOf('Its body', word(kind) as 'static', ['static', 'dynamic', 'kinematic'] as const);
  const settings = { type, mass, friction, restitution } as Omit<BodyOptions, 'shape'>;
  const shapes = colliders.map(shapeOf);
  const inexact = shapes.find((shape) => shape && shape !== 'box' && shape !== 'sphere');
  if (inexact) warn(`A prefab's ${inexact} colliders are made as the boxes around them.`);

  if (type === 'static' || colliders.length === 1) {
    const bodies = colliders.map(
      (each, i) => new Body(owner, { ...settings, ...fit([each], each, shapes[i] === 'sphere') }),
    );
    piece.body = bodies[0];
    if (type === 'static') return bodies;
  } else piece.body = new Body(owner, { ...settings, ...fit(colliders, piece, false) });

  // A body is at the centre of its shape, which an artist's origin seldom is.
  const carrier = new SceneNode(owner).follow(piece.body);
  piece.node.setParent(carrier, { keepWorldPose: true });
  return [piece.body, carrier];
}
