import * as mat4 from 'gl-matrix/mat4';
import { decompose, newMatrix, lookRotation, transformPoint } from '../../core/math/pose.js';
import { copyOut } from '../../core/math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { removeIgnored } from './inheritance.js';
import { IGNORES_SHIFT, NONE } from './transform-store.js';
import type { TransformStore } from './transform-store.js';

// World transforms for the simulation. They are computed from the local transforms in double precision, so they are
// valid right after a write and never depend on when a frame was drawn. Each costs time linear in the node's depth.

// Scratch space. Nothing in it outlasts a call.
const CHAIN: number[] = [];
const LOCAL = /* @__PURE__ */ new Float64Array(16);
const POSITION = /* @__PURE__ */ new Float64Array(3);
const ROTATION = /* @__PURE__ */ new Float64Array(4);
const SCALE = /* @__PURE__ */ new Float64Array(3);

const fromRotation = (out: Float64Array, rotation: Quat): unknown =>
  mat4.fromRotationTranslationScale(out, rotation, [0, 0, 0], [1, 1, 1]);

/** Returns a slot's local transform as a column-major matrix. */
export function localMatrix(store: TransformStore, slot: number, out = newMatrix()): Float64Array {
  // This avoids `copyOut`, which is slow because it is called with too many array types.
  for (let i = 0; i < 3; i++) {
    POSITION[i] = store.positions[slot * 6 + i];
    ROTATION[i] = store.rotations[slot * 4 + i];
    SCALE[i] = store.scales[slot * 3 + i];
  }
  ROTATION[3] = store.rotations[slot * 4 + 3];
  mat4.fromRotationTranslationScale(out, ROTATION, POSITION, SCALE);
  return out;
}

/** Returns the world matrix of a slot's parent, without the components that the slot ignores. */
export function parentMatrix(store: TransformStore, slot: number, out = newMatrix()): Float64Array {
  let depth = 0;
  for (let ancestor = slot; ancestor !== NONE; ancestor = store.parents[ancestor]) CHAIN[depth++] = ancestor;
  mat4.identity(out);
  for (depth--; depth > 0; depth--) {
    mat4.multiply(out, out, localMatrix(store, CHAIN[depth], LOCAL));
    removeIgnored(out, store.flags[CHAIN[depth - 1]] >> IGNORES_SHIFT);
  }
  return out;
}

export function worldMatrix(store: TransformStore, slot: number, out = newMatrix()): Float64Array {
  if (store.parents[slot] === NONE) return localMatrix(store, slot, out);
  mat4.multiply(out, parentMatrix(store, slot, out), localMatrix(store, slot, LOCAL));
  return out;
}

/** Returns the matrix from world space to a slot's parent space, or the identity if that space has zero scale. */
export function toParentSpace(store: TransformStore, slot: number): Float64Array {
  const inverse = newMatrix();
  mat4.invert(inverse, parentMatrix(store, slot));
  return inverse;
}

/** Returns the local position that puts a slot at a world position. */
export function toLocalPosition(store: TransformStore, slot: number, position: Vec3): Vec3 {
  return store.parents[slot] === NONE ? position : transformPoint(toParentSpace(store, slot), position);
}

/** Returns the local rotation that gives a slot a world rotation. */
export function toLocalRotation(store: TransformStore, slot: number, rotation: Quat): Quat {
  if (store.parents[slot] === NONE) return rotation;
  const inverse = toParentSpace(store, slot);
  const rotationMatrix = newMatrix();
  fromRotation(rotationMatrix, rotation);
  const axis = (at: number): Vec3Like => transformPoint(inverse, rotationMatrix.subarray(at), 0);
  return lookRotation(axis(8), axis(4));
}

/** Returns a slot's world rotation. Its own scale is ignored, so a mirrored node still faces the way it was rotated. */
export function worldRotation(store: TransformStore, slot: number): Quat {
  const rotation: Quat = copyOut(store.rotations, slot * 4, 4);
  if (store.parents[slot] === NONE) return rotation;
  const matrix = parentMatrix(store, slot);
  fromRotation(LOCAL, rotation);
  mat4.multiply(matrix, matrix, LOCAL);
  return decompose(matrix).rotation;
}

/**
 * Sets a slot's position and rotation only if they differ, so that a node that follows a resting body is at rest too.
 */
export function setIfChanged(store: TransformStore, slot: number, position: Vec3Like, rotation: QuatLike): void {
  let same = true;
  for (let i = 0; same && i < 3; i++) same = store.positions[slot * 6 + i] === position[i];
  for (let i = 0; same && i < 4; i++) same = store.rotations[slot * 4 + i] === rotation[i];
  if (same) return;
  store.setPosition(slot, position);
  store.setRotation(slot, rotation);
}

/** Changes or removes a slot's parent, and keeps its world transform. */
export function reparentInPlace(store: TransformStore, slot: number, parent: number): void {
  if (store.parents[slot] === parent) return;
  const matrix = worldMatrix(store, slot);
  store.setParent(slot, parent);
  mat4.multiply(matrix, toParentSpace(store, slot), matrix);
  store.setPose(slot, decompose(matrix));
}
