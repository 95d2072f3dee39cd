/** How long decoding may keep the main thread before it yields, in milliseconds. */
const SLICE_MS = 16;

/** Resolves in a new task. A timer would be delayed, by up to a minute in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** @internal Divides the main-thread work of all of an engine's loads into slices, between which the page can draw. */
export class TimeSlicer {
  #start = 0;
  #sliceEnd: Promise<void> | undefined;

  /** Returns a promise to wait for if the current slice is used up. Ask again after waiting, as other loads wait too. */
  overdue(): Promise<void> | undefined {
    if (this.#sliceEnd) return performance.now() - this.#start > SLICE_MS ? this.#sliceEnd : undefined;
    this.#start = performance.now();
    this.#sliceEnd = nextTask().then(() => {
      this.#sliceEnd = undefined;
    });
    return undefined;
  }
}
