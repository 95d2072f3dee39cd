import * as Cannon from 'cannon-es';
import { length } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { LOOK_AHEAD, TreeBroadphase } from './collision/broadphase.js';
import { ShapeCaster } from './collision/shape-caster.js';
import { PatchNarrowphase } from './collision/narrowphase.js';
import type { ContactListener } from './collision/narrowphase.js';
import type { Pair } from './collision/pair.js';
import { Islands } from './dynamics/islands.js';
import type { JointConstraint } from './dynamics/joint-constraint.js';
import { SubstepSolver } from './dynamics/solver.js';
import { ORIGIN } from './frame.js';
import { MAX_SPEED } from './limits.js';
import { RigidBodyState } from './rigid-body-state.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';
import type { Convex } from './shapes/convex.js';

/** In metres. So much mileage puts all that was known of a body's pairs out of date. */
const FAR = 2;

/** A cannon-es world, with this engine's phases put into it. It knows nothing of scenes. */
export class Simulation implements ContactListener {
  readonly solver = new SubstepSolver();
  readonly broadphase = new TreeBroadphase();
  readonly world = new Cannon.World({
    gravity: new Cannon.Vec3(0, -9.81, 0),
    solver: this.solver,
    broadphase: this.broadphase,
  });
  readonly islands = new Islands(this.world, (rigid) => this.#joinStep(rigid));
  readonly casts = new ShapeCaster(this.broadphase);
  /** What a joint with one body is fixed to. */
  readonly ground = new RigidBodyState([], 'static', 0);
  readonly #narrowphase = new PatchNarrowphase(this.world, this.broadphase, this);
  readonly #onChange: (pair: Pair) => void;
  /** Static bodies that have come or been moved since the last step. */
  readonly #arrived = new Set<RigidBodyState>();
  readonly #core = new Collider(new Capsule(0));
  #lastId = 0;
  /** The length of the step under way, or 0. */
  #dt = 0;

  /** `onChange` hears when a pair starts or stops touching. */
  constructor(onChange: (pair: Pair) => void) {
    this.#onChange = onChange;
    this.world.narrowphase = this.#narrowphase;
    this.ground.id = 0;
  }

  add(rigid: RigidBodyState): void {
    rigid.id = ++this.#lastId; // cannon-es counts across the whole process, which would make runs differ
    this.broadphase.add(rigid);
    this.disturb(rigid);
  }

  remove(rigid: RigidBodyState): void {
    this.islands.wakeAround(rigid);
    for (const link of [...rigid.links]) {
      this.unlink(link);
      link.onBreak();
    }
    while (rigid.pairs.length > 0) this.#narrowphase.drop(rigid.pairs[rigid.pairs.length - 1]);
    this.islands.retire(rigid);
    this.broadphase.remove(rigid);
    this.#arrived.delete(rigid);
  }

  /** Call it after moving a body by hand, or changing what it collides with. */
  disturb(rigid: RigidBodyState): void {
    if (rigid.proxy < 0) return;
    rigid.motion.fill(0);
    rigid.mileage += FAR;
    this.broadphase.refit(rigid);
    this.islands.wakeAround(rigid);
    this.islands.wake(rigid);
    if (rigid.isStatic) this.#arrived.add(rigid);
  }

  /** Takes a character's body to where it has walked. */
  carry(rigid: RigidBodyState, position: Vec3): void {
    const { frame, motion } = rigid;
    position.forEach((value, axis) => (motion[axis] = value - frame[ORIGIN + axis]));
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance < 1e-7) return;
    rigid.mileage += distance;
    rigid.setPose(position, rigid.quaternion.toArray());
    this.broadphase.refit(rigid, -1);
    this.islands.wake(rigid);
    for (const pair of rigid.pairs) if (pair.isTouching && !pair.isSensor) this.wake(pair.other(rigid));
  }

  link(link: JointConstraint): void {
    for (const rigid of [link.bodyA, link.bodyB]) rigid.links.push(link);
    for (const rigid of [link.bodyA, link.bodyB]) this.wake(rigid);
    link.bodyA.mileage += FAR;
  }

  unlink(link: JointConstraint): void {
    for (const rigid of [link.bodyA, link.bodyB]) {
      if (rigid.links.includes(link)) rigid.links.splice(rigid.links.indexOf(link), 1);
      this.wake(rigid);
    }
  }

  get contacts(): number {
    return this.#narrowphase.pushing.length;
  }

  wake(rigid: RigidBodyState): void {
    this.islands.wake(rigid);
  }

  setTouching(pair: Pair, isTouching: boolean): void {
    pair.isTouching = isTouching;
    if (!pair.isSensor) {
      // A sleeper has been struck, or what it was leaning on has gone.
      if (pair.a.isDynamic && !pair.a.isAwake) this.wake(pair.a);
      if (pair.b.isDynamic && !pair.b.isAwake) this.wake(pair.b);
    }
    this.#onChange(pair);
  }

  step(dt: number): void {
    const rigids = this.world.bodies as RigidBodyState[];
    if (this.#arrived.size > 0) {
      // Sleepers are not tested against what is static, so they would not notice it arrive.
      this.broadphase.collisionPairs();
      for (const rigid of this.#arrived) for (const pair of rigid.pairs) this.wake(pair.other(rigid));
      this.#arrived.clear();
    }
    for (let i = 0; i < rigids.length; i++) {
      if (!rigids[i].isDynamic) for (const link of rigids[i].links) this.#dragAlong(rigids[i], link);
      this.#lookAhead(rigids[i], dt);
    }
    this.#dt = dt;
    this.world.step(dt);
    this.#dt = 0;

    for (const pair of this.solver.changed.splice(0)) this.setTouching(pair, !pair.isTouching);
    for (let i = 0; i < rigids.length; i++) {
      if (rigids[i].ccd && rigids[i].isDynamic) this.#holdBack(rigids[i]);
      this.broadphase.refit(rigids[i], -1);
    }
  }

  /** Ends a step, once characters have moved: triggers are tested, and what is still goes to sleep. */
  finish(dt: number): void {
    this.broadphase.collisionPairs();
    this.#narrowphase.sense();
    this.islands.settle(dt);
  }

  #dragAlong(mover: RigidBodyState, { bodyA, bodyB }: JointConstraint): void {
    if (mover.velocity.lengthSquared() + mover.angularVelocity.lengthSquared() > 0)
      this.wake(bodyA === mover ? bodyB : bodyA);
  }

  #joinStep(rigid: RigidBodyState): void {
    for (const pair of rigid.pairs) this.broadphase.enlist(pair);
    // A body that is woken in the middle of a step has missed its gravity.
    if (this.#dt > 0) rigid.force.addScaledVector(rigid.mass, this.world.gravity, rigid.force);
  }

  #lookAhead(rigid: RigidBodyState, dt: number): void {
    const { velocity, angularVelocity, force, invMass, motion } = rigid;
    // Gravity is left out. It adds less than the margin, and would make all that rests seem about to hit.
    motion[0] = (velocity.x + force.x * invMass * dt) * dt;
    motion[1] = (velocity.y + force.y * invMass * dt) * dt;
    motion[2] = (velocity.z + force.z * invMass * dt) * dt;
    const most = rigid.ccd || !rigid.isDynamic ? MAX_SPEED * dt : LOOK_AHEAD;
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance > most) for (let axis = 0; axis < 3; axis++) motion[axis] *= most / distance;
    // A ball is the same however it turns, and a cube nearly so.
    const swing = angularVelocity.length() * dt * rigid.reach;
    rigid.sway = Math.min(swing, rigid.reach - rigid.inner);
    rigid.stride = distance + swing;
    this.broadphase.refit(rigid, 1);
  }

  /**
   * A body that was struck or turned aside within the step has gone where no contact was looked for. If the core of any of
   * its parts has met something static on the way, it is put back there, with its speed, for the next step to deal with.
   */
  #holdBack(rigid: RigidBodyState): void {
    const { motion } = rigid;
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance < rigid.inner / 2 || rigid.isTrigger) return;
    const direction = motion.map((value) => value / distance);
    const blocks = (other: RigidBodyState): boolean => other.isStatic && !other.isTrigger && rigid.meets(other);
    const core = this.#core;
    let reach = distance;
    for (const { shape, frame } of rigid.colliders) {
      for (let axis = 0; axis < 3; axis++) core.frame[ORIGIN + axis] = frame[ORIGIN + axis] - motion[axis];
      // A core that starts in one wall says nothing of the next, so a smaller one is tried.
      for (const share of [0.5, 0.01]) {
        core.shape.radius = core.shape.boundingSphereRadius = (shape as Convex).inner * share;
        const free = this.casts.cast(core, direction, reach, 0, blocks).at(-1)?.distance ?? reach;
        if (free === 0) continue;
        reach = free;
        break;
      }
    }
    if (reach === distance) return;
    const back = new Cannon.Vec3(...direction.map((value) => value * (distance - reach)));
    rigid.position.vsub(back, rigid.position);
    motion.set(direction.map((value) => value * reach));
    rigid.place();
  }
}
