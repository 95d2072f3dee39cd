import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import type { UiRoot } from './ui-root.js';
import type { UiSystem } from './ui-system.js';
import type { Point } from './rects.js';
import type { LayoutNode } from './layout-node.js';
import type { WidgetAddress } from '../../engine/protocols/recording-adapter.js';

// A widget's id depends on what else has been created, such as a console or a loading screen. Its address does not.

export interface Target {
  readonly board: UiRoot;
  readonly seat: LayoutNode;
}

export const isTool = ({ layer }: UiRoot): boolean => !isGameOwned(layer.host);

export const nameOf = ({ conduct }: LayoutNode): string => [conduct.describe?.() ?? []].flat().at(0)?.name ?? '';

/** Returns the game's interactive widgets, in reading order. */
export function targetsOf(uiSystem: UiSystem): Target[] {
  return uiSystem.boards.flatMap((board) => {
    if (isTool(board) || board.layer.stopped) return [];
    board.layOut();
    const stops = new Set(board.stops);
    return board.order.flatMap((seat) => (stops.has(seat) || seat.conduct.press ? { board, seat } : []));
  });
}

/** Returns the widget that a press at a point would land on. It may be a debug tool's. */
export function targetAt(uiSystem: UiSystem, point: Point): Target | undefined {
  for (const board of uiSystem.boards.reverse()) {
    if (board.layer.stopped) continue;
    board.layOut();
    const seat = board.presses.hit(point);
    if (seat) return { board, seat };
  }
  return undefined;
}

export function addressOf(uiSystem: UiSystem, id: number): WidgetAddress | undefined {
  const all = targetsOf(uiSystem);
  const index = all.findIndex(({ seat }) => seat.id === id);
  return index < 0 ? undefined : [nameOf(all[index].seat), index];
}

/** Finds a widget by name, which survives a change of layout, or else by index, since a name may contain the date. */
export function targetOf(uiSystem: UiSystem, [name, index]: WidgetAddress): Target | undefined {
  const all = targetsOf(uiSystem);
  return [...all.slice(index, index + 1), ...all].find(({ seat }) => nameOf(seat) === name) ?? all[index];
}
