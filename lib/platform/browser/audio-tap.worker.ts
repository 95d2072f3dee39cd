// Runs on the audio thread, for audio-tap.ts.
declare const currentFrame: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, Processor: unknown): void;

const BATCH_SIZE = 2048;

class Tap extends AudioWorkletProcessor {
  /** The left channel, followed by the right. */
  #batch = new Float32Array(2 * BATCH_SIZE);
  #filled = 0;
  #frame: number | undefined;
  #isOpen = true;

  constructor() {
    super();
    this.port.onmessage = () => {
      this.#isOpen = false;
    };
  }

  process([channels]: Float32Array[][], [[{ length }]]: Float32Array[][]): boolean {
    this.#frame ??= currentFrame;
    channels.forEach((samples, channel) => this.#batch.set(samples, channel * BATCH_SIZE + this.#filled));
    this.#filled += length;
    if (this.#filled < BATCH_SIZE) return this.#isOpen;
    this.port.postMessage([this.#frame, this.#batch], [this.#batch.buffer]);
    this.#batch = new Float32Array(2 * BATCH_SIZE);
    this.#filled = 0;
    this.#frame = this.#frame + BATCH_SIZE;
    return this.#isOpen;
  }
}

try {
  registerProcessor('proscenium-tap', Tap);
} catch {
  // An earlier recording has registered it.
}

export {};
