import { listenToBrowser } from './browser-input.js';
import { CanvasSurface } from './canvas-surface.js';
import type { Platform, RawInput, Surface } from '../platform.js';
import { addTouchFallback } from './touch-fallback.js';

/**
 * The platform for one canvas in a web page, which an `Engine` creates by default. Extend it to change how files are
 * read or where saves are kept.
 */
export class BrowserPlatform implements Platform {
  /** The canvas that the platform sizes and receives pointer input from. */
  readonly canvas: HTMLCanvasElement;
  readonly #surface: CanvasSurface;
  readonly #abortController = new AbortController();

  /**
   * Creates a platform, which styles the canvas and makes it focusable until the platform is destroyed.
   *
   * @param canvas - The canvas that the game is rendered to.
   */
  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.#surface = new CanvasSurface(canvas);
  }

  startClock(frame: (now: number) => void): () => void {
    const onFrame = (milliseconds: number): void => {
      request = requestAnimationFrame(onFrame);
      frame(milliseconds / 1000);
    };
    let request = requestAnimationFrame(onFrame);
    return () => cancelAnimationFrame(request);
  }

  fitSurface(): Surface {
    return this.#surface.fit();
  }

  setMaxPixelRatio(limit: number): void {
    this.#surface.maxPixelRatio = limit;
  }

  listen(sink: (event: RawInput) => void): void {
    listenToBrowser(this.canvas, sink, this.#abortController.signal);
    addTouchFallback(this.canvas, this.canvas, this.#abortController.signal);
  }

  locateRoot(root: string): URL {
    return new URL(root || '.', this.canvas.baseURI);
  }

  warn(message: string): void {
    console.warn(message);
  }

  destroy(): void {
    if (this.#abortController.signal.aborted) return;
    this.#abortController.abort();
    this.#surface.destroy();
  }
}
