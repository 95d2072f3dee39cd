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

/** A voice, as it is now or as it last was. */
export interface PlayedSound extends VoiceParams, Pick<VoiceOptions, 'name' | 'sprite' | 'bus' | 'loop' | 'from'> {
  /** Whether it was stopped: by the game, by the end of its owner or by the voice limit. */
  readonly stopped: boolean;
}

/** Audio that makes no sound and remembers what was played. */
export class HeadlessAudio implements AudioOutput {
  readonly played: PlayedSound[] = [];
  /** As last set. */
  session: AudioSessionType = 'auto';
  onChange: (() => void) | undefined;
  readonly #clips = new Set<AudioClip>();
  #state: AudioState = 'running';

  get clips(): number {
    return this.#clips.size;
  }

  /** Assign to it to act out a browser that holds sound back, or a hidden tab. */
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
      play: ({ start: _start, end: _end, ...options }) => voices[voices.push(this.#note(options)) - 1],
      release: () => {
        for (const voice of voices) voice.stop();
        this.#clips.delete(clip);
      },
    };
    this.#clips.add(clip);
    return clip;
  }

  /** A stream is listed from when it is first started. */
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
        voice ??= this.#note({ ...options, ...mix, loop: false, from });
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

  #note(options: Omit<PlayedSound, 'stopped'>): Voice {
    const sound = { ...options, stopped: false };
    this.played.push(sound);
    return { set: (mix) => void (sound.stopped || Object.assign(sound, mix)), stop: () => (sound.stopped = true) };
  }
}
