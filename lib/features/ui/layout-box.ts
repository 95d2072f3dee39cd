import type { Rect } from '../../platform/accessibility-port.js';
import { inset, intersect } from './rects.js';
import type { Point } from './rects.js';

const NO_RECT = { x: 0, y: 0, width: 0, height: 0 };

/**
 * What a box's position is relative to: its parent's scrolled content or its parent's top left corner. A box that does
 * not move with its parent has a function instead, which takes the parent's rectangle and returns a screen position.
 */
export type Origin = 'content' | 'parent' | ((parentRect: Rect) => Point);

/**
 * A node's geometry as of the last layout, in interface units. It is stored relative to the parent, and converted to
 * screen space when it is read, so scrolling or moving a container costs nothing for the descendants out of view.
 */
export class LayoutBox {
  /** The rectangle that the parent has assigned, relative to `origin`, and the node's own offset from there. */
  slot: Rect = NO_RECT;
  origin: Origin = 'parent';
  offset: ArrayLike<number> | undefined;
  /** The space around the content. */
  padding = 0;
  /** How far the content is scrolled, or undefined if it does not overflow and so is not clipped. */
  scroll: number | undefined;

  readonly #parent: LayoutBox | undefined;
  #rect: Rect = NO_RECT;
  #clip: Rect = NO_RECT;
  #contentClip: Rect | undefined;
  /** Whether the box follows its parent. A hidden node keeps the rectangle that it last had. */
  #isPlaced = false;
  /** Incremented whenever the children may have moved on the screen. */
  #version = 0;
  #parentVersion = -1;

  constructor(parent: LayoutBox | undefined) {
    this.#parent = parent;
  }

  get rect(): Rect {
    this.#resolve();
    return this.#rect;
  }

  get clip(): Rect {
    this.#resolve();
    return this.#clip;
  }

  /** The area that scrolled content shows in. */
  get viewport(): Rect {
    return inset(this.rect, 0, Math.min(this.padding, 1));
  }

  /** The clip rectangle of the children in the flow. */
  get contentClip(): Rect {
    const { clip } = this;
    this.#contentClip ??= this.scroll === undefined ? clip : intersect(clip, this.viewport);
    return this.#contentClip;
  }

  /** The screen position that the children in the flow are relative to. */
  get contentOrigin(): Point {
    const { x, y } = this.rect;
    return { x: x + this.padding, y: y + this.padding - (this.scroll ?? 0) };
  }

  /** Sets the rectangle of the root box. */
  fillScreen(screenRect: Rect): void {
    this.slot = screenRect;
    this.#rect = screenRect;
    this.#clip = screenRect;
    this.#invalidateChildren();
  }

  place(slot: Rect, origin: Origin, offset: ArrayLike<number> | undefined): void {
    this.slot = slot;
    this.origin = origin;
    this.offset = offset;
    this.#isPlaced = true;
    this.#parentVersion = -1;
  }

  /** Returns whether either value has changed. */
  setContent(padding: number, scroll: number | undefined): boolean {
    if (padding === this.padding && scroll === this.scroll) return false;
    this.padding = padding;
    this.scroll = scroll;
    this.#invalidateChildren();
    return true;
  }

  /** Keeps the box where it is on the screen, until it is placed again. */
  freeze(): void {
    this.#resolve();
    this.#isPlaced = false;
  }

  #resolve(): void {
    const parent = this.#parent;
    if (!parent || !this.#isPlaced) return;
    parent.#resolve();
    if (this.#parentVersion === parent.#version) return;
    this.#parentVersion = parent.#version;
    const { slot, origin, offset } = this;
    let from: Point = parent.#rect;
    if (origin === 'content') from = parent.contentOrigin;
    else if (origin !== 'parent') from = origin(parent.#rect);
    const x = from.x + slot.x + (offset?.[0] ?? 0);
    const y = from.y + slot.y + (offset?.[1] ?? 0);
    this.#rect = { x, y, width: slot.width, height: slot.height };
    this.#clip = origin === 'content' ? parent.contentClip : parent.#clip;
    this.#invalidateChildren();
  }

  #invalidateChildren(): void {
    this.#version++;
    this.#contentClip = undefined;
  }
}
