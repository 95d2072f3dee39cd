import { finite, inRange } from '../../core/checks.js';
import type { LensOptions } from '../../scene/camera.js';
import { playerActions } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { CharacterController } from '../physics/character-controller.js';
import type { CharacterControllerOptions } from '../physics/character-controller.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { CameraRig, STEER } from './camera-rig.js';
import { PointerLock } from './pointer-lock.js';
import { clamp, easing, MAX_PITCH, turnOf, wishOf } from './steering.js';
import type { PlayerActions } from './steering.js';

/** What `new FirstPersonPlayer` takes. */
export interface FirstPersonPlayerOptions
  extends CharacterControllerOptions, Pick<LensOptions, 'fov' | 'near' | 'far'> {
  /** In metres a second. Default 5. */
  speed?: number;
  /** What sprinting multiplies that by. Default 2. */
  sprint?: number;
  /** Upwards, in metres a second. Default 5, which is 1.27 m high. */
  jumpSpeed?: number;
  /** Radians for each pixel that the pointer moves. Default 0.002. */
  sensitivity?: number;
  /** Above its feet. Default: 0.1 below the top of its head. */
  eyeHeight?: number;
  /** In radians. At 0 and 0 it looks along -Z. */
  yaw?: number;
  pitch?: number;
}

/** The seconds in which the eye makes up half of a step that the feet have taken at once. */
const STEP_LAG = 0.04;

class Eye extends CameraRig {
  readonly #player: FirstPersonPlayer;
  readonly #height: number;
  #level = 0;
  #teleports = -1;

  constructor(player: FirstPersonPlayer, height: number, lens: LensOptions) {
    super(player, lens);
    this.#player = player;
    this.#height = height;
  }

  [STEER](dt: number): void {
    const { character, pitch } = this.#player;
    const [x, y, z] = character.getPosition();
    const hasJumped = this.#teleports !== character.teleports;
    const isStepping = !hasJumped && character.ground?.body.type === 'static';
    this.#level = isStepping ? clamp(this.#level + (y - this.#level) * easing(STEP_LAG, dt), y - 0.3, y + 0.3) : y;
    this.#teleports = character.teleports;
    this.setPosition(x, this.#level + this.#height, z).setEuler(pitch, character.heading, 0);
    if (hasJumped) this.teleport();
  }
}

/**
 * A character with a camera at its eyes. It moves, looks, sprints and jumps by `playerActions`. A click locks the pointer,
 * and until then a drag looks around.
 *
 * @example readonly player = new FirstPersonPlayer(this, { position: [0, 0, 5] });
 */
export class FirstPersonPlayer extends Entity {
  readonly character: CharacterController;
  readonly camera: CameraRig;
  readonly lock: PointerLock;
  readonly actions: PlayerActions = new Actions(this, playerActions);
  /** These may be set at any time. With `controls` false it takes no input. */
  controls = true;
  speed: number;
  sprint: number;
  jumpSpeed: number;
  sensitivity: number;
  pitch: number;

  constructor(owner: Owner, options: FirstPersonPlayerOptions = {}) {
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
    this.camera = destroyOnThrow(this, () => new Eye(this, eyeHeight, { fov, near, far }));
    this.lock = new PointerLock(this);
    this.yaw = yaw;
    this.camera[STEER](0, undefined);
  }

  /** Its character's `heading`. */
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
    const [right, down] = turnOf(this.input, actions.vector('look'), this.sensitivity, dt);
    this.yaw -= right;
    this.pitch = clamp(this.pitch - down, -MAX_PITCH, MAX_PITCH);
    const [x, , z] = wishOf(actions.vector('move'), this.yaw);
    const speed = this.speed * (actions.isDown('sprint') ? this.sprint : 1);
    character.walk(x * speed, z * speed);
    if (character.grounded && actions.pop('jump')) character.jump(this.jumpSpeed);
  }
}
