import { inRange } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { dismiss } from '../../engine/ticking-owner.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { cos, sin } from '../../core/math/portable.js';
import { copyOut, cross, dot, unit } from '../../core/math/vectors.js';
import type { Out, Quat, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkGravityScale } from './body-options.js';
import type { BodyHandlers } from './body-options.js';
import { Body, RIGID } from './body.js';
import type { ShapeCastHit } from './collision/shape-caster.js';
import { transformToLocal, transformToWorld, ORIGIN } from './frame.js';
import type { Frame } from './frame.js';
import { bounded, checkLength, MAX_SPEED } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { SKIN, CapsuleMover } from './capsule-mover.js';
import type { CapsuleConfig } from './capsule-mover.js';

/** What `new CharacterController` takes. */
export interface CharacterControllerOptions extends BodyHandlers {
  /** Of its feet. */
  position?: Vec3Like;
  /** Default 0.3. */
  radius?: number;
  /** From its feet to the top of its head. Default 1.8. */
  height?: number;
  /** The highest ledge that it walks up. Default 0.35. */
  stepHeight?: number;
  /** The steepest slope that it stands on, in radians. Default 45°. */
  slopeLimit?: number;
  /** How hard it pushes bodies, in newtons. Default 700. */
  strength?: number;
  gravityScale?: number;
  /** As a body's. */
  group?: number;
  mask?: number;
}

/** What it stands on, with that body's pose at the time. */
interface Ground extends ShapeCastHit {
  readonly frame: Frame;
  readonly teleports: number;
}

const standOn = (meeting: ShapeCastHit): Ground => ({
  ...meeting,
  frame: meeting.rigid.frame.slice(),
  teleports: (meeting.rigid.handle as Body).teleports,
});

const checkSpeed = (what: string, speed: number): number => inRange(what, speed, -MAX_SPEED, MAX_SPEED);

/**
 * An upright capsule that goes where it is told: it slides along walls, climbs steps, falls, rides what it stands on and
 * pushes what is loose. Up is +Y. A mesh can follow it, and is then at its feet.
 *
 * @example this.character.walk(x * 5, z * 5); if (this.input.popKey('Space')) this.character.jump(5);
 */
export class CharacterController extends Component {
  /** The kinematic body that triggers, rays and other bodies meet. */
  readonly body: Body;
  /** Which way it faces, in radians about +Y from -Z. It is only for what follows it, and turns with a platform. */
  heading = 0;

  readonly #world: PhysicsWorld;
  readonly #walker: CapsuleMover;
  readonly #build: CapsuleConfig;
  readonly #strength: number;
  #gravityScale: number;
  #wanted: Vec3 = [0, 0, 0];
  /** Its own speed upwards, and what it has kept of the speed of a platform that it left. */
  #rising = 0;
  #drift: Vec3 = [0, 0, 0];
  #velocity: Vec3 = [0, 0, 0];
  #ground: Ground | undefined;
  #teleports: number;

  constructor(owner: Owner, options: CharacterControllerOptions = {}) {
    const {
      radius = 0.3,
      height = 1.8,
      stepHeight = 0.35,
      slopeLimit = Math.PI / 4,
      strength = 700,
      gravityScale = 1,
      ...rest
    } = options;
    const build = {
      radius: checkLength("A character's radius", radius),
      height: checkLength("A character's height", height),
      stepHeight: inRange("A character's stepHeight", stepHeight, 0, height),
      // A hair more, so that a ramp which is made at just the limit can be climbed.
      steepest: cos(inRange("A character's slopeLimit, in radians,", slopeLimit, 0, 1.55) + 1e-4),
    };
    inRange("A character's strength", strength, 0, 1e9);
    checkGravityScale(gravityScale);
    const shape = { type: 'capsule', radius, height, offset: [0, SKIN + height / 2, 0] } as const;
    const body = new Body(owner, { ...rest, type: 'kinematic', shape });
    super(owner);
    this.body = body;
    this.#teleports = body.teleports;
    this.#build = build;
    this.#strength = strength;
    this.#gravityScale = gravityScale;
    const rigid = body[RIGID];
    rigid.skin = SKIN;
    this.#world = this.scene.use(PhysicsWorld);
    const blocks = (other: RigidBodyState): boolean => other !== rigid && !other.isTrigger && rigid.meets(other);
    this.#walker = new CapsuleMover(this.#world.simulation.casts, build, blocks);
    if (this[LIFETIME].alive) this.#world.walkers.add(this.#step);
  }

  /** Whether it stands on something. */
  get grounded(): boolean {
    return this.#ground !== undefined;
  }

  /** What it stands on. */
  get ground(): { readonly body: Body; readonly point: Vec3; readonly normal: Vec3 } | undefined {
    const ground = this.#ground;
    return ground && { body: ground.rigid.handle as Body, point: [...ground.point], normal: [...ground.normal] };
  }

  get gravityScale(): number {
    return this.#gravityScale;
  }

  set gravityScale(scale: number) {
    this.#gravityScale = checkGravityScale(scale);
  }

  /** Its own speed upwards. */
  get rising(): number {
    return this.#rising;
  }

  get teleports(): number {
    return this.body.teleports;
  }

  /** Sets the velocity that it wants over the ground, in metres a second, for the next step only. */
  walk(x: number, z: number): this {
    this.#wanted = [checkSpeed("A walk's x", x), 0, checkSpeed("A walk's z", z)];
    return this;
  }

  /** Leaves the ground at a speed, if it is on it, and returns whether it was. It rises by speed² / 2g. */
  jump(speed: number): boolean {
    checkSpeed("A jump's speed", speed);
    if (!this.#ground) return false;
    this.launch(speed + Math.max(this.#drift[1], 0));
    return true;
  }

  /** Sets its upward speed, on the ground or not: for a second jump, or a spring. */
  launch(speed: number): this {
    this.#rising = checkSpeed("A launch's speed", speed);
    if (speed > 0) this.#ground = undefined;
    return this;
  }

  /** Of its feet. */
  getPosition<T extends Out = Vec3>(out?: T): T {
    return this.body.getPosition(out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut([0, sin(this.heading / 2), 0, cos(this.heading / 2)], 0, 4, out);
  }

  /** How it really moved in the last step. */
  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#velocity, 0, 3, out);
  }

  /** A teleport, which also ends any fall. */
  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    this.body.setPosition(bounded("A character's position", x, y, z));
    this.#noticeTeleport();
    return this;
  }

  [END](): void {
    this.#world.walkers.delete(this.#step);
    dismiss(this.body[LIFETIME]);
  }

  #noticeTeleport(): void {
    if (this.#teleports === this.body.teleports) return;
    this.#teleports = this.body.teleports;
    this.#ground = undefined;
    this.#rising = 0;
    this.#drift = [0, 0, 0];
  }

  readonly #step = (dt: number): void => {
    if (!this.body[LIFETIME].alive) return;
    this.#noticeTeleport();
    const walker = this.#walker;
    const start = this.body.getPosition();
    const [carried, level] = this.#ride(start, dt);
    const ground = this.#ground;
    const free = walker.escape(carried);
    const move = this.#wanted.map(
      (speed, axis) => (speed + (ground || axis === 1 ? 0 : this.#drift[axis])) * dt,
    ) as Vec3;
    const { feet, blockers } = ground ? walker.stride(free, move, level) : walker.walk(free, move);
    for (const blocker of blockers) this.#shove(blocker, dt);
    this.body[RIGID].intent = [move[0] / dt, this.#rising, move[2] / dt];
    const end = this.#fall(feet, move, dt);
    this.#velocity = end.map((value, axis) => (value - start[axis]) / dt) as Vec3;
    this.#wanted = [0, 0, 0];
    this.#world.simulation.carry(this.body[RIGID], end);
  };

  /** Goes with the ground, as far as that has moved. Returns where that leaves its feet, and the height of the ground. */
  #ride(feet: Vec3, dt: number): [Vec3, number] {
    const ground = this.#ground;
    if (!ground) return [feet, feet[1]];
    const { rigid, frame, point } = ground;
    const moved = Float64Array.from(feet);
    transformToLocal(frame, moved, 0, moved, 0);
    transformToWorld(rigid.frame, moved, 0, moved, 0);
    const shift = feet.map((value, axis) => moved[axis] - value) as Vec3;
    // A body that was teleported takes nobody with it.
    const isPlatform = !rigid.isStatic && rigid.proxy >= 0 && ground.teleports === (rigid.handle as Body).teleports;
    this.#drift = isPlatform ? (shift.map((value) => value / dt) as Vec3) : [0, 0, 0];
    if (!isPlatform) return [feet, point[1]];
    this.heading += rigid.angularVelocity.y * dt;
    return [this.#walker.slide(feet, shift, rigid).feet, point[1] + shift[1]];
  }

  /** Keeps to the ground, down slopes and steps, or else rises and falls. */
  #fall(feet: Vec3, move: Vec3, dt: number): Vec3 {
    const walker = this.#walker;
    const gravity = this.#world.gravity[1] * this.#gravityScale;
    const drop = -(this.#rising + (gravity * dt) / 2) * dt;
    const { stepHeight, steepest } = this.#build;
    const downhill = Math.sqrt(dot(move, move) * (1 / (steepest * steepest) - 1));
    const reach = this.#ground ? Math.max(stepHeight, downhill) + SKIN : drop + SKIN / 10;
    const footing = drop >= 0 ? walker.footing(feet, reach) : undefined;
    // In the air, the rim of the capsule does not catch on a ledge that is more than a step above its feet.
    if (
      footing &&
      footing.point[1] - (feet[1] - footing.distance) <= Math.max(stepHeight, this.#build.radius / 2) + SKIN
    ) {
      this.#ground = standOn(footing);
      this.#rising = 0;
      return [feet[0], feet[1] - footing.distance, feet[2]];
    }
    this.#ground = undefined;
    const { feet: end, blockers } = walker.slide(feet, [0, -drop, 0]);
    this.#rising = Math.max(this.#rising + gravity * dt, -MAX_SPEED);
    if (blockers.some(({ normal }) => normal[1] < -0.5)) this.#rising = Math.min(this.#rising, 0);
    // Wedged between slopes that are each too steep, it gathers no speed, and can jump out.
    if (drop > 0 && blockers.length > 1 && feet[1] - end[1] < drop / 100) {
      this.#ground = standOn(blockers[0]);
      this.#rising = 0;
    }
    return end;
  }

  /** Brings a dynamic body in its way up to its own speed, as far as its strength goes. It pushes level with the centre. */
  #shove({ rigid, point, normal }: ShapeCastHit, dt: number): void {
    const way = unit([-normal[0], 0, -normal[2]]);
    if (!rigid.isDynamic || !way || normal[1] >= this.#build.steepest) return;
    const arm: Vec3 = [point[0] - rigid.frame[ORIGIN], 0, point[2] - rigid.frame[ORIGIN + 2]];
    const lever = cross(arm, way);
    const closing =
      dot(this.#wanted, way) - dot(rigid.velocity.toArray(), way) - dot(rigid.angularVelocity.toArray(), lever);
    const lightness = rigid.invMass + lever[1] * lever[1] * rigid.invInertiaWorld.elements[4];
    const impulse = Math.min(closing / lightness, this.#strength * dt);
    if (impulse <= 0) return;
    rigid.push(true, way.map((value) => value * impulse) as Vec3, lever.map((value) => value * impulse) as Vec3);
    this.#world.simulation.wake(rigid);
  }
}
