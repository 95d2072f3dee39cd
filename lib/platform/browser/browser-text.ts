import TinySDF from '@mapbox/tiny-sdf';
import type { Platform } from '../platform.js';
import type { Typeface, GlyphImage, GlyphRequest, TextPort } from '../text-port.js';

/** Widths are measured at this size, where hinting does not round them. */
const MEASURING_SIZE = 200;

const createContext = (): CanvasRenderingContext2D =>
  document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;

function setFont(context: CanvasRenderingContext2D, { font, weight, italic }: Typeface, size: number): void {
  const style = `${italic ? 'italic ' : ''}${weight} ${size}px`;
  context.font = `${style} sans-serif`; // stays in effect if the next value is not a valid font list
  context.font = `${style} ${font}, sans-serif`;
}

/** tiny-sdf crops a glyph to a square of its font size, so it is created for `capacity` and given its font later. */
interface SdfGenerator {
  readonly capacity: number;
  readonly sdf: TinySDF & { ctx: CanvasRenderingContext2D };
}

/** Measures and rasterizes text with a web page's fonts. */
class BrowserText implements TextPort {
  readonly #context = createContext();
  /** The distance field generators, by margin. */
  readonly #generators = new Map<number, SdfGenerator>();
  #version = 0;
  #loaded = 0;

  /** Counts the page's loaded fonts to detect changes, since a listener would have to be removed again. */
  get version(): number {
    let loaded = 0;
    if (document.fonts.size > 0) {
      document.fonts.forEach((face) => {
        if (face.status === 'loaded') loaded++;
      });
    }
    if (loaded !== this.#loaded) this.#version++;
    this.#loaded = loaded;
    return this.#version;
  }

  measure(text: string, face: Typeface): number {
    setFont(this.#context, face, MEASURING_SIZE);
    return this.#context.measureText(text).width / MEASURING_SIZE;
  }

  draw(request: GlyphRequest): GlyphImage {
    const { text, face, size, margin } = request;
    setFont(this.#context, face, size);
    const box = this.#context.measureText(text);
    const left = Math.floor(-box.actualBoundingBoxLeft);
    const top = -Math.ceil(box.actualBoundingBoxAscent);
    const width = Math.ceil(box.actualBoundingBoxRight) - left;
    const height = Math.ceil(box.actualBoundingBoxDescent) - top;
    if (width <= 0 || height <= 0) return { left: 0, top: 0, width: 0, height: 0 };
    const bounds = { left: left - margin, top: top - margin, width: width + 2 * margin, height: height + 2 * margin };
    const colored = request.emoji ? this.#drawColorGlyph(request, bounds) : undefined;
    if (colored) return { ...bounds, pixels: colored };

    const { sdf } = this.#generatorFor(Math.max(width, height), margin);
    setFont(sdf.ctx, face, size);
    const { data, ...field } = sdf.draw(text);
    return { ...bounds, width: field.width, height: field.height, pixels: data };
  }

  async addFont(family: string, bytes: Uint8Array, descriptors: FontFaceDescriptors): Promise<() => void> {
    const face = await new FontFace(family, bytes as Uint8Array<ArrayBuffer>, descriptors).load();
    document.fonts.add(face);
    this.#version++;
    return () => {
      document.fonts.delete(face);
    };
  }

  /** Returns the pixels of a color glyph, or undefined for a glyph that only takes the black fill color. */
  #drawColorGlyph(
    { text, face, size }: GlyphRequest,
    { left, top, width, height }: GlyphImage,
  ): Uint8ClampedArray | undefined {
    const context = this.#context;
    Object.assign(context.canvas, { width, height });
    setFont(context, face, size);
    context.fillText(text, -left, -top);
    const { data } = context.getImageData(0, 0, width, height);
    return data.some((value, i) => value > 0 && i % 4 < 3) ? data : undefined;
  }

  #generatorFor(capacity: number, margin: number): SdfGenerator {
    let field = this.#generators.get(margin);
    if (!field || field.capacity < capacity) {
      capacity = Math.ceil(capacity / 64) * 64;
      const sdf = new TinySDF({ fontSize: capacity, buffer: margin, radius: margin / 0.75, cutoff: 0.25 });
      field = { capacity, sdf: sdf as SdfGenerator['sdf'] };
      this.#generators.set(margin, field);
    }
    return field;
  }
}

/** Returns a platform's text port, creating the browser's if the platform has none. */
export function textOf(platform: Platform): TextPort {
  platform.text ??= new BrowserText();
  return platform.text;
}
