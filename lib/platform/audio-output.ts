import type { AudioFormat } from '../formats/audio-header.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { AudioStreamOut } from './audio-stream.js';

/** The playback parameters of a voice. The engine computes them all, so that every output sounds the same. */
export interface VoiceParams {
  /** The gain, from 0 to 1, after fades, distance attenuation and the mixer's volumes. */
  readonly volume: number;
  /**
   * The stereo position of a spatial sound, from -1 (left) to 1 (right). The sound is mixed to mono and panned with
   * equal power.
   */
  readonly pan?: number;
  /** The world position of a spatial sound. */
  readonly position?: Readonly<Vec3>;
  /** The playback rate, which changes both speed and pitch, after the Doppler effect. A rate of 1 is as recorded. */
  readonly rate: number;
  /** Whether the voice is paused. It resumes from the same position. */
  readonly paused: boolean;
}

/** The part of a clip that a new voice plays, and the voice's initial parameters. */
export interface VoiceOptions extends VoiceParams {
  /** The sound's asset name. */
  readonly name: string;
  /** The name of the audio sprite that is played. If omitted, the sound is not played as a sprite. */
  readonly sprite?: string;
  /** The name of the mixer bus. Its volume is already included in `volume`. */
  readonly bus: string;
  /** Whether playback repeats from `start` each time that it reaches `end`. */
  readonly loop: boolean;
  /** The start of the part to play or loop, in seconds from the start of the clip. */
  readonly start: number;
  /** The end of the part to play or loop, in seconds from the start of the clip. */
  readonly end: number;
  /** The position at which playback begins, in seconds from the start of the clip. */
  readonly from: number;
}

/** One playback of a clip. Its methods do nothing after it has ended. */
export interface Voice {
  /**
   * Applies new playback parameters.
   *
   * @param mix - The volume, pan, rate and paused state.
   */
  set(mix: VoiceParams): void;
  /** Ends the voice. It cannot be restarted. */
  stop(): void;
}

/** A decoded sound. */
export interface AudioClip {
  /** The length of the sound, in seconds. */
  readonly duration: number;
  /**
   * Starts a voice. A clip can have several voices at once.
   *
   * @param options - The part to play, and the initial parameters.
   * @returns The new voice.
   */
  play(options: VoiceOptions): Voice;
  /** Stops its voices and frees its samples. */
  release(): void;
}

/** Analyzes everything that an output plays. */
export interface Analyser {
  /** The number of samples per second of the analyzed audio. */
  readonly sampleRate: number;
  /**
   * Reads the latest waveform and frequency spectrum.
   *
   * @param wave - Receives the latest samples, as many as the FFT size.
   * @param decibels - Receives half as many levels in decibels, from 0 Hz up to half of the sample rate.
   */
  read(wave: Float32Array<ArrayBuffer>, decibels: Float32Array<ArrayBuffer>): void;
  /** Disconnects the analyzer from the output. */
  close(): void;
}

/**
 * Whether an output can play. It is `'locked'` until the player's first gesture, and again after an interruption such
 * as a phone call. It is `'hidden'` while the page is hidden.
 */
export type AudioState = 'running' | 'locked' | 'hidden';

/**
 * A page's audio session type on a phone (the Audio Session API). `'playback'` ignores an iPhone's silent mode, and
 * pauses the player's own music. `'ambient'` mixes with that music, and obeys silent mode.
 */
export type AudioSessionType = 'auto' | 'ambient' | 'playback';

/**
 * The audio port: the interface through which the engine decodes and plays sounds. `BrowserAudio` implements it for a
 * browser, and `HeadlessAudio` for tests. The manual's "Ports" page explains how to implement it.
 */
export interface AudioOutput {
  /** How many clips are loaded and not yet released. */
  readonly clips: number;
  /** Whether the output can play now. The engine starts voices only while it is `'running'`. */
  readonly state: AudioState;
  /** The engine sets this. Call it when `state` has changed. */
  onChange?: () => void;
  /**
   * Sets the audio session type. If it is omitted, `Mixer.session` has no effect.
   *
   * @param type - How the game's audio treats silent mode and other apps.
   */
  setSession?(type: AudioSessionType): void;
  /**
   * Tests a file format before a download, so that the engine can choose an alternative file.
   *
   * @param format - The file's format.
   * @returns `false` only if the format certainly cannot be decoded.
   */
  supports?(format: AudioFormat): boolean;
  /**
   * Decodes a sound.
   *
   * @param bytes - The whole file.
   * @param format - The file's format.
   * @returns A promise of the clip, which rejects if the bytes cannot be decoded.
   */
  load(bytes: Uint8Array, format: AudioFormat): Promise<AudioClip>;
  /**
   * Opens an analyzer of everything that the output plays. If it is omitted, a `Spectrum` reads 0.
   *
   * @param size - The FFT size, which is a power of two.
   * @returns The analyzer, or `undefined` if the output is not ready yet. The engine then asks again later.
   */
  analyse?(size: number): Analyser | undefined;
  /**
   * Opens an audio stream for `proscenium/media`. Every output except `BrowserAudio` needs this method to play the
   * sound of media files.
   *
   * @param options - The name of the media, and its mixer bus.
   * @returns A stream that is not started yet.
   */
  openStream?(options: Pick<VoiceOptions, 'name' | 'bus'>): AudioStreamOut;
  /** Releases every clip. */
  destroy(): void;
}
