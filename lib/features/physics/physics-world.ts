import { inRange, integer } from '../../core/checks.js';
import { CameraCollisionHook } from '../../scene/camera-collision-hook.js';
import { sceneOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { ContactEvents } from './contact-events.js';
import { checkVector } from './limits.js';
import { obstacleCast } from './obstacle-cast.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { Simulation } from './simulation.js';
import { defineSerializer } from '../../engine/protocols/serialize.js';
import { worldSerializer } from './serializers.js';

/** Counts for a debug display. */
export interface PhysicsStats {
  /** The number of bodies that are being simulated. */
  readonly awake: number;
  /** The number of pairs that the last step solved. */
  readonly contacts: number;
}

/**
 * A scene's physics simulation and its settings. The first `Body` creates it.
 *
 * @example this.use(PhysicsWorld).gravity = [0, -1.62, 0];
 */
export class PhysicsWorld {
  /** @internal */
  readonly phase = 'physics';
  /** @internal */
  readonly simulation: Simulation;
  /** @internal */
  readonly events: ContactEvents;
  /** @internal The step functions of the character controllers, which run after the bodies have moved. */
  readonly characterSteps = new Set<(dt: number) => void>();
  /** @internal The kinematic bodies with a `moveTo` in progress, and whether their step has been taken. */
  readonly pendingMoves = new Map<RigidBodyState, boolean>();

  constructor(owner: Owner) {
    const scene = sceneOf(owner);
    this.events = scene.use(ContactEvents);
    this.simulation = new Simulation((pair) => this.events.markChanged(pair));
    scene.use(CameraCollisionHook).cast = obstacleCast(this.simulation.caster);
  }

  /** In meters per second squared. Default `[0, -9.81, 0]`. To change it, assign a whole vector. */
  get gravity(): Readonly<Vec3> {
    return this.simulation.world.gravity.toArray();
  }

  set gravity(gravity: Vec3Like) {
    const { simulation } = this;
    const values = checkVector('Gravity', gravity);
    if (values.every((value, axis) => value === this.gravity[axis])) return;
    simulation.world.gravity.set(...values);
    for (const rigid of simulation.broadphase.all()) simulation.wake(rigid);
  }

  /** The number of substeps per tick, from 1 to 64. More substeps make stacks and chains stiffer. Default 4. */
  get substeps(): number {
    return this.simulation.solver.substeps;
  }

  set substeps(count: number) {
    this.simulation.solver.substeps = integer('The substeps of physics', count, 1, 64);
  }

  /** The solver iterations per substep, from 1 to 64. Default 1, since the time is better spent on substeps. */
  get iterations(): number {
    return this.simulation.solver.iterations;
  }

  set iterations(count: number) {
    this.simulation.solver.iterations = integer('The iterations of physics', count, 1, 64);
  }

  /** A body is at rest if it is slower than this, in meters per second, and than `sleepAngularSpeed`. Default 0.01. */
  get sleepSpeed(): number {
    return this.simulation.islands.linearThreshold;
  }

  set sleepSpeed(speed: number) {
    this.simulation.islands.linearThreshold = inRange('The sleepSpeed', speed, 0);
  }

  /** In radians per second. Default 0.05. */
  get sleepAngularSpeed(): number {
    return this.simulation.islands.angularThreshold;
  }

  set sleepAngularSpeed(speed: number) {
    this.simulation.islands.angularThreshold = inRange('The sleepAngularSpeed', speed, 0);
  }

  /** Touching bodies go to sleep when all of them have been at rest for this many seconds. Default 0.5. */
  get sleepTime(): number {
    return this.simulation.islands.sleepTime;
  }

  set sleepTime(seconds: number) {
    this.simulation.islands.sleepTime = inRange('The sleepTime', seconds, 0);
  }

  get stats(): PhysicsStats {
    return { awake: this.simulation.world.bodies.length, contacts: this.simulation.contacts };
  }

  /** @internal */
  onTick(dt: number): void {
    for (const [rigid, isDone] of this.pendingMoves) {
      this.pendingMoves.set(rigid, true);
      if (!isDone) continue;
      rigid.velocity.setZero();
      rigid.angularVelocity.setZero();
      this.pendingMoves.delete(rigid);
    }
    this.simulation.step(dt);
    for (const stepCharacter of this.characterSteps) stepCharacter(dt);
    this.simulation.finish(dt);
  }
}

defineSerializer(PhysicsWorld, worldSerializer);
