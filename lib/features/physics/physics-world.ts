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

/** Counts of the work that the physics simulation is doing, for profiling. */
export interface PhysicsStats {
  /** The number of bodies that are awake, and so are being simulated. */
  readonly awake: number;
  /** The number of pairs of bodies whose contacts the last step solved. */
  readonly contacts: number;
}

/**
 * A scene's physics simulation, with its gravity, solver and sleep settings. Get it with `scene.use(PhysicsWorld)`. A
 * setter throws `bad-argument` for a value that is out of range.
 *
 * @example
 * ```ts
 * this.use(PhysicsWorld).gravity = [0, -1.62, 0];
 * ```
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

  /**
   * Creates the simulation. Do not call this constructor: `scene.use(PhysicsWorld)` calls it on first use.
   *
   * @param owner - The scene to simulate.
   */
  constructor(owner: Owner) {
    const scene = sceneOf(owner);
    this.events = scene.use(ContactEvents);
    this.simulation = new Simulation((pair) => this.events.markChanged(pair));
    scene.use(CameraCollisionHook).cast = obstacleCast(this.simulation.caster);
  }

  /**
   * The acceleration of gravity, in meters per second squared. To change it, assign a whole vector. A change wakes
   * every body.
   *
   * @defaultValue `[0, -9.81, 0]`
   */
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

  /**
   * The number of solver substeps per tick, an integer from 1 to 64. More substeps make stacks and chains of joints
   * stiffer, and take more time.
   *
   * @defaultValue 4
   */
  get substeps(): number {
    return this.simulation.solver.substeps;
  }

  set substeps(count: number) {
    this.simulation.solver.substeps = integer('PhysicsWorld.substeps', count, 1, 64);
  }

  /**
   * The number of solver iterations per substep, an integer from 1 to 64. For the same cost, raising `substeps`
   * improves stability more.
   *
   * @defaultValue 1
   */
  get iterations(): number {
    return this.simulation.solver.iterations;
  }

  set iterations(count: number) {
    this.simulation.solver.iterations = integer('PhysicsWorld.iterations', count, 1, 64);
  }

  /** The speed below which a body counts as at rest, in meters per second. 0 or more. @defaultValue 0.01 */
  get sleepSpeed(): number {
    return this.simulation.islands.linearThreshold;
  }

  set sleepSpeed(speed: number) {
    this.simulation.islands.linearThreshold = inRange('PhysicsWorld.sleepSpeed', speed, 0);
  }

  /** The angular speed below which a body counts as at rest, in radians per second. 0 or more. @defaultValue 0.05 */
  get sleepAngularSpeed(): number {
    return this.simulation.islands.angularThreshold;
  }

  set sleepAngularSpeed(speed: number) {
    this.simulation.islands.angularThreshold = inRange('PhysicsWorld.sleepAngularSpeed', speed, 0);
  }

  /**
   * How long bodies must be at rest before they sleep, in seconds. 0 or more. Bodies that touch or are joined sleep
   * together.
   *
   * @defaultValue 0.5
   */
  get sleepTime(): number {
    return this.simulation.islands.sleepTime;
  }

  set sleepTime(seconds: number) {
    this.simulation.islands.sleepTime = inRange('PhysicsWorld.sleepTime', seconds, 0);
  }

  /** The current numbers of awake bodies and of contacts. */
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
