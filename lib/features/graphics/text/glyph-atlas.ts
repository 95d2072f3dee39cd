import type { Device, GpuTexture } from '../../../gpu/device.js';
import type { Typeface, GlyphImage } from '../../../platform/text-port.js';
import { keyOf } from './shaper.js';
import type { GlyphCluster, Shaper } from './shaper.js';

/** A glyph's rectangle in an atlas. */
export interface Cell extends Omit<GlyphImage, 'pixels'> {
  readonly x: number;
  readonly y: number;
  /** The em size and the margin, in texels. */
  readonly size: number;
  readonly margin: number;
  readonly colored: boolean;
}

interface Shelf {
  readonly y: number;
  readonly height: number;
  used: number;
}

export const ATLAS_WIDTH = 1024;
/** Glyphs are rasterized at these sizes. A distance field rounds off corners when it is magnified much. */
const SIZES = [12, 24, 48, 96, 192];
/** In ems. It limits the size of outlines and shadows. */
const MARGIN = 1 / 6;
/** The maximum width of a word, in texels. A wider word is rasterized at a smaller size. */
const MAX_WORD = 640;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;

/**
 * A shelf-packed RGBA glyph atlas. A glyph is a distance field in alpha, or an emoji with premultiplied color. The
 * atlas never grows past its limit. When full, it is rebuilt with only the glyphs in use, at smaller sizes if needed.
 */
export class GlyphAtlas {
  height: number;
  pixels: Uint8Array;
  readonly #shaper: Shaper;
  readonly #maxHeight: number;
  readonly #cells = new Map<string, Cell>();
  #shelves: Shelf[] = [];
  /** The range of rows that has not been uploaded yet. */
  #dirtyRows = [Infinity, 0];
  #isFull = false;
  /** How many steps below their ideal size glyphs are rasterized. */
  #sizeReduction = 0;
  #version: number;

  constructor(shaper: Shaper, height: number, maxHeight: number) {
    this.#shaper = shaper;
    this.#version = shaper.version;
    this.height = height;
    this.#maxHeight = maxHeight;
    this.pixels = new Uint8Array(ATLAS_WIDTH * height * 4);
  }

  get glyphs(): number {
    return this.#cells.size;
  }

  /**
   * Calls `paint` to request glyphs: first only for changed text, and then for `all` text each time that the glyphs do
   * not fit. Returns false if some glyphs had to be left out.
   */
  fill(paint: (all: boolean) => void): boolean {
    this.#isFull ||= this.#version !== this.#shaper.version;
    this.#version = this.#shaper.version;
    if (!this.#isFull) paint(false);
    for (let sizeReduction = 0; this.#isFull && sizeReduction < SIZES.length; sizeReduction++) {
      this.#cells.clear();
      this.#shelves = [];
      this.#isFull = false;
      this.#sizeReduction = sizeReduction;
      paint(true);
    }
    const fitted = !this.#isFull;
    this.#isFull = false;
    return fitted;
  }

  /** Call it when text has been removed, since downsized glyphs may now fit at their ideal size. */
  retryFullSize(): void {
    this.#isFull ||= this.#sizeReduction > 0;
  }

  /** Finds or adds a glyph, for text at `pixels` per em. It may only be called during `fill`. */
  find({ text, advance }: GlyphCluster, face: Typeface, pixels: number): Cell | undefined {
    let step = 1;
    while (step < SIZES.length - 1 && SIZES[step] < pixels * 1.25) step++;
    step = Math.max(0, step - this.#sizeReduction);
    while (step > 0 && SIZES[step] * advance > MAX_WORD) step--;
    const size = SIZES[step];
    const key = `${size} ${keyOf(face)}${text}`;
    const cached = this.#cells.get(key);
    if (cached || this.#isFull) return cached;

    const margin = size * MARGIN;
    const { pixels: texels, ...image } = this.#shaper.port.draw({ text, face, size, margin, emoji: EMOJI.test(text) });
    // A stack of combining marks can be of any size.
    if (Math.max(image.width, image.height) > ATLAS_WIDTH) {
      image.width = 0;
      image.height = 0;
    }
    const position = this.#allocate(image.width, image.height);
    if (!position) return undefined;
    const cell = { ...image, ...position, size, margin, colored: (texels?.length ?? 0) > image.width * image.height };
    if (texels) this.#copy(texels, cell);
    this.#dirtyRows = [Math.min(this.#dirtyRows[0], cell.y), Math.max(this.#dirtyRows[1], cell.y + cell.height)];
    this.#cells.set(key, cell);
    return cell;
  }

  /** Uploads the rows that have changed. */
  upload(device: Device, texture: GpuTexture): void {
    const [first, end] = this.#dirtyRows;
    if (first >= end) return;
    device.writeRows(texture, first, end - first, this.pixels);
    this.#dirtyRows = [Infinity, 0];
  }

  #allocate(width: number, height: number): { x: number; y: number } | undefined {
    let shelf = this.#shelves.find(
      (each) => each.used + width <= ATLAS_WIDTH && height <= each.height && each.height <= height * 1.5 + 4,
    );
    if (!shelf) {
      const last = this.#shelves.at(-1);
      shelf = { y: last ? last.y + last.height : 0, height: Math.ceil(height / 4) * 4, used: 0 };
      this.#isFull = shelf.y + shelf.height > this.#maxHeight;
      if (this.#isFull) return undefined;
      this.#shelves.push(shelf);
      while (shelf.y + shelf.height > this.height) this.#grow();
    }
    const x = shelf.used;
    shelf.used += width;
    return { x, y: shelf.y };
  }

  #grow(): void {
    const old = this.pixels;
    this.height = Math.min(this.height * 2, this.#maxHeight);
    this.pixels = new Uint8Array(ATLAS_WIDTH * this.height * 4);
    this.pixels.set(old);
  }

  #copy(texels: Uint8ClampedArray, { x, y, width, height, colored }: Cell): void {
    const { pixels } = this;
    for (let i = 0; i < width * height; i++) {
      const to = 4 * ((y + Math.floor(i / width)) * ATLAS_WIDTH + x + (i % width));
      const alpha = texels[colored ? 4 * i + 3 : i];
      pixels[to + 3] = alpha;
      for (let channel = 0; colored && channel < 3; channel++)
        pixels[to + channel] = (texels[4 * i + channel] * alpha) / 255;
    }
  }
}
