import { gunzipSync } from 'fflate/browser';

function unpack(packed: string): Uint8Array {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return gunzipSync(bytes);
}

/**
 * A program compiled by Emscripten, whose WebAssembly comes inside the script that imports it. So it is served from
 * wherever the game is, by any bundler, with nothing to copy or configure.
 */
export class Program<Exports extends object> {
  readonly #start: () => Promise<Exports>;
  /** Its memory never shrinks, so it is kept only while it is in use, and until the collector next runs. */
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
    return this.#running?.deref() ?? (this.#starting ??= this.#start().finally(() => (this.#starting = undefined)));
  }

  /** After a damaged file, whose decoding may have left its memory in any state. */
  discard(): void {
    this.#running = undefined;
  }
}
