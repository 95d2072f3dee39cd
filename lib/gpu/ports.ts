import type { AudioOutput } from '../platform/audio-output.js';
import type { Platform } from '../platform/platform.js';
import type { ReplayPort } from '../platform/replay-port.js';
import type { Device } from './device.js';

/** An engine's interfaces to the outside world. */
export interface Ports {
  readonly platform: Platform;
  readonly device: Device;
  /** If none was given, the first `loadSound` sets it to the browser's, so a silent game ships no audio code. */
  audio?: AudioOutput;
  /** @internal Set while a journal is being recorded or replayed. */
  replay?: ReplayPort;
}
