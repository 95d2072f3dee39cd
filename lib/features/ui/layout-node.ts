import { inRange, oneOf, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { WidgetBehavior } from './widget-behavior.js';
import { intersect, alignWithin } from './rects.js';
import type { Size } from './rects.js';
import type { Scroller } from './scroller.js';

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

/** The part of a UI root that layout nodes report changes to. */
export interface LayoutInvalidator {
  /** Reports a change to the layout, to the content, or only to the appearance. */
  invalidate(what: 'layout' | 'content' | 'paint'): void;
}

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
function resolveLength(length: Length | undefined, available: number, mayOverflow = false): number | undefined {
  if (typeof length !== 'string') return length === undefined || mayOverflow ? length : Math.min(length, available);
  return available === Infinity ? undefined : (available * Math.min(parseFloat(length), 100)) / 100;
}

// The bits of `LayoutNode.hidden`.
export const HIDDEN_BY_GAME = 1;
const NOT_NEEDED = 2;
export const DESTROYED = 4;

const NO_SIZE = { width: 0, height: 0 };
const NO_RECT = { x: 0, y: 0, ...NO_SIZE };

/** A widget's node in the layout tree of its UI root, with its rectangle on the screen. */
export class LayoutNode {
  readonly id: number;
  readonly parent: LayoutNode | undefined;
  readonly children = new Set<LayoutNode>();
  behavior: WidgetBehavior = {};
  placement: Placement = {};
  scroller: Scroller | undefined;
  /** A bit mask of the reasons that the node is hidden: `HIDDEN_BY_GAME`, `NOT_NEEDED` and `DESTROYED`. */
  hidden = 0;
  disabled = false;
  autofocus = false;
  opacity = 1;
  /** The engine tick at which the node started to fade in, if it is animated. */
  appearedTick: number | undefined;

  // As of the last layout, in interface units.
  rect: Rect = NO_RECT;
  clip: Rect = NO_RECT;

  readonly #invalidator: LayoutInvalidator;
  /** Cached measurements. A row or column measures twice: for the preferred size, then the height at a given width. */
  #sizeCache: { available: Size; size: Size }[] = [];

  constructor(invalidator: LayoutInvalidator, id: number, parent?: LayoutNode) {
    this.#invalidator = invalidator;
    this.id = id;
    this.parent = parent;
  }

  get isShown(): boolean {
    return !this.hidden && (this.parent?.isShown ?? true);
  }

  get isEnabled(): boolean {
    return !this.disabled && (this.parent?.isEnabled ?? true);
  }

  /** Whether a parent row, column or grid positions this node. */
  get isInFlow(): boolean {
    return !this.placement.anchor && !this.behavior.coversScreen && this.parent?.behavior.arrange !== undefined;
  }

  /** The children that `arrange` has to place. */
  get flowChildren(): LayoutNode[] {
    return [...this.children].filter((child) => !child.hidden && child.isInFlow);
  }

  /** Whether the node can be shorter than its preferred height. */
  get canShrink(): boolean {
    return this.scroller !== undefined || this.flowChildren.some((child) => child.canShrink);
  }

  /** The nearest node with overflowing content to scroll: this node or an ancestor. */
  get scrollContainer(): LayoutNode | undefined {
    return this.scroller?.overflows ? this : this.parent?.scrollContainer;
  }

  /** Hides or shows the node, independently of the widget's `visible` property. */
  setNeeded(isNeeded: boolean): void {
    if (isNeeded === !(this.hidden & NOT_NEEDED)) return;
    this.hidden ^= NOT_NEEDED;
    this.invalidateSize();
  }

  isWithin(other: LayoutNode): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** Discards the cached size of this node and its ancestors, and requests a layout. */
  invalidateSize(): void {
    this.#sizeCache.length = 0;
    if (this.parent) this.parent.invalidateSize();
    else this.#invalidator.invalidate('layout');
  }

  /** Discards the cached sizes of the whole subtree, after the theme or the fonts have changed. */
  clearSizeCache(): void {
    this.#sizeCache.length = 0;
    for (const child of this.children) child.clearSizeCache();
  }

  /** Returns the node's size in the available space. With `isWidthFixed`, `width` is exact instead of a maximum. */
  size(width: number, height: number, isWidthFixed = false): Size {
    const { placement, behavior } = this;
    const fixedWidth = isWidthFixed ? width : resolveLength(placement.width, width);
    const fixedHeight = resolveLength(placement.height, height, this.isInFlow && !this.canShrink);
    if (fixedWidth !== undefined && fixedHeight !== undefined) return { width: fixedWidth, height: fixedHeight };
    const available = { width: fixedWidth ?? width, height: fixedHeight ?? height };
    let cached = this.#sizeCache.find(
      (each) => each.available.width === available.width && each.available.height === available.height,
    );
    if (!cached) {
      cached = { available, size: behavior.measure?.(available.width, available.height) ?? NO_SIZE };
      this.#sizeCache = [cached, ...this.#sizeCache.slice(0, 3)];
    }
    const { size } = cached;
    return {
      width: fixedWidth ?? Math.min(size.width, width),
      height: fixedHeight ?? (this.canShrink ? Math.min(size.height, height) : size.height),
    };
  }

  /** Sets the rectangle assigned by the parent, plus the node's offset. `layOutSubtree` then positions its children. */
  setRect({ x, y, width, height }: Rect): void {
    const { offset } = this.placement;
    this.rect = { x: x + (offset?.[0] ?? 0), y: y + (offset?.[1] ?? 0), width, height };
  }

  /** Lays out the subtree and appends it to `order`, back to front. Anchored children are placed in `available`. */
  layOutSubtree(screenRect: Rect, gap: number, order: LayoutNode[], available = this.rect): void {
    order.push(this);
    this.behavior.arrange?.(this.rect);
    const columns = new Map<Anchor, LayoutNode[]>();
    const shown = [...this.children].filter((child) => !child.hidden);
    for (const child of shown) {
      const { anchor = 'center' } = child.placement;
      if (child.behavior.coversScreen) child.rect = screenRect;
      else if (child.behavior.position)
        child.setRect(child.behavior.position(child.size(screenRect.width, screenRect.height), screenRect, available));
      else if (child.behavior.floats) stack([child], available, ANCHORS[anchor], gap);
      else if (!child.isInFlow) {
        if (!columns.has(anchor)) columns.set(anchor, []);
        columns.get(anchor)!.push(child);
      }
    }
    for (const [anchor, column] of columns) stack(column, available, ANCHORS[anchor], gap);
    const clip = this.scroller?.overflows ? intersect(this.clip, this.scroller.viewport) : this.clip;
    for (const child of shown) {
      child.clip = child.isInFlow ? clip : this.clip;
      child.layOutSubtree(screenRect, gap, order);
    }
  }
}

/** Returns sizes that total at most `available`, if possible, by capping the shrinkable sizes at a common limit. */
export function shrinkToFit(
  sizes: readonly number[],
  available: number,
  mayShrink: (index: number) => boolean,
): number[] {
  const shrinkable = sizes.filter((_, i) => mayShrink(i)).sort((a, b) => a - b);
  let remaining = available - sizes.reduce((sum, size, i) => sum + (mayShrink(i) ? 0 : size), 0);
  let next = 0;
  while (next < shrinkable.length && shrinkable[next] * (shrinkable.length - next) <= remaining)
    remaining -= shrinkable[next++];
  const limit = next < shrinkable.length ? Math.max(0, remaining / (shrinkable.length - next)) : Infinity;
  return sizes.map((size, i) => (mayShrink(i) ? Math.min(size, limit) : size));
}

function stack(column: readonly LayoutNode[], available: Rect, [alignX, alignY]: readonly number[], gap: number): void {
  const sizes = column.map((layoutNode) => layoutNode.size(available.width, available.height));
  const gaps = gap * (column.length - 1);
  const heights = shrinkToFit(
    sizes.map(({ height }) => height),
    available.height - gaps,
    (i) => column[i].canShrink,
  );
  let { y } = alignWithin(
    available,
    { width: 0, height: heights.reduce((sum, height) => sum + height, gaps) },
    0,
    alignY,
  );
  column.forEach((layoutNode, i) => {
    layoutNode.setRect({ ...alignWithin(available, sizes[i], alignX, 0), y, height: heights[i] });
    y += heights[i] + gap;
  });
}
