import { vector } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { pow } from '../../core/math/portable.js';
import { rotationOf } from '../../core/math/pose.js';
import type { Geometry, GeometryOptions } from '../../resources/geometry.js';
import type { Axes } from '../../features/physics/body-options.js';
import { Body, RIGID } from '../../features/physics/body.js';
import { ORIGIN } from '../../features/physics/frame.js';
import { BallJoint, DistanceJoint, FixedJoint, HingeJoint, LINK, SliderJoint } from '../../features/physics/joints.js';
import type { Joint } from '../../features/physics/joints.js';
import type { Collider } from '../../features/physics/shapes/collider.js';
import { Box, Cylinder, Capsule } from '../../features/physics/shapes/convex.js';
import { Hull } from '../../features/physics/shapes/hull.js';
import type { Shape } from '../../features/physics/shapes/shape.js';
import { Heightfield, TriangleMesh } from '../../features/physics/shapes/concave-shape.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { pick } from './document.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** As a body's option has it, but with its geometry as an index, which many may share. */
type ShapeRecord = Exclude<Shape, { geometry: Geometry }> | { type: 'hull' | 'mesh'; geometry: number };

/** From the solid itself, since the game may have changed or reused the options since. */
function solidOf({ shape, aligned }: Collider, writer: Writer): ShapeRecord {
  const shared = (type: 'hull' | 'mesh', arrays: GeometryOptions): ShapeRecord => ({
    type,
    geometry: writer.arrays(shape, arrays),
  });
  if (shape instanceof Box) return { type: 'box', size: Array.from(shape.half, (half) => 2 * half), aligned };
  if (shape instanceof Cylinder) return { type: 'cylinder', radius: shape.half[0], height: 2 * shape.half[1] };
  if (shape instanceof Capsule) {
    const { radius, half } = shape;
    return half[1] > 0 ? { type: 'capsule', radius, height: 2 * (half[1] + radius) } : { type: 'sphere', radius };
  }
  if (shape instanceof Hull) return shared('hull', { positions: shape.corners, topology: 'points' });
  if (shape instanceof TriangleMesh) return shared('mesh', pick(shape, ['positions', 'indices']));
  if (!(shape instanceof Heightfield)) return { type: 'plane' };
  return {
    type: 'heightfield',
    heights: shape.heights,
    columns: shape.columns,
    width: 2 * shape.box[3],
    depth: 2 * shape.box[5],
  };
}

function writeBody(body: Body, writer: Writer) {
  const rigid = body[RIGID];
  const { tickRate } = body[LIFETIME].context.runtime;
  const damping = (keep: number): number => Math.min(Math.max(Number((1 - pow(keep, tickRate)).toFixed(12)), 0), 1);
  const locks = (free: { x: number; y: number; z: number }): Axes =>
    ((['x', 'y', 'z'] as const).filter((axis) => !free[axis]).join('') as Axes) || false;
  const shapes = rigid.colliders.map((collider) => ({
    ...solidOf(collider, writer),
    offset: Array.from(rigid.origin, (origin, axis) => collider.local[ORIGIN + axis] - origin),
    rotation: rotationOf(collider.local.subarray(6, 9), collider.local.subarray(3, 6)),
  }));
  const options = {
    ...pick(body, ['type', 'mass', 'trigger', 'friction', 'restitution', 'gravityScale', 'group', 'mask']),
    ...{
      position: body.getPosition(),
      rotation: body.getRotation(),
      centerOfMass: Array.from(rigid.origin, (value) => 0 - value),
    },
    ...{
      velocity: body.getVelocity(),
      angularVelocity: body.getAngularVelocity(),
      canSleep: rigid.allowSleep,
      ccd: rigid.ccd,
    },
    ...{ linearDamping: damping(rigid.linearKeep), angularDamping: damping(rigid.angularKeep) },
    ...{ lockPosition: locks(rigid.linearFactor), lockRotation: locks(rigid.angularFactor) },
  };
  return { shapes, options };
}

function readBody({ shapes, options }: ReturnType<typeof writeBody>, reader: Reader): Body {
  const children = shapes.map((shape) =>
    'geometry' in shape ? { ...shape, geometry: reader.geometry(shape.geometry) } : shape,
  );
  return new Body(reader.owner, { ...options, shape: { type: 'compound', children } });
}

/** A joint is kept as its frame on each body, so that its angle or its travel comes back as it was. */
const joint = (type: string, Class: new (owner: Owner, a: Body, b: Body | null, options: never) => Joint): Codec =>
  codec(
    type,
    Class,
    ({ bodyA, bodyB, [LINK]: { localA, localB, collides, limits, motor } }, { things }) => ({
      ...{ a: things.get(bodyA)!, b: bodyB && things.get(bodyB)!, localA, localB, collide: collides, limits },
      motor: motor && { speed: motor.speed, maxForce: motor.strength },
    }),
    ({ a, b, localA, localB, ...options }, reader) => {
      const maxAngle = Class === BallJoint ? options.limits?.[1] : undefined;
      const made = new Class(reader.owner, reader.thing(Body, a), b === null ? null : reader.thing(Body, b), {
        ...options,
        maxAngle,
      } as never);
      made[LINK].localA.set(vector("A joint's frame", localA, 12));
      made[LINK].localB.set(vector("A joint's frame", localB, 12));
      return made;
    },
  );

export const physicsCodecs = (): Codec[] => [
  codec('body', Body, writeBody, readBody),
  ...Object.entries({
    ball: BallJoint,
    distance: DistanceJoint,
    fixed: FixedJoint,
    hinge: HingeJoint,
    slider: SliderJoint,
  }).map(([kind, Class]) => joint(`${kind}Joint`, Class)),
];
