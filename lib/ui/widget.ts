import { oneOf, vector } from '../base/checks.js';
import { END, LIFETIME } from '../base/lifetime.js';
import { Entity } from '../engine/entity.js';
import type { Owner } from '../engine/owner.js';
import { toLinear, toSrgb } from '../math/color.js';
import type { Color, Rgba } from '../math/color.js';
import type { Surface } from '../platform/platform.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { Board, MEASURE, PAINT } from './board.js';
import { ANCHORS } from './layout.js';
import type { Anchor, Box } from './layout.js';

export interface WidgetOptions {
  /** Widgets with one anchor stand in a column there, in the order they were made. Default `'center'`. */
  anchor?: Anchor;
  /** A nudge right and down from that place, in CSS pixels. */
  offset?: ArrayLike<number>;
  /** Default true. */
  visible?: boolean;
}

export const SIZE = /* @__PURE__ */ Symbol('size');

/** A colour as quads take it. */
export function toPaint(what: string, color: Color): Rgba {
  return toSrgb(toLinear(what, color));
}

/** An entity that is drawn flat, over the scene, with the overlay or scene that owns it. */
export abstract class Widget extends Entity {
  /** A hidden widget takes no room and no input. */
  visible: boolean;
  readonly #place: Pick<Box, 'anchor' | 'offset'>;
  readonly #board: Board;

  constructor(owner: Owner, { anchor = 'center', offset = [0, 0], visible = true }: WidgetOptions) {
    oneOf("A widget's anchor", anchor, Object.keys(ANCHORS));
    vector("A widget's offset", offset, 2);
    super(owner);
    this.visible = visible;
    this.#place = { anchor, offset: Array.from(offset) };
    this.#board = this[LIFETIME].context.use(Board);
    if (this[LIFETIME].alive) this.#board.widgets.add(this);
  }

  /** In CSS pixels; `undefined` to cover the surface. */
  abstract [SIZE](): { width: number; height: number } | undefined;

  abstract [PAINT](quads: QuadRenderer, rect: Rect, surface: Surface): void;

  [MEASURE](): Box | undefined {
    const size = this[SIZE]();
    return size && { ...this.#place, ...size };
  }

  override [END](): void {
    super[END]();
    this.#board.widgets.delete(this);
  }
}
