import type { Bitmap } from './bitmap.js';
import type { DecoderSetup, MediaDecoder } from './decoder-port.js';
import type { DevicesPort } from './devices-port.js';
import type { AccessibilityPort } from './accessibility-port.js';
import type { StoragePort } from './storage-port.js';
import type { TextPort } from './text-port.js';

/** @internal A press that moves further than this, in CSS pixels, is a drag and not a click or a tap. */
export const CLICK_SLOP = 8;

/** @internal */
export type RawPress = { type: `pointer${string}`; x: number; y: number; button: number; finger?: number };

/** A raw input event. Events are delivered in the order they happened. */
export type RawInput =
  | {
      type: 'keydown';
      /** The physical key, as in `KeyboardEvent.code`. */
      code: string;
      /** The character that the key types, as in `KeyboardEvent.key`. */
      key?: string;
    }
  | {
      type: 'keyup';
      /** The physical key, as in `KeyboardEvent.code`. */
      code: string;
    }
  | {
      type: 'pointerdown';
      /** The distance from the surface's left edge, in CSS pixels. */
      x: number;
      /** The distance from the surface's top edge, in CSS pixels. */
      y: number;
      /** The id of the touch. It is omitted for the mouse. */
      finger?: number;
      /** The button, as in `MouseEvent.button`: 0 is the primary button or a finger. */
      button: number;
    }
  | {
      type: 'pointerup';
      /** The distance from the surface's left edge, in CSS pixels. */
      x: number;
      /** The distance from the surface's top edge, in CSS pixels. */
      y: number;
      /** The id of the touch. It is omitted for the mouse. */
      finger?: number;
      /** The button, as in `MouseEvent.button`: 0 is the primary button or a finger. */
      button: number;
    }
  | {
      type: 'pointermove';
      /** The distance from the surface's left edge, in CSS pixels. */
      x: number;
      /** The distance from the surface's top edge, in CSS pixels. */
      y: number;
      /** The id of the touch. It is omitted for the mouse. */
      finger?: number;
    }
  | {
      type: 'pointercancel';
      /** The id of the touch that was canceled. It is omitted for the mouse. */
      finger?: number;
    }
  /** A mouse button changed while another was down, which is neither a `pointerdown` nor a `pointerup`. */
  | {
      type: 'chord';
      /** The button that changed, as in `MouseEvent.button`. */
      button: number;
      /** Whether the button is now down. */
      down: boolean;
    }
  | {
      type: 'wheel';
      /** How far the wheel turned, in pixels. It is positive toward the user. */
      delta: number;
    }
  | {
      type: 'pointerlock';
      /** Whether the pointer is now locked. */
      locked: boolean;
    }
  /** Relative mouse movement, while the pointer is locked. */
  | {
      type: 'look';
      /** The movement to the right, in pixels. */
      dx: number;
      /** The movement down, in pixels. */
      dy: number;
    }
  /** A gamepad connected or changed. */
  | {
      type: 'gamepad';
      /** The gamepad's index, as in `Gamepad.index`. */
      index: number;
      /** The gamepad's product name, as in `Gamepad.id`. */
      id: string;
      /** The value of each button, from 0 to 1, in the W3C standard order. */
      buttons: readonly number[];
      /** The value of each axis, from -1 to 1, in the W3C standard order. */
      axes: readonly number[];
    }
  | {
      type: 'gamepadlost';
      /** The index of the gamepad that was disconnected. */
      index: number;
    }
  /** An action on a widget through the accessibility tree. */
  | {
      type: 'widget';
      /** The `id` of the widget's `AccessibilityNode`. */
      id: number;
      /** What the player did to the widget. */
      action: 'focus' | 'blur' | 'activate' | 'edit';
      /** After an edit, the full text of the field. */
      text?: string;
    }
  /** The window lost the focus, so no release will arrive for anything held. */
  | { type: 'blur' };

/** The area drawn to, in CSS pixels. `pixelRatio` is the number of device pixels per CSS pixel. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** Options that track or cancel the reading of a file. */
export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Called with the bytes received so far, and a `total` that is 0 if unknown. If it throws, the read fails. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

/** A platform's pointer lock. It reports changes as raw input. */
export interface PointerLockPort {
  /** While the lock is wanted, each click on the surface requests it. Once it is not, any lock is released. */
  want(isWanted: boolean): void;
  destroy(): void;
}

/**
 * The port to the outside world, except for the GPU and audio. docs/ports.md says how to write one. If it omits file
 * reading, decoding or text, the browser's implementation is used, which is bundled only in a game that needs it.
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
  /** Returns the URL of the engine's `root` option, or of the default root for `''`. */
  locateRoot(root: string): URL;
  /** Rejects with a `network` error if trying again may help, and otherwise with `missing-file`. */
  readFile?(url: URL, options?: ReadOptions): Promise<Uint8Array>;
  /** Lists a `file:` folder, or returns `undefined` if there is no such folder. With this, names ignore letter case. */
  listFolder?(url: URL): Promise<string[] | undefined>;
  /** Decodes with straight alpha and no color management. Rejects if the bytes are not an image. */
  decodeImage?(bytes: Uint8Array): Promise<Bitmap>;
  text?: TextPort;
  /** Opens a lock that reports through `listen`. Without this, `PointerLock` uses the browser's lock on `canvas`. */
  openPointerLock?(): PointerLockPort;
  /** Opens the port for gamepads, the cursor and full screen. Without this, the browser's are used on `canvas`. */
  openDevices?(): DevicesPort;
  /** Opens the accessibility tree for widgets. Without this, DOM elements over `canvas` are used. */
  openAccessibility?(): AccessibilityPort;
  /** @deprecated Implement {@link Platform.openAccessibility}, which is used if a platform has both. */
  openMirror?(): AccessibilityPort;
  /** For compressed sound and video in `proscenium/media`. Without this, WebCodecs decodes them. */
  openDecoder?(setup: DecoderSetup): MediaDecoder;
  /** Where saves are kept. Without this, in IndexedDB. */
  storage?: StoragePort;
  /** Offer the player a file, and ask for one. Without these, a download and the browser's file dialog are used. */
  offerFile?(name: string, bytes: Uint8Array): void;
  askForFile?(): Promise<Blob | undefined>;
  /** Whether the player prefers reduced motion. Without this, the browser's media query is used. */
  reducedMotion?: boolean;
  readonly canvas?: HTMLCanvasElement;
  warn(message: string): void;
  destroy(): void;
}

/** Converts a length on a surface from CSS pixels to whole device pixels. */
export function toPixels(length: number, { pixelRatio }: Surface): number {
  return Math.round(length * pixelRatio);
}
