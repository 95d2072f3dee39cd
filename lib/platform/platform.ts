import type { Bitmap } from './bitmap.js';

/** Raw input, in the order it happened. Positions are CSS pixels from the surface's top left corner. */
export type RawInput =
  | { type: 'keydown'; code: string }
  | { type: 'keyup'; code: string }
  | { type: 'pointerdown' | 'pointerup'; x: number; y: number; button: number }
  | { type: 'pointermove'; x: number; y: number }
  | { type: 'pointercancel' }
  | { type: 'wheel'; delta: number }
  | { type: 'pointerlock'; locked: boolean }
  /** The mouse's own movement, while the pointer is locked. */
  | { type: 'look'; dx: number; dy: number }
  /** Focus has gone, so no release will be heard for anything held. */
  | { type: 'blur' };

/** The area drawn to, in CSS pixels. It has `pixelRatio` device pixels to each. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

export interface TextStyle {
  /** A CSS font family list. */
  readonly font: string;
  /** In CSS pixels. */
  readonly size: number;
  readonly weight: number;
}

/** Lines of text are this many times their size apart. */
export const LINE_HEIGHT = 1.3;

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Hears how many bytes have arrived, of a `total` that is 0 if unknown. What it throws ends the read. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

export interface TextPort {
  /** The width of one line, in CSS pixels. */
  measure(line: string, style: TextStyle): number;
  /** White lines, centred in a transparent box of `area`'s size. */
  draw(lines: readonly string[], style: TextStyle, area: Surface): Bitmap;
}

export interface PointerLockPort {
  /** While it is wanted, each click on the surface asks for the lock. Once it is not, any lock is given up. */
  want(isWanted: boolean): void;
  destroy(): void;
}

/**
 * The outside world, less the GPU and audio. docs/ports.md says how to write one. Where it leaves out a way to read,
 * decode or draw text, the browser's is used, and only a game that needs it carries it.
 */
export interface Platform {
  /** Calls `frame` with the time in seconds before each refresh of the display. Returns a function that stops it. */
  startClock(frame: (now: number) => void): () => void;
  /** Fits the drawing buffer to the surface, and returns the surface. Called once a frame. */
  fitSurface(): Surface;
  /** Passes all raw input to `sink` from now until `destroy`. */
  listen(sink: (event: RawInput) => void): void;
  /** The address of the engine's `root` option, or of the default root for `''`. */
  locateRoot(root: string): URL;
  /** Rejects with a `network` error if trying again may help, and otherwise with `missing-file`. */
  readFile?(url: URL, options?: ReadOptions): Promise<Uint8Array>;
  /** The names in a `file:` folder, or `undefined` if there is no such folder. With it, letter case never matters. */
  listFolder?(url: URL): Promise<string[] | undefined>;
  /** Decodes with straight alpha and no colour management. Rejects if the bytes are not an image. */
  decodeImage?(bytes: Uint8Array): Promise<Bitmap>;
  text?: TextPort;
  /** A lock that reports through `listen`. Without this, the first `PointerLock` uses the browser's, on `canvas`. */
  openPointerLock?(): PointerLockPort;
  readonly canvas?: HTMLCanvasElement;
  warn(message: string): void;
  destroy(): void;
}

/** A length on a surface in whole device pixels. */
export function toPixels(length: number, { pixelRatio }: Surface): number {
  return Math.round(length * pixelRatio);
}
