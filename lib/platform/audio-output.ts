import type { AudioFormat } from '../formats/audio-header.js';

export interface VoiceOptions {
  /** The name that the game knows the sound by. */
  readonly name: string;
  /** From 0 to 1. */
  readonly volume: number;
  /** Speed and pitch together; 1 is as recorded. */
  readonly rate: number;
  readonly loop: boolean;
}

/** One playing of a clip. Its methods do nothing once it has ended. */
export interface Voice {
  setVolume(volume: number): void;
  stop(): void;
}

/** A decoded sound. */
export interface AudioClip {
  play(options: VoiceOptions): Voice;
  /** Stops its voices and frees its samples. */
  release(): void;
}

/** Where sound goes. docs/ports.md says how to write one. */
export interface AudioOutput {
  /** How many clips are loaded and not yet released. */
  readonly clips: number;
  /** Rejects if the bytes cannot be decoded. */
  load(bytes: Uint8Array, format: AudioFormat): Promise<AudioClip>;
  /** Releases every clip. */
  destroy(): void;
}
