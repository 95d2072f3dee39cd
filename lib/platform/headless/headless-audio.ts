import { ProsceniumError } from '../../core/errors.js';
import { bytesInMemory } from '../../formats/media/byte-source.js';
import { probeMedia } from '../../formats/media/probe.js';
import type {
  AudioClip,
  AudioOutput,
  AudioSessionType,
  AudioState,
  VoiceParams,
  Voice,
  VoiceOptions,
} from '../audio-output.js';
import type { AudioStreamOut } from '../audio-stream.js';

/** The current or final state of a voice. */
export interface PlayedSound extends VoiceParams, Pick<VoiceOptions, 'name' | 'sprite' | 'bus' | 'loop' | 'from'> {
  /** Whether the voice was stopped: by the game, by its owner's destruction or by the voice limit. */
  readonly stopped: boolean;
}

/** A silent audio output that records what was played. */
export class HeadlessAudio implements AudioOutput {
  /** Every voice that has been started, oldest first. Each entry keeps updating until its voice is stopped. */
  readonly played: PlayedSound[] = [];
  /** The session type last set. */
  session: AudioSessionType = 'auto';
  onChange: (() => void) | undefined;
  readonly #clips = new Set<AudioClip>();
  #state: AudioState = 'running';

  get clips(): number {
    return this.#clips.size;
  }

  /**
   * Whether the output can play, which is `'running'` at first. Assign to it to simulate a browser that blocks audio,
   * or a hidden tab.
   */
  get state(): AudioState {
    return this.#state;
  }

  set state(state: AudioState) {
    this.#state = state;
    this.onChange?.();
  }

  setSession(type: AudioSessionType): void {
    this.session = type;
  }

  async load(bytes: Uint8Array): Promise<AudioClip> {
    const { duration, streams } = (await probeMedia(bytesInMemory(bytes))).info;
    if (!duration || !streams.some(({ type }) => type === 'audio'))
      throw new ProsceniumError('bad-file', 'there is no sound in it');
    const voices: Voice[] = [];
    const clip: AudioClip = {
      duration,
      play: ({ start: _start, end: _end, ...options }) => {
        const voice = this.#recordVoice(options);
        voices.push(voice);
        return voice;
      },
      release: () => {
        for (const voice of voices) voice.stop();
        this.#clips.delete(clip);
      },
    };
    this.#clips.add(clip);
    return clip;
  }

  /**
   * Opens a silent stream, which is added to `played` when it is first started.
   *
   * @param options - The name of the media, and its mixer bus.
   * @returns A stream that discards its samples and has no clock.
   */
  openStream(options: Pick<VoiceOptions, 'name' | 'bus'>): AudioStreamOut {
    let voice: Voice | undefined;
    let mix: VoiceParams = { volume: 1, rate: 1, paused: true };
    const change = (changes: Partial<VoiceParams>): void => {
      mix = { ...mix, ...changes };
      voice?.set(mix);
    };
    return {
      time: undefined,
      write() {},
      start: (from, rate) => {
        voice ??= this.#recordVoice({ ...options, ...mix, loop: false, from });
        change({ rate, paused: false });
      },
      stop: () => change({ paused: true }),
      set: ({ volume, pan, position }) => change({ volume, pan, position }),
      close: () => voice?.stop(),
    };
  }

  destroy(): void {
    for (const clip of this.#clips) clip.release();
  }

  #recordVoice(options: Omit<PlayedSound, 'stopped'>): Voice {
    const sound = { ...options, stopped: false };
    this.played.push(sound);
    return {
      set(mix) {
        if (!sound.stopped) Object.assign(sound, mix);
      },
      stop() {
        sound.stopped = true;
      },
    };
  }
}
