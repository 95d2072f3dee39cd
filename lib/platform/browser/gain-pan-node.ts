import type { VoiceParams } from '../audio-output.js';

/** The time constant of parameter changes, in seconds: long enough not to click, short enough to follow a frame. */
export const SMOOTHING_TIME = 0.008;
/** The milliseconds until a fade-out is silent: six times `SMOOTHING_TIME`. */
export const FADE_OUT_MS = 48;

/** The Web Audio nodes that apply the volume and pan of one voice. */
export class GainPanNode {
  readonly input: GainNode;
  readonly #destination: AudioNode;
  #panner: StereoPannerNode | undefined;
  #volume: number;
  #pan: number | undefined;

  constructor(destination: AudioNode, mix: VoiceParams) {
    this.#destination = destination;
    this.#volume = mix.volume;
    this.input = new GainNode(destination.context, { gain: mix.volume });
    this.#route(mix.pan);
  }

  set({ volume, pan }: Pick<VoiceParams, 'volume' | 'pan'>): void {
    const now = this.input.context.currentTime;
    if (volume !== this.#volume) {
      this.#volume = volume;
      this.input.gain.setTargetAtTime(volume, now, SMOOTHING_TIME);
    }
    if (pan === this.#pan) return;
    if (pan === undefined || !this.#panner) return this.#route(pan);
    this.#pan = pan;
    this.#panner.pan.setTargetAtTime(pan, now, SMOOTHING_TIME);
  }

  /** Fades out imperceptibly fast, then calls `onSilent` and disconnects. */
  close(onSilent?: () => void): void {
    this.set({ volume: 0, pan: this.#pan });
    setTimeout(() => {
      onSilent?.();
      this.#disconnect();
    }, FADE_OUT_MS);
  }

  #route(pan: number | undefined): void {
    this.#disconnect();
    this.#pan = pan;
    const options = { pan, channelCount: 1, channelCountMode: 'explicit' } as const;
    this.#panner = pan === undefined ? undefined : new StereoPannerNode(this.input.context, options);
    const output = this.#panner ? this.input.connect(this.#panner) : this.input;
    output.connect(this.#destination);
  }

  #disconnect(): void {
    this.input.disconnect();
    this.#panner?.disconnect();
  }
}
