import type { Bitmap } from './bitmap.js';
import type { DecoderSetup, MediaDecoder } from './decoder-port.js';
import type { DevicesPort } from './devices-port.js';
import type { AccessibilityPort } from './accessibility-port.js';
import type { StoragePort } from './storage-port.js';
import type { TextPort } from './text-port.js';

/** @internal A press that moves further than this, in CSS pixels, is a drag and not a click or a tap. */
export const CLICK_SLOP = 8;

/** Positions are CSS pixels from the surface's top left corner. `finger` tells touches apart, and the mouse has none. */
type RawPointer<Type> = Type extends string ? { type: Type; x: number; y: number; finger?: number } : never;

/** @internal */
export type RawPress = { type: `pointer${string}`; x: number; y: number; button: number; finger?: number };

/** Raw input, in the order it happened. */
export type RawInput =
  /** `key` is what it types, as `KeyboardEvent.key`. */
  | { type: 'keydown'; code: string; key?: string }
  | { type: 'keyup'; code: string }
  | (RawPointer<'pointerdown' | 'pointerup'> & { button: number })
  | RawPointer<'pointermove'>
  | { type: 'pointercancel'; finger?: number }
  /** A mouse button changed while another was down, which is neither a `pointerdown` nor a `pointerup`. */
  | { type: 'chord'; button: number; down: boolean }
  | { type: 'wheel'; delta: number }
  | { type: 'pointerlock'; locked: boolean }
  /** The mouse's own movement, while the pointer is locked. */
  | { type: 'look'; dx: number; dy: number }
  /** A gamepad came or changed. Its buttons, from 0 to 1, and its axes are in the W3C's standard order. */
  | { type: 'gamepad'; index: number; id: string; buttons: readonly number[]; axes: readonly number[] }
  | { type: 'gamepadlost'; index: number }
  /** Something was done to a widget through its mirror. `text` is the whole of a field, after an edit. */
  | { type: 'widget'; id: number; action: 'focus' | 'blur' | 'activate' | 'edit'; text?: string }
  /** Focus has gone, so no release will be heard for anything held. */
  | { type: 'blur' };

/** The area drawn to, in CSS pixels. It has `pixelRatio` device pixels to each. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** Follows or stops the reading of a file. */
export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Hears how many bytes have arrived, of a `total` that is 0 if unknown. What it throws ends the read. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

/** How a platform hides and holds the mouse. It reports changes as raw input. */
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
  /** Limits the surface's `pixelRatio` from now on, for the engine's `maxPixelRatio` option. */
  setMaxPixelRatio?(limit: number): void;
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
  /** Likewise for gamepads, the cursor and full screen, and for the widgets' mirror. */
  openDevices?(): DevicesPort;
  openMirror?(): AccessibilityPort;
  /** For compressed sound and video in `proscenium/media`. Without this, WebCodecs decodes them. */
  openDecoder?(setup: DecoderSetup): MediaDecoder;
  /** Where saves are kept. Without this, in IndexedDB. */
  storage?: StoragePort;
  /** Hands the player a file, and asks them for one. Without these, a download and the browser's file dialog do. */
  offerFile?(name: string, bytes: Uint8Array): void;
  askForFile?(): Promise<Blob | undefined>;
  /** Whether the player has asked for less motion. Without this, the browser is asked. */
  reducedMotion?: boolean;
  readonly canvas?: HTMLCanvasElement;
  warn(message: string): void;
  destroy(): void;
}

/** A length on a surface in whole device pixels. */
export function toPixels(length: number, { pixelRatio }: Surface): number {
  return Math.round(length * pixelRatio);
}
