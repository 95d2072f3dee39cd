import { isGameOwned } from '../../tools/debug/tool.js';
import type { Runtime } from '../../engine/runtime.js';
import type { UiRoot } from '../../features/ui/ui-root.js';
import type { UiSystem } from '../../features/ui/ui-system.js';
import type { Point } from '../../features/ui/rects.js';
import type { LayoutNode } from '../../features/ui/layout-node.js';
import type { WidgetAddress } from './journal.js';

// A widget's id depends on what else has been made, such as a console or a loading screen. Its address does not.

export interface Target {
  readonly board: UiRoot;
  readonly seat: LayoutNode;
}

/** It is known by a member, so that a game with no widgets ships none. */
export function deskIn({ root }: Runtime): UiSystem | undefined {
  for (const system of root.systems.values())
    if ('reachable' in system && 'shaper' in system) return system as UiSystem;
  return undefined;
}

export const isTool = ({ layer }: UiRoot): boolean => !isGameOwned(layer.host);

export const nameOf = ({ conduct }: LayoutNode): string => [conduct.describe?.() ?? []].flat().at(0)?.name ?? '';

/** All of the game's that can be worked, in reading order. */
export function targetsOf(desk: UiSystem): Target[] {
  return desk.boards.flatMap((board) => {
    if (isTool(board) || board.layer.stopped) return [];
    board.layOut();
    const stops = new Set(board.stops);
    return board.order.flatMap((seat) => (stops.has(seat) || seat.conduct.press ? { board, seat } : []));
  });
}

/** What a press there would land on, which may be a tool's. */
export function targetAt(desk: UiSystem, point: Point): Target | undefined {
  for (const board of desk.boards.reverse()) {
    const seat = !board.layer.stopped && (board.layOut(), board.presses.hit(point));
    if (seat) return { board, seat };
  }
  return undefined;
}

export function addressOf(desk: UiSystem, id: number): WidgetAddress | undefined {
  const all = targetsOf(desk);
  const index = all.findIndex(({ seat }) => seat.id === id);
  return index < 0 ? undefined : [nameOf(all[index].seat), index];
}

/** By name, so that it survives a change of layout; or else by place, since a name may hold the date. */
export function targetOf(desk: UiSystem, [name, index]: WidgetAddress): Target | undefined {
  const all = targetsOf(desk);
  return [...all.slice(index, index + 1), ...all].find(({ seat }) => nameOf(seat) === name) ?? all[index];
}
