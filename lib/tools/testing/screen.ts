import { ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import type { Engine } from '../../engine/engine.js';
import type { Rect, WidgetRole } from '../../platform/accessibility-port.js';
import type { Target } from '../../persistence/replay/widget-addresses.js';
import type { UiRoot } from '../../features/ui/ui-root.js';
import { UiSystem } from '../../features/ui/ui-system.js';
import { centerOf, contains, intersect, scaled } from '../../features/ui/rects.js';
import type { Point } from '../../features/ui/rects.js';

/** A widget, as a screen reader would find it. */
export interface ScreenWidget {
  readonly role: WidgetRole;
  /** Its label, or its text. */
  readonly name: string;
  /** A choice's is the text of its option. */
  readonly value?: string | number | boolean;
  readonly focused: boolean;
  readonly disabled: boolean;
  /** The part that shows, in CSS pixels. It is of no size when it is scrolled out of sight. */
  readonly rect: Readonly<Rect>;
}

/** Opens any overlay that the test itself has just made. */
function deskOf(engine: Engine): UiSystem | undefined {
  const { runtime } = engine[LIFETIME].context;
  if (runtime.pendingStarts.length > 0) engine.step(0);
  const desk = runtime.root.find(UiSystem);
  for (const { focus } of desk?.boards ?? []) focus.update();
  return desk;
}

/** In reading order, bottom layer first. */
export function readScreen(engine: Engine, which: 'boards' | 'reachable'): ScreenWidget[] {
  const desk = deskOf(engine);
  const focus = desk?.active?.focus.layoutNode?.id;
  return (desk?.[which] ?? [])
    .flatMap((board) => board.describe().nodes)
    .map(({ id, role, name, value, valueText, disabled, rect }) => {
      const shown = role === 'spinbutton' ? valueText : value;
      return { role, name, ...(shown !== undefined && { value: shown }), focused: id === focus, disabled, rect };
    });
}

/** Everything on a board that can be pressed, front first. */
function targetsOf(board: UiRoot) {
  const names = new Map(board.describe().nodes.map(({ id, name }) => [id, name]));
  const seats = board.order.filter(({ conduct }) => conduct.activate ?? conduct.press);
  return seats.map((seat) => ({ board, seat, name: names.get(seat.id) })).reverse();
}

/** @internal The middle of a widget, in CSS pixels, after scrolling to it. */
export function pressPointOf({ board, seat }: Target): Point {
  if (!contains(seat.clip, centerOf(seat.rect))) board.reveal(seat);
  return centerOf(scaled(intersect(seat.rect, seat.clip), board.scale));
}

/** The point where a player would press the control with this label, after scrolling to it. Throws if they could not. */
export function findControl(engine: Engine, label: string): Point {
  const boards = deskOf(engine)?.boards.reverse() ?? [];
  const all = boards.flatMap(targetsOf);
  const live = all.filter(({ board }) => !board.layer.stopped);
  const refuse = (problem: string): never => {
    const choices = suggest(
      label,
      live.flatMap(({ name, seat }) => (seat.isEnabled && name) || []),
    );
    throw new ProsceniumError('unknown-name', `Cannot click ${formatValue(label)}: ${problem}. ${choices}`);
  };
  const target = live.find(({ name }) => name === label);
  if (!target)
    return refuse(
      all.some(({ name }) => name === label) ? 'it is under a modal overlay' : 'no visible control has that label',
    );
  const { seat } = target;
  if (!seat.isEnabled) refuse('it is disabled');
  if (target.board.isLockedOut) refuse('the pointer is locked');
  const point = pressPointOf(target);
  const front = boards.flatMap((each) => (!each.layer.stopped && each.presses.hit(point)) || []).at(0);
  if (front === seat) return point;
  const cover = live.find((each) => each.seat === front);
  return refuse(
    !front
      ? 'it is off the screen'
      : `${cover ? `the control ${formatValue(cover.name)}` : 'a panel'} is in front of it`,
  );
}
