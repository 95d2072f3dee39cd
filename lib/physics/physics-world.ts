import * as Cannon from 'cannon-es';
import { sceneOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import { toVec3 } from '../math/vectors.js';
import type { Vec3, Vec3Like } from '../math/vectors.js';
import { ContactEvents } from './contact-events.js';
import { CoulombSolver } from './coulomb-solver.js';
import type { Rigid } from './rigid.js';

/**
 * A scene's physics. The first `Body` makes it.
 *
 * @example this.use(PhysicsWorld).gravity = [0, -1.62, 0];
 */
export class PhysicsWorld implements System {
  readonly phase = 'physics';
  readonly #solver = new CoulombSolver();
  readonly #world = new Cannon.World({ gravity: new Cannon.Vec3(0, -9.81, 0), allowSleep: true, solver: this.#solver });
  readonly #events: ContactEvents;
  #lastId = 0;

  constructor(owner: Owner) {
    const world = this.#world;
    world.broadphase = new Cannon.SAPBroadphase(world);
    world.broadphase.useBoundingBoxes = true;
    // These feed only cannon-es's own events, which ContactEvents replaces, and cost the square of the body count.
    for (const matrix of [world.collisionMatrix, world.collisionMatrixPrevious]) {
      matrix.set = matrix.setNumObjects = () => {};
    }
    world.bodyOverlapKeeper.set = world.shapeOverlapKeeper.set = () => {};
    this.#events = sceneOf(owner).use(ContactEvents);
  }

  /** In metres a second squared. Default `[0, -9.81, 0]`. To change it, assign all three. */
  get gravity(): Readonly<Vec3> {
    return this.#world.gravity.toArray();
  }

  set gravity(gravity: Vec3Like) {
    this.#world.gravity.set(...toVec3('Gravity', gravity));
    for (const body of this.#world.bodies) body.wakeUp();
  }

  onTick(dt: number): void {
    const world = this.#world;
    for (const rigid of world.bodies as Rigid[]) {
      rigid.restless = rigid.placed || (rigid.type !== Cannon.Body.STATIC && rigid.sleepState !== Cannon.Body.SLEEPING);
      rigid.placed = false;
      rigid.velocity.scale(rigid.linearKeep, rigid.velocity);
      rigid.angularVelocity.scale(rigid.angularKeep, rigid.angularVelocity);
    }
    world.step(dt);
    this.#events.record(world.contacts, this.#solver.closingSpeeds);
  }

  /** @internal */
  add(rigid: Rigid): void {
    rigid.id = ++this.#lastId; // cannon-es counts across the whole process, which would make runs differ
    this.#world.addBody(rigid);
    this.placed(rigid);
  }

  /** @internal Call it after moving a body by hand. */
  placed(rigid: Rigid): void {
    rigid.placed = true;
    rigid.updateAABB();
    rigid.updateInertiaWorld(true);
    rigid.wakeUp();
    this.#world.broadphase.dirty = true;
    this.#events.wakeNeighbours(rigid);
    // Sleepers are not tested against what is static, so they would not notice it arrive.
    if (rigid.type !== Cannon.Body.STATIC) return;
    for (const other of this.#world.bodies) if (other.aabb.overlaps(rigid.aabb)) other.wakeUp();
  }

  /** @internal */
  remove(rigid: Rigid): void {
    this.#events.wakeNeighbours(rigid);
    this.#world.removeBody(rigid);
  }
}
