import type { VoiceParams } from './audio-output.js';

/** A block of decoded audio samples. */
export interface Samples {
  /** In seconds. */
  readonly time: number;
  readonly duration: number;
  readonly sampleRate: number;
  /** From -1 to 1, in WAV's order: left, right, center, low frequency, then the surrounds. */
  readonly channels: readonly Float32Array[];
}

/** Plays streamed audio, which arrives in timestamped blocks. */
export interface AudioStreamOut {
  /** The time now being heard. If it is undefined, as when stopped or without a clock, engine frames keep time. */
  readonly time: number | undefined;
  /** Called when some of the written samples have been played. */
  onPlayed?: () => void;
  /** Starts to play the samples written next, from a time and at a rate. On an underrun it waits for more. */
  start(time: number, rate: number): void;
  write(samples: Samples): void;
  /** Stops playback, and discards all written samples. */
  stop(): void;
  /** Only the volume, pan and position are used. */
  set(mix: VoiceParams): void;
  close(): void;
}
