import type { DevicesPort, PadReading } from '../devices-port.js';

/** The gamepads, keyboard layout, cursor and full screen state of a headless platform, for a test to set and read. */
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
