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

/**
 * The coordinate space of an offset or an axis. `'own'` is the node's local space, which rotates with the node.
 * `'parent'` is its parent's space, and `'world'` is world space.
 */
export type Space = 'own' | 'parent' | 'world';
/** The name of one of a node's local axes: `'x'` points right, `'y'` up and `'z'` backward. */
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
  throw badArgument("To invert a node's matrix, its scale", 'nonzero on every axis', decompose(matrix).scale);
}

/**
 * The base class of {@link SceneNode}, which holds the node's transform: its position, rotation and scale.
 *
 * A method with `World` in its name works in world space. Other setters and getters are relative to the parent. World
 * values are up to date immediately after a change. Matrices are 4×4 and column-major. Once the node has been
 * destroyed, these methods throw a `destroyed` error.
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

  /**
   * Sets the position relative to the parent.
   *
   * @param x - The x coordinate, in meters.
   * @param y - The y coordinate, in meters.
   * @param z - The z coordinate, in meters.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setPosition(x: number, y: number, z: number): this;
  /**
   * Sets the position relative to the parent.
   *
   * @param position - The position as `[x, y, z]`, in meters.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the position is not three finite numbers.
   */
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

  /**
   * Sets the rotation relative to the parent from a quaternion. The quaternion is normalized.
   *
   * @param x - The quaternion's x component.
   * @param y - The quaternion's y component.
   * @param z - The quaternion's z component.
   * @param w - The quaternion's scalar component.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not finite, or if all four are 0.
   */
  setRotation(x: number, y: number, z: number, w: number): this;
  /**
   * Sets the rotation relative to the parent from a quaternion. The quaternion is normalized.
   *
   * @param rotation - The quaternion as `[x, y, z, w]`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the rotation is not four finite numbers, or if all four are 0.
   */
  setRotation(rotation: QuatLike): this;
  setRotation(x: number | QuatLike, y = NaN, z = NaN, w = NaN): this {
    const rotation = typeof x === 'number' ? [x, y, z, w] : x;
    const size = quatLength('A rotation', rotation);
    const at = this.#store.beginRotationWrite(this[SLOT]);
    for (let i = 0; i < 4; i++) this.#store.rotations[at + i] = rotation[i] / size;
    return this;
  }

  /**
   * Sets the rotation relative to the parent from an axis and an angle.
   *
   * @param axis - The axis in the parent's space. It can have any length except 0.
   * @param radians - The angle, which is counterclockwise when the axis points at the viewer.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the axis has a length of 0, or if a value is not finite.
   */
  setAxisAngle(axis: Vec3Like, radians: number): this {
    SIN_COS[0] = typeof radians === 'number' ? radians / 2 : NaN;
    if (!this.#setRotationAbout(axis)) throwBadAxisAngle(axis, radians);
    return this;
  }

  /**
   * Sets the rotation relative to the parent from Euler angles. Yaw is applied first, then pitch, then roll, each about
   * the node's own axis (the order YXZ).
   *
   * @param x - The pitch, in radians. A positive angle looks up.
   * @param y - The yaw, in radians. A positive angle looks left.
   * @param z - The roll, in radians. A positive angle leans left.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setEuler(x: number, y: number, z: number): this;
  /**
   * Sets the rotation relative to the parent from Euler angles. Yaw is applied first, then pitch, then roll, each about
   * the node's own axis (the order YXZ).
   *
   * @param radians - The angles about x, y and z: `[pitch, yaw, roll]`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the angles are not three finite numbers.
   */
  setEuler(radians: Vec3Like): this;
  setEuler(x: number | Vec3Like, y?: number, z?: number): this {
    if (!areFinite(x, y, z)) return this.setEuler(...toVec3('Euler angles', x, y, z));
    fromEuler(x, y!, z!, this.#store.rotations, this.#store.beginRotationWrite(this[SLOT]));
    return this;
  }

  /**
   * Sets the scale relative to the parent. A negative factor mirrors the node.
   *
   * @param x - The factor along the node's x axis.
   * @param y - The factor along the node's y axis.
   * @param z - The factor along the node's z axis.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setScale(x: number, y: number, z: number): this;
  /**
   * Sets the scale relative to the parent. A negative factor mirrors the node.
   *
   * @param scale - The factors as `[x, y, z]`, or one number for a uniform scale.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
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

  /**
   * Moves the node to a position in world space.
   *
   * @param x - The x coordinate, in meters.
   * @param y - The y coordinate, in meters.
   * @param z - The z coordinate, in meters.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setWorldPosition(x: number, y: number, z: number): this;
  /**
   * Moves the node to a position in world space.
   *
   * @param position - The position as `[x, y, z]`, in meters.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the position is not three finite numbers.
   */
  setWorldPosition(position: Vec3Like): this;
  setWorldPosition(x: number | Vec3Like, y?: number, z?: number): this {
    return this.setPosition(world.toLocalPosition(this.#store, this[SLOT], toVec3('A position', x, y, z)));
  }

  /**
   * Sets the rotation in world space from a quaternion. The quaternion is normalized.
   *
   * @param rotation - The quaternion as `[x, y, z, w]`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the rotation is not four finite numbers, or if all four are 0.
   */
  setWorldRotation(rotation: QuatLike): this {
    return this.setRotation(world.toLocalRotation(this.#store, this[SLOT], toQuat('A rotation', rotation)));
  }

  /**
   * Sets the scale in world space. On an axis that an ancestor has scaled to 0, the value becomes the local scale.
   *
   * @param x - The factor along the node's x axis.
   * @param y - The factor along the node's y axis.
   * @param z - The factor along the node's z axis.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setWorldScale(x: number, y: number, z: number): this;
  /**
   * Sets the scale in world space. On an axis that an ancestor has scaled to 0, the value becomes the local scale.
   *
   * @param scale - The factors as `[x, y, z]`, or one number for a uniform scale.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  setWorldScale(scale: Vec3Like | number): this;
  setWorldScale(x: number | Vec3Like, y?: number, z?: number): this {
    const wanted = y === undefined && z === undefined ? toScale(x) : toVec3('A scale', x, y, z);
    const inherited = this.setScale(1).getWorldScale();
    return this.setScale(wanted.map((value, axis) => value / (inherited[axis] || 1)));
  }

  /**
   * Moves the node by an offset. The node's own scale does not affect the distance.
   *
   * @param x - The offset along x, in meters.
   * @param y - The offset along y, in meters.
   * @param z - The offset along z, in meters. In `'own'` space, a negative value moves the node forward.
   * @param space - The space of the offset. The default is `'parent'`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not finite, or if the space is unknown.
   */
  translate(x: number, y: number, z: number, space?: Space): this;
  /**
   * Moves the node by an offset. The node's own scale does not affect the distance.
   *
   * @param offset - The offset as `[x, y, z]`, in meters.
   * @param space - The space of the offset. The default is `'parent'`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the offset is not three finite numbers, or if the space is
   *   unknown.
   */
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

  /**
   * Rotates the node about an axis through its own position, in addition to its current rotation.
   *
   * @param axis - The axis. It can have any length except 0.
   * @param radians - The angle, which is counterclockwise when the axis points at the viewer.
   * @param space - The space of the axis. The default is `'parent'`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the axis has a length of 0, a value is not finite, or the space
   *   is unknown.
   */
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

  /**
   * Pitches the node: rotates it about its own x axis.
   *
   * @param radians - The angle to add. A positive angle looks up.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the angle is not finite.
   */
  tilt(radians: number): this {
    return this.rotate(AXES.x, radians, 'own');
  }

  /**
   * Yaws the node: rotates it about its own y axis.
   *
   * @param radians - The angle to add. A positive angle looks left.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the angle is not finite.
   */
  pan(radians: number): this {
    return this.rotate(AXES.y, radians, 'own');
  }

  /**
   * Rolls the node: rotates it about its own z axis.
   *
   * @param radians - The angle to add. A positive angle leans left.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the angle is not finite.
   */
  roll(radians: number): this {
    return this.rotate(AXES.z, radians, 'own');
  }

  /**
   * Rotates the node so that its forward (-Z) axis points at a position in world space, and its +Y axis stays as close
   * to world up as possible. The position may be straight above or below. If it is the node's own position, the
   * rotation does not change.
   *
   * @param x - The x coordinate of the target, in meters.
   * @param y - The y coordinate of the target, in meters.
   * @param z - The z coordinate of the target, in meters.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is not a finite number.
   */
  lookAt(x: number, y: number, z: number): this;
  /**
   * Rotates the node so that its forward (-Z) axis points at a target. It does this once, and does not track the
   * target. If the target is at the node's own position, the rotation does not change.
   *
   * @param target - A position in world space, or another node.
   * @param up - The world direction that the node's +Y axis stays closest to. If omitted, it is world up, and the
   *   target may be straight above or below.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the target is invalid, or if `up` is given and is parallel to the
   *   direction of the target.
   */
  lookAt(target: Vec3Like | TransformNode, up?: Vec3Like): this;
  lookAt(x: number | Vec3Like | TransformNode, y?: number | Vec3Like, z?: number): this {
    const target =
      x instanceof TransformNode ? x.getWorldPosition() : toVec3('The point to look at', x, y as number, z);
    const direction = unit(vec3.subtract([0, 0, 0], target, this.getWorldPosition()));
    if (!direction) return this;
    return typeof y === 'object' ? this.face(direction, y) : this.#aim(direction, AXES.y);
  }

  /**
   * Rotates the node so that its forward (-Z) axis points in a direction.
   *
   * @param direction - The direction in world space. It can have any length except 0.
   * @param up - The world direction that the node's +Y axis stays closest to. The default is `[0, 1, 0]`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the two directions are parallel, or if either has a length of 0.
   */
  face(direction: Vec3Like, up: Vec3Like = AXES.y): this {
    const forward = toDirection('The direction to face', direction);
    if (length(...cross(forward, toDirection('Up', up))) > PARALLEL) return this.#aim(forward, up);
    throw badArgument(
      'The direction to face',
      `a direction that is not parallel to up, [${Array.from(up).join(', ')}]`,
      direction,
    );
  }

  /**
   * Turns off interpolation of the node's transform for the current tick, so that the node jumps to its new place.
   *
   * @param position - A new position relative to the parent. If omitted, the position does not change.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the position is not three finite numbers.
   */
  teleport(position?: Vec3Like): this {
    if (position) this.setPosition(position);
    this.#store.snap(this[SLOT]);
    return this;
  }

  /**
   * Returns the position relative to the parent.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A copy of the position as `[x, y, z]`, in meters.
   */
  getPosition<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.positions, this[SLOT] * 6, 3, out);
  }

  /**
   * Returns the rotation relative to the parent.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A copy of the rotation, as a unit quaternion `[x, y, z, w]`.
   */
  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this.#store.rotations, this[SLOT] * 4, 4, out);
  }

  /**
   * Returns the rotation relative to the parent, as the Euler angles that `setEuler` takes.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns `[pitch, yaw, roll]` in radians. The pitch is from -π/2 to π/2.
   */
  getEuler<T extends Out = Vec3>(out?: T): T {
    return copyOut(toEuler(this.getRotation()), 0, 3, out);
  }

  /**
   * Returns the scale relative to the parent.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A copy of the scale factors as `[x, y, z]`.
   */
  getScale<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.scales, this[SLOT] * 3, 3, out);
  }

  /**
   * Returns the direction of one of the node's axes in its parent's space.
   *
   * @param axis - `'x'` for right, `'y'` for up or `'z'` for backward. Negate the z axis to get the forward direction.
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A unit vector.
   * @throws {@link ProsceniumError} `bad-argument` if the axis name is unknown.
   */
  getAxis<T extends Out = Vec3>(axis: Axis, out?: T): T {
    return copyOut(rotated(this.getRotation(), axisOf(axis)), 0, 3, out);
  }

  /**
   * Returns the local matrix, which transforms points from the node's space to its parent's space.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The 16 elements in column-major order.
   */
  getMatrix<T extends Out = number[]>(out?: T): T {
    return copyOut(world.localMatrix(this.#store, this[SLOT], MATRIX), 0, 16, out);
  }

  /**
   * Returns the inverse of the local matrix, which transforms points from the parent's space to the node's space.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The 16 elements in column-major order.
   * @throws {@link ProsceniumError} `bad-argument` if the node has a scale of 0 on any axis.
   */
  getInverseMatrix<T extends Out = number[]>(out?: T): T {
    return inverseOf(this.getMatrix(MATRIX), out);
  }

  /**
   * Returns the position in world space.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The position as `[x, y, z]`, in meters.
   */
  getWorldPosition<T extends Out = Vec3>(out?: T): T {
    if (this.#store.parents[this[SLOT]] === NONE) return this.getPosition(out);
    return copyOut(world.worldMatrix(this.#store, this[SLOT], MATRIX), 12, 3, out);
  }

  /**
   * Returns the rotation in world space. If a non-uniformly scaled ancestor shears the node, it is an approximation.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A unit quaternion `[x, y, z, w]`.
   */
  getWorldRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(world.worldRotation(this.#store, this[SLOT]), 0, 4, out);
  }

  /**
   * Returns the scale in world space: the node's own scale, multiplied by its ancestors' scale along each of its axes.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The scale factors as `[x, y, z]`. If the ancestors mirror the node, x is negated.
   */
  getWorldScale<T extends Out = Vec3>(out?: T): T {
    const own = this.getScale();
    const matrix = world.parentMatrix(this.#store, this[SLOT]);
    const along = (axis: Axis): number => length(...transformPoint(matrix, this.getAxis(axis), 0));
    const mirror = decompose(matrix).scale[0] < 0 ? -1 : 1;
    return copyOut([mirror * own[0] * along('x'), own[1] * along('y'), own[2] * along('z')], 0, 3, out);
  }

  /**
   * Returns the direction of one of the node's axes in world space.
   *
   * @param axis - `'x'` for right, `'y'` for up or `'z'` for backward. Negate the z axis to get the forward direction.
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns A unit vector.
   * @throws {@link ProsceniumError} `bad-argument` if the axis name is unknown.
   */
  getWorldAxis<T extends Out = Vec3>(axis: Axis, out?: T): T {
    const direction = transformPoint(world.parentMatrix(this.#store, this[SLOT], MATRIX), this.getAxis(axis), 0);
    return copyOut(unit(direction) ?? axisOf(axis), 0, 3, out);
  }

  /**
   * Returns the world matrix, which transforms points from the node's space to world space.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The 16 elements in column-major order.
   */
  getWorldMatrix<T extends Out = number[]>(out?: T): T {
    return copyOut(world.worldMatrix(this.#store, this[SLOT], MATRIX), 0, 16, out);
  }

  /**
   * Returns the inverse of the world matrix, which transforms points from world space to the node's space.
   *
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns The 16 elements in column-major order.
   * @throws {@link ProsceniumError} `bad-argument` if the node or an ancestor has a scale of 0 on any axis.
   */
  getInverseWorldMatrix<T extends Out = number[]>(out?: T): T {
    return inverseOf(this.getWorldMatrix(MATRIX), out);
  }

  [RELEASE](): void {
    this.#store.free(this.#slot);
    this.#slot = NONE;
  }

  /**
   * Sets the rotation to twice the angle in `SIN_COS`. Returns false, and changes nothing, for invalid input.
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
