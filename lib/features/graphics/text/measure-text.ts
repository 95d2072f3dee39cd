import { positive } from '../../../core/checks.js';
import type { Owner } from '../../../engine/owner.js';
import { shaperOf } from './shaper.js';
import { TextBlock } from './text-block.js';
import { checkText, toTextStyle } from './text-style.js';
import type { TextOptions } from './text-style.js';

/** The size of some text, and its lines as they wrap. */
export interface TextMeasure {
  readonly width: number;
  readonly height: number;
  /** The text of each, in reading order. */
  readonly lines: readonly string[];
}

/** @internal */
export function toMeasure(block: TextBlock, room: number): TextMeasure {
  const { width, height, lines } = block.wrap(room);
  return { width, height, lines: lines.map(({ pieces }) => pieces.map(({ source }) => source).join('')) };
}

/**
 * The room that text takes, in the units of its size, which is 18 by default. With a `width` it is wrapped to that.
 *
 * @example measureText(this, 'Game over', { size: 48, weight: 700 }).width
 */
export function measureText(owner: Owner, text: string, options: TextOptions & { width?: number } = {}): TextMeasure {
  const shaper = shaperOf(owner);
  shaper.refresh();
  const room = options.width === undefined ? Infinity : positive('The width to wrap at', options.width);
  return toMeasure(new TextBlock(shaper, checkText(text), toTextStyle(options)), room);
}
