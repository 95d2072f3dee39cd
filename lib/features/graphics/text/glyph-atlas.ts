import type { Device, GpuTexture } from '../../../gpu/device.js';
import type { Typeface, GlyphImage } from '../../../platform/text-port.js';
import { keyOf } from './shaper.js';
import type { GlyphCluster, Shaper } from './shaper.js';

/** A glyph's place in an atlas. */
export interface Cell extends Omit<GlyphImage, 'pixels'> {
  readonly x: number;
  readonly y: number;
  /** The texels to an em, and of margin. */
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
/** Glyphs are made at these sizes. A distance field rounds off corners when it is enlarged much. */
const SIZES = [12, 24, 48, 96, 192];
/** Of an em. It bounds outlines and shadows. */
const MARGIN = 1 / 6;
/** The widest word, in texels. One that would be wider is made at a smaller size. */
const MAX_WORD = 640;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;

/**
 * Glyphs on shelves in one RGBA image: a distance field in alpha, or an emoji with its colours premultiplied. It never
 * grows past its limit. Once full it starts again with just what is in use, and at smaller sizes if even that is too much.
 */
export class GlyphAtlas {
  height: number;
  pixels: Uint8Array;
  readonly #shaper: Shaper;
  readonly #maxHeight: number;
  readonly #cells = new Map<string, Cell>();
  #shelves: Shelf[] = [];
  /** The rows that the GPU does not have yet. */
  #unsent = [Infinity, 0];
  #isFull = false;
  /** How many sizes down from the best. */
  #coarseness = 0;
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
   * Has `paint` find its glyphs: at first just for what has changed, and then, each time that they do not fit, for `all`.
   * Returns false if some had to be left out.
   */
  fill(paint: (all: boolean) => void): boolean {
    this.#isFull ||= this.#version !== this.#shaper.version;
    this.#version = this.#shaper.version;
    if (!this.#isFull) paint(false);
    for (let coarseness = 0; this.#isFull && coarseness < SIZES.length; coarseness++) {
      this.#cells.clear();
      this.#shelves = [];
      this.#isFull = false;
      this.#coarseness = coarseness;
      paint(true);
    }
    const fitted = !this.#isFull;
    this.#isFull = false;
    return fitted;
  }

  /** Some text has gone, so what had to be made small may now fit at its best. */
  reconsider(): void {
    this.#isFull ||= this.#coarseness > 0;
  }

  /** For text of `pixels` to the em. Only `fill` may call it. */
  find({ text, advance }: GlyphCluster, face: Typeface, pixels: number): Cell | undefined {
    let step = 1;
    while (step < SIZES.length - 1 && SIZES[step] < pixels * 1.25) step++;
    step = Math.max(0, step - this.#coarseness);
    while (step > 0 && SIZES[step] * advance > MAX_WORD) step--;
    const size = SIZES[step];
    const key = `${size} ${keyOf(face)}${text}`;
    const known = this.#cells.get(key);
    if (known || this.#isFull) return known;

    const margin = size * MARGIN;
    const { pixels: texels, ...image } = this.#shaper.port.draw({ text, face, size, margin, emoji: EMOJI.test(text) });
    // A pile of combining marks can be of any size.
    if (Math.max(image.width, image.height) > ATLAS_WIDTH) image.width = image.height = 0;
    const place = this.#allot(image.width, image.height);
    if (!place) return undefined;
    const cell = { ...image, ...place, size, margin, colored: (texels?.length ?? 0) > image.width * image.height };
    if (texels) this.#copy(texels, cell);
    this.#unsent = [Math.min(this.#unsent[0], cell.y), Math.max(this.#unsent[1], cell.y + cell.height)];
    this.#cells.set(key, cell);
    return cell;
  }

  /** Sends the rows that have changed. */
  upload(device: Device, texture: GpuTexture): void {
    const [first, end] = this.#unsent;
    if (first >= end) return;
    device.writeRows(texture, first, end - first, this.pixels);
    this.#unsent = [Infinity, 0];
  }

  #allot(width: number, height: number): { x: number; y: number } | undefined {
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
    return { x: (shelf.used += width) - width, y: shelf.y };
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
      const alpha = (pixels[to + 3] = texels[colored ? 4 * i + 3 : i]);
      for (let channel = 0; colored && channel < 3; channel++)
        pixels[to + channel] = (texels[4 * i + channel] * alpha) / 255;
    }
  }
}
