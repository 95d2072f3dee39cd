import type { DevicesPort, PadReading } from '../devices-port.js';

/** Devices that a test sets and reads. */
export class HeadlessDevices implements DevicesPort {
  /** The connected gamepads. */
  pads: PadReading[] = [];
  /** The character that each key code types, where it differs from a US keyboard. */
  readonly layout = new Map<string, string>();
  prefersTouch = false;
  keepsRightButton = false;
  keepsTab = false;
  cursor = '';
  readonly canFullScreen = true;
  fullScreen = false;

  readPads(): readonly PadReading[] {
    return this.pads;
  }

  keyOf(code: string): string | undefined {
    return this.layout.get(code);
  }

  destroy(): void {
    this.cursor = '';
    this.fullScreen = false;
  }
}
