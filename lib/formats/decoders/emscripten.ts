import { gunzipSync } from 'fflate/browser';

function unpack(packed: string): Uint8Array {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return gunzipSync(bytes);
}

/**
 * A module compiled by Emscripten, whose WebAssembly is embedded in the script that imports it. It is therefore served
 * with the game by any bundler, with nothing to copy or configure.
 */
export class EmscriptenModule<Exports extends object> {
  readonly #start: () => Promise<Exports>;
  /** WebAssembly memory never shrinks, so the instance is held weakly, and is garbage collected when not in use. */
  #running: WeakRef<Exports> | undefined;
  #starting: Promise<Exports> | undefined;

  constructor(start: (settings: object) => Promise<unknown>, packed: string, prepare?: (exports: Exports) => void) {
    this.#start = async () => {
      const quiet = (): void => {};
      const exports = (await start({ wasmBinary: unpack(packed), print: quiet, printErr: quiet })) as Exports;
      prepare?.(exports);
      this.#running = new WeakRef(exports);
      return exports;
    };
  }

  async open(): Promise<Exports> {
    const running = this.#running?.deref();
    if (running) return running;
    this.#starting ??= this.#start().finally(() => {
      this.#starting = undefined;
    });
    return this.#starting;
  }

  /** Drops the instance. Call it after a damaged file, whose decoding may have corrupted the instance's memory. */
  discard(): void {
    this.#running = undefined;
  }
}
