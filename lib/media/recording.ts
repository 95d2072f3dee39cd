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
 * Records the canvas and the engine's audio until `stop`. If its owner is destroyed first, the recording is discarded.
 *
 * @example
 * const recording = new MediaRecording(engine, 'webm');
 * downloadFile(engine, `clip.${recording.extension}`, await recording.stop());
 */
export class MediaRecording extends Component {
  readonly profile: EncodingProfile;
  /** The file name extension, without a dot. */
  readonly extension: string;
  /** Resolves once the encoders are running. If the browser has none for the profile, this and `stop` reject. */
  readonly ready: Promise<void>;
  readonly #capture: Promise<Capture | undefined>;
  readonly #file = new Deferred<Uint8Array>().markHandled();
  #stopFrames: (() => void) | undefined;
  #isStopped = false;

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

  /** Destroys the recording and resolves with its file. A headless engine has no output, so its file is empty. */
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
