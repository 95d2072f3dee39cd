import type { Rect } from '../../platform/accessibility-port.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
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

/** Of no size, if they do not meet. */
export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const right = Math.min(a.x + a.width, b.x + b.width);
  const bottom = Math.min(a.y + a.height, b.y + b.height);
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) };
}

export function inset({ x, y, width, height }: Rect, across: number, down = across): Rect {
  return { x: x + across, y: y + down, width: Math.max(0, width - 2 * across), height: Math.max(0, height - 2 * down) };
}

export function scaled({ x, y, width, height }: Rect, scale: number): Rect {
  return { x: x * scale, y: y * scale, width: width * scale, height: height * scale };
}

/** A rectangle of some size, at shares of the room that is left in another. */
export function within(room: Rect, { width, height }: Size, across: number, down: number): Rect {
  return { x: room.x + (room.width - width) * across, y: room.y + (room.height - height) * down, width, height };
}

export const centreOf = ({ x, y, width, height }: Rect): Point => ({ x: x + width / 2, y: y + height / 2 });

/** The nearest place for a rectangle, inside `room`, where it overlaps no obstacle. With no such place it stays put. */
export function nearestFreePlace(rect: Rect, obstacles: readonly Rect[], room: Rect): Rect {
  const isFree = (place: Rect): boolean => !obstacles.some((obstacle) => overlaps(inset(place, 0.01), obstacle));
  if (isFree(rect)) return rect;
  // On each axis, the best place is where it was or against the side of an obstacle.
  const xs = obstacles
    .flatMap(({ x, width }) => [x - rect.width, x + width])
    .filter((x) => x >= room.x && x + rect.width <= room.x + room.width);
  const ys = obstacles
    .flatMap(({ y, height }) => [y - rect.height, y + height])
    .filter((y) => y >= room.y && y + rect.height <= room.y + room.height);
  const places = [rect.x, ...xs].flatMap((x) => [rect.y, ...ys].map((y) => ({ ...rect, x, y })));
  const distance = ({ x, y }: Rect): number => (x - rect.x) * (x - rect.x) + (y - rect.y) * (y - rect.y);
  return places.filter(isFree).sort((a, b) => distance(a) - distance(b))[0] ?? rect;
}
