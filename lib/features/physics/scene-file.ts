import { vector } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import { pow } from '../../core/math/portable.js';
import { lookRotation } from '../../core/math/pose.js';
import { pickDefined } from '../../core/pick-defined.js';
import type { Owner } from '../../engine/owner.js';
import { sceneFileType } from '../../engine/protocols/scene-file.js';
import type {
  SceneFileModule,
  SceneFileReader,
  SceneFileType,
  SceneFileWriter,
} from '../../engine/protocols/scene-file.js';
import type { Geometry, GeometryOptions } from '../../resources/geometry.js';
import type { Axes } from './body-options.js';
import { Body, RIGID } from './body.js';
import { ORIGIN } from './frame.js';
import { BallJoint, DistanceJoint, FixedJoint, HingeJoint, CONSTRAINT, SliderJoint } from './joints.js';
import type { Joint } from './joints.js';
import { PhysicsWorld } from './physics-world.js';
import type { Collider } from './shapes/collider.js';
import { Heightfield, TriangleMesh } from './shapes/concave-shape.js';
import { Box, Capsule, Cylinder } from './shapes/convex.js';
import { Hull } from './shapes/hull.js';
import type { Shape } from './shapes/shape.js';

/** A body's `shape` option, with its geometry replaced by an index, so that bodies can share it. */
type StoredShape = Exclude<Shape, { geometry: Geometry }> | { type: 'hull' | 'mesh'; geometry: number };

const FRAME_SIZE = 12;

/** It reads the collider, and not the options that made it, which the game may have changed or reused since. */
function writeShape({ shape, aligned }: Collider, writer: SceneFileWriter): StoredShape {
  const withGeometry = (type: 'hull' | 'mesh', arrays: GeometryOptions): StoredShape => ({
    type,
    geometry: writer.geometry(shape, arrays),
  });
  if (shape instanceof Box) return { type: 'box', size: Array.from(shape.half, (half) => 2 * half), aligned };
  if (shape instanceof Cylinder) return { type: 'cylinder', radius: shape.half[0], height: 2 * shape.half[1] };
  if (shape instanceof Capsule) {
    const { radius, half } = shape;
    return half[1] > 0 ? { type: 'capsule', radius, height: 2 * (half[1] + radius) } : { type: 'sphere', radius };
  }
  if (shape instanceof Hull) return withGeometry('hull', { positions: shape.corners, topology: 'points' });
  if (shape instanceof TriangleMesh)
    return withGeometry('mesh', { positions: shape.positions, indices: shape.indices });
  if (!(shape instanceof Heightfield)) return { type: 'plane' };
  return {
    type: 'heightfield',
    heights: shape.heights,
    columns: shape.columns,
    width: 2 * shape.box[3],
    depth: 2 * shape.box[5],
  };
}

/** Converts the factor by which a velocity is multiplied in each tick back to the damping option. */
function dampingOf(factor: number, tickRate: number): number {
  const damping = Number((1 - pow(factor, tickRate)).toFixed(12));
  return Math.min(Math.max(damping, 0), 1);
}

function lockedAxesOf(factors: { x: number; y: number; z: number }): Axes {
  const locked = (['x', 'y', 'z'] as const).filter((axis) => !factors[axis]);
  return (locked.join('') as Axes) || false;
}

function writeBody(body: Body, writer: SceneFileWriter) {
  const rigid = body[RIGID];
  const { tickRate } = body[LIFETIME].context.runtime;
  const shapes = rigid.colliders.map((collider) => ({
    ...writeShape(collider, writer),
    offset: Array.from(rigid.origin, (origin, axis) => collider.local[ORIGIN + axis] - origin),
    rotation: lookRotation(collider.local.subarray(6, 9), collider.local.subarray(3, 6)),
  }));
  const options = {
    ...pickDefined(body, ['type', 'mass', 'trigger', 'friction', 'restitution', 'gravityScale', 'group', 'mask']),
    position: body.getPosition(),
    rotation: body.getRotation(),
    centerOfMass: Array.from(rigid.origin, (value) => 0 - value),
    velocity: body.getVelocity(),
    angularVelocity: body.getAngularVelocity(),
    canSleep: rigid.allowSleep,
    ccd: rigid.ccd,
    linearDamping: dampingOf(rigid.linearDampingFactor, tickRate),
    angularDamping: dampingOf(rigid.angularDampingFactor, tickRate),
    lockPosition: lockedAxesOf(rigid.linearFactor),
    lockRotation: lockedAxesOf(rigid.angularFactor),
  };
  return { shapes, options };
}

function readBody({ shapes, options }: ReturnType<typeof writeBody>, reader: SceneFileReader): Body {
  const children = shapes.map((shape) =>
    'geometry' in shape ? { ...shape, geometry: reader.geometry(shape.geometry) } : shape,
  );
  return new Body(reader.owner, { ...options, shape: { type: 'compound', children } });
}

type JointClass = new (owner: Owner, a: Body, b: Body | null, options: never) => Joint;

/** A joint is stored as its frame on each body, so that its angle or its travel comes back as it was. */
const jointType = (type: string, Class: JointClass): SceneFileType =>
  sceneFileType(Class, {
    type,
    phase: 'dependents',
    write({ bodyA, bodyB, [CONSTRAINT]: constraint }, writer) {
      const { motor } = constraint;
      return {
        a: writer.indexOf(bodyA),
        b: bodyB && writer.indexOf(bodyB),
        localA: constraint.localA,
        localB: constraint.localB,
        collide: constraint.collides,
        limits: constraint.limits,
        motor: motor && { speed: motor.speed, maxForce: motor.strength },
      };
    },
    read({ a, b, localA, localB, collide, limits, motor }, reader) {
      const bodyA = reader.objectAt(Body, a);
      const bodyB = b === null ? null : reader.objectAt(Body, b);
      const range = Class === BallJoint ? { maxAngle: limits?.[1] } : { limits, motor };
      const joint = new Class(reader.owner, bodyA, bodyB, { collide, ...range } as never);
      joint[CONSTRAINT].localA.set(vector("A joint's frame", localA, FRAME_SIZE));
      joint[CONSTRAINT].localB.set(vector("A joint's frame", localB, FRAME_SIZE));
      return joint;
    },
  });

export const physicsModule = (): SceneFileModule => ({
  types: [
    sceneFileType(Body, { type: 'body', phase: 'bodies and animators', write: writeBody, read: readBody }),
    jointType('ballJoint', BallJoint),
    jointType('distanceJoint', DistanceJoint),
    jointType('fixedJoint', FixedJoint),
    jointType('hingeJoint', HingeJoint),
    jointType('sliderJoint', SliderJoint),
  ],
  system: {
    key: 'physics',
    Class: PhysicsWorld,
    settings: ['gravity', 'substeps', 'iterations', 'sleepSpeed', 'sleepAngularSpeed', 'sleepTime'],
  },
});
