import * as vec3 from 'gl-matrix/vec3';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { lifetimeOf, sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { atan2 } from '../../core/math/portable.js';
import { multiplyNormalized } from '../../core/math/rotations.js';
import { copyOut, cross, length, toQuat, unit } from '../../core/math/vectors.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import {
  BODY_OPTIONS,
  checkFriction,
  checkGravityScale,
  checkRestitution,
  createBodyState,
  HANDLERS,
} from './body-options.js';
import type { BodyHandlers, BodyOptions, BodyType } from './body-options.js';
import { contactOf } from './contact.js';
import { ORIGIN } from './frame.js';
import { checkVector, checkBits } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { defineSerializer } from '../../engine/protocols/serialize.js';
import { bodySerializer } from './serializers.js';

/** @internal */
export const RIGID = /* @__PURE__ */ Symbol('rigid');

/** The cosine of 50°, the steepest slope that counts as ground. */
const MIN_GROUND_COSINE = 0.642;
const SCRATCH_POSITION = /* @__PURE__ */ new Float64Array(3);

/**
 * A rigid body with a collider, which the scene's physics simulation steps once per tick. It can be dynamic, kinematic
 * or static, and can be a trigger.
 *
 * A body is not a scene node and renders nothing. Call `mesh.follow(body)` to make a mesh move with it. A destroyed
 * body can still be read, but has no effect on the simulation.
 *
 * @example
 * ```ts
 * class Crate extends Entity {
 *   readonly body = new Body(this, { shape: { type: 'box', size: [1, 1, 1] }, mass: 2, position: [0, 4, 0] });
 *   readonly mesh = new Mesh(this, 'crate').follow(this.body);
 * }
 * ```
 */
export class Body extends Component implements BodyHandlers {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = BODY_OPTIONS;

  /** Whether the body is dynamic, kinematic or static. */
  readonly type: BodyType;
  onCollisionEnter: BodyHandlers['onCollisionEnter'];
  onCollisionExit: BodyHandlers['onCollisionExit'];
  onTriggerEnter: BodyHandlers['onTriggerEnter'];
  onTriggerExit: BodyHandlers['onTriggerExit'];
  /** @internal */
  declare readonly [RIGID]: RigidBodyState;
  /** @internal The entity of the prefab object that the body was created for. */
  prefabEntity: Entity | undefined;
  readonly #world: PhysicsWorld;
  #onCollisionStay: BodyHandlers['onCollisionStay'];
  #onTriggerStay: BodyHandlers['onTriggerStay'];
  #teleports = 0;

  /**
   * Creates a body, and adds it to the physics simulation of the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the body. The body is destroyed with its owner.
   * @param options - The collider and the other properties of the body.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if a body with a plane, heightfield or
   *   mesh shape is not static. The code is `limit` if a compound shape has over 1,024 parts, and `no-scene` if the
   *   owner is not in a scene.
   */
  constructor(owner: Owner, options: BodyOptions) {
    checkConstructorOptions(new.target, options, BODY_OPTIONS, owner);
    sceneStateOf(owner, 'Body');
    const [rigid, type] = createBodyState(options, 1 / lifetimeOf(owner).context.runtime.tickRate);
    super(owner);
    this.type = type;
    // Not enumerable, so that a failed test assertion does not print the whole world.
    Object.defineProperty(this, RIGID, { value: rigid });
    rigid.handle = this;
    this.#world = this.scene.use(PhysicsWorld);
    if (this[LIFETIME].alive) this.#world.simulation.add(rigid);
    for (const name of HANDLERS) if (options[name]) Object.assign(this, { [name]: options[name] });
  }

  /**
   * The nearest entity among the body's owners. In a prefab, it is the entity that `onLoadObject` returned for the
   * body's object or for an ancestor of that object.
   */
  get entity(): Entity | undefined {
    let lifetime = this[LIFETIME].parent;
    while (lifetime && !(lifetime.object instanceof Entity)) lifetime = lifetime.parent;
    return this.prefabEntity ?? (lifetime?.object as Entity | undefined);
  }

  /** The mass in kilograms. It is 0 unless the body is dynamic. */
  get mass(): number {
    return this[RIGID].mass;
  }

  /** Whether the body is a trigger, which reports overlaps and blocks nothing. */
  get trigger(): boolean {
    return this[RIGID].isTrigger;
  }

  /** Whether the body touches a surface below it that slopes by at most 50°, relative to gravity. */
  get grounded(): boolean {
    const rigid = this[RIGID];
    const down = unit(this.#world.gravity) ?? [0, -1, 0];
    const solid = rigid.pairs.filter(({ isTouching, a, b }) => isTouching && !a.isTrigger && !b.isTrigger);
    return solid.some((pair) =>
      contactOf(pair, rigid).points.some(({ normal }) => vec3.dot(normal, down) <= -MIN_GROUND_COSINE),
    );
  }

  /** Whether this is a dynamic body that is at rest and is not being simulated. */
  get sleeping(): boolean {
    return this[RIGID].isDynamic && !this[RIGID].isAwake;
  }

  /** The coefficient of friction, from 0 to 1,000,000. A contact uses the geometric mean of both bodies' values. */
  get friction(): number {
    return this[RIGID].friction;
  }

  set friction(friction: number) {
    this[RIGID].friction = checkFriction(friction);
    this.#world.simulation.invalidate(this[RIGID]);
  }

  /** The bounciness, from 0 to 1. A contact uses the larger of the two bodies' values. */
  get restitution(): number {
    return this[RIGID].restitution;
  }

  set restitution(restitution: number) {
    this[RIGID].restitution = checkRestitution(restitution);
  }

  /** The factor by which gravity is multiplied for this body. Setting it wakes the body. */
  get gravityScale(): number {
    return this[RIGID].gravityScale;
  }

  set gravityScale(scale: number) {
    this[RIGID].gravityScale = checkGravityScale(scale);
    this.wakeUp();
  }

  /** The collision groups that the body belongs to, as a 32-bit mask. */
  get group(): number {
    return this[RIGID].collisionFilterGroup;
  }

  set group(group: number) {
    this[RIGID].collisionFilterGroup = checkBits("A body's group", group);
    this.#world.simulation.invalidate(this[RIGID]);
  }

  /** The collision groups that the body collides with, as a 32-bit mask. -1 means all groups. */
  get mask(): number {
    return this[RIGID].collisionFilterMask;
  }

  set mask(mask: number) {
    this[RIGID].collisionFilterMask = checkBits("A body's mask", mask);
    this.#world.simulation.invalidate(this[RIGID]);
  }

  get onCollisionStay(): BodyHandlers['onCollisionStay'] {
    return this.#onCollisionStay;
  }

  set onCollisionStay(handler: BodyHandlers['onCollisionStay']) {
    this.#onCollisionStay = handler;
    this.#subscribe();
  }

  get onTriggerStay(): BodyHandlers['onTriggerStay'] {
    return this.#onTriggerStay;
  }

  set onTriggerStay(handler: BodyHandlers['onTriggerStay']) {
    this.#onTriggerStay = handler;
    this.#subscribe();
  }

  /**
   * The number of times that the body has been teleported. A node that follows the body skips interpolation when this
   * number changes.
   */
  get teleports(): number {
    return this.#teleports;
  }

  /**
   * A counter that increases whenever the pose may have changed. A node that follows the body does no work while the
   * counter stays the same.
   */
  get moves(): number {
    return this[RIGID].moves;
  }

  /**
   * Returns the position of the body's origin, which may differ from its center of mass.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The position in world space.
   */
  getPosition<T extends Out = Vec3>(out?: T): T {
    this[RIGID].getOrigin(SCRATCH_POSITION);
    return copyOut(SCRATCH_POSITION, 0, 3, out);
  }

  /**
   * Returns the rotation in world space.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns A unit quaternion, as `[x, y, z, w]`.
   */
  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this[RIGID].quaternion.toArray(), 0, 4, out);
  }

  /**
   * Returns the position of the center of mass.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The position in world space.
   */
  getCenterOfMass<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].frame, ORIGIN, 3, out);
  }

  /**
   * Returns the linear velocity of the center of mass.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The velocity in world space, in meters per second.
   */
  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].velocity.toArray(), 0, 3, out);
  }

  /**
   * Returns the angular velocity.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The speed of rotation about each world axis, in radians per second.
   */
  getAngularVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].angularVelocity.toArray(), 0, 3, out);
  }

  /**
   * Teleports the body, and keeps its velocity. To move a kinematic body smoothly, use `moveTo`.
   *
   * @param x - The X coordinate in world space, in meters.
   * @param y - The Y coordinate.
   * @param z - The Z coordinate.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not a number within ±1e15.
   */
  setPosition(x: number, y: number, z: number): this;
  /**
   * Teleports the body, and keeps its velocity. To move a kinematic body smoothly, use `moveTo`.
   *
   * @param position - The position in world space, in meters.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the position is not three numbers within ±1e15.
   */
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#teleport(checkVector("A body's position", x, y, z), this.getRotation());
  }

  /**
   * Rotates the body about its origin instantly, as a teleport.
   *
   * @param rotation - The rotation in world space, as a quaternion.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the rotation is not a valid quaternion.
   */
  setRotation(rotation: QuatLike): this {
    return this.#teleport(this.getPosition(), toQuat("A body's rotation", rotation));
  }

  /**
   * Sets the linear velocity. It has no effect on a static body, or along a locked axis.
   *
   * @param x - The velocity along the world X axis, in meters per second. Each component is clamped to ±10,000.
   * @param y - The velocity along the Y axis.
   * @param z - The velocity along the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  setVelocity(x: number, y: number, z: number): this;
  /**
   * Sets the linear velocity. It has no effect on a static body, or along a locked axis.
   *
   * @param velocity - The velocity in world space, in meters per second. Each component is clamped to ±10,000.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the velocity is not three numbers within ±1e15.
   */
  setVelocity(velocity: Vec3Like): this;
  setVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(checkVector("A body's velocity", x, y, z), this.getAngularVelocity());
  }

  /**
   * Sets the angular velocity. It has no effect on a static body, or about a locked axis.
   *
   * @param x - The speed about the world X axis, in radians per second. Each component is clamped to ±10,000.
   * @param y - The speed about the Y axis.
   * @param z - The speed about the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  setAngularVelocity(x: number, y: number, z: number): this;
  /**
   * Sets the angular velocity. It has no effect on a static body, or about a locked axis.
   *
   * @param velocity - The speed about each world axis, in radians per second. Each is clamped to ±10,000.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the velocity is not three numbers within ±1e15.
   */
  setAngularVelocity(velocity: Vec3Like): this;
  setAngularVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(this.getVelocity(), checkVector("A body's angularVelocity", x, y, z));
  }

  /**
   * Moves a kinematic body to a pose during the next physics step, after which it stops. The body carries and pushes
   * other bodies on the way. Call it in every tick to animate a moving platform or a door.
   *
   * @param position - The target position in world space.
   * @param rotation - The target rotation, as a quaternion. If omitted, the body keeps its rotation.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the body is not kinematic, or if the pose is invalid.
   */
  moveTo(position: Vec3Like, rotation?: QuatLike): this {
    if (this.type !== 'kinematic') throw badArgument('The type of a body that uses moveTo', '"kinematic"', this.type);
    const to = checkVector("A body's position", position);
    const from = this.getPosition();
    const [x, y, z, w] = this.getRotation();
    const deltaRotation: Quat = [0, 0, 0, 1];
    if (rotation) multiplyNormalized(toQuat("A body's rotation", rotation), [-x, -y, -z, w], deltaRotation);
    const { tickRate } = this[LIFETIME].context.runtime;
    const speed =
      2 *
      atan2(length(deltaRotation[0], deltaRotation[1], deltaRotation[2]), Math.abs(deltaRotation[3])) *
      (deltaRotation[3] < 0 ? -tickRate : tickRate);
    const angularVelocity = (unit(deltaRotation) ?? [0, 0, 0]).map((value) => value * speed) as Vec3;
    this.#setVelocities(to.map((value, axis) => (value - from[axis]) * tickRate) as Vec3, angularVelocity);
    this.#world.pendingMoves.set(this[RIGID], false);
    return this;
  }

  /**
   * Applies a force at the center of mass, for the next physics step only. It affects only a dynamic body.
   *
   * @param x - The force along the world X axis, in newtons.
   * @param y - The force along the Y axis.
   * @param z - The force along the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  applyForce(x: number, y: number, z: number): this;
  /**
   * Applies a force for the next physics step only. It affects only a dynamic body.
   *
   * @param force - The force in world space, in newtons.
   * @param point - The point at which the force acts, in world space. If omitted, it is the center of mass.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a vector is not three numbers within ±1e15.
   */
  applyForce(force: Vec3Like, point?: Vec3Like): this;
  applyForce(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#apply(false, ...this.#toLinearAndAngular('A force', x, y, z));
  }

  /**
   * Applies an impulse at the center of mass, which changes the velocity at once. It affects only a dynamic body.
   *
   * @param x - The impulse along the world X axis, in newton seconds.
   * @param y - The impulse along the Y axis.
   * @param z - The impulse along the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  applyImpulse(x: number, y: number, z: number): this;
  /**
   * Applies an impulse, which changes the velocity at once. It affects only a dynamic body.
   *
   * @param impulse - The impulse in world space, in newton seconds.
   * @param point - The point at which the impulse acts, in world space. If omitted, it is the center of mass.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a vector is not three numbers within ±1e15.
   */
  applyImpulse(impulse: Vec3Like, point?: Vec3Like): this;
  applyImpulse(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#apply(true, ...this.#toLinearAndAngular('An impulse', x, y, z));
  }

  /**
   * Applies a torque for the next physics step only. It affects only a dynamic body.
   *
   * @param x - The torque about the world X axis, in newton meters.
   * @param y - The torque about the Y axis.
   * @param z - The torque about the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  applyTorque(x: number, y: number, z: number): this;
  /**
   * Applies a torque for the next physics step only. It affects only a dynamic body.
   *
   * @param torque - The torque about each world axis, in newton meters.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the torque is not three numbers within ±1e15.
   */
  applyTorque(torque: Vec3Like): this;
  applyTorque(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#apply(false, [0, 0, 0], checkVector('A torque', x, y, z));
  }

  /**
   * Applies an angular impulse, which changes the angular velocity at once. It affects only a dynamic body.
   *
   * @param x - The impulse about the world X axis, in newton meter seconds.
   * @param y - The impulse about the Y axis.
   * @param z - The impulse about the Z axis.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a component is not a number within ±1e15.
   */
  applyAngularImpulse(x: number, y: number, z: number): this;
  /**
   * Applies an angular impulse, which changes the angular velocity at once. It affects only a dynamic body.
   *
   * @param impulse - The impulse about each world axis, in newton meter seconds.
   * @returns This body, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the impulse is not three numbers within ±1e15.
   */
  applyAngularImpulse(impulse: Vec3Like): this;
  applyAngularImpulse(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#apply(true, [0, 0, 0], checkVector('An angular impulse', x, y, z));
  }

  /**
   * Wakes the body if it is asleep, along with the dynamic bodies that touch it or are joined to it.
   *
   * @returns This body, for chaining.
   */
  wakeUp(): this {
    this.#world.simulation.wake(this[RIGID]);
    return this;
  }

  /** Removes the body and its joints from the simulation. Its last state can still be read. */
  [END](): void {
    // A scene that is being destroyed discards its whole physics world.
    if (!this.scene[LIFETIME].alive) return;
    this.#world.events.stayListeners.delete(this[RIGID]);
    this.#world.simulation.remove(this[RIGID]);
  }

  #toLinearAndAngular(what: string, x: number | Vec3Like, y?: number | Vec3Like, z?: number): [Vec3, Vec3] {
    const linear = checkVector(what, x, y as number, z);
    if (typeof x === 'number' || y === undefined) return [linear, [0, 0, 0]];
    const center = this.getCenterOfMass();
    return [
      linear,
      cross(vec3.subtract([0, 0, 0], checkVector('The point of a force or an impulse', y), center), linear),
    ];
  }

  #apply(isImpulse: boolean, linear: Vec3, angular: Vec3): this {
    if (this.type !== 'dynamic' || !(linear.some(Boolean) || angular.some(Boolean))) return this;
    this[RIGID].applyForceOrImpulse(isImpulse, linear, angular);
    return this.wakeUp();
  }

  #setVelocities(linear: Vec3, angular: Vec3): this {
    this[RIGID].setVelocities(linear, angular);
    this.#world.pendingMoves.delete(this[RIGID]);
    return linear.some(Boolean) || angular.some(Boolean) ? this.wakeUp() : this;
  }

  #teleport(position: Vec3, rotation: Quat): this {
    this.#teleports++;
    this[RIGID].setPose(position, rotation);
    this.#world.simulation.invalidate(this[RIGID]);
    return this;
  }

  #subscribe(): void {
    const isWanted = (this.#onCollisionStay ?? this.#onTriggerStay) && this[LIFETIME].alive;
    if (isWanted) this.#world.events.stayListeners.add(this[RIGID]);
    else this.#world.events.stayListeners.delete(this[RIGID]);
  }
}

defineSerializer(Body, bodySerializer);
