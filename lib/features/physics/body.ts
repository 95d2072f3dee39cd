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
 * A rigid body. It is independent of meshes: `mesh.follow(body)` joins the two. Handlers can be assigned at any time.
 *
 * @example readonly body = new Body(this, { shape: { type: 'sphere', radius: 0.5 }, position: [0, 4, 0] });
 */
export class Body extends Component implements BodyHandlers {
  static readonly [OPTION_NAMES]: readonly string[] = BODY_OPTIONS;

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

  /** 0 unless the body is dynamic. */
  get mass(): number {
    return this[RIGID].mass;
  }

  get trigger(): boolean {
    return this[RIGID].isTrigger;
  }

  /** Whether the body is resting on a surface that slopes by at most 50°. */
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

  get friction(): number {
    return this[RIGID].friction;
  }

  set friction(friction: number) {
    this[RIGID].friction = checkFriction(friction);
    this.#world.simulation.invalidate(this[RIGID]);
  }

  get restitution(): number {
    return this[RIGID].restitution;
  }

  set restitution(restitution: number) {
    this[RIGID].restitution = checkRestitution(restitution);
  }

  get gravityScale(): number {
    return this[RIGID].gravityScale;
  }

  set gravityScale(scale: number) {
    this[RIGID].gravityScale = checkGravityScale(scale);
    this.wakeUp();
  }

  get group(): number {
    return this[RIGID].collisionFilterGroup;
  }

  set group(group: number) {
    this[RIGID].collisionFilterGroup = checkBits("A body's group", group);
    this.#world.simulation.invalidate(this[RIGID]);
  }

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

  /** How many times the body has been teleported. Followers use it to jump rather than interpolate. */
  get teleports(): number {
    return this.#teleports;
  }

  /** Increases whenever the pose may have changed, so that following a body at rest costs almost nothing. */
  get moves(): number {
    return this[RIGID].moves;
  }

  getPosition<T extends Out = Vec3>(out?: T): T {
    this[RIGID].getOrigin(SCRATCH_POSITION);
    return copyOut(SCRATCH_POSITION, 0, 3, out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this[RIGID].quaternion.toArray(), 0, 4, out);
  }

  /** Returns the center of mass in world space. */
  getCenterOfMass<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].frame, ORIGIN, 3, out);
  }

  /** Returns the velocity of the center of mass. */
  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].velocity.toArray(), 0, 3, out);
  }

  getAngularVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].angularVelocity.toArray(), 0, 3, out);
  }

  /** Teleports the body. To move a kinematic body smoothly, use `moveTo` or set its velocity. */
  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#teleport(checkVector("A body's position", x, y, z), this.getRotation());
  }

  setRotation(rotation: QuatLike): this {
    return this.#teleport(this.getPosition(), toQuat("A body's rotation", rotation));
  }

  setVelocity(x: number, y: number, z: number): this;
  setVelocity(velocity: Vec3Like): this;
  setVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(checkVector("A body's velocity", x, y, z), this.getAngularVelocity());
  }

  setAngularVelocity(x: number, y: number, z: number): this;
  setAngularVelocity(velocity: Vec3Like): this;
  setAngularVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(this.getVelocity(), checkVector("A body's angularVelocity", x, y, z));
  }

  /** Moves a kinematic body to a pose during the next step, carrying and pushing other bodies. It then stops. */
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

  /** Applies a force in newtons for the next step only, at the center of mass or at a point in world space. */
  applyForce(x: number, y: number, z: number): this;
  applyForce(force: Vec3Like, point?: Vec3Like): this;
  applyForce(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#apply(false, ...this.#toLinearAndAngular('A force', x, y, z));
  }

  /** Applies an impulse immediately, in newton seconds. */
  applyImpulse(x: number, y: number, z: number): this;
  applyImpulse(impulse: Vec3Like, point?: Vec3Like): this;
  applyImpulse(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#apply(true, ...this.#toLinearAndAngular('An impulse', x, y, z));
  }

  /** Applies a torque for the next step only, in newton meters about each world axis. */
  applyTorque(x: number, y: number, z: number): this;
  applyTorque(torque: Vec3Like): this;
  applyTorque(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#apply(false, [0, 0, 0], checkVector('A torque', x, y, z));
  }

  applyAngularImpulse(x: number, y: number, z: number): this;
  applyAngularImpulse(impulse: Vec3Like): this;
  applyAngularImpulse(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#apply(true, [0, 0, 0], checkVector('An angular impulse', x, y, z));
  }

  /** Wakes the body and the rest of its island. */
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
    return [linear, cross(vec3.subtract([0, 0, 0], checkVector('The point to push at', y), center), linear)];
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
