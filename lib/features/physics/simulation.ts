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

/** In meters. Adding this to a body's `travelBound` invalidates the cached contacts of all its pairs. */
const INVALIDATION_DISTANCE = 2;

/** A cannon-es world with this engine's broad phase, narrow phase and solver. It is independent of scenes. */
export class Simulation implements ContactListener {
  readonly solver = new SubstepSolver();
  readonly broadphase = new TreeBroadphase();
  readonly world = new Cannon.World({
    gravity: new Cannon.Vec3(0, -9.81, 0),
    solver: this.solver,
    broadphase: this.broadphase,
  });
  readonly islands = new Islands(this.world, (rigid) => this.#onWake(rigid));
  readonly caster = new ShapeCaster(this.broadphase);
  /** The static body that a joint with only one body is attached to. */
  readonly ground = new RigidBodyState([], 'static', 0);
  readonly #narrowphase = new PatchNarrowphase(this.world, this.broadphase, this);
  readonly #onChange: (pair: Pair) => void;
  /** Static bodies that have been added or moved since the last step. */
  readonly #changedStatics = new Set<RigidBodyState>();
  readonly #core = new Collider(new Capsule(0));
  #lastId = 0;
  /** The duration of the current step, or 0 between steps. */
  #dt = 0;

  /** `onChange` is called when a pair starts or stops touching. */
  constructor(onChange: (pair: Pair) => void) {
    this.#onChange = onChange;
    this.world.narrowphase = this.#narrowphase;
    this.ground.id = 0;
  }

  add(rigid: RigidBodyState): void {
    rigid.id = ++this.#lastId; // The IDs of cannon-es are global to the process, which would make runs differ.
    this.broadphase.add(rigid);
    this.invalidate(rigid);
  }

  remove(rigid: RigidBodyState): void {
    this.islands.wakeAround(rigid);
    for (const link of [...rigid.joints]) {
      this.removeJoint(link);
      link.onBreak();
    }
    while (rigid.pairs.length > 0) this.#narrowphase.drop(rigid.pairs[rigid.pairs.length - 1]);
    this.islands.deactivate(rigid);
    this.broadphase.remove(rigid);
    this.#changedStatics.delete(rigid);
  }

  /** Call it after teleporting a body, or after changing what it collides with. */
  invalidate(rigid: RigidBodyState): void {
    if (rigid.proxy < 0) return;
    rigid.motion.fill(0);
    rigid.travelBound += INVALIDATION_DISTANCE;
    this.broadphase.refit(rigid);
    this.islands.wakeAround(rigid);
    this.islands.wake(rigid);
    if (rigid.isStatic) this.#changedStatics.add(rigid);
  }

  /** Moves a character's body to the position that the character has walked to. */
  moveCharacter(rigid: RigidBodyState, position: Vec3): void {
    const { frame, motion } = rigid;
    for (let axis = 0; axis < 3; axis++) motion[axis] = position[axis] - frame[ORIGIN + axis];
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance < 1e-7) return;
    rigid.travelBound += distance;
    rigid.setPose(position, rigid.quaternion.toArray());
    this.broadphase.refit(rigid, -1);
    this.islands.wake(rigid);
    for (const pair of rigid.pairs) if (pair.isTouching && !pair.isSensor) this.wake(pair.other(rigid));
  }

  addJoint(link: JointConstraint): void {
    for (const rigid of [link.bodyA, link.bodyB]) rigid.joints.push(link);
    for (const rigid of [link.bodyA, link.bodyB]) this.wake(rigid);
    link.bodyA.travelBound += INVALIDATION_DISTANCE;
  }

  removeJoint(link: JointConstraint): void {
    for (const rigid of [link.bodyA, link.bodyB]) {
      if (rigid.joints.includes(link)) rigid.joints.splice(rigid.joints.indexOf(link), 1);
      this.wake(rigid);
    }
  }

  get contacts(): number {
    return this.#narrowphase.contactPairs.length;
  }

  wake(rigid: RigidBodyState): void {
    this.islands.wake(rigid);
  }

  setTouching(pair: Pair, isTouching: boolean): void {
    pair.isTouching = isTouching;
    if (!pair.isSensor) {
      // A sleeping body has been hit, or has lost its support.
      if (pair.a.isDynamic && !pair.a.isAwake) this.wake(pair.a);
      if (pair.b.isDynamic && !pair.b.isAwake) this.wake(pair.b);
    }
    this.#onChange(pair);
  }

  step(dt: number): void {
    const rigids = this.world.bodies as RigidBodyState[];
    if (this.#changedStatics.size > 0) {
      // Sleeping bodies are not tested against static bodies, so they would not notice a new one.
      this.broadphase.collisionPairs();
      for (const rigid of this.#changedStatics) for (const pair of rigid.pairs) this.wake(pair.other(rigid));
      this.#changedStatics.clear();
    }
    for (let i = 0; i < rigids.length; i++) {
      if (!rigids[i].isDynamic) for (const link of rigids[i].joints) this.#wakeJoined(rigids[i], link);
      this.#predictMotion(rigids[i], dt);
    }
    this.#dt = dt;
    this.world.step(dt);
    this.#dt = 0;

    for (const pair of this.solver.changed.splice(0)) this.setTouching(pair, !pair.isTouching);
    for (let i = 0; i < rigids.length; i++) {
      if (rigids[i].ccd && rigids[i].isDynamic) this.#clampMotion(rigids[i]);
      this.broadphase.refit(rigids[i], -1);
    }
  }

  /** Ends a step after the characters have moved: tests the triggers, and puts resting bodies to sleep. */
  finish(dt: number): void {
    this.broadphase.collisionPairs();
    this.#narrowphase.updateSensors();
    this.islands.updateSleep(dt);
  }

  #wakeJoined(mover: RigidBodyState, { bodyA, bodyB }: JointConstraint): void {
    if (mover.velocity.lengthSquared() + mover.angularVelocity.lengthSquared() > 0)
      this.wake(bodyA === mover ? bodyB : bodyA);
  }

  #onWake(rigid: RigidBodyState): void {
    for (const pair of rigid.pairs) this.broadphase.activate(pair);
    // A body that is woken in the middle of a step has missed its gravity.
    if (this.#dt > 0) rigid.force.addScaledVector(rigid.mass, this.world.gravity, rigid.force);
  }

  #predictMotion(rigid: RigidBodyState, dt: number): void {
    const { velocity, angularVelocity, force, invMass, motion } = rigid;
    // Gravity is left out. It adds less than the margin, and would make every resting body seem about to collide.
    motion[0] = (velocity.x + force.x * invMass * dt) * dt;
    motion[1] = (velocity.y + force.y * invMass * dt) * dt;
    motion[2] = (velocity.z + force.z * invMass * dt) * dt;
    const maxDistance = rigid.ccd || !rigid.isDynamic ? MAX_SPEED * dt : LOOK_AHEAD;
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance > maxDistance) for (let axis = 0; axis < 3; axis++) motion[axis] *= maxDistance / distance;
    // Rotation does not move a sphere's surface, and moves a cube's surface only a little.
    const arc = angularVelocity.length() * dt * rigid.outerRadius;
    rigid.rotationBound = Math.min(arc, rigid.outerRadius - rigid.innerRadius);
    rigid.stepBound = distance + arc;
    this.broadphase.refit(rigid, 1);
  }

  /**
   * A body that was hit or deflected during the step has moved where no contacts were generated. If the core of any of
   * its colliders hit a static body on the way, the body is moved back there, with its velocity, for the next step.
   */
  #clampMotion(rigid: RigidBodyState): void {
    const { motion } = rigid;
    const distance = length(motion[0], motion[1], motion[2]);
    if (distance < rigid.innerRadius / 2 || rigid.isTrigger) return;
    const direction = motion.map((value) => value / distance);
    const blocks = (other: RigidBodyState): boolean =>
      other.isStatic && !other.isTrigger && rigid.canCollideWith(other);
    const core = this.#core;
    let allowed = distance;
    for (const { shape, frame } of rigid.colliders) {
      for (let axis = 0; axis < 3; axis++) core.frame[ORIGIN + axis] = frame[ORIGIN + axis] - motion[axis];
      // A core that starts inside one wall cannot detect the next wall, so a smaller core is tried.
      for (const fraction of [0.5, 0.01]) {
        core.shape.boundingSphereRadius = (shape as Convex).innerRadius * fraction;
        core.shape.radius = core.shape.boundingSphereRadius;
        const free = this.caster.cast(core, direction, allowed, 0, blocks).at(-1)?.distance ?? allowed;
        if (free === 0) continue;
        allowed = free;
        break;
      }
    }
    if (allowed === distance) return;
    const back = new Cannon.Vec3(...direction.map((value) => value * (distance - allowed)));
    rigid.position.vsub(back, rigid.position);
    motion.set(direction.map((value) => value * allowed));
    rigid.updateTransform();
  }
}
