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

/** The size of the area that the game is rendered to, which is the canvas in a browser. */
export interface Surface {
  /** The width, in CSS pixels. */
  readonly width: number;
  /** The height, in CSS pixels. */
  readonly height: number;
  /** The number of device pixels per CSS pixel, in each direction. */
  readonly pixelRatio: number;
}

/** Options that track or cancel the reading of a file. */
export interface ReadOptions {
  /** Cancels the read when it is aborted. If omitted, the read cannot be canceled. */
  readonly signal?: AbortSignal;
  /** Called with the bytes received so far, and a `total` that is 0 if unknown. If it throws, the read fails. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

/** A platform's pointer lock. It reports changes as raw input. */
export interface PointerLockPort {
  /**
   * Sets whether the game wants the lock.
   *
   * @param isWanted - If `true`, each click on the canvas requests the lock. If `false`, any lock is released.
   */
  want(isWanted: boolean): void;
  /** Releases any lock and removes the port's event listeners. */
  destroy(): void;
}

/**
 * The platform port: the engine's interface to the clock, the canvas, input, files and storage. `BrowserPlatform`
 * implements it for a browser, and `HeadlessPlatform` for tests. For most optional members that a platform omits, the
 * engine uses the browser's implementation. The manual's "Ports" page explains how to implement it.
 */
export interface Platform {
  /**
   * Starts the frame clock, as `requestAnimationFrame` does.
   *
   * @param frame - The function to call before each refresh of the display, with the time in seconds.
   * @returns A function that stops the clock.
   */
  startClock(frame: (now: number) => void): () => void;
  /**
   * Resizes the drawing buffer to match the canvas. The engine calls it in every frame, so it must be cheap.
   *
   * @returns The current size and pixel ratio.
   */
  fitSurface(): Surface;
  /**
   * Limits the surface's `pixelRatio` from now on. If it is omitted, the engine's `maxPixelRatio` option only causes a
   * warning.
   *
   * @param limit - The maximum number of device pixels per CSS pixel.
   */
  setMaxPixelRatio?(limit: number): void;
  /**
   * Starts delivering input, until the platform is destroyed.
   *
   * @param sink - The function to call with each event, in the order that the events happened.
   */
  listen(sink: (event: RawInput) => void): void;
  /**
   * Resolves the folder that asset paths are relative to.
   *
   * @param root - The engine's `root` option, or `''` for the platform's default folder.
   * @returns The folder's absolute URL.
   */
  locateRoot(root: string): URL;
  /**
   * Reads a whole file. If it is omitted, `fetchFile` is used.
   *
   * @param url - The file's absolute URL.
   * @param options - A signal that cancels the read, and a callback to report progress to as bytes arrive.
   * @returns A promise of the file's bytes.
   * @throws {@link ProsceniumError} Rejects with `network` if trying again may help, and otherwise with `missing-file`.
   */
  readFile?(url: URL, options?: ReadOptions): Promise<Uint8Array>;
  /**
   * Lists a folder, which lets the engine find a file whose name differs only in letter case.
   *
   * @param url - The folder's `file:` URL.
   * @returns A promise of the names in the folder, or of `undefined` if there is no such folder.
   */
  listFolder?(url: URL): Promise<string[] | undefined>;
  /**
   * Decodes an image with straight alpha and no color management. If it is omitted, the browser decodes images.
   *
   * @param bytes - The whole image file.
   * @returns A promise of the image, top row first, which rejects if the bytes are not an image.
   */
  decodeImage?(bytes: Uint8Array): Promise<Bitmap>;
  /** Measures and rasterizes text. If omitted, the engine sets it to the browser's implementation on first use. */
  text?: TextPort;
  /**
   * Opens the pointer lock. If it is omitted, the browser's lock on `canvas` is used.
   *
   * @returns A port that reports changes of the lock through `listen`.
   */
  openPointerLock?(): PointerLockPort;
  /**
   * Opens the gamepads, the cursor and full screen. If it is omitted, the browser's are used on `canvas`.
   *
   * @returns The port for those devices.
   */
  openDevices?(): DevicesPort;
  /**
   * Opens the accessibility tree for widgets. If it is omitted, DOM elements over `canvas` are used.
   *
   * @returns A port that reports the player's actions through `listen`.
   */
  openAccessibility?(): AccessibilityPort;
  /** @deprecated Implement {@link Platform.openAccessibility}, which is used if a platform has both. */
  openMirror?(): AccessibilityPort;
  /**
   * Opens a decoder of compressed audio or video for `proscenium/media`. If it is omitted, the browser decodes them.
   *
   * @param setup - The stream to decode, and the callback for the decoded data.
   * @returns A decoder for that stream.
   */
  openDecoder?(setup: DecoderSetup): MediaDecoder;
  /** Where saves are kept. If omitted, they are kept in IndexedDB. */
  storage?: StoragePort;
  /**
   * Offers the player a file to keep. If it is omitted, the browser downloads the file.
   *
   * @param name - The suggested file name.
   * @param bytes - The file's contents.
   */
  offerFile?(name: string, bytes: Uint8Array): void;
  /**
   * Asks the player to choose a file. If it is omitted, the browser's file dialog is used.
   *
   * @returns A promise of the file, or of `undefined` if the player cancels.
   */
  askForFile?(): Promise<Blob | undefined>;
  /** Whether the player prefers reduced motion. If omitted, the browser's media query is used. */
  reducedMotion?: boolean;
  /**
   * The canvas, which the browser's pointer lock, devices and accessibility tree need. It is omitted outside a page.
   */
  readonly canvas?: HTMLCanvasElement;
  /**
   * Reports a warning to the developer, such as in the console.
   *
   * @param message - The full text of the warning.
   */
  warn(message: string): void;
  /** Stops delivering input and frees the platform's resources. The engine calls it when it is destroyed. */
  destroy(): void;
}

/** Converts a length on a surface from CSS pixels to whole device pixels. */
export function toPixels(length: number, { pixelRatio }: Surface): number {
  return Math.round(length * pixelRatio);
}
