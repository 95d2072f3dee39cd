import type { AccessibilityNode, Description, Rect } from '../../platform/accessibility-port.js';
import type { BoundsTree } from './bounds-tree.js';
import { LayoutBox } from './layout-box.js';
import { resolveLength } from './placement.js';
import type { Placement } from './placement.js';
import type { Size } from './rects.js';
import type { Scroller } from './scroller.js';
import { EXACT_WIDTH, SizeCache, UNUSED_WIDTH } from './size-cache.js';
import type { WidgetBehavior } from './widget-behavior.js';
import type { UiCounts } from './widget-stats.js';

/** The part of a UI root that layout nodes report changes to. */
export interface LayoutHost {
  readonly counts: UiCounts;
  requestLayout(): void;
  /** Reports a change to which nodes are shown, enabled or focusable. */
  invalidateOrder(): void;
  invalidatePaint(layoutNode: LayoutNode): void;
  invalidateDescription(layoutNode: LayoutNode): void;
}

// The bits of `LayoutNode.hidden`.
export const HIDDEN_BY_GAME = 1;
export const NOT_NEEDED = 2;
export const DESTROYED = 4;

// The bits of `LayoutNode.stale`, which say what the next layout has to redo.
/** The node's preferred size. */
export const STALE_SIZE = 1;
/** The lists of its shown children. */
export const STALE_CHILDREN = 2;
/** The positions of its children in the flow. */
export const STALE_FLOW = 4;
/** The positions of its other children. */
export const STALE_ANCHORS = 8;
export const ALL_STALE = STALE_SIZE | STALE_CHILDREN | STALE_FLOW | STALE_ANCHORS;

const NONE: readonly never[] = [];

/** A widget's node in the layout tree of its UI root, with its rectangle on the screen. */
export class LayoutNode {
  readonly id: number;
  readonly parent: LayoutNode | undefined;
  readonly children = new Set<LayoutNode>();
  behavior: WidgetBehavior = {};
  placement: Placement = {};
  scroller: Scroller | undefined;
  /** A bit mask of the reasons that the node is hidden: `HIDDEN_BY_GAME`, `NOT_NEEDED` and `DESTROYED`. */
  hidden = 0;
  disabled = false;
  autofocus = false;
  opacity = 1;
  /** The engine tick at which the node started to fade in, if it is animated. */
  appearedTick: number | undefined;

  // What the next layout has to do.
  stale = ALL_STALE;
  /** The children that have changed, or that have a descendant that has. */
  changedChildren: Set<LayoutNode> | undefined;
  readonly sizes: SizeCache;

  // As of the last layout.
  readonly box: LayoutBox;
  /** The shown children from back to front, those of them that are in the flow, and the others. */
  shownChildren: readonly LayoutNode[] = NONE;
  flowChildren: readonly LayoutNode[] = NONE;
  anchoredChildren: readonly LayoutNode[] = NONE;
  /** The bounds of `flowChildren`, relative to the content's origin. */
  flowBounds: BoundsTree | undefined;
  /** The node's indices in its parent's `shownChildren` and `flowChildren`. */
  shownIndex = -1;
  flowIndex = -1;
  /** Whether the node can be shorter than its preferred height. */
  canShrink = false;
  /** How many focusable nodes come before this one. `WidgetOrder` sets it. */
  focusIndex = -1;

  // `AccessibilityCache` sets these.
  descriptions: readonly Description[] | undefined;
  accessibilityNodes: readonly AccessibilityNode[] = NONE;

  readonly #host: LayoutHost;

  constructor(host: LayoutHost, id: number, parent?: LayoutNode) {
    this.#host = host;
    this.id = id;
    this.parent = parent;
    this.sizes = new SizeCache(host.counts);
    this.box = new LayoutBox(parent?.box);
  }

  /** The node's rectangle on the screen as of the last layout, in interface units. */
  get rect(): Rect {
    return this.box.rect;
  }

  get clip(): Rect {
    return this.box.clip;
  }

  get isShown(): boolean {
    return !this.hidden && (this.parent?.isShown ?? true);
  }

  get isEnabled(): boolean {
    return !this.disabled && (this.parent?.isEnabled ?? true);
  }

  /** Whether a parent row, column or grid positions this node. */
  get isInFlow(): boolean {
    const { coversScreen, position } = this.behavior;
    return !this.placement.anchor && !coversScreen && !position && this.parent?.behavior.arrange !== undefined;
  }

  /** The nearest node with overflowing content to scroll: this node or an ancestor. */
  get scrollContainer(): LayoutNode | undefined {
    return this.scroller?.overflows ? this : this.parent?.scrollContainer;
  }

  /** Hides or shows the node, independently of the widget's `visible` property. */
  setNeeded(isNeeded: boolean): void {
    this.setHidden(NOT_NEEDED, !isNeeded);
  }

  /** Adds or removes one of the reasons that the node is hidden. */
  setHidden(reason: number, isHidden: boolean): void {
    if (isHidden === !!(this.hidden & reason)) return;
    const wasHidden = this.hidden !== 0;
    this.hidden ^= reason;
    if (wasHidden !== (this.hidden !== 0)) this.invalidateRole();
  }

  isWithin(other: LayoutNode): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** Returns the shown children that may reach between two heights on the screen, from back to front. */
  childrenBetween(top: number, bottom: number): readonly LayoutNode[] {
    const { anchoredChildren, flowChildren, flowBounds, box } = this;
    if (!flowBounds || box.contentClip.height === 0) return anchoredChildren;
    const { y } = box.contentOrigin;
    const found = [...anchoredChildren];
    flowBounds.visitBetween(top - y, bottom - y, (index) => found.push(flowChildren[index]));
    return anchoredChildren.length > 0 ? found.sort((a, b) => a.shownIndex - b.shownIndex) : found;
  }

  /** Returns the shown children that may be in view, or within `margin` of it, from back to front. */
  childrenInView(margin: number): readonly LayoutNode[] {
    if (!this.flowBounds) return this.anchoredChildren;
    const { y, height } = this.box.contentClip;
    return this.childrenBetween(y - margin, y + height + margin);
  }

  /** Has the node painted again. */
  invalidatePaint(): void {
    this.#host.invalidatePaint(this.behavior.isPaintedByParent ? this.parent! : this);
  }

  /** Has the node painted and described again. */
  invalidateContent(): void {
    this.invalidatePaint();
    this.#host.invalidateDescription(this);
  }

  /** Has the next layout apply the node's offset, its scroll offset and its `position` callback. */
  invalidatePosition(): void {
    const { parent } = this;
    if (!parent) return this.#host.requestLayout();
    parent.changedChildren ??= new Set();
    parent.changedChildren.add(this);
    parent.invalidatePosition();
  }

  /** Has the node measured, painted and described again. Its parent is laid out only if the size has changed. */
  invalidateSize(): void {
    this.stale |= STALE_SIZE;
    this.invalidateContent();
    this.invalidatePosition();
  }

  /** Has the node's parent laid out again, after a change to the node's width, height or share of the space. */
  invalidatePlacement(): void {
    this.sizes.clear();
    this.invalidateSize();
    if (this.parent) this.parent.stale |= this.isInFlow ? STALE_SIZE | STALE_FLOW : STALE_ANCHORS;
  }

  /** Call it when the node is shown or hidden, or has a new anchor or behavior. */
  invalidateRole(): void {
    this.stale = ALL_STALE;
    this.invalidatePlacement();
    if (this.parent) this.parent.stale |= STALE_CHILDREN;
    this.#host.invalidateOrder();
  }

  /** Calls `visit` for this node and each descendant, whether it is shown or not. */
  forEachInSubtree(visit: (layoutNode: LayoutNode) => void): void {
    visit(this);
    for (const child of this.children) child.forEachInSubtree(visit);
  }

  /**
   * Returns the node's size in the available space. With `isWidthFixed`, `width` is exact instead of a maximum.
   * size-cache.ts explains `widthLimit`.
   */
  size(width: number, height: number, isWidthFixed = false, widthLimit = EXACT_WIDTH): Size {
    const { placement, canShrink } = this;
    const fixedWidth = isWidthFixed ? width : resolveLength(placement.width, width);
    const fixedHeight = resolveLength(placement.height, height, this.isInFlow && !canShrink);
    if (fixedWidth !== undefined && fixedHeight !== undefined) return { width: fixedWidth, height: fixedHeight };
    const limit = fixedWidth === undefined ? widthLimit : UNUSED_WIDTH;
    const size = this.sizes.get(this.behavior, fixedWidth ?? width, fixedHeight ?? height, limit);
    return {
      width: fixedWidth ?? size.width,
      height: fixedHeight ?? (canShrink ? Math.min(size.height, height) : size.height),
    };
  }
}
