import type { Howl, SoundSpriteDefinitions } from 'howler';
import { ProsceniumError } from '../../core/errors.js';
import type { VoiceParams, Voice, VoiceOptions } from '../audio-output.js';
import { GainPanNode } from './gain-pan-node.js';

/** howler connects each sound straight to its master gain. This private method is the only way to insert a node. */
type Rewirable = Howl & { _soundById(id: number): { _node: GainNode } | null };

/** A Howl, with the table of sprites that it reads as it plays. */
export interface DecodedClip {
  readonly howl: Howl;
  readonly sprites: SoundSpriteDefinitions;
}

/** howler accepts only URLs. It decodes a data URL itself, so there is no request for a security policy to block. */
function dataUrlOf(bytes: Uint8Array): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => (reader.error ? reject(reader.error) : resolve(reader.result as string));
    reader.readAsDataURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  });
}

export async function decode(Class: typeof Howl, bytes: Uint8Array): Promise<DecodedClip> {
  const src = await dataUrlOf(bytes);
  // Given an empty table, howler would create its own.
  const sprites: SoundSpriteDefinitions = { part: [0, 0] };
  // howler rejects a format if an audio element lacks one of its codecs. Labeled WAV, every file reaches the decoder.
  const howl = new Class({ src, format: ['wav'], preload: false, sprite: sprites });
  try {
    await new Promise((resolve, reject) => {
      howl.once('load', resolve);
      howl.once('loaderror', (_, reason) => reject(new ProsceniumError('bad-file', String(reason))));
      howl.load();
    });
    return { howl, sprites };
  } catch (error) {
    howl.unload();
    throw error;
  }
}

/**
 * A voice played by howler. Pausing stops the howler sound, and resuming starts a new one at the same position, since
 * howler's own pause keeps time by the wall clock and never resumes if that has run past the end of a loop.
 */
export class HowlerVoice implements Voice {
  readonly #decoded: DecodedClip;
  readonly #destination: AudioNode;
  readonly #options: VoiceOptions;
  readonly #onEnd: () => void;
  #playing: { id: number; gainPan: GainPanNode; onEnd: () => void } | undefined;
  #hasEnded = false;
  #rate: number;
  /** The last known position in the clip, and the context time at which it was reached. */
  #position: number;
  #when = 0;

  constructor(decoded: DecodedClip, destination: AudioNode, options: VoiceOptions, onEnd: () => void) {
    this.#decoded = decoded;
    this.#destination = destination;
    this.#options = options;
    this.#onEnd = onEnd;
    this.#position = options.from;
    this.#rate = options.rate;
    if (!options.paused) this.#startSound(options);
  }

  set(mix: VoiceParams): void {
    if (this.#hasEnded) return;
    if (mix.paused) return this.#stopSound();
    if (!this.#playing) return this.#startSound(mix);
    this.#playing.gainPan.set(mix);
    if (Math.abs(mix.rate / this.#rate - 1) < 1e-4) return;
    this.#updatePosition();
    this.#rate = mix.rate;
    this.#decoded.howl.rate(mix.rate, this.#playing.id);
  }

  stop(): void {
    this.#stopSound();
    this.#hasEnded = true;
    this.#onEnd();
  }

  #updatePosition(): void {
    const { start, end, loop } = this.#options;
    const now = this.#destination.context.currentTime;
    this.#position += (now - this.#when) * this.#rate;
    if (loop) this.#position = start + ((this.#position - start) % (end - start));
    this.#when = now;
  }

  #startSound(mix: VoiceParams): void {
    const { howl, sprites } = this.#decoded;
    const { start, end, loop } = this.#options;
    if (this.#position >= end) {
      this.#hasEnded = true;
      return;
    }
    const isMidway = this.#position > start;
    const gainPan = new GainPanNode(this.#destination, isMidway ? { ...mix, volume: 0 } : mix);
    const spriteName = `${start} ${end} ${loop}`;
    sprites[spriteName] = [1000 * start, 1000 * (end - start), loop];
    const id = howl.play(spriteName);
    const node = (howl as Rewirable)._soundById(id)?._node;
    node?.disconnect();
    node?.connect(gainPan.input);
    this.#rate = mix.rate;
    howl.rate(mix.rate, id);
    if (isMidway) howl.seek(this.#position, id);
    gainPan.set(mix);
    const onEnd = (): void => this.stop();
    if (!loop) howl.once('end', onEnd, id);
    this.#when = this.#destination.context.currentTime;
    this.#playing = { id, gainPan, onEnd };
  }

  #stopSound(): void {
    if (!this.#playing) return;
    const { howl } = this.#decoded;
    const { id, gainPan, onEnd } = this.#playing;
    this.#updatePosition();
    this.#playing = undefined;
    howl.off('end', onEnd, id);
    gainPan.close(() => howl.stop(id));
  }
}
