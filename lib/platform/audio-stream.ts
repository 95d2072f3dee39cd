import type { VoiceParams } from './audio-output.js';

/** A run of decoded sound. */
export interface Samples {
  /** In seconds. */
  readonly time: number;
  readonly duration: number;
  readonly sampleRate: number;
  /** From -1 to 1, in WAV's order: left, right, centre, low frequency, then the surrounds. */
  readonly channels: readonly Float32Array[];
}

/** Plays sound that arrives a little at a time, each piece at its own time. */
export interface AudioStreamOut {
  /** The time that is being heard. Without one, as when it is stopped or has no clock, the engine's frames keep time. */
  readonly time: number | undefined;
  /** Called when some of what was written has been played. */
  onPlayed?: () => void;
  /** Plays whatever is then written, from a time and at a rate. If the samples run out, it waits there for more. */
  start(time: number, rate: number): void;
  write(samples: Samples): void;
  /** Falls silent, and forgets all that was written. */
  stop(): void;
  /** Only the volume and the place count. */
  set(mix: VoiceParams): void;
  close(): void;
}
