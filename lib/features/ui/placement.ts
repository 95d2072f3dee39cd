import { inRange, oneOf, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';

/** The position of each anchor, as fractions of the width and height. */
export const ANCHORS: Readonly<Record<Anchor, readonly [x: number, y: number]>> = {
  'top-left': [0, 0],
  top: [0.5, 0],
  'top-right': [1, 0],
  left: [0, 0.5],
  center: [0.5, 0.5],
  right: [1, 0.5],
  'bottom-left': [0, 1],
  bottom: [0.5, 1],
  'bottom-right': [1, 1],
};

/** The corner, edge or center of the available area that a widget is attached to. */
export type Anchor =
  'top-left' | 'top' | 'top-right' | 'left' | 'center' | 'right' | 'bottom-left' | 'bottom' | 'bottom-right';

/**
 * A length in interface units, or a percentage of the available space such as `'50%'`. An interface unit is one CSS
 * pixel on a canvas of up to 1280×720, and scales with a larger canvas.
 */
export type Length = number | `${number}%`;

/** A widget's position and size. */
export interface Placement {
  /**
   * The point of the screen, or of the parent widget, that the widget is attached to. Widgets with the same anchor are
   * stacked in a column. If omitted, a widget in a container takes the next position in it, and any other widget is
   * centered.
   */
  anchor?: Anchor;
  /** An offset from the laid-out position, as `[right, down]` in interface units. @defaultValue `[0, 0]` */
  offset?: ArrayLike<number>;
  /** The width, which never exceeds the available space. If omitted, the content or the container sets the width. */
  width?: Length;
  /** The height. If omitted, the content or the container sets the height. */
  height?: Length;
  /** The widget's share of the spare space in a row or a column, like CSS `flex-grow`. 0 or more. @defaultValue 0 */
  grow?: number;
}

export const PLACEMENT_OPTIONS = ['anchor', 'offset', 'width', 'height', 'grow'] as const;

export function checkPlacement({ anchor, offset, width, height, grow }: Placement): Placement {
  if (anchor !== undefined) oneOf("A widget's anchor", anchor, Object.keys(ANCHORS));
  if (grow !== undefined) inRange("A widget's grow", grow, 0);
  for (const [name, length] of Object.entries({ width, height })) {
    const isValid =
      typeof length === 'string' ? /^\d+(\.\d+)?%$/.test(length) : Number.isFinite(length ?? 0) && length! >= 0;
    if (!isValid && length !== undefined)
      throw badArgument(`A widget's ${name}`, 'a number of 0 or more, or a percentage such as "50%"', length);
  }
  return { anchor, offset: offset && Array.from(vector("A widget's offset", offset, 2)), width, height, grow };
}

/** Converts a length to interface units. With `mayOverflow` it can exceed the available space, for a list to scroll. */
export function resolveLength(length: Length | undefined, available: number, mayOverflow = false): number | undefined {
  if (typeof length !== 'string') return length === undefined || mayOverflow ? length : Math.min(length, available);
  return available === Infinity ? undefined : (available * Math.min(parseFloat(length), 100)) / 100;
}
