import type { Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import type { LayoutNode } from './layout-node.js';
import type { ResolvedTheme } from './theme.js';

/** The fraction of a fling's speed that is lost every 0.01 seconds. */
const FRICTION = 0.04;
/** The speed below which a fling stops, in units per second. */
const STOP_SPEED = 20;
/** The margin kept in view around a widget that is scrolled to, for its focus ring. */
const CLEARANCE = 8;
/** Revealing a widget this close to an end scrolls all the way, so that no key press is spent on the padding. */
const NEAR_END = 24;

/** The scroll state of a list: its offset, fling speed and scrollbar. */
export class Scroller {
  /** The maximum offset, as of the last layout. */
  maxOffset = 0;
  /** The fling speed, in units per second. */
  speed = 0;
  /** Whether the list stays at its end as content is added, until it is scrolled away. */
  followsEnd = false;
  readonly #layoutNode: LayoutNode;
  #offset = 0;

  constructor(layoutNode: LayoutNode) {
    this.#layoutNode = layoutNode;
  }

  /** The visible rectangle, as of the last layout. */
  get viewport(): Rect {
    return this.#layoutNode.box.viewport;
  }

  get overflows(): boolean {
    return this.maxOffset > 0;
  }

  get offset(): number {
    return this.#offset;
  }

  /** Updates the overflow during layout. */
  fit(excess: number): void {
    const wasAtEnd = this.followsEnd && this.#offset >= this.maxOffset;
    this.maxOffset = excess > 0.01 ? excess : 0;
    this.#offset = wasAtEnd ? this.maxOffset : Math.min(this.#offset, this.maxOffset);
  }

  /** Returns whether the offset changed. */
  scrollTo(offset: number): boolean {
    const old = this.#offset;
    this.#offset = Math.max(0, Math.min(offset, this.maxOffset));
    if (this.#offset !== old) this.#layoutNode.invalidatePosition();
    return this.#offset !== old;
  }

  reveal({ y, height }: Rect): void {
    const above = y - CLEARANCE - this.viewport.y;
    const below = y + height + CLEARANCE - this.viewport.y - this.viewport.height;
    this.speed = 0;
    const offset = this.#offset + (above < 0 ? above : Math.max(0, Math.min(above, below)));
    if (offset === this.#offset) return;
    if (offset < NEAR_END && above < 0) this.scrollTo(0);
    else if (offset > this.maxOffset - NEAR_END && above >= 0) this.scrollTo(this.maxOffset);
    else this.scrollTo(offset);
  }

  /** Advances a fling. Returns whether the list is still moving. */
  updateFling(dt: number): boolean {
    this.speed *= Math.max(0, 1 - FRICTION * 100 * dt);
    if (Math.abs(this.speed) < STOP_SPEED || !this.scrollTo(this.#offset + this.speed * dt)) this.speed = 0;
    return this.speed !== 0;
  }

  paint(painter: Painter, { muted: [red, green, blue] }: ResolvedTheme): void {
    if (!this.overflows) return;
    const { x, y, width, height } = this.viewport;
    const track = height - 2 * CLEARANCE;
    const length = Math.min(track, Math.max(24, (track * height) / (height + this.maxOffset)));
    const top = y + CLEARANCE + ((track - length) * this.#offset) / this.maxOffset;
    painter.box({ x: x + width - 7, y: top, width: 4, height: length }, [red, green, blue, 0.6], { radius: 2 });
  }
}
