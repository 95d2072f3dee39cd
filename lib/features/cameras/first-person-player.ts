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
import type { PlayerActions } from './steering.js';

/** Options of {@link FirstPersonPlayer}. */
export interface FirstPersonPlayerOptions
  extends CharacterControllerOptions, Pick<LensOptions, 'fov' | 'near' | 'far'> {
  /** The walking speed in meters per second. Default 5. */
  speed?: number;
  /** The speed multiplier while sprinting. Default 2. */
  sprint?: number;
  /** The upward speed of a jump in meters per second. Default 5, which reaches 1.27 m. */
  jumpSpeed?: number;
  /** Radians per pixel of pointer movement. Default 0.002. */
  sensitivity?: number;
  /** The camera's height above the feet. Default: 0.1 below the top of the character. */
  eyeHeight?: number;
  /** In radians. With both at 0, the player looks along -Z. */
  yaw?: number;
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
 * A first-person controller: a character with a camera at eye height. It moves, looks, sprints and jumps with
 * `playerActions`. A click locks the pointer; until then, dragging looks around.
 *
 * @example readonly player = new FirstPersonPlayer(this, { position: [0, 0, 5] });
 */
export class FirstPersonPlayer extends Entity {
  static readonly [OPTION_NAMES]: readonly string[] = FIRST_PERSON_PLAYER_OPTIONS;

  readonly character: CharacterController;
  readonly camera: CameraRig;
  readonly lock: PointerLock;
  readonly actions: PlayerActions = new Actions(this, playerActions);
  /** These fields may be set at any time. While `controls` is false, the player ignores input. */
  controls = true;
  speed: number;
  sprint: number;
  jumpSpeed: number;
  sensitivity: number;
  pitch: number;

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

  /** The character's `heading`. */
  get yaw(): number {
    return this.character.heading;
  }

  set yaw(yaw: number) {
    this.character.heading = yaw;
  }

  /** A subclass that overrides this calls `super.onForward(dt)`. */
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
