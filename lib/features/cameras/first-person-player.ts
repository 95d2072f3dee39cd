import { finite, inRange } from '../../core/checks.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { LensOptions } from '../../scene/camera.js';
import { playerActions } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { CHARACTER_CONTROLLER_OPTIONS, CharacterController } from '../physics/character-controller.js';
import type { CharacterControllerOptions } from '../physics/character-controller.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { CameraRig, UPDATE_RIG } from './camera-rig.js';
import { PointerLock } from './pointer-lock.js';
import { clamp, smoothingFactor, MAX_PITCH, lookDeltaOf, moveDirectionOf } from './steering.js';

/**
 * The movement and mouse look settings of a {@link FirstPersonPlayer}, and the options of its character and its camera.
 * The camera's defaults are a `fov` of 70, a `near` of 0.1 and a `far` of 500.
 */
export interface FirstPersonPlayerOptions
  extends CharacterControllerOptions, Pick<LensOptions, 'fov' | 'near' | 'far'> {
  /** The walking speed, in meters per second, from 0 to 1,000. @defaultValue 5 */
  speed?: number;
  /** The factor by which sprinting multiplies the speed, from 0 to 1,000. @defaultValue 2 */
  sprint?: number;
  /** The upward speed of a jump, in meters per second, from 0 to 1,000. A speed of 5 reaches 1.27 m. @defaultValue 5 */
  jumpSpeed?: number;
  /** The mouse look sensitivity, in radians per pixel of pointer movement. @defaultValue 0.002 */
  sensitivity?: number;
  /** The camera's height above the feet, in meters. If omitted, it is 0.1 less than the character's `height`. */
  eyeHeight?: number;
  /** The initial direction, in radians counterclockwise about +Y. At 0, the player faces -Z. @defaultValue 0 */
  yaw?: number;
  /** The initial angle of the view above the horizon, in radians. @defaultValue 0 */
  pitch?: number;
}

const FIRST_PERSON_PLAYER_OPTIONS = [
  ...CHARACTER_CONTROLLER_OPTIONS,
  'speed',
  'sprint',
  'jumpSpeed',
  'sensitivity',
  'eyeHeight',
  'yaw',
  'pitch',
  'fov',
  'near',
  'far',
] as const;

/** The half-life, in seconds, of the camera's height smoothing when the character takes a step up or down. */
const STEP_HALF_LIFE = 0.04;

class FirstPersonCamera extends CameraRig {
  readonly #player: FirstPersonPlayer;
  readonly #height: number;
  #smoothedY = 0;
  #teleports = -1;

  constructor(player: FirstPersonPlayer, height: number, lensOptions: LensOptions) {
    super(player, lensOptions);
    this.#player = player;
    this.#height = height;
  }

  [UPDATE_RIG](dt: number): void {
    const { character, pitch } = this.#player;
    const [x, y, z] = character.getPosition();
    const hasTeleported = this.#teleports !== character.teleports;
    const isStepping = !hasTeleported && character.ground?.body.type === 'static';
    this.#smoothedY = isStepping
      ? clamp(this.#smoothedY + (y - this.#smoothedY) * smoothingFactor(STEP_HALF_LIFE, dt), y - 0.3, y + 0.3)
      : y;
    this.#teleports = character.teleports;
    this.setPosition(x, this.#smoothedY + this.#height, z).setEuler(pitch, character.heading, 0);
    if (hasTeleported) this.teleport();
  }
}

/**
 * A first-person (FPS) controller: a character controller with a camera at eye height. It moves, looks, sprints and
 * jumps with `playerActions`. A click locks the pointer for mouse look. Until then, dragging turns the view.
 *
 * @example
 * ```ts
 * readonly player = new FirstPersonPlayer(this, { position: [0, 0, 5] });
 * ```
 */
export class FirstPersonPlayer extends Entity {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = FIRST_PERSON_PLAYER_OPTIONS;

  /** The character controller that moves and collides. */
  readonly character: CharacterController;
  /** The camera at eye height. It smooths the vertical motion of steps. */
  readonly camera: CameraRig;
  /** The pointer lock. Set its `onChange` to open a pause menu when the player presses Escape. */
  readonly lock: PointerLock;
  /** The player's input actions. A subclass can read the unused actions, such as `'crouch'` and `'interact'`. */
  readonly actions: Actions<typeof playerActions> = new Actions(this, playerActions);
  /** Whether input moves and turns the player. @defaultValue `true` */
  controls = true;
  /** The walking speed, in meters per second. */
  speed: number;
  /** The factor by which sprinting multiplies the speed. */
  sprint: number;
  /** The upward speed of a jump, in meters per second. */
  jumpSpeed: number;
  /** The mouse look sensitivity, in radians per pixel of pointer movement. */
  sensitivity: number;
  /** The angle of the view above the horizon, in radians. Input keeps it just within ±π/2. */
  pitch: number;

  /**
   * Creates a player with its character controller, camera and pointer lock.
   *
   * @param owner - The scene, or an object in a scene, that owns the player. The player is destroyed with its owner.
   * @param options - The movement settings, and the options of the character and the camera.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: FirstPersonPlayerOptions = {}) {
    checkConstructorOptions(new.target, options, FIRST_PERSON_PLAYER_OPTIONS, owner);
    const { speed = 5, sprint = 2, jumpSpeed = 5, sensitivity = 0.002, yaw = 0, pitch = 0, ...rest } = options;
    const { eyeHeight = (rest.height ?? 1.8) - 0.1, fov = 70, near = 0.1, far = 500, ...body } = rest;
    for (const [name, value] of Object.entries({ speed, sprint, jumpSpeed, eyeHeight }))
      inRange(`A player's ${name}`, value, 0, 1000);
    for (const [name, value] of Object.entries({ sensitivity, yaw, pitch })) finite(`A player's ${name}`, value);
    super(owner);
    this.speed = speed;
    this.sprint = sprint;
    this.jumpSpeed = jumpSpeed;
    this.sensitivity = sensitivity;
    this.pitch = pitch;
    this.character = destroyOnThrow(this, () => new CharacterController(this, body));
    this.camera = destroyOnThrow(this, () => new FirstPersonCamera(this, eyeHeight, { fov, near, far }));
    this.lock = new PointerLock(this);
    this.yaw = yaw;
    this.camera[UPDATE_RIG](0, undefined);
  }

  /** The direction that the player faces, in radians counterclockwise about +Y. It is the character's `heading`. */
  get yaw(): number {
    return this.character.heading;
  }

  set yaw(yaw: number) {
    this.character.heading = yaw;
  }

  /**
   * Reads the input, and turns and moves the player. An override must call `super.onForward(dt)`.
   *
   * @param dt - The duration of the tick, in seconds.
   */
  override onForward(dt: number): void {
    const { actions, character } = this;
    if (!this.controls) return;
    const [right, down] = lookDeltaOf(this.input, actions.vector('look'), this.sensitivity, dt);
    this.yaw -= right;
    this.pitch = clamp(this.pitch - down, -MAX_PITCH, MAX_PITCH);
    const [x, , z] = moveDirectionOf(actions.vector('move'), this.yaw);
    const speed = this.speed * (actions.isDown('sprint') ? this.sprint : 1);
    character.walk(x * speed, z * speed);
    if (character.grounded && actions.pop('jump')) character.jump(this.jumpSpeed);
  }
}
