import { inRange, oneOf } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { deviceInputOf } from './device-input-system.js';
import type { DeviceInputSystem, InputDevice } from './device-input-system.js';
import type { Pad } from './gamepad-tracker.js';

/**
 * The player's input devices, and the full-screen state.
 *
 * @example engine.use(InputDevices).fullScreen = true;
 */
export class InputDevices {
  readonly #deviceInput: DeviceInputSystem;

  constructor(owner: Owner) {
    this.#deviceInput = deviceInputOf(owner);
  }

  /** The type of device that the player used last. */
  get last(): InputDevice {
    return this.#deviceInput.device;
  }

  /** The gamepads, by player index. A browser reports a gamepad only after one of its buttons has been pressed. */
  get pads(): Pad[] {
    return [...this.#deviceInput.pads.connected.values()].sort((a, b) => a.playerIndex - b.playerIndex);
  }

  /** The fraction of a stick's or trigger's travel that reads as zero, up to 0.9. Default 0.15. */
  get deadZone(): number {
    return this.#deviceInput.pads.deadZone;
  }

  set deadZone(fraction: number) {
    this.#deviceInput.pads.deadZone = inRange('A dead zone', fraction, 0, 0.9);
  }

  /** False on an iPhone, and in an iframe without full-screen permission. */
  get canFullScreen(): boolean {
    return this.#deviceInput.port?.canFullScreen ?? false;
  }

  /** Setting it sends a request, which the browser grants just after a click or key press, or else at the next. */
  get fullScreen(): boolean {
    return this.#deviceInput.port?.fullScreen ?? false;
  }

  set fullScreen(isWanted: boolean) {
    oneOf('fullScreen', isWanted, [true, false]);
    if (this.#deviceInput.port) this.#deviceInput.port.fullScreen = isWanted;
  }
}
