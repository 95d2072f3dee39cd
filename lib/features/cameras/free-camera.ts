import { finite, inRange } from '../../core/checks.js';
import { playerActions } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import type { Owner } from '../../engine/owner.js';
import type { Input } from '../../engine/input/input.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { CAMERA_RIG_OPTIONS, CameraRig, UPDATE_RIG } from './camera-rig.js';
import type { CameraRigOptions } from './camera-rig.js';
import { clamp, smoothingFactor, MAX_PITCH, lookDeltaOf, moveDirectionOf } from './steering.js';

/** The speed and the mouse look settings of a {@link FreeCamera}. */
export interface FreeCameraOptions extends CameraRigOptions {
  /** The flying speed, in meters per second. 0 or more. @defaultValue 10 */
  speed?: number;
  /** The factor by which sprinting multiplies the speed. 0 or more. @defaultValue 3 */
  sprint?: number;
  /** The mouse look sensitivity, in radians per pixel of pointer movement. @defaultValue 0.003 */
  sensitivity?: number;
  /**
   * The time in which the velocity gets halfway to its target, in seconds. 0 turns smoothing off.
   *
   * @defaultValue 0.05
   */
  lag?: number;
}

const FREE_CAMERA_OPTIONS = [...CAMERA_RIG_OPTIONS, 'speed', 'sprint', 'sensitivity', 'lag'] as const;

/**
 * A fly camera (spectator camera) with no collision. The `move`, `look` and `sprint` actions control it, and a drag or
 * a locked pointer also turns it. E or the right bumper raises it, and Q or the left bumper lowers it. You can also
 * position and aim it like any node.
 *
 * @example
 * ```ts
 * readonly camera = new FreeCamera(this, { position: [0, 5, 20], speed: 15 });
 * ```
 */
export class FreeCamera extends CameraRig {
  static override readonly [OPTION_NAMES]: readonly string[] = FREE_CAMERA_OPTIONS;

  /** The flying speed, in meters per second. */
  speed: number;
  /** The factor by which sprinting multiplies the speed. */
  sprint: number;
  /** The mouse look sensitivity, in radians per pixel of pointer movement. */
  sensitivity: number;
  /** The time in which the velocity gets halfway to its target, in seconds. */
  lag: number;
  readonly #actions = new Actions(this, {
    move: playerActions.move,
    look: playerActions.look,
    sprint: playerActions.sprint,
    rise: { negative: ['KeyQ', 'PadLB'], positive: ['KeyE', 'PadRB'] },
  });
  #velocity: Vec3 = [0, 0, 0];

  /**
   * Creates a fly camera.
   *
   * @param owner - The scene, or an object in a scene, that owns the camera. The camera is destroyed with its owner.
   * @param options - The speed and look settings, and the options of a `Camera`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: FreeCameraOptions = {}) {
    checkConstructorOptions(new.target, options, FREE_CAMERA_OPTIONS, owner);
    const { speed = 10, sprint = 3, sensitivity = 0.003, lag = 0.05, ...rest } = options;
    for (const [name, value] of Object.entries({ speed, sprint, lag })) inRange(`A camera's ${name}`, value, 0);
    finite("A camera's sensitivity", sensitivity);
    super(owner, rest);
    this.speed = speed;
    this.sprint = sprint;
    this.sensitivity = sensitivity;
    this.lag = lag;
  }

  [UPDATE_RIG](dt: number, input: Input | undefined): void {
    const actions = this.#actions;
    const [right, down] = input ? lookDeltaOf(input, actions.vector('look'), this.sensitivity, dt) : [0, 0];
    const [oldPitch, oldYaw] = this.getEuler();
    const pitch = clamp(oldPitch - down, -MAX_PITCH, MAX_PITCH);
    const yaw = oldYaw - right;
    if (right !== 0 || down !== 0) this.setEuler(pitch, yaw, 0);

    const moveDirection = input ? moveDirectionOf(actions.vector('move'), yaw, pitch) : [0, 0, 0];
    if (input) moveDirection[1] += actions.axis('rise');
    const speed = this.speed * (input && actions.isDown('sprint') ? this.sprint : 1);
    const blend = smoothingFactor(this.lag, dt);
    this.#velocity = this.#velocity.map((value, axis) => value + (moveDirection[axis] * speed - value) * blend) as Vec3;
    if (this.#velocity.some((value) => Math.abs(value) > 1e-4))
      this.translate(this.#velocity.map((value) => value * dt));
  }
}
