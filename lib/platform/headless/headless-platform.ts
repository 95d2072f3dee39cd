import { readdir, readFile, stat } from 'node:fs/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf, ProsceniumError } from '../../core/errors.js';
import { readImageSize } from '../../formats/images/header.js';
import type { Bitmap } from '../bitmap.js';
import { fetchFile, missingFile } from '../http/fetch-file.js';
import type { DecoderSetup, MediaDecoder } from '../decoder-port.js';
import type { DevicesPort } from '../devices-port.js';
import { blankDecoder } from './headless-decoder.js';
import { HeadlessDevices } from './headless-devices.js';
import { HeadlessAccessibilityTree } from './headless-accessibility-tree.js';
import { HeadlessText } from './headless-text.js';
import { MemoryStorage } from './memory-storage.js';
import type { AccessibilityPort } from '../accessibility-port.js';
import type { Platform, PointerLockPort, RawInput, ReadOptions, Surface } from '../platform.js';
import type { StoragePort } from '../storage-port.js';

/** The platform for tests in Node. Files are read from disk, input comes from `send`, and nothing is shown. */
export class HeadlessPlatform implements Platform {
  /** The simulated canvas, which is 1280×720 with a pixel ratio of 1 at first. Assign to it to resize the canvas. */
  surface: Surface = { width: 1280, height: 720, pixelRatio: 1 };
  /** Every warning so far. They go to the console as well. */
  readonly warnings: string[] = [];
  /** Measures text without fonts, so that layout is the same on every machine. */
  readonly text = new HeadlessText();
  /** The simulated gamepads, keyboard layout, cursor and full screen state. */
  readonly devices = new HeadlessDevices();
  /** The widgets that a screen reader would see, and the keyboard focus. */
  readonly accessibility = new HeadlessAccessibilityTree((event) => this.send(event));
  /** @deprecated Use {@link HeadlessPlatform.accessibility}. */
  readonly mirror = this.accessibility;
  /** Where saves are kept, which is a new `MemoryStorage` at first. */
  storage: StoragePort = new MemoryStorage();
  /** The files that the player has been offered. */
  readonly downloads: {
    /** The suggested file name. */
    name: string;
    /** The file's contents. */
    bytes: Uint8Array;
  }[] = [];
  /** The files that the player will choose, in order, when asked for one. */
  readonly uploads: Uint8Array[] = [];
  /** Whether the simulated player prefers reduced motion. @defaultValue `false` */
  reducedMotion = false;
  /** The number of open audio and video decoders. */
  decoders = 0;
  readonly #shifts = new Set<string>();
  #maxPixelRatio = Infinity;
  #wantsLock = false;
  #isLocked = false;
  #wasReleasedByGame = false;
  #sinks: ((event: RawInput) => void)[] = [];

  /**
   * Delivers raw input, as a keyboard or a pointer would. The game receives it in its next tick.
   *
   * @param event - The input event.
   */
  send(event: RawInput): void {
    if (
      event.type === 'keydown' &&
      this.accessibility.takesKey(event.code, this.#shifts.size > 0, this.devices.keepsTab)
    )
      return;
    if (event.type === 'keydown' && event.code.startsWith('Shift')) this.#shifts.add(event.code);
    if (event.type === 'keyup') this.#shifts.delete(event.code);
    for (const sink of this.#sinks) sink(event);
    if (event.type === 'pointerlock') this.#isLocked = event.locked;
    if (event.type === 'pointerup' && event.finger === undefined && this.#wantsLock)
      this.send({ type: 'pointerlock', locked: true });
  }

  startClock(frame: (now: number) => void): () => void {
    const timer = setInterval(() => frame(performance.now() / 1000), 1000 / 60);
    return () => clearInterval(timer);
  }

  fitSurface(): Surface {
    const { surface } = this;
    return surface.pixelRatio > this.#maxPixelRatio ? { ...surface, pixelRatio: this.#maxPixelRatio } : surface;
  }

  setMaxPixelRatio(limit: number): void {
    this.#maxPixelRatio = limit;
  }

  listen(sink: (event: RawInput) => void): void {
    this.#sinks.push(sink);
  }

  locateRoot(root: string): URL {
    return new URL(/^(https?|file):/.test(root) ? root : pathToFileURL(root || '.').href);
  }

  async readFile(url: URL, options: ReadOptions = {}): Promise<Uint8Array> {
    if (url.protocol !== 'file:') return fetchFile(url, options);
    try {
      const path = fileURLToPath(url.href);
      const stats = await stat(path);
      if (!stats.isFile()) throw missingFile(url, 'it is not a file');
      options.onProgress?.(0, stats.size);
      const bytes = await readFile(path, { signal: options.signal });
      options.onProgress?.(bytes.length, bytes.length);
      return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (error) {
      if (error instanceof ProsceniumError) throw error;
      const absent = (error as { code?: string }).code === 'ENOENT';
      throw missingFile(url, absent ? 'there is no such file' : messageOf(error), error);
    }
  }

  async listFolder(url: URL): Promise<string[] | undefined> {
    try {
      return (await readdir(fileURLToPath(url.href))).sort();
    } catch {
      return undefined;
    }
  }

  decodeImage(bytes: Uint8Array): Promise<Bitmap> {
    const size = readImageSize(bytes);
    return size
      ? Promise.resolve(size)
      : Promise.reject(new ProsceniumError('bad-file', 'its header is damaged or cut short'));
  }

  openDevices(): DevicesPort {
    return this.devices;
  }

  openDecoder(setup: DecoderSetup): MediaDecoder {
    this.decoders++;
    const close = (): void => {
      this.decoders--;
    };
    return { ...blankDecoder(setup), close };
  }

  openAccessibility(): AccessibilityPort {
    return this.openMirror(); // A subclass may have overridden it.
  }

  /** @deprecated Use {@link HeadlessPlatform.openAccessibility}. */
  openMirror(): AccessibilityPort {
    return this.accessibility;
  }

  /**
   * Opens a simulated pointer lock, which every mouse click acquires. Send a `pointerlock` event to simulate losing it.
   *
   * @returns The port that controls the lock.
   */
  openPointerLock(): PointerLockPort {
    const want = (isWanted: boolean): void => {
      this.#wantsLock = isWanted;
      const wasReleasedByGame = this.#wasReleasedByGame;
      this.#wasReleasedByGame = !isWanted && this.#isLocked;
      if (!isWanted || wasReleasedByGame) this.send({ type: 'pointerlock', locked: isWanted });
    };
    return { want, destroy: () => want(false) };
  }

  offerFile(name: string, bytes: Uint8Array): void {
    this.downloads.push({ name, bytes });
  }

  askForFile(): Promise<Blob | undefined> {
    const bytes = this.uploads.shift();
    return Promise.resolve(bytes && new Blob([bytes as BlobPart]));
  }

  warn(message: string): void {
    this.warnings.push(message);
    console.warn(message);
  }

  destroy(): void {
    this.#sinks = [];
  }
}
