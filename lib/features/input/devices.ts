import { inRange, oneOf } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { deviceInputOf } from './device-input-system.js';
import type { DeviceInputSystem, InputDevice } from './device-input-system.js';
import type { Pad } from './gamepad-tracker.js';

/**
 * The connected gamepads, the device that the player used last, and full-screen mode. Get it with
 * `engine.use(InputDevices)`.
 *
 * @example
 * ```ts
 * engine.use(InputDevices).fullScreen = true;
 * ```
 */
export class InputDevices {
  readonly #deviceInput: DeviceInputSystem;

  /**
   * Creates the object. Do not call this constructor: `engine.use(InputDevices)` calls it on first use.
   *
   * @param owner - The engine.
   */
  constructor(owner: Owner) {
    this.#deviceInput = deviceInputOf(owner);
  }

  /** The type of device that the player used last. */
  get last(): InputDevice {
    return this.#deviceInput.device;
  }

  /** The connected gamepads, in order of player index. A browser reports a gamepad only after a button press. */
  get pads(): Pad[] {
    return [...this.#deviceInput.pads.connected.values()].sort((a, b) => a.playerIndex - b.playerIndex);
  }

  /**
   * The fraction of a stick's or a trigger's travel that reads as 0, from 0 to 0.9. A stick's dead zone is radial, and
   * values rise from 0 at its edge.
   *
   * @defaultValue 0.15
   */
  get deadZone(): number {
    return this.#deviceInput.pads.deadZone;
  }

  set deadZone(fraction: number) {
    this.#deviceInput.pads.deadZone = inRange('A dead zone', fraction, 0, 0.9);
  }

  /** Whether full-screen mode is available. It is `false` on an iPhone, and in an iframe without permission. */
  get canFullScreen(): boolean {
    return this.#deviceInput.port?.canFullScreen ?? false;
  }

  /**
   * Whether the game is in full-screen mode. Setting it sends a request. A browser grants the request only just after a
   * click or a key press, so it may be delayed until the next one.
   */
  get fullScreen(): boolean {
    return this.#deviceInput.port?.fullScreen ?? false;
  }

  set fullScreen(isWanted: boolean) {
    oneOf('fullScreen', isWanted, [true, false]);
    if (this.#deviceInput.port) this.#deviceInput.port.fullScreen = isWanted;
  }
}
