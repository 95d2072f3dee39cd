import { gunzipSync } from 'fflate/browser';

function unpack(packed: string): Uint8Array {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return gunzipSync(bytes);
}

/**
 * Instantiates a module compiled by Emscripten. Its WebAssembly is embedded in a script, as `packed`. It is therefore
 * served with the game by any bundler, with nothing to copy or configure.
 */
export function instantiate(start: (settings: object) => Promise<unknown>, packed: string): Promise<unknown> {
  const quiet = (): void => {};
  return start({ wasmBinary: unpack(packed), print: quiet, printErr: quiet });
}

/** The main thread's instance of a module, which all files that are decoded at the same time share. */
export class EmscriptenModule<Exports extends object> {
  readonly #start: () => Promise<Exports>;
  /** WebAssembly memory never shrinks, so the instance is held weakly, and is garbage collected when not in use. */
  #running: WeakRef<Exports> | undefined;
  #starting: Promise<Exports> | undefined;

  constructor(start: () => Promise<Exports>) {
    this.#start = async () => {
      const exports = await start();
      this.#running = new WeakRef(exports);
      return exports;
    };
  }

  /** Binds `decode` to an instance. If it throws, the instance is dropped, as a damaged file may have corrupted it. */
  async bind<Args extends unknown[], Result>(
    decode: (exports: Exports, ...args: Args) => Result,
  ): Promise<(...args: Args) => Result> {
    const exports = await this.#open();
    return (...args) => {
      try {
        return decode(exports, ...args);
      } catch (error) {
        this.#running = undefined;
        throw error;
      }
    };
  }

  async #open(): Promise<Exports> {
    const running = this.#running?.deref();
    if (running) return running;
    this.#starting ??= this.#start().finally(() => {
      this.#starting = undefined;
    });
    return this.#starting;
  }
}
