import type { VoiceParams } from '../audio-output.js';

/** The time constant of every change, in seconds: long enough not to click, and short enough to follow a frame. */
export const GLIDE = 0.008;

/** The volume and the pan of one voice. */
export class GainPanNode {
  readonly input: GainNode;
  readonly #destination: AudioNode;
  #panner: StereoPannerNode | undefined;
  #volume: number;
  #pan: number | undefined;

  constructor(destination: AudioNode, mix: VoiceParams) {
    this.#destination = destination;
    this.input = new GainNode(destination.context, { gain: (this.#volume = mix.volume) });
    this.#route(mix.pan);
  }

  set({ volume, pan }: Pick<VoiceParams, 'volume' | 'pan'>): void {
    const now = this.input.context.currentTime;
    if (volume !== this.#volume) this.input.gain.setTargetAtTime((this.#volume = volume), now, GLIDE);
    if (pan === this.#pan) return;
    if (pan === undefined || !this.#panner) this.#route(pan);
    else this.#panner.pan.setTargetAtTime((this.#pan = pan), now, GLIDE);
  }

  /** Fades out too quickly to hear, and then calls back and disconnects. */
  close(onSilent?: () => void): void {
    this.set({ volume: 0, pan: this.#pan });
    setTimeout(() => {
      onSilent?.();
      this.#disconnect();
    }, 6000 * GLIDE);
  }

  #route(pan: number | undefined): void {
    this.#disconnect();
    this.#pan = pan;
    const options = { pan, channelCount: 1, channelCountMode: 'explicit' } as const;
    this.#panner = pan === undefined ? undefined : new StereoPannerNode(this.input.context, options);
    (this.#panner ? this.input.connect(this.#panner) : this.input).connect(this.#destination);
  }

  #disconnect(): void {
    this.input.disconnect();
    this.#panner?.disconnect();
  }
}
