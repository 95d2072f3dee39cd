import { listenToBrowser } from './browser-input.js';
import { CanvasSurface } from './canvas-surface.js';
import type { Platform, RawInput, Surface } from '../platform.js';
import { addTouchFallback } from './touch-fallback.js';

/** The platform of a web page, around one canvas. */
export class BrowserPlatform implements Platform {
  readonly canvas: HTMLCanvasElement;
  readonly #surface: CanvasSurface;
  readonly #listening = new AbortController();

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
    listenToBrowser(this.canvas, sink, this.#listening.signal);
    addTouchFallback(this.canvas, this.canvas, this.#listening.signal);
  }

  locateRoot(root: string): URL {
    return new URL(root || '.', this.canvas.baseURI);
  }

  warn(message: string): void {
    console.warn(message);
  }

  destroy(): void {
    if (this.#listening.signal.aborted) return;
    this.#listening.abort();
    this.#surface.destroy();
  }
}
