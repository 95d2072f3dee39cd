import * as vec3 from 'gl-matrix/vec3';
import * as mat4 from 'gl-matrix/mat4';
import { finite, oneOf, vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { Component, destroyedError } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import { sinCos, SIN_COS } from '../core/math/portable.js';
import { decompose, PARALLEL, lookRotation, transformPoint } from '../core/math/pose.js';
import { multiplyNormalized, fromEuler, rotated, toEuler } from '../core/math/rotations.js';
import {
  copyOut,
  cross,
  length,
  quatLength,
  toDirection,
  toQuat,
  toScale,
  toVec3,
  unit,
} from '../core/math/vectors.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from '../core/math/vectors.js';
import { NONE } from '../render/transforms/transform-store.js';
import type { TransformStore } from '../render/transforms/transform-store.js';
import * as world from '../render/transforms/world-pose.js';

// For subclasses: the keys of the scene's transform store, and of the node's slot in it.
export const STORE = /* @__PURE__ */ Symbol('store');
export const SLOT = /* @__PURE__ */ Symbol('slot');

/** The coordinate space of an offset or an axis: the node's own rotated axes, its parent's axes, or the world's. */
export type Space = 'own' | 'parent' | 'world';
/** One of a node's three axes. */
export type Axis = 'x' | 'y' | 'z';

const SPACES: Space[] = ['own', 'parent', 'world'];
const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

// Scratch space. Nothing in it outlasts a call.
const NEW_ROTATION = /* @__PURE__ */ new Float64Array(4);
const OLD_ROTATION = /* @__PURE__ */ new Float64Array(4);
const MATRIX = /* @__PURE__ */ new Float64Array(16);

const areFinite = (x: unknown, y: unknown, z: unknown): x is number =>
  Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);

const axisOf = (axis: Axis): number[] => AXES[oneOf<Axis>('An axis', axis, ['x', 'y', 'z'])];

function throwBadAxisAngle(axis: Vec3Like, radians: number): never {
  finite('An angle', radians);
  throw badArgument('An axis', '3 finite numbers, not all 0', axis);
}

function inverseOf<T extends Out>(matrix: Float64Array, out?: T): T {
  if (mat4.invert(matrix, matrix)) return copyOut(matrix, 0, 16, out);
  throw badArgument('The scale of a node whose matrix is inverted', 'other than 0', decompose(matrix).scale);
}

/**
 * The base class of `SceneNode` that holds its position, rotation and scale. Setters take numbers or an array, and
 * getters fill an optional `out`. World values are valid right after a write. Matrices are 4×4 and column-major.
 */
export abstract class TransformNode extends Component {
  readonly #store: TransformStore;
  /** `NONE` once the node has been released. */
  #slot: number;

  /** @internal */
  constructor(owner: Owner, store: TransformStore) {
    store.reserve(1);
    super(owner);
    this.#store = store;
    this.#slot = store.allocate(this);
  }

  get [STORE](): TransformStore {
    return this.#store;
  }

  get [SLOT](): number {
    if (this.#slot === NONE) throw destroyedError(this);
    return this.#slot;
  }

  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    if (!areFinite(x, y, z)) return this.#setPositionFromList(x, y, z);
    const at = this.#store.beginPositionWrite(this[SLOT]);
    const { positions } = this.#store;
    positions[at] = x;
    positions[at + 1] = y!;
    positions[at + 2] = z!;
    return this;
  }

  /** Sets the rotation from a quaternion, which is normalized. */
  setRotation(x: number, y: number, z: number, w: number): this;
  setRotation(rotation: QuatLike): this;
  setRotation(x: number | QuatLike, y = NaN, z = NaN, w = NaN): this {
    const rotation = typeof x === 'number' ? [x, y, z, w] : x;
    const size = quatLength('A rotation', rotation);
    const at = this.#store.beginRotationWrite(this[SLOT]);
    for (let i = 0; i < 4; i++) this.#store.rotations[at + i] = rotation[i] / size;
    return this;
  }

  /** Sets the rotation to an angle about an axis of any length. It is counter-clockwise, seen from the axis's tip. */
  setAxisAngle(axis: Vec3Like, radians: number): this {
    SIN_COS[0] = typeof radians === 'number' ? radians / 2 : NaN;
    if (!this.#setRotationAbout(axis)) throwBadAxisAngle(axis, radians);
    return this;
  }

  /** Sets the rotation from Euler angles: it pans (yaw) by `y`, then tilts (pitch) by `x`, then rolls by `z`. */
  setEuler(x: number, y: number, z: number): this;
  setEuler(radians: Vec3Like): this;
  setEuler(x: number | Vec3Like, y?: number, z?: number): this {
    if (!areFinite(x, y, z)) return this.setEuler(...toVec3('Euler angles', x, y, z));
    fromEuler(x, y!, z!, this.#store.rotations, this.#store.beginRotationWrite(this[SLOT]));
    return this;
  }

  setScale(x: number, y: number, z: number): this;
  setScale(scale: Vec3Like | number): this;
  setScale(x: number | Vec3Like, y?: number, z?: number): this {
    if (y === undefined && z === undefined) {
      y = x as number;
      z = y;
    }
    if (!areFinite(x, y, z)) return this.setScale(...toVec3('A scale', x, y, z));
    const at = this.#store.beginScaleWrite(this[SLOT]);
    const { scales } = this.#store;
    scales[at] = x;
    scales[at + 1] = y!;
    scales[at + 2] = z!;
    return this;
  }

  setWorldPosition(x: number, y: number, z: number): this;
  setWorldPosition(position: Vec3Like): this;
  setWorldPosition(x: number | Vec3Like, y?: number, z?: number): this {
    return this.setPosition(world.toLocalPosition(this.#store, this[SLOT], toVec3('A position', x, y, z)));
  }

  setWorldRotation(rotation: QuatLike): this {
    return this.setRotation(world.toLocalRotation(this.#store, this[SLOT], toQuat('A rotation', rotation)));
  }

  /**
   * Sets the scale in world space. On an axis that an ancestor has scaled to zero, the value is used as local scale.
   */
  setWorldScale(x: number, y: number, z: number): this;
  setWorldScale(scale: Vec3Like | number): this;
  setWorldScale(x: number | Vec3Like, y?: number, z?: number): this {
    const wanted = y === undefined && z === undefined ? toScale(x) : toVec3('A scale', x, y, z);
    const inherited = this.setScale(1).getWorldScale();
    return this.setScale(wanted.map((value, axis) => value / (inherited[axis] || 1)));
  }

  /** Moves the node by an offset, along its parent's axes unless `space` says otherwise. Its own scale is ignored. */
  translate(x: number, y: number, z: number, space?: Space): this;
  translate(offset: Vec3Like, space?: Space): this;
  translate(x: number | Vec3Like, y?: number | Space, z?: number, space: Space = 'parent'): this {
    if (!areFinite(x, y, z)) {
      return this.translate(...toVec3('An offset', x, y as number, z), typeof x === 'object' ? (y as Space) : space);
    }
    if (space !== 'parent') return this.translate(this.#toParentAxes([x, y as number, z!], space));
    const { positions } = this.#store;
    const at = this[SLOT] * 6;
    return this.setPosition(positions[at] + x, positions[at + 1] + (y as number), positions[at + 2] + z!);
  }

  /** Rotates the node in place about an axis, which is in its parent's space unless `space` says otherwise. */
  rotate(axis: Vec3Like, radians: number, space: Space = 'parent'): this {
    const store = this.#store;
    copyOut(store.rotations, this[SLOT] * 4, 4, OLD_ROTATION);
    if (oneOf('A space', space, SPACES) === 'world') {
      axis = this.#toParentAxes(toDirection('An axis', axis), space);
      // Under a mirrored parent, a rotation that is counter-clockwise in the world is clockwise locally.
      if (decompose(world.parentMatrix(store, this[SLOT])).scale[0] < 0) radians = -finite('An angle', radians);
    }
    this.setAxisAngle(axis, radians).getRotation(NEW_ROTATION);
    const own = space === 'own';
    multiplyNormalized(
      own ? OLD_ROTATION : NEW_ROTATION,
      own ? NEW_ROTATION : OLD_ROTATION,
      store.rotations,
      this[SLOT] * 4,
    );
    return this;
  }

  /** Pitches the node about its own X axis. A positive angle looks up. */
  tilt(radians: number): this {
    return this.rotate(AXES.x, radians, 'own');
  }

  /** Yaws the node about its own Y axis. A positive angle looks left. */
  pan(radians: number): this {
    return this.rotate(AXES.y, radians, 'own');
  }

  /** Rolls the node about its own Z axis. A positive angle leans left. */
  roll(radians: number): this {
    return this.rotate(AXES.z, radians, 'own');
  }

  /**
   * Points its -Z axis at a node or at a world position. Looking at its own position does nothing. With `up`, it
   * behaves like `face`. Without it, +Y stays as close to up as possible, and looking straight up or down is allowed.
   */
  lookAt(x: number, y: number, z: number): this;
  lookAt(target: Vec3Like | TransformNode, up?: Vec3Like): this;
  lookAt(x: number | Vec3Like | TransformNode, y?: number | Vec3Like, z?: number): this {
    const target =
      x instanceof TransformNode ? x.getWorldPosition() : toVec3('The point to look at', x, y as number, z);
    const direction = unit(vec3.subtract([0, 0, 0], target, this.getWorldPosition()));
    if (!direction) return this;
    return typeof y === 'object' ? this.face(direction, y) : this.#aim(direction, AXES.y);
  }

  /** Points its -Z axis in a world direction, with its +Y axis leaning toward `up`. The two must not be parallel. */
  face(direction: Vec3Like, up: Vec3Like = AXES.y): this {
    const forward = toDirection('The direction to face', direction);
    if (length(...cross(forward, toDirection('Up', up))) > PARALLEL) return this.#aim(forward, up);
    throw badArgument('The direction to face', `other than parallel to up, [${Array.from(up).join(', ')}]`, direction);
  }

  /** Turns off interpolation of this tick's changes, so that the node jumps. It also moves to `position`, if given. */
  teleport(position?: Vec3Like): this {
    if (position) this.setPosition(position);
    this.#store.snap(this[SLOT]);
    return this;
  }

  getPosition<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.positions, this[SLOT] * 6, 3, out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this.#store.rotations, this[SLOT] * 4, 4, out);
  }

  /** Returns the rotation as the Euler angles that `setEuler` takes, with x within ±π/2. */
  getEuler<T extends Out = Vec3>(out?: T): T {
    return copyOut(toEuler(this.getRotation()), 0, 3, out);
  }

  getScale<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.scales, this[SLOT] * 3, 3, out);
  }

  /** Returns the unit direction of one of its axes, in its parent's space. Forward is the opposite of z. */
  getAxis<T extends Out = Vec3>(axis: Axis, out?: T): T {
    return copyOut(rotated(this.getRotation(), axisOf(axis)), 0, 3, out);
  }

  getMatrix<T extends Out = number[]>(out?: T): T {
    return copyOut(world.localMatrix(this.#store, this[SLOT], MATRIX), 0, 16, out);
  }

  /** Returns the inverse of the local matrix. Throws if the node has a zero scale. */
  getInverseMatrix<T extends Out = number[]>(out?: T): T {
    return inverseOf(this.getMatrix(MATRIX), out);
  }

  getWorldPosition<T extends Out = Vec3>(out?: T): T {
    if (this.#store.parents[this[SLOT]] === NONE) return this.getPosition(out);
    return copyOut(world.worldMatrix(this.#store, this[SLOT], MATRIX), 12, 3, out);
  }

  getWorldRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(world.worldRotation(this.#store, this[SLOT]), 0, 4, out);
  }

  /** Returns the lengths of its axes in world space. If its ancestors mirror it, x is negated. */
  getWorldScale<T extends Out = Vec3>(out?: T): T {
    const own = this.getScale();
    const matrix = world.parentMatrix(this.#store, this[SLOT]);
    const along = (axis: Axis): number => length(...transformPoint(matrix, this.getAxis(axis), 0));
    const mirror = decompose(matrix).scale[0] < 0 ? -1 : 1;
    return copyOut([mirror * own[0] * along('x'), own[1] * along('y'), own[2] * along('z')], 0, 3, out);
  }

  getWorldAxis<T extends Out = Vec3>(axis: Axis, out?: T): T {
    const direction = transformPoint(world.parentMatrix(this.#store, this[SLOT], MATRIX), this.getAxis(axis), 0);
    return copyOut(unit(direction) ?? axisOf(axis), 0, 3, out);
  }

  getWorldMatrix<T extends Out = number[]>(out?: T): T {
    return copyOut(world.worldMatrix(this.#store, this[SLOT], MATRIX), 0, 16, out);
  }

  /** Returns the inverse of the world matrix. Throws if the node or an ancestor has a zero scale. */
  getInverseWorldMatrix<T extends Out = number[]>(out?: T): T {
    return inverseOf(this.getWorldMatrix(MATRIX), out);
  }

  [RELEASE](): void {
    this.#store.free(this.#slot);
    this.#slot = NONE;
  }

  /**
   * Sets the rotation to twice the angle in `TURN`. Returns false, and changes nothing, for an invalid axis or angle.
   */
  #setRotationAbout(axis: Vec3Like): boolean {
    sinCos();
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    const size = length(x, y, z);
    const s = SIN_COS[0] / size;
    if (!Number.isFinite(s * size)) return false;
    const at = this.#store.beginRotationWrite(this[SLOT]);
    const { rotations } = this.#store;
    rotations[at] = x * s;
    rotations[at + 1] = y * s;
    rotations[at + 2] = z * s;
    rotations[at + 3] = SIN_COS[1];
    return true;
  }

  /** Handles arrays and errors, which keeps `setPosition` small enough to be inlined into a game's loop. */
  #setPositionFromList(x: number | Vec3Like, y?: number, z?: number): this {
    this.#store.setPosition(this[SLOT], vector('A position', typeof x === 'object' ? x : ([x, y, z] as Vec3)));
    return this;
  }

  #toParentAxes(v: Vec3Like, space: Space): Vec3 {
    if (oneOf('A space', space, SPACES) === 'own') return rotated(this.getRotation(), v);
    return transformPoint(world.toParentSpace(this.#store, this[SLOT]), v, 0);
  }

  #aim(forward: Vec3, up: Vec3Like): this {
    const back = forward.map((value) => -value);
    return this.setRotation(lookRotation(this.#toParentAxes(back, 'world'), this.#toParentAxes(up, 'world')));
  }
}
