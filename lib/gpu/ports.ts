import type { AudioOutput } from '../platform/audio-output.js';
import type { Platform } from '../platform/platform.js';
import type { ReplayPort } from '../platform/replay-port.js';
import type { Device } from './device.js';

/** Everything outside an engine. */
export interface Ports {
  readonly platform: Platform;
  readonly device: Device;
  /** If none was given, the first `loadSound` puts the browser's here: a silent game carries no audio code. */
  audio?: AudioOutput;
  /** @internal While a journal is being written or played. */
  tape?: ReplayPort;
}
