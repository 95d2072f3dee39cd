import type { AudioOutput } from '../platform/audio-output.js';
import type { Platform } from '../platform/platform.js';
import type { ReplayPort } from '../platform/replay-port.js';
import type { Device } from './device.js';

/** An engine's interfaces to the outside world. */
export interface Ports {
  /** The clock, canvas, input, files and storage. */
  readonly platform: Platform;
  /** The GPU interface that the engine renders with. */
  readonly device: Device;
  /**
   * The audio output. If none was given, it is set to a `BrowserAudio` when audio is first needed, so a silent game
   * bundles no audio code.
   */
  audio?: AudioOutput;
  /** @internal Set while a journal is being recorded or replayed. */
  replay?: ReplayPort;
}
