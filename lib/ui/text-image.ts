import { inRange } from '../base/checks.js';
import { badArgument, ProsceniumError } from '../base/errors.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { GpuTexture } from '../gpu/device.js';
import type { Ports } from '../gpu/ports.js';
import type { Color, Rgba } from '../math/color.js';
import { textOf } from '../platform/browser-text.js';
import { LINE_HEIGHT } from '../platform/platform.js';
import type { Surface, TextStyle } from '../platform/platform.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { toPaint } from './widget.js';

export interface TextOptions {
  /** In CSS pixels, up to 1,000. Default 20. */
  size?: number;
  /** Default white. */
  color?: Color;
  /** A CSS font family list. Default: the system's interface font. */
  font?: string;
  /** From 100 to 900. Default 500. */
  weight?: number;
}

const MAX_LENGTH = 10_000;
/** Room on each side for glyphs that overhang, in CSS pixels. */
const BLEED = 2;

/** A piece of text and its texture, which is redrawn only when the text or the pixel ratio changes. */
export class TextImage {
  color: Rgba;
  width = 0;
  height = 0;
  readonly #ports: Ports;
  readonly #style: TextStyle;
  #text: string | undefined;
  #lines: string[] = [];
  #texture: GpuTexture | undefined;
  #pixelRatio = 0;

  constructor(owner: Owner, text: string, options: TextOptions) {
    const { size = 20, color = 'white', font = 'system-ui, sans-serif', weight = 500 } = options;
    this.#ports = lifetimeOf(owner).context.runtime.ports;
    this.#style = { font, size: inRange('A text size', size, 1, 1000), weight: inRange('A weight', weight, 100, 900) };
    this.color = toPaint('A text color', color);
    this.text = text;
  }

  get text(): string {
    return this.#text ?? '';
  }

  set text(given: string) {
    if (typeof given !== 'string' && typeof given !== 'number') throw badArgument('Text', 'a string', given);
    const text = String(given);
    if (text === this.#text) return;
    if (text.length > MAX_LENGTH) {
      throw new ProsceniumError(
        'limit',
        `A widget holds at most ${MAX_LENGTH} characters, not ${text.length}. Split it.`,
      );
    }
    this.#text = text;
    this.#lines = text.split(/\r\n?|\n/);
    const widths = this.#lines.map((line) => textOf(this.#ports.platform).measure(line, this.#style));
    this.width = Math.ceil(Math.max(...widths)) + 2 * BLEED;
    this.height = Math.ceil(this.#lines.length * this.#style.size * LINE_HEIGHT);
    this.release();
  }

  /** Centred in `rect`. */
  paint(quads: QuadRenderer, rect: Rect, { pixelRatio }: Surface): void {
    const { width, height } = this;
    if (this.#text === '') return;
    if (pixelRatio !== this.#pixelRatio) this.release();
    this.#pixelRatio = pixelRatio;
    this.#texture ??= this.#rasterise();
    const place = { x: rect.x + (rect.width - width) / 2, y: rect.y + (rect.height - height) / 2, width, height };
    quads.add(place, this.color, 0, this.#texture);
  }

  release(): void {
    if (this.#texture) this.#ports.device.release(this.#texture);
    this.#texture = undefined;
  }

  #rasterise(): GpuTexture {
    const { platform, device } = this.#ports;
    const { width, height } = this;
    // Text too large for one texture is drawn coarser.
    const pixelRatio = Math.min(this.#pixelRatio, device.maxTextureSize / Math.max(width, height));
    const draw = () => textOf(platform).draw(this.#lines, this.#style, { width, height, pixelRatio });
    const bitmap = draw();
    const refill = (): void => device.writeImage(texture, draw());
    const texture = device.createTexture({ format: 'rgba8', width: bitmap.width, height: bitmap.height, refill });
    device.writeImage(texture, bitmap);
    return texture;
  }
}
