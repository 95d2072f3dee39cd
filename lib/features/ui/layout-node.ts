import { inRange, oneOf, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { WidgetBehavior } from './widget-behavior.js';
import { intersect, within } from './rects.js';
import type { Size } from './rects.js';
import type { Scroller } from './scroller.js';

/** Where each anchor is, as a share of the width and the height. */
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

/** The corner, edge or centre of its room that a widget keeps to. */
export type Anchor = keyof typeof ANCHORS;

/** Interface units, or a share of the room that there is. A widget is never wider than that room. */
export type Length = number | `${number}%`;

/** Where a widget goes, and how large it is. */
export interface Placement {
  /**
   * Pins it to a point of the screen, or of the widget that owns it. Widgets with one anchor stand in a column there.
   * Default: its turn in the row, column or grid that owns it, and otherwise `'center'`.
   */
  anchor?: Anchor;
  /** A nudge right and down from its place. */
  offset?: ArrayLike<number>;
  /** Default: what it needs. */
  width?: Length;
  height?: Length;
  /** Its share of the room that is left over in a row or a column. Default 0. */
  grow?: number;
}

/** What a seat needs of its board. */
export interface LayoutInvalidator {
  /** Something has changed: where things are, what they say, or only how they look. */
  touch(what: 'layout' | 'content' | 'paint'): void;
}

export function checkPlacement({ anchor, offset, width, height, grow }: Placement): Placement {
  if (anchor !== undefined) oneOf("A widget's anchor", anchor, Object.keys(ANCHORS));
  if (grow !== undefined) inRange("A widget's grow", grow, 0);
  for (const [name, length] of Object.entries({ width, height })) {
    const isValid =
      typeof length === 'string' ? /^\d+(\.\d+)?%$/.test(length) : Number.isFinite(length ?? 0) && length! >= 0;
    if (!isValid && length !== undefined)
      throw badArgument(`A widget's ${name}`, 'a number of 0 or more, or such as "50%"', length);
  }
  return { anchor, offset: offset && Array.from(vector("A widget's offset", offset, 2)), width, height, grow };
}

/** What `mayOverflow` is left for a list to scroll to. */
function resolve(length: Length | undefined, room: number, mayOverflow = false): number | undefined {
  if (typeof length !== 'string') return length === undefined || mayOverflow ? length : Math.min(length, room);
  return room === Infinity ? undefined : (room * Math.min(parseFloat(length), 100)) / 100;
}

/** A bit of `Seat.hidden`. */
const NOT_NEEDED = 2;
const NO_SIZE = { width: 0, height: 0 };
const NO_RECT = { x: 0, y: 0, ...NO_SIZE };

/** A widget's place in its board's tree, and on the screen. */
export class LayoutNode {
  readonly id: number;
  readonly parent: LayoutNode | undefined;
  readonly children = new Set<LayoutNode>();
  conduct: WidgetBehavior = {};
  placement: Placement = {};
  scroller: Scroller | undefined;
  /** Each reason that it is hidden is a bit: 1 if the game says so, 2 if it is not needed, and 4 if it has gone. */
  hidden = 0;
  disabled = false;
  autofocus = false;
  opacity = 1;
  /** The engine's tick at which it started to fade in, if it does. */
  appeared: number | undefined;

  // As of the last layout, in interface units.
  rect: Rect = NO_RECT;
  clip: Rect = NO_RECT;

  readonly #room: LayoutInvalidator;
  /** A row or a column asks twice: what it would like, and then how high it is at the width that it gets. */
  #sizes: { room: Size; size: Size }[] = [];

  constructor(room: LayoutInvalidator, id: number, parent?: LayoutNode) {
    this.#room = room;
    this.id = id;
    this.parent = parent;
  }

  get isShown(): boolean {
    return !this.hidden && (this.parent?.isShown ?? true);
  }

  get isEnabled(): boolean {
    return !this.disabled && (this.parent?.isEnabled ?? true);
  }

  /** Whether its owner's row, column or grid places it. */
  get flows(): boolean {
    return !this.placement.anchor && !this.conduct.covers && this.parent?.conduct.arrange !== undefined;
  }

  /** The children that `arrange` has to place. */
  get flow(): LayoutNode[] {
    return [...this.children].filter((child) => !child.hidden && child.flows);
  }

  /** Whether it can do with less height than it would like. */
  get yields(): boolean {
    return this.scroller !== undefined || this.flow.some((child) => child.yields);
  }

  /** The nearest list with something to scroll that it is, or is in. */
  get list(): LayoutNode | undefined {
    return this.scroller?.overflows ? this : this.parent?.list;
  }

  /** Hides or shows it, apart from what the game has said. */
  setNeeded(isNeeded: boolean): void {
    if (isNeeded === !(this.hidden & NOT_NEEDED)) return;
    this.hidden ^= NOT_NEEDED;
    this.resize();
  }

  isWithin(other: LayoutNode): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** Its size may have changed, and so may that of everything that it is in. */
  resize(): void {
    this.#sizes.length = 0;
    if (this.parent) this.parent.resize();
    else this.#room.touch('layout');
  }

  /** The theme or the fonts have changed. */
  forget(): void {
    this.#sizes.length = 0;
    for (const child of this.children) child.forget();
  }

  /** `isFitted` says that the width is what it has been given, and not just room to choose in. */
  size(width: number, height: number, isFitted = false): Size {
    const { placement, conduct } = this;
    const across = isFitted ? width : resolve(placement.width, width);
    const down = resolve(placement.height, height, this.flows && !this.yields);
    if (across !== undefined && down !== undefined) return { width: across, height: down };
    const room = { width: across ?? width, height: down ?? height };
    let known = this.#sizes.find((each) => each.room.width === room.width && each.room.height === room.height);
    if (!known)
      this.#sizes = [
        (known = { room, size: conduct.measure?.(room.width, room.height) ?? NO_SIZE }),
        ...this.#sizes.slice(0, 3),
      ];
    const { size } = known;
    return {
      width: across ?? Math.min(size.width, width),
      height: down ?? (this.yields ? Math.min(size.height, height) : size.height),
    };
  }

  /** Takes a place from its parent. `settle` then does the same for its children. */
  put({ x, y, width, height }: Rect): void {
    const { offset } = this.placement;
    this.rect = { x: x + (offset?.[0] ?? 0), y: y + (offset?.[1] ?? 0), width, height };
  }

  /** Lays out all that is in it, and lists it and them from back to front. Anchored children go in `room`. */
  settle(whole: Rect, gap: number, order: LayoutNode[], room = this.rect): void {
    order.push(this);
    this.conduct.arrange?.(this.rect);
    const columns = new Map<Anchor, LayoutNode[]>();
    const shown = [...this.children].filter((child) => !child.hidden);
    for (const child of shown) {
      const { anchor = 'center' } = child.placement;
      if (child.conduct.covers) child.rect = whole;
      else if (child.conduct.roam) child.put(child.conduct.roam(child.size(whole.width, whole.height), whole, room));
      else if (child.conduct.floats) stack([child], room, ANCHORS[anchor], gap);
      else if (!child.flows) (columns.get(anchor) ?? columns.set(anchor, []).get(anchor)!).push(child);
    }
    for (const [anchor, column] of columns) stack(column, room, ANCHORS[anchor], gap);
    const clip = this.scroller?.overflows ? intersect(this.clip, this.scroller.window) : this.clip;
    for (const child of shown) {
      child.clip = child.flows ? clip : this.clip;
      child.settle(whole, gap, order);
    }
  }
}

/** Gives sizes that add up to no more than `room`, if it can: the largest of those that may shrink are cut to one level. */
export function squeeze(sizes: readonly number[], room: number, mayShrink: (index: number) => boolean): number[] {
  const soft = sizes.filter((_, i) => mayShrink(i)).sort((a, b) => a - b);
  let left = room - sizes.reduce((sum, size, i) => sum + (mayShrink(i) ? 0 : size), 0);
  let next = 0;
  while (next < soft.length && soft[next] * (soft.length - next) <= left) left -= soft[next++];
  const level = next < soft.length ? Math.max(0, left / (soft.length - next)) : Infinity;
  return sizes.map((size, i) => (mayShrink(i) ? Math.min(size, level) : size));
}

function stack(column: readonly LayoutNode[], room: Rect, [across, down]: readonly number[], gap: number): void {
  const sizes = column.map((seat) => seat.size(room.width, room.height));
  const gaps = gap * (column.length - 1);
  const heights = squeeze(
    sizes.map(({ height }) => height),
    room.height - gaps,
    (i) => column[i].yields,
  );
  let { y } = within(room, { width: 0, height: heights.reduce((sum, height) => sum + height, gaps) }, 0, down);
  column.forEach((seat, i) => {
    seat.put({ ...within(room, sizes[i], across, 0), y, height: heights[i] });
    y += heights[i] + gap;
  });
}
