import type { AudioFormat } from '../formats/audio-header.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { AudioStreamOut } from './audio-stream.js';

/** How a voice is to sound. The engine works all of it out, so that every output agrees. */
export interface VoiceParams {
  /** From 0 to 1, after its fades, its distance and the engine's volumes. */
  readonly volume: number;
  /** For a sound with a place: from -1, at the left, to 1. It is then made mono, and panned with equal power. */
  readonly pan?: number;
  /** That place, in the world. */
  readonly position?: Readonly<Vec3>;
  /** Speed and pitch together, after the Doppler effect; 1 is as recorded. */
  readonly rate: number;
  readonly paused: boolean;
}

/** What `AudioClip.play` takes. */
export interface VoiceOptions extends VoiceParams {
  /** What the game knows the sound by. */
  readonly name: string;
  readonly sprite?: string;
  readonly bus: string;
  readonly loop: boolean;
  /** The part of the clip to play or to loop, and where within that to begin, in seconds from the clip's start. */
  readonly start: number;
  readonly end: number;
  readonly from: number;
}

/** One playing of a clip. Its methods do nothing once it has ended. */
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

/** Listens to all that an output plays. */
export interface Analyser {
  readonly sampleRate: number;
  /** Fills in the latest samples, and half as many levels in decibels, from 0 Hz up to half of the sample rate. */
  read(wave: Float32Array<ArrayBuffer>, decibels: Float32Array<ArrayBuffer>): void;
  close(): void;
}

/** `'locked'` until the player's first gesture, and again after an interruption such as a phone call. */
export type AudioState = 'running' | 'locked' | 'hidden';

/**
 * What a page's sound is, to a phone (the Audio Session API). With `'playback'` it is heard even when an iPhone is set to
 * silent, and it pauses the player's own music. With `'ambient'` it mixes with that music, and obeys the switch.
 */
export type AudioSessionType = 'auto' | 'ambient' | 'playback';

/** Where sound goes. docs/ports.md says how to write one. */
export interface AudioOutput {
  /** How many clips are loaded and not yet released. */
  readonly clips: number;
  readonly state: AudioState;
  /** The engine sets this. Call it when `state` has changed. */
  onChange?: () => void;
  /** Without this, `Mixer.session` has no effect. */
  setSession?(type: AudioSessionType): void;
  /** False only if it surely cannot decode a format, which is then not downloaded where there is an alternative. */
  supports?(format: AudioFormat): boolean;
  /** Rejects if the bytes cannot be decoded. */
  load(bytes: Uint8Array, format: AudioFormat): Promise<AudioClip>;
  /** `size` is a power of two. Without this, or until it gives one, a `Spectrum` is silent. */
  analyse?(size: number): Analyser | undefined;
  /** For the sound of `proscenium/media`. A `BrowserAudio` needs none; without it, any other output plays no media. */
  openStream?(options: Pick<VoiceOptions, 'name' | 'bus'>): AudioStreamOut;
  /** Releases every clip. */
  destroy(): void;
}
