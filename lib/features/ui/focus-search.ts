import type { Rect } from '../../platform/accessibility-port.js';
import { translated } from './bounds-tree.js';
import type { Bounds } from './bounds-tree.js';
import type { LayoutNode } from './layout-node.js';
import { centerOf, overlaps } from './rects.js';
import type { WidgetOrder } from './widget-order.js';

/** Added to the score of a widget that is off to one side, so that any aligned widget is preferred. */
const OFF_AXIS_PENALTY = 1e7;
/** Widgets that overlap by less than this still count as being apart. */
const OVERLAP = 1;
/** Covers the rounding differences between a subtree's bounds and its rectangles. */
const TOLERANCE = 0.001;

/** A move of the focus. Either `dx` (right) or `dy` (down) is -1 or 1, and the other is 0. */
export interface FocusMove {
  readonly from: LayoutNode;
  readonly dx: number;
  readonly dy: number;
  /** Whether the move wraps around, to the widgets that lie in the opposite direction. */
  readonly wraps?: boolean;
}

/** Returns the gap from `from` to `to` along a direction, and a navigation score in which lower is better. */
function distance(from: Rect, to: Rect, dx: number, dy: number): { ahead: number; score: number } {
  const a = centerOf(from);
  const b = centerOf(to);
  const along = dx ? (b.x - a.x) * dx : (b.y - a.y) * dy;
  const across = dx ? Math.abs(b.y - a.y) : Math.abs(b.x - a.x);
  const length = dx ? from.width + to.width : from.height + to.height;
  const breadth = dx ? from.height + to.height : from.width + to.width;
  const ahead = along - length / 2;
  const aside = across - breadth / 2;
  return { ahead, score: ahead + across / 100 + (aside > -OVERLAP ? OFF_AXIS_PENALTY + 3 * aside : 0) };
}

/** Returns the smallest and the largest gap along a direction from a rectangle to a focusable node in some bounds. */
function gapsTo({ x, y, width, height }: Rect, bounds: Bounds, dx: number, dy: number): { min: number; max: number } {
  if (dx > 0) return { min: bounds.minLeft - x - width, max: bounds.maxLeft - x - width };
  if (dx < 0) return { min: x - bounds.maxRight, max: x - bounds.minRight };
  if (dy > 0) return { min: bounds.top - y - height, max: bounds.bottom - y - height };
  return { min: y - bounds.bottom, max: y - bounds.top };
}

/** Returns the lowest score that a candidate in some bounds can have, or infinity if there can be no candidate. */
function minScoreIn(bounds: Bounds, { from: { rect }, dx, dy, wraps }: FocusMove): number {
  const side = wraps ? -1 : 1;
  if (bounds.minLeft > bounds.maxLeft) return Infinity;
  if (gapsTo(rect, bounds, side * dx, side * dy).max < -OVERLAP - TOLERANCE) return Infinity;
  const ahead = Math.max(gapsTo(rect, bounds, dx, dy).min, wraps ? -Infinity : -OVERLAP);
  const aside = Math.max(gapsTo(rect, bounds, dy, dx).min, gapsTo(rect, bounds, -dy, -dx).min);
  return ahead + (aside > TOLERANCE - OVERLAP ? OFF_AXIS_PENALTY + 3 * aside : 0);
}

/** Returns the focusable node in a subtree that a move leads to. Of equally good nodes, it returns the first. */
export function findNextFocus(subtree: LayoutNode, order: WidgetOrder, move: FocusMove): LayoutNode | undefined {
  const { from, dx, dy } = move;
  const side = move.wraps ? -1 : 1;
  let best: LayoutNode | undefined;
  let bestScore = Infinity;
  const consider = (candidate: LayoutNode): void => {
    if (!(distance(from.rect, candidate.rect, side * dx, side * dy).ahead > -OVERLAP)) return;
    const { score } = distance(from.rect, candidate.rect, dx, dy);
    if (best && (score === bestScore ? candidate.focusIndex > best.focusIndex : score > bestScore)) return;
    best = candidate;
    bestScore = score;
  };
  const visit = (layoutNode: LayoutNode): void => {
    if (layoutNode !== from && order.isFocusable(layoutNode)) consider(layoutNode);
    layoutNode.anchoredChildren.forEach(visit);
    if (!layoutNode.flowBounds) return;
    const { x, y } = layoutNode.box.contentOrigin;
    layoutNode.flowBounds.visitCheapest(
      (bounds) => minScoreIn(translated(bounds, x, y), move),
      (minScore) => minScore === Infinity || minScore > bestScore + TOLERANCE,
      (index) => visit(layoutNode.flowChildren[index]),
    );
  };
  visit(subtree);
  return best;
}

/** Returns the focusable nodes of a subtree that are in view, in order. */
export function focusablesInView(subtree: LayoutNode, order: WidgetOrder): LayoutNode[] {
  const descendants = subtree.childrenInView(TOLERANCE).flatMap((child) => focusablesInView(child, order));
  const isInView = subtree.clip.height > 0 && overlaps(subtree.rect, subtree.clip);
  return isInView && order.isFocusable(subtree) ? [subtree, ...descendants] : descendants;
}
