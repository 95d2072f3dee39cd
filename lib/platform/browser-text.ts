import type { Bitmap } from './bitmap.js';
import { LINE_HEIGHT, toPixels } from './platform.js';
import type { Platform, Surface, TextPort, TextStyle } from './platform.js';

/** Text from a web page's fonts. */
class BrowserText implements TextPort {
  #scratch: CanvasRenderingContext2D | undefined;

  measure(line: string, style: TextStyle): number {
    return this.#pen(style).measureText(line).width;
  }

  draw(lines: readonly string[], style: TextStyle, area: Surface): Bitmap {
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

  #pen({ font, size, weight }: TextStyle): CanvasRenderingContext2D {
    const pen = (this.#scratch ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true })!);
    pen.font = `${weight} ${size}px ${font}`;
    return pen;
  }
}

/** A platform's text, which is the browser's unless it has its own. */
export const textOf = (platform: Platform): TextPort => (platform.text ??= new BrowserText());
