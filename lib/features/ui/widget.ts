import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { ORDER } from '../../engine/ticking-owner.js';
import { invokeHook } from '../../engine/error-context.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { UiRoot } from './ui-root.js';
import { scaled } from './rects.js';
import { checkPlacement, LayoutNode } from './layout-node.js';
import type { Placement } from './layout-node.js';

/** What every widget takes. */
export interface WidgetOptions extends Placement {
  /** Default true. */
  visible?: boolean;
  /** It, and all that is in it, is dimmed and takes no input. */
  disabled?: boolean;
  /** From 0 to 1, the default. It applies to all that is in it. */
  opacity?: number;
  /** It, or the first control in it, takes the focus when it is shown. Its scene or overlay then never lets the focus go. */
  autofocus?: boolean;
  /** It fades and rises into place when it is shown, unless the player has asked for less motion. */
  animate?: boolean;
}

/** @internal */
export const SEAT = /* @__PURE__ */ Symbol('seat');
/** @internal */
export const BOARD = /* @__PURE__ */ Symbol('board');

const checkOpacity = (opacity: number): number => inRange("A widget's opacity", opacity, 0, 1);

/** An entity that is drawn flat, with its scene or overlay. It is laid out in the nearest widget that owns it. */
export abstract class Widget extends Entity {
  /** @internal */
  readonly [SEAT]: LayoutNode;
  /** @internal */
  readonly [BOARD]: UiRoot;
  readonly #animates: boolean;

  /** @internal */
  constructor(owner: Owner, options: WidgetOptions) {
    if (typeof options !== 'object') throw badArgument(`The options of a ${new.target.name}`, 'an object', options);
    const { visible = true, disabled = false, opacity = 1, autofocus = false, animate = false } = options;
    const placement = checkPlacement(options);
    checkOpacity(opacity);
    super(owner);
    const { context, alive } = this[LIFETIME];
    const board = (this[BOARD] = context.use(UiRoot));
    let link = this[LIFETIME].parent;
    while (link?.context === context && !(link.object instanceof Widget)) link = link.parent;
    const parent = link?.context === context ? (link.object as Widget)[SEAT] : board.root;
    this[SEAT] = Object.assign(new LayoutNode(board, this[ORDER], parent), {
      placement,
      disabled,
      opacity,
      autofocus,
      hidden: 1,
    });
    // A failed comparison in Jest prints all that is enumerable.
    for (const key of [SEAT, BOARD]) Object.defineProperty(this, key, { enumerable: false });
    this.#animates = animate;
    if (alive) parent.children.add(this[SEAT]);
    this.#show(visible);
  }

  /** A hidden widget takes no room and no input. */
  get visible(): boolean {
    return !(this[SEAT].hidden & 1);
  }

  set visible(visible: boolean) {
    this.#show(visible);
  }

  get disabled(): boolean {
    return this[SEAT].disabled;
  }

  set disabled(disabled: boolean) {
    if (disabled !== this.disabled) this[BOARD].touch('layout');
    this[SEAT].disabled = disabled;
  }

  get opacity(): number {
    return this[SEAT].opacity;
  }

  set opacity(opacity: number) {
    if (checkOpacity(opacity) !== this.opacity) this[BOARD].touch('paint');
    this[SEAT].opacity = opacity;
  }

  /** Where it is, or was when last shown, in CSS pixels from the canvas's top left corner. */
  get screenRect(): Rect {
    this[BOARD].layOut();
    return scaled(this[SEAT].rect, this[BOARD].scale);
  }

  /** Whether the keys work it, or something in it. */
  get focused(): boolean {
    const { focus, desk } = this[BOARD];
    focus.settle();
    return desk.active === this[BOARD] && focus.seat!.isWithin(this[SEAT]);
  }

  /** Gives the focus to it, or to the first control in it, and scrolls to that. With no such control it does nothing. */
  focus(): this {
    const board = this[BOARD];
    board.focus.settle();
    const stop = board.stops.find((seat) => seat.isWithin(this[SEAT]));
    if (stop) board.focus.set(stop);
    return this;
  }

  /** Gives the focus up, if it has it and its scene or overlay is one that lets go. */
  blur(): this {
    const { focus } = this[BOARD];
    if (this.focused && !focus.holds) focus.set(undefined);
    return this;
  }

  /** Changes what is given of where it goes. */
  place(changes: Placement): this {
    const seat = this[SEAT];
    const placement = checkPlacement({ ...seat.placement, ...changes });
    if (JSON.stringify(placement) !== JSON.stringify(seat.placement)) seat.resize();
    seat.placement = placement;
    return this;
  }

  override [END](): void {
    const seat = this[SEAT];
    super[END]();
    seat.parent?.children.delete(seat);
    this[BOARD].latecomers.delete(seat);
    seat.hidden |= 4;
    seat.resize();
  }

  #show(visible: boolean): void {
    const seat = this[SEAT];
    if (!!visible === !(seat.hidden & 1)) return;
    seat.hidden ^= 1;
    if (this.#animates) seat.appeared = this[LIFETIME].context.runtime.root.ticks;
    seat.resize();
  }
}

/** @internal Calls one of a widget's handlers, if it has that one. */
export function notify<Value>(
  widget: Widget,
  name: string,
  handler: ((value: Value) => void) | undefined,
  value: Value,
): void {
  if (handler && widget[LIFETIME].alive) invokeHook(widget[LIFETIME], name, () => handler(value));
}
