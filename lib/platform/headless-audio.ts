import type { AudioClip, AudioOutput, Voice, VoiceOptions } from './audio-output.js';

export interface PlayedSound extends Omit<VoiceOptions, 'volume'> {
  volume: number;
  /** Whether the game, or the end of its owner, has stopped it. */
  stopped: boolean;
}

/** Audio that makes no sound and remembers what was played. */
export class HeadlessAudio implements AudioOutput {
  readonly played: PlayedSound[] = [];
  readonly #clips = new Set<AudioClip>();

  get clips(): number {
    return this.#clips.size;
  }

  load(): Promise<AudioClip> {
    const voices: Voice[] = [];
    const clip: AudioClip = {
      play: (options) => {
        const sound = { ...options, stopped: false };
        const voice: Voice = { setVolume: (volume) => (sound.volume = volume), stop: () => (sound.stopped = true) };
        this.played.push(sound);
        voices.push(voice);
        return voice;
      },
      release: () => {
        for (const voice of voices) voice.stop();
        this.#clips.delete(clip);
      },
    };
    this.#clips.add(clip);
    return Promise.resolve(clip);
  }

  destroy(): void {
    for (const clip of this.#clips) clip.release();
  }
}
