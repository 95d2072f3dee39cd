import * as Cannon from 'cannon-es';
import { callable, inRange, oneOf, positive } from '../base/checks.js';
import { END, LIFETIME } from '../base/lifetime.js';
import { callFor } from '../engine/blame.js';
import { Component } from '../engine/component.js';
import { lifetimeOf, stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { pow } from '../math/portable.js';
import { copyOut, toQuat, toVec3 } from '../math/vectors.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from '../math/vectors.js';
import { PhysicsWorld } from './physics-world.js';
import { Rigid } from './rigid.js';
import type { Contact, RigidHandle } from './rigid.js';
import { buildShape } from './shapes.js';
import type { Shape } from './shapes.js';

/** Forces move a dynamic body; only its own velocity moves a kinematic one; a static one stays put. */
export type BodyType = 'dynamic' | 'static' | 'kinematic';

export interface BodyOptions {
  shape: Shape;
  /** Default `'dynamic'`, or `'static'` if the mass is 0. */
  type?: BodyType;
  /** In kilograms. Default 1. */
  mass?: number;
  position?: Vec3Like;
  rotation?: QuatLike;
  velocity?: Vec3Like;
  /** In radians a second, about each world axis. */
  angularVelocity?: Vec3Like;
  /** Default 0.5. A pair uses the geometric mean of its two. */
  friction?: number;
  /** From 0, the default, to 1. A pair uses the larger of its two. */
  restitution?: number;
  /** The share of its velocity lost each second, from 0, the default, to 1. */
  linearDamping?: number;
  angularDamping?: number;
  /** Whether it stops being simulated after a second at rest. Default true. */
  canSleep?: boolean;
  /** Called once for a pair, after the step in which they meet. It may destroy either body. */
  onCollisionEnter?: (other: Body, contact: Contact) => void;
  /** Called when they part, or the other goes. */
  onCollisionExit?: (other: Body) => void;
}

type Handle = RigidHandle & { readonly body: Body };

const toCannon = (what: string, x: number | Vec3Like, y?: number, z?: number): Cannon.Vec3 =>
  new Cannon.Vec3(...toVec3(what, x, y, z));

function buildRigid(options: BodyOptions, type: BodyType, dt: number): Rigid {
  const { solid, moments } = buildShape(options?.shape);
  const { position = [0, 0, 0], rotation = [0, 0, 0, 1], velocity = [0, 0, 0], angularVelocity = [0, 0, 0] } = options;
  const mass = type === 'dynamic' ? positive("A dynamic body's mass", options.mass ?? 1) : 0;
  const keep = (what: string, damping = 0): number => pow(1 - inRange(what, damping, 0, 1), mass > 0 ? dt : 0);
  const rigid = new Rigid({
    shape: solid,
    // A kinematic body is a dynamic one of infinite mass, since cannon-es finds no contacts for its own kind.
    type: type === 'static' ? Cannon.Body.STATIC : Cannon.Body.DYNAMIC,
    mass,
    position: toCannon("A body's position", position),
    quaternion: new Cannon.Quaternion(...toQuat("A body's rotation", rotation)),
    velocity: toCannon("A body's velocity", velocity),
    angularVelocity: toCannon("A body's angularVelocity", angularVelocity),
    allowSleep: type === 'dynamic' && (options.canSleep ?? true),
    sleepSpeedLimit: 0.05,
    // Its own damping calls Math.pow, which is not portable.
    linearDamping: 0,
    angularDamping: 0,
  });
  rigid.friction = inRange("A body's friction", options.friction ?? 0.5, 0);
  rigid.restitution = inRange("A body's restitution", options.restitution ?? 0, 0, 1);
  rigid.linearKeep = keep("A body's linearDamping", options.linearDamping);
  rigid.angularKeep = keep("A body's angularDamping", options.angularDamping);
  if (mass > 0) rigid.invInertia.set(...(moments.map((moment) => 1 / (moment * mass)) as Vec3));
  return rigid;
}

/**
 * A rigid body. It knows nothing of meshes: `mesh.follow(body)` joins the two.
 *
 * @example readonly body = new Body(this, { shape: { type: 'sphere', radius: 0.5 }, position: [0, 4, 0] });
 */
export class Body extends Component {
  readonly type: BodyType;
  readonly #world: PhysicsWorld;
  readonly #rigid: Rigid;
  #teleports = 0;

  constructor(owner: Owner, options: BodyOptions) {
    stageOf(owner, 'Body');
    const { type = options?.mass === 0 ? 'static' : 'dynamic', onCollisionEnter, onCollisionExit } = options ?? {};
    oneOf("A body's type", type, ['dynamic', 'static', 'kinematic']);
    if (onCollisionEnter) callable("A body's onCollisionEnter", onCollisionEnter);
    if (onCollisionExit) callable("A body's onCollisionExit", onCollisionExit);
    const rigid = buildRigid(options, type, 1 / lifetimeOf(owner).context.runtime.tickRate);
    super(owner);

    const lifetime = this[LIFETIME];
    const bodyOf = (other: Rigid): Body => (other.handle as Handle).body;
    const handle: Handle = {
      body: this,
      get alive() {
        return lifetime.alive;
      },
      enter: (other, contact) =>
        callFor(lifetime, 'onCollisionEnter', () => onCollisionEnter?.(bodyOf(other), contact)),
      exit: (other) => callFor(lifetime, 'onCollisionExit', () => onCollisionExit?.(bodyOf(other))),
    };
    rigid.handle = handle;
    this.type = type;
    this.#rigid = rigid;
    this.#world = this.scene.use(PhysicsWorld);
    if (lifetime.alive) this.#world.add(rigid);
  }

  /** 0 unless it is dynamic. */
  get mass(): number {
    return this.#rigid.mass;
  }

  /** How often it has been put somewhere by hand. Followers use it to jump and not slide. */
  get teleports(): number {
    return this.#teleports;
  }

  getPosition<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#rigid.position.toArray(), 0, 3, out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this.#rigid.quaternion.toArray(), 0, 4, out);
  }

  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#rigid.velocity.toArray(), 0, 3, out);
  }

  getAngularVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#rigid.angularVelocity.toArray(), 0, 3, out);
  }

  /** A teleport. To move a kinematic body smoothly, set its velocity. */
  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    this.#rigid.position.copy(toCannon("A body's position", x, y, z));
    return this.#placed();
  }

  setRotation(rotation: QuatLike): this {
    this.#rigid.quaternion.set(...toQuat("A body's rotation", rotation));
    return this.#placed();
  }

  setVelocity(x: number, y: number, z: number): this;
  setVelocity(velocity: Vec3Like): this;
  setVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    this.#rigid.velocity.copy(toCannon("A body's velocity", x, y, z));
    this.#rigid.wakeUp();
    return this;
  }

  setAngularVelocity(x: number, y: number, z: number): this;
  setAngularVelocity(velocity: Vec3Like): this;
  setAngularVelocity(x: number | Vec3Like, y?: number, z?: number): this {
    this.#rigid.angularVelocity.copy(toCannon("A body's angularVelocity", x, y, z));
    this.#rigid.wakeUp();
    return this;
  }

  /** In newtons, through its centre, for the next step only. */
  applyForce(x: number, y: number, z: number): this;
  applyForce(force: Vec3Like): this;
  applyForce(x: number | Vec3Like, y?: number, z?: number): this {
    this.#rigid.applyForce(toCannon('A force', x, y, z));
    return this;
  }

  /** In newton seconds, through its centre, at once. */
  applyImpulse(x: number, y: number, z: number): this;
  applyImpulse(impulse: Vec3Like): this;
  applyImpulse(x: number | Vec3Like, y?: number, z?: number): this {
    this.#rigid.applyImpulse(toCannon('An impulse', x, y, z));
    return this;
  }

  /** It leaves the simulation, and keeps its last state for anyone who still asks. */
  [END](): void {
    // A scene that is going takes its whole world with it.
    if (this.scene[LIFETIME].alive) this.#world.remove(this.#rigid);
  }

  #placed(): this {
    this.#teleports++;
    this.#world.placed(this.#rigid);
    return this;
  }
}
