import { finite, inRange } from '../base/checks.js';
import type { Owner } from '../engine/owner.js';
import type { Input } from '../input/input.js';
import type { Vec3 } from '../math/vectors.js';
import { CameraRig, STEER } from './camera-rig.js';
import type { CameraRigOptions } from './camera-rig.js';
import { clamp, easing, isSprinting, keyAxis, lookOf, MAX_PITCH, wishOf } from './steering.js';

export interface FreeCameraOptions extends CameraRigOptions {
  /** In metres a second. Default 10. */
  speed?: number;
  /** What Shift multiplies that by. Default 3. */
  sprint?: number;
  /** Radians for each pixel that the pointer moves. Default 0.003. */
  sensitivity?: number;
  /** The seconds in which it gets half of the way to a new speed. Default 0.05. */
  lag?: number;
}

/**
 * Flies through anything: WASD or the arrows move it, E and Q raise and lower it, and a drag or a locked pointer turns it.
 * It can also be placed and aimed like any node.
 */
export class FreeCamera extends CameraRig {
  speed: number;
  sprint: number;
  sensitivity: number;
  lag: number;
  #velocity: Vec3 = [0, 0, 0];

  constructor(
    owner: Owner,
    { speed = 10, sprint = 3, sensitivity = 0.003, lag = 0.05, ...options }: FreeCameraOptions = {},
  ) {
    for (const [name, value] of Object.entries({ speed, sprint, lag })) inRange(`A camera's ${name}`, value, 0);
    finite("A camera's sensitivity", sensitivity);
    super(owner, options);
    [this.speed, this.sprint, this.sensitivity, this.lag] = [speed, sprint, sensitivity, lag];
  }

  [STEER](dt: number, input: Input | undefined): void {
    const [dx, dy] = input ? lookOf(input) : [0, 0];
    const [oldPitch, oldYaw] = this.getEuler();
    const [pitch, yaw] = [
      clamp(oldPitch - dy * this.sensitivity, -MAX_PITCH, MAX_PITCH),
      oldYaw - dx * this.sensitivity,
    ];
    if (dx !== 0 || dy !== 0) this.setEuler(pitch, yaw, 0);

    const wish = input ? wishOf(input, yaw, pitch) : [0, 0, 0];
    if (input) wish[1] += keyAxis(input, ['KeyE'], ['KeyQ']);
    const [speed, share] = [this.speed * (input && isSprinting(input) ? this.sprint : 1), easing(this.lag, dt)];
    this.#velocity = this.#velocity.map((value, axis) => value + (wish[axis] * speed - value) * share) as Vec3;
    if (this.#velocity.some((value) => Math.abs(value) > 1e-4))
      this.translate(this.#velocity.map((value) => value * dt));
  }
}
