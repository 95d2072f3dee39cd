import { inRange, oneOf } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { hubOf } from './device-input-system.js';
import type { DeviceInputSystem, InputDevice } from './device-input-system.js';
import type { Pad } from './gamepad-tracker.js';

/**
 * What the player has plugged in, and the screen.
 *
 * @example engine.use(InputDevices).fullScreen = true;
 */
export class InputDevices {
  readonly #hub: DeviceInputSystem;

  constructor(owner: Owner) {
    this.#hub = hubOf(owner);
  }

  /** The kind that the player used last. */
  get last(): InputDevice {
    return this.#hub.device;
  }

  /** By seat. A browser shows a pad only once one of its buttons has been pressed. */
  get pads(): Pad[] {
    return [...this.#hub.pads.seated.values()].sort((a, b) => a.seat - b.seat);
  }

  /** The share of a stick's or a trigger's travel that counts as none, up to 0.9. Default 0.15. */
  get deadZone(): number {
    return this.#hub.pads.deadZone;
  }

  set deadZone(share: number) {
    this.#hub.pads.deadZone = inRange('A dead zone', share, 0, 0.9);
  }

  /** False on an iPhone, and in a frame that is not allowed it. */
  get canFullScreen(): boolean {
    return this.#hub.port?.canFullScreen ?? false;
  }

  /** Setting it asks the browser, which agrees just after a click or a key, or else at the next one. */
  get fullScreen(): boolean {
    return this.#hub.port?.fullScreen ?? false;
  }

  set fullScreen(isWanted: boolean) {
    oneOf('fullScreen', isWanted, [true, false]);
    if (this.#hub.port) this.#hub.port.fullScreen = isWanted;
  }
}
