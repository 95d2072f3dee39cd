import { finite, inRange } from '../../core/checks.js';
import { playerActions } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import type { Owner } from '../../engine/owner.js';
import type { Input } from '../../engine/input/input.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { CameraRig, STEER } from './camera-rig.js';
import type { CameraRigOptions } from './camera-rig.js';
import { clamp, easing, MAX_PITCH, turnOf, wishOf } from './steering.js';

/** What `new FreeCamera` takes. */
export interface FreeCameraOptions extends CameraRigOptions {
  /** In metres a second. Default 10. */
  speed?: number;
  /** What sprinting multiplies that by. Default 3. */
  sprint?: number;
  /** Radians for each pixel that the pointer moves. Default 0.003. */
  sensitivity?: number;
  /** The seconds in which it gets half of the way to a new speed. Default 0.05. */
  lag?: number;
}

/**
 * Flies through anything: `playerActions` move and turn it, as does a drag or a locked pointer, and E and Q or the
 * bumpers raise and lower it. It can also be placed and aimed like any node.
 */
export class FreeCamera extends CameraRig {
  speed: number;
  sprint: number;
  sensitivity: number;
  lag: number;
  readonly #actions = new Actions(this, {
    move: playerActions.move,
    look: playerActions.look,
    sprint: playerActions.sprint,
    rise: { negative: ['KeyQ', 'PadLB'], positive: ['KeyE', 'PadRB'] },
  });
  #velocity: Vec3 = [0, 0, 0];

  constructor(
    owner: Owner,
    { speed = 10, sprint = 3, sensitivity = 0.003, lag = 0.05, ...options }: FreeCameraOptions = {},
  ) {
    for (const [name, value] of Object.entries({ speed, sprint, lag })) inRange(`A camera's ${name}`, value, 0);
    finite("A camera's sensitivity", sensitivity);
    super(owner, options);
    this.speed = speed;
    this.sprint = sprint;
    this.sensitivity = sensitivity;
    this.lag = lag;
  }

  [STEER](dt: number, input: Input | undefined): void {
    const actions = this.#actions;
    const [right, down] = input ? turnOf(input, actions.vector('look'), this.sensitivity, dt) : [0, 0];
    const [oldPitch, oldYaw] = this.getEuler();
    const pitch = clamp(oldPitch - down, -MAX_PITCH, MAX_PITCH);
    const yaw = oldYaw - right;
    if (right !== 0 || down !== 0) this.setEuler(pitch, yaw, 0);

    const wish = input ? wishOf(actions.vector('move'), yaw, pitch) : [0, 0, 0];
    if (input) wish[1] += actions.axis('rise');
    const speed = this.speed * (input && actions.isDown('sprint') ? this.sprint : 1);
    const share = easing(this.lag, dt);
    this.#velocity = this.#velocity.map((value, axis) => value + (wish[axis] * speed - value) * share) as Vec3;
    if (this.#velocity.some((value) => Math.abs(value) > 1e-4))
      this.translate(this.#velocity.map((value) => value * dt));
  }
}
