import type { DeviceInputSystem } from '../input/device-input-system.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { UiRoot } from './ui-root.js';
import { centreOf, overlaps } from './rects.js';
import type { LayoutNode } from './layout-node.js';

/** Each direction, right and down, with its controls. */
const WAYS = [
  [0, -1, 'ArrowUp', 'PadUp', 'LeftStickUp'],
  [0, 1, 'ArrowDown', 'PadDown', 'LeftStickDown'],
  [-1, 0, 'ArrowLeft', 'PadLeft', 'LeftStickLeft'],
  [1, 0, 'ArrowRight', 'PadRight', 'LeftStickRight'],
] as const;
const ACCEPT = ['Enter', 'NumpadEnter', 'Space', 'PadA'];
export const CANCEL = ['Escape', 'PadB'];
/** In seconds: how long a direction is held before it repeats, and how often it then does. */
const DELAY = 0.4;
const REPEAT = 0.08;
const SCROLL_STEP = 40;
/** The share of a list's height that Page Up and Page Down scroll by. */
const PAGE = 0.9;
/** Added to the distance of what is off to one side, so that anything in line comes first. */
const OUT_OF_LINE = 1e7;

/** How far `to` is from `from` in a direction. */
function distance(from: Rect, to: Rect, dx: number, dy: number): { ahead: number; score: number } {
  const a = centreOf(from);
  const b = centreOf(to);
  const [along, across] = dx ? [(b.x - a.x) * dx, Math.abs(b.y - a.y)] : [(b.y - a.y) * dy, Math.abs(b.x - a.x)];
  const [length, breadth] = dx
    ? [from.width + to.width, from.height + to.height]
    : [from.height + to.height, from.width + to.width];
  const ahead = along - length / 2;
  const aside = across - breadth / 2;
  return { ahead, score: ahead + across / 100 + (aside > -1 ? OUT_OF_LINE + 3 * aside : 0) };
}

/** Which of a board's widgets the keyboard and the gamepad work, and how that moves. */
export class Focus {
  seat: LayoutNode | undefined;
  /** Of the boards that have a focus, the one that got it last has the keys. */
  stamp = 0;
  readonly #board: UiRoot;
  readonly #hub: DeviceInputSystem;
  /** The place of its widget among the stops, which the next takes if that one goes. */
  #place = -1;
  #held: { control: string; wait: number; dx: number; dy: number } | undefined;
  /** The board's layout that it was last checked against. */
  #checked = -1;
  #home: LayoutNode | undefined;

  constructor(board: UiRoot, hub: DeviceInputSystem) {
    this.#board = board;
    this.#hub = hub;
  }

  /** Whether it never lets go: in a modal overlay, or with a widget that asks for it. */
  get holds(): boolean {
    return this.#board.layer.covers || this.#home !== undefined;
  }

  set(seat: LayoutNode | undefined, reveals = true): void {
    const board = this.#board;
    if (seat) this.stamp = ++board.desk.lastStamp;
    if (seat !== this.seat) board.touch('paint');
    this.seat = seat;
    this.#place = seat ? board.stops.indexOf(seat) : -1;
    if (seat && reveals) board.reveal(seat);
  }

  /** Catches up with widgets that have come and gone. It calls no game code. */
  settle(): void {
    const board = this.#board;
    board.layOut();
    const { stops } = board;
    if (this.#checked === board.layouts && (this.seat || !this.holds || stops.length === 0)) return;
    this.#checked = board.layouts;
    const home = board.order.findLast((seat) => seat.autofocus && stops.some((stop) => stop.isWithin(seat)));
    const isNewHome = home && home !== this.#home && !this.seat?.isWithin(home);
    this.#home = home;
    const place = this.seat ? stops.indexOf(this.seat) : -1;
    // A dialog opens at its start, even if its first button is far below that.
    if (isNewHome)
      this.set(
        stops.find((stop) => stop.isWithin(home)),
        stops.includes(home),
      );
    else if (place >= 0) this.#place = place;
    else
      this.set(
        this.holds ? stops.at(Math.min(Math.max(this.#place, 0), stops.length - 1)) : undefined,
        this.#place >= 0,
      );
  }

  /** Acts on a key or a pad's control that has just gone down, if it is one for widgets. */
  take(control: string, dt: number): void {
    const hub = this.#hub;
    if (!hub.isFresh(control)) return;
    this.settle();
    const { desk, stops } = this.#board;
    const { seat } = this;
    const [dx, dy, , dPad] = WAYS.find((way) => (way as readonly unknown[]).includes(control)) ?? [];
    if (!desk.active) {
      // With nothing focused the arrows are the game's, and so is the D-pad if an action has a use for it.
      if (control === dPad && stops.length > 0 && !hub.isClaimed(control) && hub.swallow(control)) this.set(stops[0]);
    } else if (desk.active !== this.#board || seat!.conduct.keeps?.includes(control)) return;
    // A HUD's focus is only lent, and a stick means that the player has gone back to the game.
    else if (!this.holds && control.startsWith('LeftStick')) this.set(undefined);
    else if (control.startsWith('Page')) this.#page(seat!, control);
    else if (dx !== undefined && hub.swallow(control)) {
      this.#held = { control, wait: DELAY + dt, dx, dy };
      this.#go(dx, dy, true);
    } else if (ACCEPT.includes(control) && hub.swallow(control)) seat!.conduct.activate?.();
    else if (CANCEL.includes(control) && !this.holds && hub.swallow(control)) this.set(undefined);
  }

  repeat(dt: number): void {
    const held = this.#held;
    if (!held) return;
    if (!this.#hub.board.isHeld(held.control) || this.#board.desk.active !== this.#board) this.#held = undefined;
    else if ((held.wait -= dt) < 1e-9) {
      held.wait += REPEAT;
      this.#go(held.dx, held.dy, false);
    }
  }

  /** A held direction stops at the end of a menu, and a fresh one goes round to its start. */
  #go(dx: number, dy: number, mayWrap: boolean): void {
    const { seat } = this;
    const list = seat?.list;
    const scroll = (): boolean => dy !== 0 && !!list?.scroller?.scrollTo(list.scroller.offset + SCROLL_STEP * dy);
    // The arrows read on through a list of text, or towards a widget that is still out of sight.
    if (!seat || ((list === seat || !overlaps(seat.rect, seat.clip)) && scroll())) return;
    if (dx && seat.conduct.nudge) return seat.conduct.nudge(dx as -1 | 1);
    const others = this.#board.stops
      .filter((stop) => stop !== seat)
      .map((stop) => ({ stop, ...distance(seat.rect, stop.rect, dx, dy) }));
    const nearest = (some: typeof others): LayoutNode | undefined => some.sort((a, b) => a.score - b.score).at(0)?.stop;
    const ahead = others.filter((other) => other.ahead > -1);
    const behind = others.filter(
      ({ stop }) => mayWrap && dy !== 0 && distance(seat.rect, stop.rect, -dx, -dy).ahead > -1,
    );
    // What is out of sight in a list comes before whatever it would lie behind.
    const next =
      nearest(ahead.filter(({ stop }) => list && stop.isWithin(list))) ??
      (scroll() ? undefined : (nearest(ahead) ?? nearest(behind)));
    if (next) this.set(next);
  }

  /** Scrolls a list by a page. The focus goes to the control that takes its place, or at either end to the last one. */
  #page(seat: LayoutNode, control: string): void {
    const { list } = seat;
    const scroller = list?.scroller;
    if (!scroller || !this.#hub.swallow(control)) return;
    const board = this.#board;
    const step = (control === 'PageUp' ? -PAGE : PAGE) * scroller.window.height;
    const start = scroller.offset;
    const place = centreOf(seat.rect);
    scroller.scrollTo(start + step);
    board.layOut();
    // What is left of the step, where the list has run out.
    const y = place.y + step - (scroller.offset - start);
    const inView = board.stops.filter((stop) => stop.isWithin(list) && overlaps(stop.rect, stop.clip));
    const gapTo = ({ rect }: LayoutNode): number =>
      Math.abs(centreOf(rect).y - y) + Math.abs(centreOf(rect).x - place.x);
    const next = inView.sort((a, b) => gapTo(a) - gapTo(b)).at(0);
    if (next && next !== list) this.set(next);
  }
}
