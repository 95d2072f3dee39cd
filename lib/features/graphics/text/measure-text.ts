import { positive } from '../../../core/checks.js';
import type { Owner } from '../../../engine/owner.js';
import { shaperOf } from './shaper.js';
import { TextBlock } from './text-block.js';
import { TEXT_OPTIONS, toTextStyle } from './text-style.js';
import type { TextOptions } from './text-style.js';
import { checkText } from '../../../core/check-text.js';
import { checkOptions } from '../../../core/options.js';

/** The size of a text, and its lines after wrapping. */
export interface TextMeasure {
  readonly width: number;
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
 * Measures text, in the units of its `size`, which is 18 by default. If a `width` is given, the text is wrapped to it.
 *
 * @example measureText(this, 'Game over', { size: 48, weight: 700 }).width
 */
export function measureText(owner: Owner, text: string, options: TextOptions & { width?: number } = {}): TextMeasure {
  checkOptions('measureText', options, MEASURE_TEXT_OPTIONS, owner);
  const shaper = shaperOf(owner);
  shaper.refresh();
  const maxWidth = options.width === undefined ? Infinity : positive('The width to wrap at', options.width);
  return toMeasure(new TextBlock(shaper, checkText(text), toTextStyle(options)), maxWidth);
}
