import { voiceManagerOf } from '../features/audio/mixer.js';
import { Deferred } from '../core/deferred.js';
import { messageOf, ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component, destroyedError } from '../engine/component.js';
import { eachFrame } from '../engine/each-frame.js';
import type { Owner } from '../engine/owner.js';
import { BrowserAudio } from '../platform/browser/browser-audio.js';
import { Capture } from './capture.js';
import { defer } from './element.js';
import { toProfile } from './encoding-profiles.js';
import type { EncodingProfile, encodingProfiles } from './encoding-profiles.js';

/** A recording is kept in memory, and stops automatically at this many bytes. */
const MAX_BYTES = 2 ** 30;

/**
 * Records gameplay to a video or audio file. It captures the canvas, including widgets, and the engine's audio in real
 * time, until `stop` is called. The file is kept in memory, and the recording stops by itself at 1 GiB.
 *
 * @example
 * ```ts
 * const recording = new MediaRecording(engine, 'webm');
 * // Later:
 * downloadFile(engine, `clip.${recording.extension}`, await recording.stop());
 * ```
 */
export class MediaRecording extends Component {
  /** The container, codecs and bitrates of the recording. */
  readonly profile: EncodingProfile;
  /** The file name extension that suits the profile, without a dot, such as `'webm'`. */
  readonly extension: string;
  /** Resolves when the encoders are running. Rejects with `unsupported` if the browser cannot encode the profile. */
  readonly ready: Promise<void>;
  readonly #capture: Promise<Capture | undefined>;
  readonly #file = new Deferred<Uint8Array>().markHandled();
  #stopFrames: (() => void) | undefined;
  #isStopped = false;

  /**
   * Starts recording.
   *
   * @param owner - The owner. If it is destroyed before `stop` is called, the recording is discarded.
   * @param profile - An encoding profile, or the name of one of the {@link encodingProfiles}. The default is `'webm'`.
   * @throws {@link ProsceniumError} `unknown-name` if the profile's name, its container or one of its fields is
   *   unknown, or `bad-argument` if the profile is invalid.
   */
  constructor(owner: Owner, profile: EncodingProfile | keyof typeof encodingProfiles = 'webm') {
    const checked = toProfile(profile);
    super(owner);
    const { runtime } = this[LIFETIME].context;
    const { canvas } = runtime.ports.platform;
    const { output } = voiceManagerOf(this);
    this.profile = checked;
    this.extension = checked.container === 'mp4' && !checked.video ? 'm4a' : checked.container;
    const sound = output instanceof BrowserAudio ? output : undefined;
    this.#capture = canvas && this[LIFETIME].alive ? Capture.start(canvas, sound, checked) : Promise.resolve(undefined);
    this.ready = this.#capture.then(
      (capture) => {
        capture?.failure.promise.catch((error: unknown) => this.#fail(error));
        if (!capture || this.#isStopped) return;
        this.#stopFrames = eachFrame(this, () => {
          defer(() => capture.onDrawn?.());
          if (capture.bytes < MAX_BYTES) return;
          runtime.warn('A recording has reached its limit of 1 GiB, and ends there.');
          void this.stop();
        });
      },
      (error: unknown) => Promise.reject(this.#fail(error)),
    );
    this.ready.catch(() => {});
  }

  /**
   * Finishes the recording, and destroys this component. A second call returns the same promise.
   *
   * @returns A promise of the file's bytes. In a headless engine the file is empty.
   * @throws {@link ProsceniumError} Rejects with `unsupported` if encoding failed, `bad-argument` if nothing was
   *   recorded, or `destroyed` if the recording was destroyed first.
   */
  stop(): Promise<Uint8Array> {
    if (this.#isStopped) return this.#file.promise;
    this.#isStopped = true;
    this.destroy();
    this.#capture
      .then(async (capture) => this.#file.resolve((await capture?.finish()) ?? new Uint8Array()))
      .catch((error: unknown) => this.#fail(error));
    return this.#file.promise;
  }

  [END](): void {
    this.#stopFrames?.();
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#file.reject(destroyedError(this));
    this.#capture.then((capture) => capture?.cancel()).catch(() => {});
  }

  #fail(cause: unknown): ProsceniumError {
    const problem = `The recording failed: ${messageOf(cause)}`;
    const error = cause instanceof ProsceniumError ? cause : new ProsceniumError('unsupported', problem, { cause });
    this.#file.reject(error);
    this[LIFETIME].context.runtime.warn(error.message);
    this.destroy();
    return error;
  }
}
