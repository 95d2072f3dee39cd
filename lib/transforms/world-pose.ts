import * as mat4 from '../math/mat4.js';
import { decompose, identity, rotationOf, transformPoint } from '../math/pose.js';
import type { QuatLike, Vec3Like } from '../math/vectors.js';
import { NONE, POSE_SIZE, POSITION, ROTATION, SCALE } from './transform-store.js';
import type { TransformStore } from './transform-store.js';

// World values for the simulation. They come straight from the local poses, in doubles, so they are true the moment
// after a write and never depend on when a frame was drawn. Each costs the depth of its node.

/** A slot's world matrix, column-major. That of `NONE` is the identity. */
export function worldMatrix({ poses, parents }: TransformStore, slot: number): Float64Array {
  const world = identity();
  const local = identity();
  for (; slot !== NONE; slot = parents[slot]) {
    const part = (offset: number): Float64Array => poses.subarray(slot * POSE_SIZE + offset);
    mat4.fromRotationTranslationScale(local, part(ROTATION), part(POSITION), part(SCALE));
    mat4.multiply(world, local, world);
  }
  return world;
}

/** The matrix from world space to that of a slot's parent; the identity if the parent is scaled to nothing. */
export function toParentSpace(store: TransformStore, slot: number): Float64Array {
  const inverse = identity();
  mat4.invert(inverse, worldMatrix(store, store.parents[slot]));
  return inverse;
}

/** Sets the local position and rotation that put a slot at a world position and rotation. */
export function setWorldPose(store: TransformStore, slot: number, position: Vec3Like, rotation: QuatLike): void {
  if (store.parents[slot] !== NONE) {
    const inverse = toParentSpace(store, slot);
    const turned = identity();
    mat4.fromQuat(turned, rotation as Float64Array);
    const axis = (at: number): Vec3Like => transformPoint(inverse, turned.subarray(at), 0);
    position = transformPoint(inverse, position);
    rotation = rotationOf(axis(8), axis(4));
  }
  // An unchanged pose is not written, so that what follows a resting body is at rest too.
  const at = slot * POSE_SIZE;
  let same = true;
  for (let i = 0; same && i < 3; i++) same = store.poses[at + POSITION + i] === position[i];
  for (let i = 0; same && i < 4; i++) same = store.poses[at + ROTATION + i] === rotation[i];
  if (same) return;
  store.setVector(slot, POSITION, position);
  store.setRotation(slot, rotation);
}

/** Takes a slot from its parent and leaves it where it is in the world. */
export function detachInPlace(store: TransformStore, slot: number): void {
  const pose = decompose(worldMatrix(store, slot));
  store.setParent(slot, NONE);
  store.setPose(slot, pose);
}
