import type { VoiceParams } from './audio-output.js';

/** A block of decoded audio samples. */
export interface Samples {
  /** The time of the first sample in the stream, in seconds. */
  readonly time: number;
  /** The length of the block, in seconds. */
  readonly duration: number;
  /** The number of samples per second in each channel. */
  readonly sampleRate: number;
  /**
   * The samples of each channel, from -1 to 1, in WAV's order: left, right, center, low frequency, then the surround
   * channels.
   */
  readonly channels: readonly Float32Array[];
}

/** Plays streamed audio, which arrives in timestamped blocks. */
export interface AudioStreamOut {
  /**
   * The stream time that is being heard now, in seconds. It is `undefined` while the stream is stopped or if the output
   * has no clock, and the engine's frames then keep time.
   */
  readonly time: number | undefined;
  /** Called when some of the written samples have been played. */
  onPlayed?: () => void;
  /**
   * Starts playing the samples that are written next. On a buffer underrun, the stream waits for more samples.
   *
   * @param time - The stream time to start from, in seconds.
   * @param rate - The playback rate, where 1 is normal speed.
   */
  start(time: number, rate: number): void;
  /**
   * Queues a block of samples for playback.
   *
   * @param samples - The next block of the stream.
   */
  write(samples: Samples): void;
  /** Stops playback, and discards all written samples. */
  stop(): void;
  /**
   * Applies new playback parameters.
   *
   * @param mix - The parameters, of which only the volume, pan and position are used.
   */
  set(mix: VoiceParams): void;
  /** Stops playback and frees the stream. */
  close(): void;
}
