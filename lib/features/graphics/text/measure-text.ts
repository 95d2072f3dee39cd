import { positive } from '../../../core/checks.js';
import type { Owner } from '../../../engine/owner.js';
import { shaperOf } from './shaper.js';
import { TextBlock } from './text-block.js';
import { TEXT_OPTIONS, toTextStyle } from './text-style.js';
import type { TextOptions } from './text-style.js';
import { checkText } from '../../../core/check-text.js';
import { checkOptions } from '../../../core/options.js';

/** The size of a text and its lines after wrapping. Lengths are in the same units as the text's `size`. */
export interface TextMeasure {
  /** The width of the longest line. */
  readonly width: number;
  /** The total height of the lines. */
  readonly height: number;
  /** The text of each line, in reading order. */
  readonly lines: readonly string[];
}

/** @internal */
export function toMeasure(block: TextBlock, maxWidth: number): TextMeasure {
  const { width, height, lines } = block.wrap(maxWidth);
  return { width, height, lines: lines.map(({ clusters }) => clusters.map(({ source }) => source).join('')) };
}

const MEASURE_TEXT_OPTIONS = [...TEXT_OPTIONS, 'width'] as const;

/**
 * Measures text without drawing it. It does not use the UI theme: the default is the system font at a size of 18.
 *
 * @param owner - Any object of the engine, such as a scene.
 * @param text - The text, of at most 10,000 characters.
 * @param options - The text style.
 * @param options.width - The width to wrap at, in the units of `size`. If omitted, lines end only at line breaks.
 * @returns The width, the height and the lines.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or `limit` if the text is too long.
 * @example
 * ```ts
 * const { width } = measureText(this, 'Game over', { size: 48, weight: 700 });
 * ```
 */
export function measureText(owner: Owner, text: string, options: TextOptions & { width?: number } = {}): TextMeasure {
  checkOptions('measureText', options, MEASURE_TEXT_OPTIONS, owner);
  const shaper = shaperOf(owner);
  shaper.refresh();
  const maxWidth = options.width === undefined ? Infinity : positive('The width to wrap at', options.width);
  return toMeasure(new TextBlock(shaper, checkText(text), toTextStyle(options)), maxWidth);
}
