import type { Rect } from '../../platform/accessibility-port.js';
import { BoundsTree, EMPTY_BOUNDS, INFINITE_BOUNDS, translated, unionOf } from './bounds-tree.js';
import type { Bounds } from './bounds-tree.js';
import { shrinkToFit } from './flow-layout.js';
import type { Origin } from './layout-box.js';
import { STALE_ANCHORS, STALE_CHILDREN, STALE_FLOW, STALE_SIZE } from './layout-node.js';
import type { LayoutHost, LayoutNode } from './layout-node.js';
import { ANCHORS } from './placement.js';
import type { Anchor } from './placement.js';
import { alignWithin, isSameRect } from './rects.js';

/** What a layout needs from its UI root. */
export interface LayoutContext {
  readonly host: LayoutHost;
  readonly screenRect: Rect;
  /** The part of the screen that the root's children are anchored in. */
  readonly safeArea: Rect;
  readonly gap: number;
  /** Called for each node that the layout has reached, and that may therefore have moved. */
  onLaidOut(layoutNode: LayoutNode, haveChildrenMoved: boolean): void;
}

const SCREEN_ORIGIN: Origin = () => ({ x: 0, y: 0 });

/**
 * Updates the layout of a tree. It first measures the changed nodes from the leaves up, as far as sizes change. It then
 * positions, from the root down, the children of the nodes that this has affected.
 */
export function layOutTree(root: LayoutNode, context: LayoutContext): void {
  remeasure(root);
  if (!isSameRect(root.box.slot, context.screenRect)) root.box.fillScreen(context.screenRect);
  arrange(root, context);
}

/** Whether a child that is not in a flow shares a column with the other children at its anchor. */
const isStacked = ({ behavior }: LayoutNode): boolean =>
  !(behavior.coversScreen || behavior.position || behavior.floats);

function listChildren(layoutNode: LayoutNode): void {
  const oldFlow = layoutNode.flowChildren;
  for (const child of layoutNode.shownChildren) if (child.hidden) child.box.freeze();
  const shown: LayoutNode[] = [];
  const flow: LayoutNode[] = [];
  const anchored: LayoutNode[] = [];
  for (const child of layoutNode.children) {
    if (child.hidden) continue;
    child.shownIndex = shown.length;
    child.flowIndex = child.isInFlow ? flow.length : -1;
    shown.push(child);
    (child.isInFlow ? flow : anchored).push(child);
  }
  layoutNode.shownChildren = shown;
  layoutNode.flowChildren = flow;
  layoutNode.anchoredChildren = anchored;
  layoutNode.stale |= STALE_ANCHORS;
  if (flow.length !== oldFlow.length || flow.some((child, i) => child !== oldFlow[i]))
    layoutNode.stale |= STALE_SIZE | STALE_FLOW;
}

/** Measures what has changed in a subtree. Returns whether the parent has to position its children again. */
function remeasure(layoutNode: LayoutNode): boolean {
  if (layoutNode.stale & STALE_CHILDREN && layoutNode.children.size + layoutNode.shownChildren.length > 0)
    listChildren(layoutNode);
  for (const child of layoutNode.changedChildren ?? []) {
    if (child.hidden || !remeasure(child)) continue;
    if (child.isInFlow) layoutNode.stale |= STALE_SIZE | STALE_FLOW;
    else if (isStacked(child)) layoutNode.stale |= STALE_ANCHORS;
  }
  if (!(layoutNode.stale & STALE_SIZE)) return false;
  const couldShrink = layoutNode.canShrink;
  layoutNode.canShrink = layoutNode.scroller !== undefined || layoutNode.flowChildren.some((child) => child.canShrink);
  const hasSameSize = layoutNode.sizes.revalidate(layoutNode.behavior);
  return !hasSameSize || layoutNode.canShrink !== couldShrink;
}

/** Positions what has changed in the subtree of a node that has been placed. */
function arrange(layoutNode: LayoutNode, context: LayoutContext): void {
  const { box, scroller, stale, flowChildren, anchoredChildren, changedChildren } = layoutNode;
  layoutNode.stale = 0;
  layoutNode.changedChildren = undefined;
  const padding = stale & STALE_FLOW ? placeFlow(layoutNode, context) : box.padding;
  if (stale & STALE_ANCHORS) placeStacks(layoutNode, context);
  const hasScrolled = box.setContent(padding, scroller?.overflows ? scroller.offset : undefined);
  if (hasScrolled) layoutNode.invalidatePaint();
  let haveChildrenMoved = hasScrolled || (stale & (STALE_FLOW | STALE_ANCHORS)) !== 0;

  if (stale & STALE_FLOW) {
    for (const child of flowChildren) if (child.stale || changedChildren?.has(child)) arrange(child, context);
    layoutNode.flowBounds = flowChildren.length > 0 ? new BoundsTree(flowChildren.map(boundsOf)) : undefined;
  }
  if (stale & STALE_ANCHORS) for (const child of anchoredChildren) arrangeAlone(child, context);
  for (const child of changedChildren ?? []) {
    const isInFlow = child.flowIndex >= 0;
    if (child.hidden || stale & (isInFlow ? STALE_FLOW : STALE_ANCHORS)) continue;
    arrangeAlone(child, context);
    if (isInFlow && layoutNode.flowBounds!.set(child.flowIndex, boundsOf(child))) haveChildrenMoved = true;
  }
  context.onLaidOut(layoutNode, haveChildrenMoved);
}

/** Places a child in the ways that do not affect its siblings, and then arranges its subtree. */
function arrangeAlone(child: LayoutNode, context: LayoutContext): void {
  const { behavior, box } = child;
  const { screenRect, safeArea } = context;
  const parent = child.parent!;
  if (child.flowIndex >= 0 || isStacked(child)) place(child, box.slot, box.origin, context);
  else if (behavior.coversScreen) place(child, screenRect, SCREEN_ORIGIN, context);
  else if (behavior.position) {
    const size = child.size(screenRect.width, screenRect.height);
    const origin: Origin = (parentRect) => behavior.position!(size, screenRect, parent.parent ? parentRect : safeArea);
    place(child, { x: 0, y: 0, ...size }, origin, context);
  } else stack([child], anchorAreaOf(parent, context), child.placement.anchor ?? 'center', context);
  arrange(child, context);
}

function place(child: LayoutNode, slot: Rect, origin: Origin, { host }: LayoutContext): void {
  const { box, behavior } = child;
  const offset = behavior.coversScreen ? undefined : child.placement.offset;
  host.counts.placements++;
  if (slot.width !== box.slot.width || slot.height !== box.slot.height) {
    child.stale |= STALE_FLOW | STALE_ANCHORS;
    child.invalidateContent();
  } else if (behavior.isPaintedByParent && !(isSameRect(slot, box.slot) && offset === box.offset))
    child.invalidatePaint();
  box.place(slot, origin, offset);
}

/** Places the children in a node's flow, and returns the padding around them. */
function placeFlow(layoutNode: LayoutNode, context: LayoutContext): number {
  const { flowChildren, scroller } = layoutNode;
  const arrangement = layoutNode.behavior.arrange?.(layoutNode.box.slot);
  if (!arrangement) return 0;
  arrangement.rects.forEach((rect, i) => place(flowChildren[i], rect, 'content', context));
  if (scroller) {
    const { overflows, maxOffset } = scroller;
    scroller.fit(arrangement.overflow);
    if (scroller.maxOffset !== maxOffset) layoutNode.invalidatePaint();
    if (scroller.overflows !== overflows) context.host.invalidateOrder();
  }
  return arrangement.padding;
}

function placeStacks(layoutNode: LayoutNode, context: LayoutContext): void {
  if (layoutNode.anchoredChildren.length === 0) return;
  const columns = new Map<Anchor, LayoutNode[]>();
  for (const child of layoutNode.anchoredChildren.filter(isStacked)) {
    const { anchor = 'center' } = child.placement;
    if (!columns.has(anchor)) columns.set(anchor, []);
    columns.get(anchor)!.push(child);
  }
  for (const [anchor, column] of columns) stack(column, anchorAreaOf(layoutNode, context), anchor, context);
}

/** Returns the area that a node's children are anchored in, relative to the node. */
function anchorAreaOf({ parent, box }: LayoutNode, { safeArea }: LayoutContext): Rect {
  return parent ? { ...box.slot, x: 0, y: 0 } : safeArea;
}

function stack(column: readonly LayoutNode[], available: Rect, anchor: Anchor, context: LayoutContext): void {
  const [alignX, alignY] = ANCHORS[anchor];
  const sizes = column.map((layoutNode) => layoutNode.size(available.width, available.height));
  const gaps = context.gap * (column.length - 1);
  const heights = shrinkToFit(
    sizes.map(({ height }) => height),
    available.height - gaps,
    (i) => column[i].canShrink,
  );
  const totalHeight = heights.reduce((sum, height) => sum + height, gaps);
  let { y } = alignWithin(available, { width: 0, height: totalHeight }, 0, alignY);
  column.forEach((layoutNode, i) => {
    place(layoutNode, { ...alignWithin(available, sizes[i], alignX, 0), y, height: heights[i] }, 'parent', context);
    y += heights[i] + context.gap;
  });
}

/** Returns the bounds of a subtree, relative to the origin of its box. They hold at any scroll offset. */
function boundsOf({ box, behavior, scroller, flowBounds, anchoredChildren }: LayoutNode): Bounds {
  if (typeof box.origin === 'function') return INFINITE_BOUNDS;
  const { slot, offset, padding } = box;
  const x = slot.x + (offset?.[0] ?? 0);
  const y = slot.y + (offset?.[1] ?? 0);
  const right = x + slot.width;
  const bottom = y + slot.height;
  const own =
    behavior.activate || scroller?.overflows
      ? { top: y, bottom, minLeft: x, maxLeft: x, minRight: right, maxRight: right }
      : { ...EMPTY_BOUNDS, top: y, bottom };
  if (!flowBounds && anchoredChildren.length === 0) return own;
  const parts = [own, ...anchoredChildren.map((child) => translated(boundsOf(child), x, y))];
  if (flowBounds) {
    const content = translated(flowBounds.total, x + padding, y + padding);
    parts.push({ ...content, top: content.top - (scroller?.maxOffset ?? 0) });
  }
  return unionOf(parts);
}
