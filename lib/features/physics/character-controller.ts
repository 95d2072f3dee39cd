import * as vec3 from 'gl-matrix/vec3';
import { inRange } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { destroyAtCommit } from '../../engine/ticking-owner.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { cos, sin } from '../../core/math/portable.js';
import { copyOut, cross, unit } from '../../core/math/vectors.js';
import type { Out, Quat, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { checkGravityScale, HANDLERS } from './body-options.js';
import type { BodyHandlers } from './body-options.js';
import { Body, RIGID } from './body.js';
import type { ShapeCastHit } from './collision/shape-caster.js';
import { transformToLocal, transformToWorld, ORIGIN } from './frame.js';
import type { Frame } from './frame.js';
import { checkVector, checkLength, MAX_SPEED } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { SKIN, CapsuleMover } from './capsule-mover.js';
import type { CapsuleConfig } from './capsule-mover.js';
import { defineSerializer } from '../../engine/protocols/serialize.js';
import { characterSerializer } from './serializers.js';

/** The capsule size, movement limits and collision filter of a {@link CharacterController}. */
export interface CharacterControllerOptions extends BodyHandlers {
  /** The initial position of the feet, in world space. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The radius of the capsule, in meters. The capsule also keeps a gap of 0.01 around it. @defaultValue 0.3 */
  radius?: number;
  /** The distance from the feet to the top of the head, in meters. At least twice the radius. @defaultValue 1.8 */
  height?: number;
  /**
   * The highest step that the character walks up, in meters, from 0 to `height`. The character pushes a dynamic body of
   * under 10 kilograms and does not step onto it.
   *
   * @defaultValue 0.35
   */
  stepHeight?: number;
  /**
   * The steepest slope that the character can stand on, in radians, from 0 to 1.55. The character slides down a steeper
   * slope.
   *
   * @defaultValue `Math.PI / 4`
   */
  slopeLimit?: number;
  /** The maximum force with which the character pushes dynamic bodies, in newtons. 0 or more. @defaultValue 700 */
  strength?: number;
  /** The factor by which gravity is multiplied. Only the Y component of gravity applies. @defaultValue 1 */
  gravityScale?: number;
  /** The collision groups that the character belongs to, as a 32-bit mask. @defaultValue 1 */
  group?: number;
  /** The collision groups that the character collides with, as a 32-bit mask. If omitted, it has all groups. */
  mask?: number;
}

export const CHARACTER_CONTROLLER_OPTIONS = [
  ...HANDLERS,
  'position',
  'radius',
  'height',
  'stepHeight',
  'slopeLimit',
  'strength',
  'gravityScale',
  'group',
  'mask',
] as const;

/** The ground under a character, with the ground body's pose at the time of contact. */
interface Ground extends ShapeCastHit {
  readonly frame: Frame;
  readonly teleports: number;
}

const toGround = (hit: ShapeCastHit): Ground => ({
  ...hit,
  frame: hit.rigid.frame.slice(),
  teleports: (hit.rigid.handle as Body).teleports,
});

const checkSpeed = (what: string, speed: number): number => inRange(what, speed, -MAX_SPEED, MAX_SPEED);

/**
 * A kinematic character controller: an upright capsule that slides along walls, climbs steps, falls, rides moving
 * platforms and pushes dynamic bodies. Up is always +Y. Its position is at its feet.
 *
 * @example
 * ```ts
 * class Hero extends Entity {
 *   readonly character = new CharacterController(this, { position: [0, 0, 5] });
 *   readonly mesh = new Mesh(this, 'hero').follow(this.character);
 *
 *   override onForward(): void {
 *     if (this.input.isDown('KeyW')) this.character.walk(0, -5);
 *     if (this.input.popKey('Space')) this.character.jump(5);
 *   }
 * }
 * ```
 */
export class CharacterController extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = CHARACTER_CONTROLLER_OPTIONS;

  /**
   * The kinematic body that triggers, raycasts and other bodies interact with. Use it to change the collision filter or
   * the collision callbacks.
   */
  readonly body: Body;
  /**
   * The direction that the character faces, in radians counterclockwise about +Y. At 0 it faces -Z. The heading rotates
   * the nodes that follow the character, and does not affect `walk`. A rotating platform changes it.
   */
  heading = 0;

  readonly #world: PhysicsWorld;
  readonly #mover: CapsuleMover;
  readonly #config: CapsuleConfig;
  readonly #strength: number;
  #gravityScale: number;
  #desiredVelocity: Vec3 = [0, 0, 0];
  /** The character's own vertical velocity, and the velocity inherited from the platform that it last stood on. */
  #verticalVelocity = 0;
  #platformVelocity: Vec3 = [0, 0, 0];
  #velocity: Vec3 = [0, 0, 0];
  #ground: Ground | undefined;
  #teleports: number;

  /**
   * Creates a character controller and its kinematic body.
   *
   * @param owner - The scene, or an object in a scene, that owns the character. The character is destroyed with its
   *   owner.
   * @param options - The position, the capsule size and the movement limits.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: CharacterControllerOptions = {}) {
    checkConstructorOptions(new.target, options, CHARACTER_CONTROLLER_OPTIONS, owner);
    const {
      radius = 0.3,
      height = 1.8,
      stepHeight = 0.35,
      slopeLimit = Math.PI / 4,
      strength = 700,
      gravityScale = 1,
      ...rest
    } = options;
    const config = {
      radius: checkLength("A character's radius", radius),
      height: checkLength("A character's height", height),
      stepHeight: inRange("A character's stepHeight", stepHeight, 0, height),
      // Add a small tolerance, so that a ramp built at exactly the limit can be climbed.
      minGroundCosine: cos(inRange("A character's slopeLimit, in radians,", slopeLimit, 0, 1.55) + 1e-4),
    };
    inRange("A character's strength", strength, 0, 1e9);
    checkGravityScale(gravityScale);
    const shape = { type: 'capsule', radius, height, offset: [0, SKIN + height / 2, 0] } as const;
    const body = new Body(owner, { ...rest, type: 'kinematic', shape });
    super(owner);
    this.body = body;
    this.#teleports = body.teleports;
    this.#config = config;
    this.#strength = strength;
    this.#gravityScale = gravityScale;
    const rigid = body[RIGID];
    rigid.skin = SKIN;
    this.#world = this.scene.use(PhysicsWorld);
    const blocks = (other: RigidBodyState): boolean =>
      other !== rigid && !other.isTrigger && rigid.canCollideWith(other);
    this.#mover = new CapsuleMover(this.#world.simulation.caster, config, blocks);
    if (this[LIFETIME].alive) this.#world.characterSteps.add(this.#step);
  }

  /** Whether the character is standing on the ground. */
  get grounded(): boolean {
    return this.#ground !== undefined;
  }

  /** The surface that the character stands on, or `undefined` while it is in the air. */
  get ground():
    | {
        /** The body under the character. */
        readonly body: Body;
        /** The point of contact, in world space. */
        readonly point: Vec3;
        /** The unit normal of the surface, in world space. */
        readonly normal: Vec3;
      }
    | undefined {
    const ground = this.#ground;
    return ground && { body: ground.rigid.handle as Body, point: [...ground.point], normal: [...ground.normal] };
  }

  /** The factor by which gravity is multiplied for this character. */
  get gravityScale(): number {
    return this.#gravityScale;
  }

  set gravityScale(scale: number) {
    this.#gravityScale = checkGravityScale(scale);
  }

  /** The vertical velocity from jumps and gravity, in meters per second. It is positive upward. */
  get verticalVelocity(): number {
    return this.#verticalVelocity;
  }

  /** @deprecated Use {@link CharacterController.verticalVelocity}. */
  get rising(): number {
    return this.#verticalVelocity;
  }

  /**
   * The number of times that the character has been teleported. A node that follows the character skips interpolation
   * when this number changes.
   */
  get teleports(): number {
    return this.body.teleports;
  }

  /**
   * Sets the horizontal velocity relative to the ground, for the next physics step only. Call it in every tick in which
   * the character should move. It also works in the air, and a walkable slope does not reduce the speed.
   *
   * @param x - The velocity along the world X axis, in meters per second.
   * @param z - The velocity along the world Z axis, in meters per second.
   * @returns This character, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a velocity is not a number within ±10,000.
   */
  walk(x: number, z: number): this {
    this.#desiredVelocity = [checkSpeed('The x velocity of walk()', x), 0, checkSpeed('The z velocity of walk()', z)];
    return this;
  }

  /**
   * Jumps if the character is on the ground. The character keeps the horizontal and upward velocity of a moving
   * platform.
   *
   * @param speed - The upward speed, in meters per second. The height of the jump is speed² / (2 × gravity).
   * @returns Whether the character was on the ground, and so jumped.
   * @throws {@link ProsceniumError} `bad-argument` if the speed is not a number within ±10,000.
   */
  jump(speed: number): boolean {
    checkSpeed('The speed of jump()', speed);
    if (!this.#ground) return false;
    this.launch(speed + Math.max(this.#platformVelocity[1], 0));
    return true;
  }

  /**
   * Sets the vertical velocity, whether or not the character is on the ground. Use it for a double jump or a spring.
   *
   * @param speed - The velocity in meters per second, positive upward.
   * @returns This character, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the speed is not a number within ±10,000.
   */
  launch(speed: number): this {
    this.#verticalVelocity = checkSpeed('The speed of launch()', speed);
    if (speed > 0) this.#ground = undefined;
    return this;
  }

  /**
   * Returns the position of the feet.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The position in world space.
   */
  getPosition<T extends Out = Vec3>(out?: T): T {
    return this.body.getPosition(out);
  }

  /**
   * Returns the rotation about +Y that `heading` describes.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns A unit quaternion, as `[x, y, z, w]`.
   */
  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut([0, sin(this.heading / 2), 0, cos(this.heading / 2)], 0, 4, out);
  }

  /**
   * Returns the velocity at which the character really moved in the last physics step, after collisions.
   *
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The velocity in world space, in meters per second.
   */
  getVelocity<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#velocity, 0, 3, out);
  }

  /**
   * Teleports the character, and resets its vertical velocity to 0.
   *
   * @param x - The X coordinate of the feet in world space, in meters.
   * @param y - The Y coordinate.
   * @param z - The Z coordinate.
   * @returns This character, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not a number within ±1e15.
   */
  setPosition(x: number, y: number, z: number): this;
  /**
   * Teleports the character, and resets its vertical velocity to 0.
   *
   * @param position - The position of the feet in world space, in meters.
   * @returns This character, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the position is not three numbers within ±1e15.
   */
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    this.body.setPosition(checkVector("A character's position", x, y, z));
    this.#resetIfTeleported();
    return this;
  }

  [END](): void {
    this.#world.characterSteps.delete(this.#step);
    destroyAtCommit(this.body[LIFETIME]);
  }

  #resetIfTeleported(): void {
    if (this.#teleports === this.body.teleports) return;
    this.#teleports = this.body.teleports;
    this.#ground = undefined;
    this.#verticalVelocity = 0;
    this.#platformVelocity = [0, 0, 0];
  }

  readonly #step = (dt: number): void => {
    if (!this.body[LIFETIME].alive) return;
    this.#resetIfTeleported();
    const mover = this.#mover;
    const start = this.body.getPosition();
    const [carried, groundHeight] = this.#ridePlatform(start, dt);
    const ground = this.#ground;
    const free = mover.depenetrate(carried);
    const move = this.#desiredVelocity.map(
      (speed, axis) => (speed + (ground || axis === 1 ? 0 : this.#platformVelocity[axis])) * dt,
    ) as Vec3;
    const { feet, blockers } = ground ? mover.walkWithSteps(free, move, groundHeight) : mover.walk(free, move);
    for (const blocker of blockers) this.#pushBody(blocker, dt);
    this.body[RIGID].intendedVelocity = [move[0] / dt, this.#verticalVelocity, move[2] / dt];
    const end = this.#moveVertically(feet, move, dt);
    this.#velocity = end.map((value, axis) => (value - start[axis]) / dt) as Vec3;
    this.#desiredVelocity = [0, 0, 0];
    this.#world.simulation.moveCharacter(this.body[RIGID], end);
  };

  /** Moves the character with the platform under it. Returns the new foot position and the height of the ground. */
  #ridePlatform(feet: Vec3, dt: number): [Vec3, number] {
    const ground = this.#ground;
    if (!ground) return [feet, feet[1]];
    const { rigid, frame, point } = ground;
    const moved = Float64Array.from(feet);
    transformToLocal(frame, moved, 0, moved, 0);
    transformToWorld(rigid.frame, moved, 0, moved, 0);
    const shift = vec3.subtract([0, 0, 0], moved, feet);
    // A body that was teleported does not carry characters with it.
    const isPlatform = !rigid.isStatic && rigid.proxy >= 0 && ground.teleports === (rigid.handle as Body).teleports;
    this.#platformVelocity = isPlatform ? (shift.map((value) => value / dt) as Vec3) : [0, 0, 0];
    if (!isPlatform) return [feet, point[1]];
    this.heading += rigid.angularVelocity.y * dt;
    return [this.#mover.slide(feet, shift, rigid).feet, point[1] + shift[1]];
  }

  /** Snaps the character to the ground, down slopes and steps, or else moves it vertically under gravity. */
  #moveVertically(feet: Vec3, move: Vec3, dt: number): Vec3 {
    const mover = this.#mover;
    const gravity = this.#world.gravity[1] * this.#gravityScale;
    const drop = -(this.#verticalVelocity + (gravity * dt) / 2) * dt;
    const { stepHeight, minGroundCosine } = this.#config;
    const downhill = Math.sqrt(vec3.dot(move, move) * (1 / (minGroundCosine * minGroundCosine) - 1));
    const maxDistance = this.#ground ? Math.max(stepHeight, downhill) + SKIN : drop + SKIN / 10;
    const groundHit = drop >= 0 ? mover.findGround(feet, maxDistance) : undefined;
    // In the air, the capsule's rounded bottom does not catch on a ledge that is more than a step above the feet.
    if (
      groundHit &&
      groundHit.point[1] - (feet[1] - groundHit.distance) <= Math.max(stepHeight, this.#config.radius / 2) + SKIN
    ) {
      this.#ground = toGround(groundHit);
      this.#verticalVelocity = 0;
      return [feet[0], feet[1] - groundHit.distance, feet[2]];
    }
    this.#ground = undefined;
    const { feet: end, blockers } = mover.slide(feet, [0, -drop, 0]);
    this.#verticalVelocity = Math.max(this.#verticalVelocity + gravity * dt, -MAX_SPEED);
    if (blockers.some(({ normal }) => normal[1] < -0.5)) this.#verticalVelocity = Math.min(this.#verticalVelocity, 0);
    // A character wedged between slopes that are each too steep gains no speed, and can jump out.
    if (drop > 0 && blockers.length > 1 && feet[1] - end[1] < drop / 100) {
      this.#ground = toGround(blockers[0]);
      this.#verticalVelocity = 0;
    }
    return end;
  }

  /** Pushes a blocking dynamic body up to the walking speed, limited by `strength`, at the height of its center. */
  #pushBody({ rigid, point, normal }: ShapeCastHit, dt: number): void {
    const direction = unit([-normal[0], 0, -normal[2]]);
    if (!rigid.isDynamic || !direction || normal[1] >= this.#config.minGroundCosine) return;
    const arm: Vec3 = [point[0] - rigid.frame[ORIGIN], 0, point[2] - rigid.frame[ORIGIN + 2]];
    const lever = cross(arm, direction);
    const closing =
      vec3.dot(this.#desiredVelocity, direction) -
      vec3.dot(rigid.velocity.toArray(), direction) -
      vec3.dot(rigid.angularVelocity.toArray(), lever);
    const inverseMass = rigid.invMass + lever[1] * lever[1] * rigid.invInertiaWorld.elements[4];
    const impulse = Math.min(closing / inverseMass, this.#strength * dt);
    if (impulse <= 0) return;
    rigid.applyForceOrImpulse(
      true,
      direction.map((value) => value * impulse) as Vec3,
      lever.map((value) => value * impulse) as Vec3,
    );
    this.#world.simulation.wake(rigid);
  }
}

defineSerializer(CharacterController, characterSerializer);
