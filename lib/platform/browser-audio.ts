import type { Howl } from 'howler';
import { ProsceniumError } from '../base/errors.js';
import type { AudioFormat } from '../formats/audio-header.js';
import type { AudioClip, AudioOutput, Voice, VoiceOptions } from './audio-output.js';

type HowlerModule = typeof import('howler');

/** Importing howler makes globals, so it waits for the first sound. */
async function importHowler(): Promise<HowlerModule> {
  const imported: HowlerModule & { default?: HowlerModule } = await import('howler');
  const howler = imported.default ?? imported;
  // Left on, it suspends the shared context after 30 s of silence, under whatever else the page has connected.
  howler.Howler.autoSuspend = false;
  return howler;
}

function startVoice(howl: Howl, { volume, rate, loop }: VoiceOptions): Voice {
  const id = howl.play();
  // While the browser holds sound back, howler queues these calls behind the play, in order.
  howl.volume(volume, id);
  howl.rate(rate, id);
  howl.loop(loop, id);
  return { setVolume: (value) => void howl.volume(value, id), stop: () => void howl.stop(id) };
}

/** Audio through howler and the Web Audio API. */
export class BrowserAudio implements AudioOutput {
  readonly #howls = new Set<Howl>();

  get clips(): number {
    return this.#howls.size;
  }

  async load(bytes: Uint8Array, format: AudioFormat): Promise<AudioClip> {
    const { Howl } = await importHowler();
    const src = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    const howl = new Howl({ src, format: [format], preload: false });
    try {
      await new Promise((resolve, reject) => {
        howl.once('load', resolve);
        howl.once('loaderror', (_, reason) => reject(new ProsceniumError('bad-file', String(reason))));
        howl.load();
      });
    } catch (error) {
      howl.unload();
      throw error;
    } finally {
      URL.revokeObjectURL(src);
    }
    this.#howls.add(howl);
    return { play: (options) => startVoice(howl, options), release: () => this.#release(howl) };
  }

  destroy(): void {
    for (const howl of this.#howls) this.#release(howl);
  }

  #release(howl: Howl): void {
    if (this.#howls.delete(howl)) howl.unload();
  }
}
