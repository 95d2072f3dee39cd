import TinySDF from '@mapbox/tiny-sdf';
import type { Platform } from '../platform.js';
import type { Typeface, GlyphImage, GlyphRequest, TextPort } from '../text-port.js';

/** Widths are taken at this size, where hinting does not round them. */
const MEASURING_SIZE = 200;

const newPen = (): CanvasRenderingContext2D =>
  document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;

function setFont(pen: CanvasRenderingContext2D, { font, weight, italic }: Typeface, size: number): void {
  const style = `${italic ? 'italic ' : ''}${weight} ${size}px`;
  pen.font = `${style} sans-serif`; // which stays if the next is not a font list
  pen.font = `${style} ${font}, sans-serif`;
}

/** tiny-sdf cuts a glyph to a square of its font size. This one is made for a square of `room`, and given its font later. */
interface Field {
  readonly room: number;
  readonly maker: TinySDF & { ctx: CanvasRenderingContext2D };
}

/** Text from a web page's fonts. */
class BrowserText implements TextPort {
  readonly #pen = newPen();
  /** By margin. */
  readonly #fields = new Map<number, Field>();
  #version = 0;
  #loaded = 0;

  /** The page's fonts are counted, since a listener would have to be removed again. */
  get version(): number {
    let loaded = 0;
    if (document.fonts.size > 0) document.fonts.forEach((face) => (loaded += Number(face.status === 'loaded')));
    if (loaded !== this.#loaded) this.#version++;
    this.#loaded = loaded;
    return this.#version;
  }

  measure(text: string, face: Typeface): number {
    setFont(this.#pen, face, MEASURING_SIZE);
    return this.#pen.measureText(text).width / MEASURING_SIZE;
  }

  draw(request: GlyphRequest): GlyphImage {
    const { text, face, size, margin } = request;
    setFont(this.#pen, face, size);
    const box = this.#pen.measureText(text);
    const left = Math.floor(-box.actualBoundingBoxLeft);
    const top = -Math.ceil(box.actualBoundingBoxAscent);
    const width = Math.ceil(box.actualBoundingBoxRight) - left;
    const height = Math.ceil(box.actualBoundingBoxDescent) - top;
    if (width <= 0 || height <= 0) return { left: 0, top: 0, width: 0, height: 0 };
    const place = { left: left - margin, top: top - margin, width: width + 2 * margin, height: height + 2 * margin };
    const colored = request.emoji ? this.#inColor(request, place) : undefined;
    if (colored) return { ...place, pixels: colored };

    const { maker } = this.#fieldFor(Math.max(width, height), margin);
    setFont(maker.ctx, face, size);
    const { data, ...field } = maker.draw(text);
    return { ...place, width: field.width, height: field.height, pixels: data };
  }

  async addFont(family: string, bytes: Uint8Array, descriptors: FontFaceDescriptors): Promise<() => void> {
    const face = await new FontFace(family, bytes as Uint8Array<ArrayBuffer>, descriptors).load();
    document.fonts.add(face);
    this.#version++;
    return () => void document.fonts.delete(face);
  }

  /** A glyph with no colours of its own takes the pen's, and gives nothing here. */
  #inColor(
    { text, face, size }: GlyphRequest,
    { left, top, width, height }: GlyphImage,
  ): Uint8ClampedArray | undefined {
    const pen = this.#pen;
    Object.assign(pen.canvas, { width, height });
    setFont(pen, face, size);
    pen.fillText(text, -left, -top);
    const { data } = pen.getImageData(0, 0, width, height);
    return data.some((value, i) => value > 0 && i % 4 < 3) ? data : undefined;
  }

  #fieldFor(room: number, margin: number): Field {
    let field = this.#fields.get(margin);
    if (!field || field.room < room) {
      room = Math.ceil(room / 64) * 64;
      const maker = new TinySDF({ fontSize: room, buffer: margin, radius: margin / 0.75, cutoff: 0.25 });
      this.#fields.set(margin, (field = { room, maker: maker as Field['maker'] }));
    }
    return field;
  }
}

/** A platform's text, which is the browser's unless it has its own. */
export const textOf = (platform: Platform): TextPort => (platform.text ??= new BrowserText());
