import type { Howl, SoundSpriteDefinitions } from 'howler';
import { ProsceniumError } from '../../core/errors.js';
import type { VoiceParams, Voice, VoiceOptions } from '../audio-output.js';
import { GainPanNode } from './gain-pan-node.js';

/** howler wires each sound straight to its master gain. This is the only way to put anything between the two. */
type Rewirable = Howl & { _soundById(id: number): { _node: GainNode } | null };

/** A Howl, with the table of sprites that it reads as it plays. */
export interface Decoded {
  readonly howl: Howl;
  readonly sprites: SoundSpriteDefinitions;
}

/** howler takes only addresses. It reads this kind itself, and so makes no request for a security policy to refuse. */
function dataUrlOf(bytes: Uint8Array): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => (reader.error ? reject(reader.error) : resolve(reader.result as string));
    reader.readAsDataURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  });
}

export async function decode(Class: typeof Howl, bytes: Uint8Array): Promise<Decoded> {
  const src = await dataUrlOf(bytes);
  // Given an empty table, howler would make its own.
  const sprites: SoundSpriteDefinitions = { part: [0, 0] };
  // howler would refuse a format that an audio element lacks one codec for. Named as WAV, every file reaches the decoder.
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
 * A pause stops howler's sound, and a new one goes on from the same place. howler's own pause keeps time by the wall
 * clock, and never comes back if that has run past the end of a loop.
 */
export class HowlerVoice implements Voice {
  readonly #decoded: Decoded;
  readonly #destination: AudioNode;
  readonly #options: VoiceOptions;
  readonly #onEnd: () => void;
  #sounding: { id: number; strip: GainPanNode; onEnd: () => void } | undefined;
  #isOver = false;
  #rate: number;
  /** Where it was in the clip, and when by the context's clock. */
  #position: number;
  #when = 0;

  constructor(decoded: Decoded, destination: AudioNode, options: VoiceOptions, onEnd: () => void) {
    this.#decoded = decoded;
    this.#destination = destination;
    this.#options = options;
    this.#onEnd = onEnd;
    this.#position = options.from;
    this.#rate = options.rate;
    if (!options.paused) this.#sound(options);
  }

  set(mix: VoiceParams): void {
    if (this.#isOver) return;
    if (mix.paused) return this.#silence();
    if (!this.#sounding) return this.#sound(mix);
    this.#sounding.strip.set(mix);
    if (Math.abs(mix.rate / this.#rate - 1) < 1e-4) return;
    this.#catchUp();
    this.#decoded.howl.rate((this.#rate = mix.rate), this.#sounding.id);
  }

  stop(): void {
    this.#silence();
    this.#isOver = true;
    this.#onEnd();
  }

  #catchUp(): void {
    const { start, end, loop } = this.#options;
    const now = this.#destination.context.currentTime;
    this.#position += (now - this.#when) * this.#rate;
    if (loop) this.#position = start + ((this.#position - start) % (end - start));
    this.#when = now;
  }

  #sound(mix: VoiceParams): void {
    const { howl, sprites } = this.#decoded;
    const { start, end, loop } = this.#options;
    if (this.#position >= end) return void (this.#isOver = true);
    const isMidway = this.#position > start;
    const strip = new GainPanNode(this.#destination, isMidway ? { ...mix, volume: 0 } : mix);
    const part = `${start} ${end} ${loop}`;
    sprites[part] = [1000 * start, 1000 * (end - start), loop];
    const id = howl.play(part);
    const node = (howl as Rewirable)._soundById(id)?._node;
    node?.disconnect();
    node?.connect(strip.input);
    howl.rate((this.#rate = mix.rate), id);
    if (isMidway) howl.seek(this.#position, id);
    strip.set(mix);
    const onEnd = (): void => this.stop();
    if (!loop) howl.once('end', onEnd, id);
    this.#when = this.#destination.context.currentTime;
    this.#sounding = { id, strip, onEnd };
  }

  #silence(): void {
    if (!this.#sounding) return;
    const { howl } = this.#decoded;
    const { id, strip, onEnd } = this.#sounding;
    this.#catchUp();
    this.#sounding = undefined;
    howl.off('end', onEnd, id);
    strip.close(() => howl.stop(id));
  }
}
