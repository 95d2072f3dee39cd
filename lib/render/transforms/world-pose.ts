import { mat4 } from 'gl-matrix';
import { decompose, identity, rotationOf, toIdentity, transformPoint } from '../../core/math/pose.js';
import { copyOut } from '../../core/math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { restrict } from './inheritance.js';
import { IGNORES_SHIFT, NONE } from './transform-store.js';
import type { TransformStore } from './transform-store.js';

// World values for the simulation. They come straight from the local poses, in doubles, so they are true the moment
// after a write and never depend on when a frame was drawn. Each costs the depth of its node.

// Scratch space. Nothing in it outlasts a call.
const CHAIN: number[] = [];
const LOCAL = /* @__PURE__ */ new Float64Array(16);
const POSITION = /* @__PURE__ */ new Float64Array(3);
const ROTATION = /* @__PURE__ */ new Float64Array(4);
const SCALE = /* @__PURE__ */ new Float64Array(3);

const fromRotation = (out: Float64Array, rotation: Quat): unknown =>
  mat4.fromRotationTranslationScale(out, rotation, [0, 0, 0], [1, 1, 1]);

/** A slot's pose as a column-major matrix. */
export function localMatrix(store: TransformStore, slot: number, out = identity()): Float64Array {
  // Not by `copyOut`, which sees too many kinds of array to be quick.
  for (let i = 0; i < 3; i++) {
    POSITION[i] = store.positions[slot * 6 + i];
    ROTATION[i] = store.rotations[slot * 4 + i];
    SCALE[i] = store.scales[slot * 3 + i];
  }
  ROTATION[3] = store.rotations[slot * 4 + 3];
  mat4.fromRotationTranslationScale(out, ROTATION, POSITION, SCALE);
  return out;
}

/** The space that a slot's pose is in: its parent's world matrix, less what it ignores. */
export function parentMatrix(store: TransformStore, slot: number, out = identity()): Float64Array {
  let depth = 0;
  for (let link = slot; link !== NONE; link = store.parents[link]) CHAIN[depth++] = link;
  toIdentity(out);
  while (--depth > 0) {
    mat4.multiply(out, out, localMatrix(store, CHAIN[depth], LOCAL));
    restrict(out, store.flags[CHAIN[depth - 1]] >> IGNORES_SHIFT);
  }
  return out;
}

export function worldMatrix(store: TransformStore, slot: number, out = identity()): Float64Array {
  if (store.parents[slot] === NONE) return localMatrix(store, slot, out);
  mat4.multiply(out, parentMatrix(store, slot, out), localMatrix(store, slot, LOCAL));
  return out;
}

/** The matrix from world space to the space of a slot's pose; the identity if that space is scaled to nothing. */
export function toParentSpace(store: TransformStore, slot: number): Float64Array {
  const inverse = identity();
  mat4.invert(inverse, parentMatrix(store, slot));
  return inverse;
}

/** The local position that puts a slot at a point in the world. */
export function toLocalPosition(store: TransformStore, slot: number, position: Vec3): Vec3 {
  return store.parents[slot] === NONE ? position : transformPoint(toParentSpace(store, slot), position);
}

/** The local rotation that gives a slot a rotation in the world. */
export function toLocalRotation(store: TransformStore, slot: number, rotation: Quat): Quat {
  if (store.parents[slot] === NONE) return rotation;
  const inverse = toParentSpace(store, slot);
  const turned = identity();
  fromRotation(turned, rotation);
  const axis = (at: number): Vec3Like => transformPoint(inverse, turned.subarray(at), 0);
  return rotationOf(axis(8), axis(4));
}

/** A slot's rotation in the world. Its own scale plays no part, so a mirrored node still faces the way it was turned. */
export function worldRotation(store: TransformStore, slot: number): Quat {
  const rotation: Quat = copyOut(store.rotations, slot * 4, 4);
  if (store.parents[slot] === NONE) return rotation;
  const matrix = parentMatrix(store, slot);
  fromRotation(LOCAL, rotation);
  mat4.multiply(matrix, matrix, LOCAL);
  return decompose(matrix).rotation;
}

/** An unchanged pose is not written, so that what follows a resting body is at rest too. */
export function setIfChanged(store: TransformStore, slot: number, position: Vec3Like, rotation: QuatLike): void {
  let same = true;
  for (let i = 0; same && i < 3; i++) same = store.positions[slot * 6 + i] === position[i];
  for (let i = 0; same && i < 4; i++) same = store.rotations[slot * 4 + i] === rotation[i];
  if (same) return;
  store.setPosition(slot, position);
  store.setRotation(slot, rotation);
}

/** Gives a slot another parent, or none, and leaves it where it is in the world. */
export function reparentInPlace(store: TransformStore, slot: number, parent: number): void {
  if (store.parents[slot] === parent) return;
  const matrix = worldMatrix(store, slot);
  store.setParent(slot, parent);
  mat4.multiply(matrix, toParentSpace(store, slot), matrix);
  store.setPose(slot, decompose(matrix));
}
