import type { Surface } from '../platform/platform.js';
import type { Rect } from '../render/quad-renderer.js';

/** Where each anchor is, as a share of the surface's width and height. */
export const ANCHORS = {
  'top-left': [0, 0],
  top: [0.5, 0],
  'top-right': [1, 0],
  left: [0, 0.5],
  center: [0.5, 0.5],
  right: [1, 0.5],
  'bottom-left': [0, 1],
  bottom: [0.5, 1],
  'bottom-right': [1, 1],
} as const;

export type Anchor = keyof typeof ANCHORS;

export interface Box {
  readonly anchor: Anchor;
  readonly offset: ArrayLike<number>;
  readonly width: number;
  readonly height: number;
}

// In CSS pixels: from the surface's edge, and between neighbours.
const MARGIN = 16;
const GAP = 12;

/** Boxes with one anchor stand in a column there, in the order given. Each is then moved by its own offset. */
export function layOut(boxes: readonly Box[], surface: Surface): Rect[] {
  const align = (share: number, room: number, size: number): number => MARGIN + share * (room - 2 * MARGIN - size);
  const heights = new Map<Anchor, number>();
  for (const { anchor, height } of boxes) heights.set(anchor, (heights.get(anchor) ?? -GAP) + GAP + height);

  const tops = new Map<Anchor, number>();
  return boxes.map(({ anchor, offset, width, height }) => {
    const [across, down] = ANCHORS[anchor];
    const top = tops.get(anchor) ?? align(down, surface.height, heights.get(anchor) ?? 0);
    tops.set(anchor, top + height + GAP);
    return { x: align(across, surface.width, width) + offset[0], y: top + offset[1], width, height };
  });
}

export function contains({ x, y, width, height }: Rect, point: { x: number; y: number }): boolean {
  return point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;
}
