import type { Rect } from '../../platform/accessibility-port.js';

/** A size in interface units. */
export interface Size {
  /** The horizontal extent. */
  readonly width: number;
  /** The vertical extent. */
  readonly height: number;
}

/** A point in interface units, from the top left corner of the canvas. */
export interface Point {
  /** The distance from the left edge. */
  readonly x: number;
  /** The distance from the top edge. */
  readonly y: number;
}

export function contains({ x, y, width, height }: Rect, point: Point): boolean {
  return point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;
}

export function isSameRect(a: Rect, b: Rect): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

export function overlaps(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Returns the intersection, which is empty if the rectangles do not overlap. */
export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const right = Math.min(a.x + a.width, b.x + b.width);
  const bottom = Math.min(a.y + a.height, b.y + b.height);
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) };
}

export function inset({ x, y, width, height }: Rect, insetX: number, insetY = insetX): Rect {
  return {
    x: x + insetX,
    y: y + insetY,
    width: Math.max(0, width - 2 * insetX),
    height: Math.max(0, height - 2 * insetY),
  };
}

export function scaled({ x, y, width, height }: Rect, scale: number): Rect {
  return { x: x * scale, y: y * scale, width: width * scale, height: height * scale };
}

/** Returns a rectangle of the given size aligned in `bounds`. On each axis, 0 is the start and 1 is the end. */
export function alignWithin(bounds: Rect, { width, height }: Size, alignX: number, alignY: number): Rect {
  return {
    x: bounds.x + (bounds.width - width) * alignX,
    y: bounds.y + (bounds.height - height) * alignY,
    width,
    height,
  };
}

export const centerOf = ({ x, y, width, height }: Rect): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Returns the nearest position inside `bounds` where `rect` overlaps no obstacle, or `rect` if there is none. */
export function nearestFreePlace(rect: Rect, obstacles: readonly Rect[], bounds: Rect): Rect {
  const isFree = (candidate: Rect): boolean =>
    !obstacles.some((obstacle) => overlaps(inset(candidate, 0.01), obstacle));
  if (isFree(rect)) return rect;
  // On each axis, the best position is either the original one or flush against an obstacle.
  const xs = obstacles
    .flatMap(({ x, width }) => [x - rect.width, x + width])
    .filter((x) => x >= bounds.x && x + rect.width <= bounds.x + bounds.width);
  const ys = obstacles
    .flatMap(({ y, height }) => [y - rect.height, y + height])
    .filter((y) => y >= bounds.y && y + rect.height <= bounds.y + bounds.height);
  const candidates = [rect.x, ...xs].flatMap((x) => [rect.y, ...ys].map((y) => ({ ...rect, x, y })));
  const distance = ({ x, y }: Rect): number => (x - rect.x) * (x - rect.x) + (y - rect.y) * (y - rect.y);
  return candidates.filter(isFree).sort((a, b) => distance(a) - distance(b))[0] ?? rect;
}
