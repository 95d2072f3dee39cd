// Runs on the audio thread, for audio-tap.ts.
declare const currentFrame: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, Processor: unknown): void;

const BATCH = 2048;

class Tap extends AudioWorkletProcessor {
  /** The left, and then the right. */
  #batch = new Float32Array(2 * BATCH);
  #filled = 0;
  #frame: number | undefined;
  #isOpen = true;

  constructor() {
    super();
    this.port.onmessage = () => (this.#isOpen = false);
  }

  process([sides]: Float32Array[][], [[{ length }]]: Float32Array[][]): boolean {
    this.#frame ??= currentFrame;
    sides.forEach((samples, side) => this.#batch.set(samples, side * BATCH + this.#filled));
    if ((this.#filled += length) < BATCH) return this.#isOpen;
    this.port.postMessage([this.#frame, this.#batch], [this.#batch.buffer]);
    this.#batch = new Float32Array(2 * BATCH);
    this.#filled = 0;
    this.#frame = this.#frame + BATCH;
    return this.#isOpen;
  }
}

try {
  registerProcessor('proscenium-tap', Tap);
} catch {
  // An earlier recording has registered it.
}

export {};
