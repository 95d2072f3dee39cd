import type { Bitmap } from './bitmap.js';
import { listenToBrowser } from './browser-input.js';
import { CanvasSurface } from './canvas-surface.js';
import { fetchFile } from './fetch-file.js';
import { LINE_HEIGHT, toPixels } from './platform.js';
import type { Platform, RawInput, ReadOptions, Surface, TextStyle } from './platform.js';

/** The platform of a web page, around one canvas. */
export class BrowserPlatform implements Platform {
  readonly canvas: HTMLCanvasElement;
  readonly #surface: CanvasSurface;
  readonly #listening = new AbortController();
  #scratch: CanvasRenderingContext2D | undefined;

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

  listen(sink: (event: RawInput) => void): void {
    listenToBrowser(this.canvas, sink, this.#listening.signal);
  }

  locateRoot(root: string): URL {
    return new URL(root || '.', this.canvas.baseURI);
  }

  readFile(url: URL, options?: ReadOptions): Promise<Uint8Array> {
    return fetchFile(url, options);
  }

  async decodeImage(bytes: Uint8Array): Promise<Bitmap> {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
    const pixels = await createImageBitmap(blob, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
    return { width: pixels.width, height: pixels.height, pixels, close: () => pixels.close() };
  }

  measureText(line: string, style: TextStyle): number {
    return this.#pen(style).measureText(line).width;
  }

  drawText(lines: readonly string[], style: TextStyle, area: Surface): Bitmap {
    const [width, height] = [area.width, area.height].map((length) => Math.max(1, toPixels(length, area)));
    Object.assign(this.#pen(style).canvas, { width, height });
    const pen = this.#pen(style);
    Object.assign(pen, { fillStyle: 'white', textAlign: 'center', textBaseline: 'alphabetic' });
    pen.scale(area.pixelRatio, area.pixelRatio);
    // Capitals, about 0.7 of the size high, sit in the middle of their line.
    lines.forEach((line, i) => {
      const middle = area.height / 2 + (i - (lines.length - 1) / 2) * style.size * LINE_HEIGHT;
      pen.fillText(line, area.width / 2, Math.round(middle + style.size * 0.35));
    });
    return { width, height, pixels: pen.getImageData(0, 0, width, height).data };
  }

  warn(message: string): void {
    console.warn(message);
  }

  destroy(): void {
    if (this.#listening.signal.aborted) return;
    this.#listening.abort();
    this.#surface.destroy();
  }

  #pen({ font, size, weight }: TextStyle): CanvasRenderingContext2D {
    const pen = (this.#scratch ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true })!);
    pen.font = `${weight} ${size}px ${font}`;
    return pen;
  }
}
