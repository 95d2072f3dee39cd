import type { Size } from './rects.js';
import type { WidgetBehavior } from './widget-behavior.js';

// A width limit says how a parent's layout depends on a child's width: the layout stays valid while the child is no
// wider than the limit.
/** The layout depends on the exact width. */
export const EXACT_WIDTH = -1;
/** The width is needed now, but sets no limit yet. */
export const ANY_WIDTH = Number.MAX_VALUE;
/** The width is not needed, so it may be left unmeasured, as NaN. */
export const UNUSED_WIDTH = Infinity;

// The fields of an entry. A long list has very many, so they are not objects.
const AVAILABLE_WIDTH = 0;
const AVAILABLE_HEIGHT = 1;
const WIDTH = 2;
const HEIGHT = 3;
const WIDTH_LIMIT = 4;
const STRIDE = 5;
/** Each enclosing container measures a node in a few different spaces. */
const MAX_ENTRIES = 24;

const NO_SIZE = { width: 0, height: 0 };

/**
 * A node's measured size in each space that its parent has offered it. After the node changes, measuring it in the same
 * spaces tells whether the parent's layout is still valid.
 */
export class SizeCache {
  readonly #counts: { measures: number };
  readonly #entries: number[] = [];
  /** Whether an entry that the parent's layout may depend on has been dropped. */
  #hasEvicted = false;

  constructor(counts: { measures: number }) {
    this.#counts = counts;
  }

  /** Returns the size in an available space, no wider than that space, and records the caller's width limit. */
  get(behavior: WidgetBehavior, width: number, height: number, widthLimit: number): Size {
    const entries = this.#entries;
    let at = 0;
    while (
      at < entries.length &&
      (entries[at + AVAILABLE_WIDTH] !== width || entries[at + AVAILABLE_HEIGHT] !== height)
    )
      at += STRIDE;
    if (at === entries.length) {
      const size = this.#measure(behavior, width, height, widthLimit);
      if (entries.length === MAX_ENTRIES * STRIDE) {
        entries.splice(0, STRIDE);
        this.#hasEvicted = true;
      }
      entries.push(width, height, size.width, size.height, widthLimit);
      return size;
    }
    if (widthLimit !== UNUSED_WIDTH && Number.isNaN(entries[at + WIDTH]))
      entries[at + WIDTH] = this.#measure(behavior, width, height, widthLimit).width;
    entries[at + WIDTH_LIMIT] = Math.min(entries[at + WIDTH_LIMIT], widthLimit);
    return { width: entries[at + WIDTH], height: entries[at + HEIGHT] };
  }

  /** Measures the node again. Returns whether the parent's layout is still valid, and clears the cache if it is not. */
  revalidate(behavior: WidgetBehavior): boolean {
    const entries = this.#entries;
    let isValid = !this.#hasEvicted;
    for (let at = 0; isValid && at < entries.length; at += STRIDE) {
      const limit = entries[at + WIDTH_LIMIT];
      const size = this.#measure(behavior, entries[at + AVAILABLE_WIDTH], entries[at + AVAILABLE_HEIGHT], limit);
      const isWidthValid = limit === UNUSED_WIDTH || size.width === entries[at + WIDTH] || size.width <= limit;
      isValid = isWidthValid && size.height === entries[at + HEIGHT];
      entries[at + WIDTH] = size.width;
    }
    if (!isValid) this.clear();
    return isValid;
  }

  /** Forgets every size. The caller must have the parent laid out again. */
  clear(): void {
    this.#entries.length = 0;
    this.#hasEvicted = false;
  }

  #measure(behavior: WidgetBehavior, width: number, height: number, widthLimit: number): Size {
    this.#counts.measures++;
    if (widthLimit === UNUSED_WIDTH && behavior.measureHeight)
      return { width: NaN, height: behavior.measureHeight(width, height) };
    const size = behavior.measure?.(width, height) ?? NO_SIZE;
    return { width: Math.min(size.width, width), height: size.height };
  }
}
