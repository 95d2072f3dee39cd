import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { lifetimeOf, stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { atan2 } from '../../core/math/portable.js';
import { combine } from '../../core/math/rotations.js';
import { copyOut, cross, dot, length, toQuat, unit } from '../../core/math/vectors.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { buildRigid, checkFriction, checkGravityScale, checkRestitution, HANDLERS } from './body-options.js';
import type { BodyHandlers, BodyOptions, BodyType } from './body-options.js';
import { contactOf } from './contact.js';
import { ORIGIN } from './frame.js';
import { bounded, checkBits } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';

/** @internal */
export const RIGID = /* @__PURE__ */ Symbol('rigid');

/** The cosine of 50°: the steepest that counts as ground. */
const GROUND = 0.642;
const PLACE = /* @__PURE__ */ new Float64Array(3);

/**
 * A rigid body. It knows nothing of meshes: `mesh.follow(body)` joins the two. Its handlers can be assigned at any time.
 *
 * @example readonly body = new Body(this, { shape: { type: 'sphere', radius: 0.5 }, position: [0, 4, 0] });
 */
export class Body extends Component implements BodyHandlers {
  readonly type: BodyType;
  onCollisionEnter: BodyHandlers['onCollisionEnter'];
  onCollisionExit: BodyHandlers['onCollisionExit'];
  onTriggerEnter: BodyHandlers['onTriggerEnter'];
  onTriggerExit: BodyHandlers['onTriggerExit'];
  /** @internal */
  declare readonly [RIGID]: RigidBodyState;
  /** @internal The entity of the prefab's object that it was made for. */
  claimant: Entity | undefined;
  readonly #world: PhysicsWorld;
  #onCollisionStay: BodyHandlers['onCollisionStay'];
  #onTriggerStay: BodyHandlers['onTriggerStay'];
  #teleports = 0;

  constructor(owner: Owner, options: BodyOptions) {
    stageOf(owner, 'Body');
    const [rigid, type] = buildRigid(options, 1 / lifetimeOf(owner).context.runtime.tickRate);
    super(owner);
    this.type = type;
    Object.defineProperty(this, RIGID, { value: rigid }); // Not listed, so a failed comparison prints no world.
    rigid.handle = this;
    this.#world = this.scene.use(PhysicsWorld);
    if (this[LIFETIME].alive) this.#world.simulation.add(rigid);
    for (const name of HANDLERS) if (options[name]) Object.assign(this, { [name]: options[name] });
  }

  /** The nearest entity among its owners. In a prefab, the one that `onLoadObject` gave its object, or one above that. */
  get entity(): Entity | undefined {
    let link = this[LIFETIME].parent;
    while (link && !(link.object instanceof Entity)) link = link.parent;
    return this.claimant ?? (link?.object as Entity | undefined);
  }

  /** 0 unless it is dynamic. */
  get mass(): number {
    return this[RIGID].mass;
  }

  get trigger(): boolean {
    return this[RIGID].isTrigger;
  }

  /** Whether it is resting on something that slopes by at most 50°. */
  get grounded(): boolean {
    const rigid = this[RIGID];
    const down = unit(this.#world.gravity) ?? [0, -1, 0];
    const solid = rigid.pairs.filter(({ isTouching, a, b }) => isTouching && !a.isTrigger && !b.isTrigger);
    return solid.some((pair) => contactOf(pair, rigid).points.some(({ normal }) => dot(normal, down) <= -GROUND));
  }

  /** Whether it is a dynamic body that is at rest, and not being simulated. */
  get sleeping(): boolean {
    return this[RIGID].isDynamic && !this[RIGID].isAwake;
  }

  get friction(): number {
    return this[RIGID].friction;
  }

  set friction(friction: number) {
    this[RIGID].friction = checkFriction(friction);
    this.#world.simulation.disturb(this[RIGID]);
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
    this.#world.simulation.disturb(this[RIGID]);
  }

  get mask(): number {
    return this[RIGID].collisionFilterMask;
  }

  set mask(mask: number) {
    this[RIGID].collisionFilterMask = checkBits("A body's mask", mask);
    this.#world.simulation.disturb(this[RIGID]);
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

  /** How often it has been put somewhere by hand. Followers use it to jump and not slide. */
  get teleports(): number {
    return this.#teleports;
  }

  /** Rises whenever its pose may have changed, so that following a body at rest costs next to nothing. */
  get moves(): number {
    return this[RIGID].moves;
  }

  getPosition<T extends Out = Vec3>(out?: T): T {
    this[RIGID].getOrigin(PLACE);
    return copyOut(PLACE, 0, 3, out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this[RIGID].quaternion.toArray(), 0, 4, out);
  }

  /** In the world. */
  getCenterOfMass<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].frame, ORIGIN, 3, out);
  }

  /** Of its centre of mass. */
  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].velocity.toArray(), 0, 3, out);
  }

  getAngularVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this[RIGID].angularVelocity.toArray(), 0, 3, out);
  }

  /** A teleport. To move a kinematic body smoothly, use `moveTo` or its velocity. */
  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#teleport(bounded("A body's position", x, y, z), this.getRotation());
  }

  setRotation(rotation: QuatLike): this {
    return this.#teleport(this.getPosition(), toQuat("A body's rotation", rotation));
  }

  setVelocity(x: number, y: number, z: number): this;
  setVelocity(velocity: Vec3Like): this;
  setVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(bounded("A body's velocity", x, y, z), this.getAngularVelocity());
  }

  setAngularVelocity(x: number, y: number, z: number): this;
  setAngularVelocity(velocity: Vec3Like): this;
  setAngularVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#setVelocities(this.getVelocity(), bounded("A body's angularVelocity", x, y, z));
  }

  /** Takes a kinematic body to a pose in the next step, carrying and pushing what it meets. It then stops. */
  moveTo(position: Vec3Like, rotation?: QuatLike): this {
    if (this.type !== 'kinematic') throw badArgument('The type of a body that uses moveTo', '"kinematic"', this.type);
    const to = bounded("A body's position", position);
    const from = this.getPosition();
    const [x, y, z, w] = this.getRotation();
    const turn: Quat = [0, 0, 0, 1];
    if (rotation) combine(toQuat("A body's rotation", rotation), [-x, -y, -z, w], turn);
    const { tickRate } = this[LIFETIME].context.runtime;
    const speed =
      2 * atan2(length(turn[0], turn[1], turn[2]), Math.abs(turn[3])) * (turn[3] < 0 ? -tickRate : tickRate);
    const spin = (unit(turn) ?? [0, 0, 0]).map((value) => value * speed) as Vec3;
    this.#setVelocities(to.map((value, axis) => (value - from[axis]) * tickRate) as Vec3, spin);
    this.#world.errands.set(this[RIGID], false);
    return this;
  }

  /** In newtons, for the next step only: through its centre of mass, or at a point in the world. */
  applyForce(x: number, y: number, z: number): this;
  applyForce(force: Vec3Like, point?: Vec3Like): this;
  applyForce(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#push(false, ...this.#wrench('A force', x, y, z));
  }

  /** In newton seconds, at once. */
  applyImpulse(x: number, y: number, z: number): this;
  applyImpulse(impulse: Vec3Like, point?: Vec3Like): this;
  applyImpulse(x: number | Vec3Like, y?: number | Vec3Like, z?: number): this {
    return this.#push(true, ...this.#wrench('An impulse', x, y, z));
  }

  /** In newton metres about each world axis, for the next step only. */
  applyTorque(x: number, y: number, z: number): this;
  applyTorque(torque: Vec3Like): this;
  applyTorque(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#push(false, [0, 0, 0], bounded('A torque', x, y, z));
  }

  applyAngularImpulse(x: number, y: number, z: number): this;
  applyAngularImpulse(impulse: Vec3Like): this;
  applyAngularImpulse(x: number | Vec3Like, y?: number, z?: number): this {
    return this.#push(true, [0, 0, 0], bounded('An angular impulse', x, y, z));
  }

  /** Wakes it, and all that it sleeps with. */
  wakeUp(): this {
    this.#world.simulation.wake(this[RIGID]);
    return this;
  }

  /** It leaves the simulation with its joints, and keeps its last state for anyone who still asks. */
  [END](): void {
    // A scene that is going takes its whole world with it.
    if (!this.scene[LIFETIME].alive) return;
    this.#world.events.staying.delete(this[RIGID]);
    this.#world.simulation.remove(this[RIGID]);
  }

  #wrench(what: string, x: number | Vec3Like, y?: number | Vec3Like, z?: number): [Vec3, Vec3] {
    const linear = bounded(what, x, y as number, z);
    if (typeof x === 'number' || y === undefined) return [linear, [0, 0, 0]];
    const centre = this.getCenterOfMass();
    return [
      linear,
      cross(
        bounded('The point to push at', y).map((value, axis) => value - centre[axis]),
        linear,
      ),
    ];
  }

  #push(atOnce: boolean, linear: Vec3, angular: Vec3): this {
    if (this.type !== 'dynamic' || !(linear.some(Boolean) || angular.some(Boolean))) return this;
    this[RIGID].push(atOnce, linear, angular);
    return this.wakeUp();
  }

  #setVelocities(linear: Vec3, angular: Vec3): this {
    this[RIGID].setVelocities(linear, angular);
    this.#world.errands.delete(this[RIGID]);
    return linear.some(Boolean) || angular.some(Boolean) ? this.wakeUp() : this;
  }

  #teleport(position: Vec3, rotation: Quat): this {
    this.#teleports++;
    this[RIGID].setPose(position, rotation);
    this.#world.simulation.disturb(this[RIGID]);
    return this;
  }

  #subscribe(): void {
    const isWanted = (this.#onCollisionStay ?? this.#onTriggerStay) && this[LIFETIME].alive;
    this.#world.events.staying[isWanted ? 'add' : 'delete'](this[RIGID]);
  }
}
