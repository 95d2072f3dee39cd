import type { Gesture } from '../../engine/input/input-state.js';
import { CLICK_SLOP } from '../../platform/platform.js';
import type { UiRoot } from './ui-root.js';
import { contains } from './rects.js';
import type { Point } from './rects.js';
import type { Scroller } from './scroller.js';
import type { LayoutNode } from './layout-node.js';

interface Hold {
  /** Unset once a list has taken the press over. */
  seat: LayoutNode | undefined;
  /** The list that it may yet scroll, or is scrolling. */
  list: Scroller | undefined;
  /** Down the screen, in the last tick. */
  y: number;
  /** Whether it is on the list's bar, which goes the other way and further. */
  readonly onBar: boolean;
}

const BAR_REACH = 12;

const takesPresses = ({ conduct, scroller }: LayoutNode): boolean =>
  !!(conduct.blocks || (conduct.press ?? conduct.activate ?? scroller?.overflows));

/** Gives a board's widgets the presses that begin on them, one for each finger, and scrolls its lists. */
export class PointerRouter {
  readonly #board: UiRoot;
  readonly #holds = new Map<Gesture, Hold>();
  readonly #flung = new Set<Scroller>();

  constructor(board: UiRoot) {
    this.#board = board;
  }

  /** The widget in front at a point in CSS pixels, of those that take presses. */
  hit(place: Point): LayoutNode | undefined {
    const point = this.#toUnits(place);
    return this.#board.order.findLast(
      (seat) => takesPresses(seat) && contains(seat.rect, point) && contains(seat.clip, point),
    );
  }

  isPressed(seat: LayoutNode): boolean {
    for (const [gesture, hold] of this.#holds)
      if (hold.seat === seat) return contains(seat.rect, this.#toUnits(gesture));
    return false;
  }

  coast(dt: number): void {
    if (this.#flung.size > 0) for (const list of this.#flung) if (!list.coast(dt)) this.#flung.delete(list);
  }

  /** Acts on the presses that have ended. */
  finish(dt: number): void {
    for (const [gesture, hold] of this.#holds) if (gesture.state !== 'held') this.#follow(gesture, hold, dt);
  }

  onTick(dt: number): void {
    const { pointer } = this.#board.layer.runtime.input;
    if (this.#holds.size > 0) for (const [gesture, hold] of this.#holds) this.#follow(gesture, hold, dt);
    const under = pointer.wheel !== 0 && !pointer.locked ? this.hit(pointer) : undefined;
    const list = under?.list?.scroller;
    list?.scrollTo(list.offset + pointer.wheel / this.#board.scale);
    if (!under) return;
    pointer.wheel = 0;
    for (const control of ['WheelUp', 'WheelDown']) this.#board.desk.hub.swallow(control);
  }

  /** Ends every press, with no click. */
  cancel(): void {
    if (this.#holds.size === 0) return;
    for (const [gesture, { seat }] of this.#holds)
      seat?.conduct.press?.({ ...this.#toUnits(gesture), state: 'cancelled' });
    this.#holds.clear();
    this.#board.touch('paint');
  }

  /** Takes the press that has just begun, if it is on a widget. A locked pointer is on none. */
  begin(wasLocked: boolean): void {
    const { layer, focus, stops } = this.#board;
    let seat: LayoutNode | undefined;
    const wanted = (down: Point): boolean => !wasLocked && (seat = this.hit(down)) !== undefined;
    const gesture = layer.input.grabPointer(wanted);
    // A click on a HUD must not leave the space bar working its button.
    const takesFocus = seat && stops.includes(seat) && (focus.holds || seat.conduct.edit);
    // Focusing a text field opens a phone's keyboard, so that waits until the touch has ended as a tap.
    const waitsForTap = takesFocus && seat?.conduct.edit && gesture?.finger !== undefined;
    if (!waitsForTap && (takesFocus || !focus.holds)) focus.set(takesFocus ? seat : undefined);
    if (!gesture || !seat || gesture.button !== 0) return;
    const list = seat.conduct.drags === 'all' ? undefined : seat.list?.scroller;
    const start = this.#toUnits(gesture.start);
    const onBar = !!list && gesture.finger === undefined && start.x > list.window.x + list.window.width - BAR_REACH;
    // A touch that stops a fling is no tap on whatever was passing.
    const isFree =
      seat.isEnabled && !onBar && !list?.speed && ![...this.#holds.values()].some((hold) => hold.seat === seat);
    if (list) list.speed = 0;
    this.#holds.set(gesture, { seat: isFree ? seat : undefined, list, y: start.y, onBar });
  }

  #follow(gesture: Gesture, hold: Hold, dt: number): void {
    const point = this.#toUnits(gesture);
    const across = Math.abs(gesture.x - gesture.start.x);
    const down = Math.abs(gesture.y - gesture.start.y);
    const { seat } = hold;
    const isOver = gesture.state !== 'held';
    if (isOver) this.#holds.delete(gesture);
    this.#board.touch('paint');
    if (seat?.conduct.drags && across > CLICK_SLOP && across > down) hold.list = undefined;

    if (seat && (!seat.isShown || !seat.isEnabled || (hold.list && down > CLICK_SLOP))) {
      seat.conduct.press?.({ ...point, state: 'cancelled' });
      hold.seat = undefined;
    } else if (seat) {
      // In a list, a slider waits until the press is known to be its own.
      if (!hold.list || isOver) seat.conduct.press?.({ ...point, state: gesture.state });
      if (gesture.state === 'released' && contains(seat.rect, point) && contains(seat.clip, point))
        seat.conduct.activate?.(point);
    }
    if (hold.list && !hold.seat) this.#drag(hold, hold.list, point.y, gesture, dt);
  }

  #drag(hold: Hold, list: Scroller, y: number, { state, finger }: Gesture, dt: number): void {
    const move = (hold.y - y) * (hold.onBar ? -1 - list.limit / list.window.height : 1);
    hold.y = y;
    list.scrollTo(list.offset + move);
    list.speed += (move / dt - list.speed) * 0.4;
    this.#flung.delete(list);
    if (state === 'released' && finger !== undefined && !this.#board.desk.isStill) this.#flung.add(list);
    else if (state !== 'held') list.speed = 0;
  }

  #toUnits({ x, y }: Point): Point {
    return { x: x / this.#board.scale, y: y / this.#board.scale };
  }
}
