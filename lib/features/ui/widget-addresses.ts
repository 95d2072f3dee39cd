import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import type { UiRoot } from './ui-root.js';
import type { UiSystem } from './ui-system.js';
import type { Point } from './rects.js';
import type { LayoutNode } from './layout-node.js';
import type { WidgetAddress } from '../../engine/protocols/recording-adapter.js';

// A widget's id depends on what else has been created, such as a console or a loading screen. Its address does not.

export interface WidgetTarget {
  readonly uiRoot: UiRoot;
  readonly layoutNode: LayoutNode;
}

export const isTool = ({ tickGroup }: UiRoot): boolean => !isGameOwned(tickGroup.host);

export const nameOf = ({ behavior }: LayoutNode): string => [behavior.describe?.() ?? []].flat().at(0)?.name ?? '';

/** Returns the game's running UI roots, laid out. */
function gameRootsOf(uiSystem: UiSystem): UiRoot[] {
  const uiRoots = uiSystem.uiRoots.filter((uiRoot) => !isTool(uiRoot) && !uiRoot.tickGroup.stopped);
  for (const uiRoot of uiRoots) uiRoot.layOut();
  return uiRoots;
}

/** Returns the game's interactive widgets, in reading order. */
export function targetsOf(uiSystem: UiSystem): WidgetTarget[] {
  return gameRootsOf(uiSystem).flatMap((uiRoot) => uiRoot.order.targets.map((layoutNode) => ({ uiRoot, layoutNode })));
}

/** Returns the widget that a press at a point would land on. It may be a debug tool's. */
export function targetAt(uiSystem: UiSystem, point: Point): WidgetTarget | undefined {
  for (const uiRoot of uiSystem.uiRoots.reverse()) {
    if (uiRoot.tickGroup.stopped) continue;
    uiRoot.layOut();
    const layoutNode = uiRoot.pointerRouter.hitTest(point);
    if (layoutNode) return { uiRoot, layoutNode };
  }
  return undefined;
}

export function addressOf(uiSystem: UiSystem, id: number): WidgetAddress | undefined {
  let first = 0;
  for (const { order } of gameRootsOf(uiSystem)) {
    const index = order.targetIndexOf(id);
    if (index >= 0) return [nameOf(order.targets[index]), first + index];
    first += order.targets.length;
  }
  return undefined;
}

/** Finds a widget by name, which survives a change of layout, or else by index, since a name may contain the date. */
export function targetOf(uiSystem: UiSystem, [name, index]: WidgetAddress): WidgetTarget | undefined {
  const all = targetsOf(uiSystem);
  return [...all.slice(index, index + 1), ...all].find(({ layoutNode }) => nameOf(layoutNode) === name) ?? all[index];
}
