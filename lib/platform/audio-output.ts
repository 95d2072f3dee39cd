import type { AudioFormat } from '../formats/audio-header.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { AudioStreamOut } from './audio-stream.js';

/** The playback parameters of a voice. The engine computes them all, so that every output sounds the same. */
export interface VoiceParams {
  /** From 0 to 1, after fades, distance attenuation and the engine's volumes. */
  readonly volume: number;
  /** For a spatial sound, from -1 (left) to 1 (right). The sound is mixed to mono and panned with equal power. */
  readonly pan?: number;
  /** The world position of a spatial sound. */
  readonly position?: Readonly<Vec3>;
  /** Speed and pitch together, after the Doppler effect; 1 is as recorded. */
  readonly rate: number;
  readonly paused: boolean;
}

/** Options of {@link AudioClip.play}. */
export interface VoiceOptions extends VoiceParams {
  /** The sound's asset name. */
  readonly name: string;
  readonly sprite?: string;
  readonly bus: string;
  readonly loop: boolean;
  /** The part of the clip to play or loop, and the position to start from, in seconds from the clip's start. */
  readonly start: number;
  readonly end: number;
  readonly from: number;
}

/** One playback of a clip. Its methods do nothing after it has ended. */
export interface Voice {
  set(mix: VoiceParams): void;
  stop(): void;
}

/** A decoded sound. */
export interface AudioClip {
  /** In seconds. */
  readonly duration: number;
  play(options: VoiceOptions): Voice;
  /** Stops its voices and frees its samples. */
  release(): void;
}

/** Analyzes everything that an output plays. */
export interface Analyser {
  readonly sampleRate: number;
  /** Fills in the latest samples, and half as many levels in decibels, from 0 Hz up to half of the sample rate. */
  read(wave: Float32Array<ArrayBuffer>, decibels: Float32Array<ArrayBuffer>): void;
  close(): void;
}

/** `'locked'` until the player's first gesture, and again after an interruption such as a phone call. */
export type AudioState = 'running' | 'locked' | 'hidden';

/**
 * A page's audio session type on a phone (the Audio Session API). `'playback'` ignores an iPhone's silent mode, and
 * pauses the player's own music. `'ambient'` mixes with that music, and obeys silent mode.
 */
export type AudioSessionType = 'auto' | 'ambient' | 'playback';

/** The audio output port. docs/ports.md says how to write one. */
export interface AudioOutput {
  /** How many clips are loaded and not yet released. */
  readonly clips: number;
  readonly state: AudioState;
  /** The engine sets this. Call it when `state` has changed. */
  onChange?: () => void;
  /** Without this, `Mixer.session` has no effect. */
  setSession?(type: AudioSessionType): void;
  /** Returns false only if a format certainly cannot be decoded. An alternative file is then downloaded instead. */
  supports?(format: AudioFormat): boolean;
  /** Rejects if the bytes cannot be decoded. */
  load(bytes: Uint8Array, format: AudioFormat): Promise<AudioClip>;
  /** `size` is the FFT size, a power of two. Without this, or until it returns an analyzer, a `Spectrum` reads 0. */
  analyse?(size: number): Analyser | undefined;
  /** Opens an audio stream for `proscenium/media`. Any output but `BrowserAudio` needs this to play media. */
  openStream?(options: Pick<VoiceOptions, 'name' | 'bus'>): AudioStreamOut;
  /** Releases every clip. */
  destroy(): void;
}
