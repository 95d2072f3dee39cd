import type { Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import type { LayoutInvalidator } from './layout-node.js';
import type { Look } from './theme.js';

/** The share of a fling's speed that is lost in a second's hundredth, and the speed at which it stops, in units a second. */
const FRICTION = 0.04;
const REST = 20;
/** Kept in view around a widget that is scrolled to, for its focus ring. */
const CLEARANCE = 8;
/** A widget that is this near an end brings that end into view, so that no key is spent on the padding. */
const NEAR_END = 24;

/** How far a list has been scrolled. */
export class Scroller {
  /** What shows, and how much more there is. As of the last layout. */
  window: Rect = { x: 0, y: 0, width: 0, height: 0 };
  limit = 0;
  /** Of a fling, in units a second. */
  speed = 0;
  /** Whether it stays at the end as more is added, until it is scrolled away from there. */
  followsEnd = false;
  readonly #room: LayoutInvalidator;
  #offset = 0;

  constructor(room: LayoutInvalidator) {
    this.#room = room;
  }

  get overflows(): boolean {
    return this.limit > 0;
  }

  get offset(): number {
    return this.#offset;
  }

  /** Called as it is laid out. Returns the offset. */
  fit(window: Rect, excess: number): number {
    const wasAtEnd = this.followsEnd && this.#offset >= this.limit;
    this.window = window;
    this.limit = excess > 0.01 ? excess : 0;
    return (this.#offset = wasAtEnd ? this.limit : Math.min(this.#offset, this.limit));
  }

  /** Returns whether it moved. */
  scrollTo(offset: number): boolean {
    const old = this.#offset;
    this.#offset = Math.max(0, Math.min(offset, this.limit));
    if (this.#offset !== old) this.#room.touch('layout');
    return this.#offset !== old;
  }

  reveal({ y, height }: Rect): void {
    const above = y - CLEARANCE - this.window.y;
    const below = y + height + CLEARANCE - this.window.y - this.window.height;
    this.speed = 0;
    const offset = this.#offset + (above < 0 ? above : Math.max(0, Math.min(above, below)));
    if (offset !== this.#offset)
      this.scrollTo(
        offset < NEAR_END && above < 0 ? 0 : offset > this.limit - NEAR_END && above >= 0 ? this.limit : offset,
      );
  }

  /** Returns whether it is still moving. */
  coast(dt: number): boolean {
    this.speed *= Math.max(0, 1 - FRICTION * 100 * dt);
    if (Math.abs(this.speed) < REST || !this.scrollTo(this.#offset + this.speed * dt)) this.speed = 0;
    return this.speed !== 0;
  }

  paint(painter: Painter, { muted: [red, green, blue] }: Look): void {
    if (!this.overflows) return;
    const { x, y, width, height } = this.window;
    const track = height - 2 * CLEARANCE;
    const length = Math.min(track, Math.max(24, (track * height) / (height + this.limit)));
    const top = y + CLEARANCE + ((track - length) * this.#offset) / this.limit;
    painter.box({ x: x + width - 7, y: top, width: 4, height: length }, [red, green, blue, 0.6], { radius: 2 });
  }
}
