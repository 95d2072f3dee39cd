import type { Rect } from '../../platform/accessibility-port.js';
import type { GlyphAtlas } from '../graphics/text/glyph-atlas.js';
import type { LayoutNode } from './layout-node.js';
import { Painter, PaintLayer } from './painter.js';
import type { QuadRange } from './quad-list.js';
import { inset, isSameRect, overlaps } from './rects.js';
import type { UiRoot } from './ui-root.js';

/** The farthest that a widget paints outside its own rectangle. */
const OVERHANG = 64;
/** The duration of a widget's entrance animation in seconds, and the distance that it rises in interface units. */
const ENTRANCE_DURATION = 0.18;
const ENTRANCE_RISE = 14;
const DISABLED_OPACITY = 0.45;

/** What a node's appearance depends on, other than the widget's own state. */
interface PaintState {
  readonly rect: Rect;
  readonly clip: Rect;
  readonly opacity: number;
  readonly offsetY: number;
  readonly isEnabled: boolean;
}

/** A node that is in view or near it, with the quads that it has painted under and over its children. */
class PaintedNode {
  readonly layoutNode: LayoutNode;
  readonly parent: PaintedNode | undefined;
  readonly depth: number;
  readonly under = new PaintLayer();
  readonly over = new PaintLayer();
  children: readonly PaintedNode[] = [];
  state: PaintState | undefined;
  needsPaint = true;
  haveChildrenMoved = true;

  constructor(layoutNode: LayoutNode, parent: PaintedNode | undefined) {
    this.layoutNode = layoutNode;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

/** Keeps the quads of each node in view, and repaints a node only when it has changed or moved. */
export class PaintCache {
  readonly painter: Painter;
  readonly #uiRoot: UiRoot;
  readonly #root: PaintedNode;
  readonly #nodes = new Map<LayoutNode, PaintedNode>();
  /** The nodes to check in the next pass. */
  readonly #pending = new Set<PaintedNode>();
  /** The nodes that have asked, in this pass, to be painted again in the next. */
  readonly #animating: LayoutNode[] = [];
  #isOrderStale = false;

  constructor(uiRoot: UiRoot) {
    this.#uiRoot = uiRoot;
    this.painter = new Painter(uiRoot.tickGroup.runtime.gpu);
    this.#root = new PaintedNode(uiRoot.root, undefined);
    this.#nodes.set(uiRoot.root, this.#root);
  }

  get hasChanges(): boolean {
    return this.#pending.size > 0;
  }

  /** Has a node painted again, if it is in view. */
  invalidate(layoutNode: LayoutNode): void {
    const painted = this.#nodes.get(layoutNode);
    if (!painted) return;
    painted.needsPaint = true;
    this.#pending.add(painted);
  }

  invalidateAll(): void {
    for (const layoutNode of this.#nodes.keys()) this.invalidate(layoutNode);
  }

  /** Has a node painted again if it turns out to have moved. */
  onLaidOut(layoutNode: LayoutNode, haveChildrenMoved: boolean): void {
    const painted = this.#nodes.get(layoutNode);
    if (!painted) return;
    painted.haveChildrenMoved ||= haveChildrenMoved;
    this.#pending.add(painted);
  }

  /** Brings the quads up to date. `scale` is in device pixels per interface unit. */
  paint(atlas: GlyphAtlas, scale: number): void {
    // Parents go first, since their changes reach their children.
    const pending = [...this.#pending].sort((a, b) => a.depth - b.depth);
    this.painter.paint(atlas, scale, () => {
      for (const painted of pending) if (this.#pending.has(painted)) this.#update(painted);
    });
    for (const layoutNode of this.#animating.splice(0)) this.invalidate(layoutNode);
    if (this.#isOrderStale) this.painter.quads.setOrder(this.#listQuads(this.#root, []));
    this.#isOrderStale = false;
  }

  release(): void {
    this.#remove(this.#root);
    this.painter.release();
  }

  #update(painted: PaintedNode): void {
    const { layoutNode, state: old } = painted;
    this.#pending.delete(painted);
    this.painter.isAnimating = false;
    const state = this.#stateOf(painted);
    const hasMoved = !old || !isSameRect(state.rect, old.rect) || !isSameRect(state.clip, old.clip);
    const hasChanged =
      hasMoved || state.opacity !== old.opacity || state.offsetY !== old.offsetY || state.isEnabled !== old.isEnabled;
    painted.state = state;
    if (hasMoved) this.#uiRoot.accessibility.onMoved(layoutNode);
    if (hasChanged || painted.needsPaint) this.#repaint(painted, state);
    if (this.painter.isAnimating) this.#animating.push(layoutNode);
    if (hasChanged || painted.haveChildrenMoved) this.#updateChildren(painted);
  }

  #stateOf({ layoutNode, parent }: PaintedNode): PaintState {
    const { rect, clip, appearedTick, disabled } = layoutNode;
    const { opacity = 1, offsetY = 0, isEnabled = true } = parent?.state ?? {};
    const entrance = appearedTick === undefined ? 1 : this.#uiRoot.progress(appearedTick, ENTRANCE_DURATION);
    return {
      rect,
      clip,
      opacity: opacity * layoutNode.opacity * entrance * (disabled ? DISABLED_OPACITY : 1),
      offsetY: offsetY + (layoutNode.behavior.coversScreen ? 0 : (1 - entrance) * ENTRANCE_RISE),
      isEnabled: isEnabled && !disabled,
    };
  }

  #repaint(painted: PaintedNode, { rect, clip, opacity, offsetY }: PaintState): void {
    const { painter } = this;
    const uiRoot = this.#uiRoot;
    const { layoutNode } = painted;
    const { behavior, scroller } = layoutNode;
    const isInView = overlaps(inset(rect, -OVERHANG), clip);
    const hasFocusRing = layoutNode === uiRoot.focusRingNode && !behavior.edit;
    const paintLayer = (layer: PaintLayer, draw: () => void): void => {
      painter.opacity = opacity;
      painter.offsetY = offsetY;
      painter.clip(clip);
      if (isInView) uiRoot.trackReads(layoutNode, draw);
      if (painter.commit(layer)) this.#isOrderStale = true;
    };
    painted.needsPaint = false;
    if (isInView && (behavior.paint || behavior.paintOver || scroller)) uiRoot.counts.widgetPaints++;
    paintLayer(painted.under, () => behavior.paint?.(painter, rect));
    paintLayer(painted.over, () => {
      const { theme } = uiRoot;
      behavior.paintOver?.(painter, rect);
      scroller?.paint(painter, theme);
      if (hasFocusRing) painter.box(inset(rect, -4), theme.focus, { radius: theme.radius + 4, border: 2 });
    });
  }

  #updateChildren(painted: PaintedNode): void {
    const old = painted.children;
    const inView = painted.layoutNode.childrenInView(OVERHANG);
    painted.haveChildrenMoved = false;
    if (inView.length !== old.length || inView.some((child, i) => child !== old[i].layoutNode)) {
      const kept = new Set(inView);
      for (const child of old) if (!kept.has(child.layoutNode)) this.#remove(child);
      painted.children = inView.map((child) => this.#nodes.get(child) ?? new PaintedNode(child, painted));
      for (const child of painted.children) this.#nodes.set(child.layoutNode, child);
      this.#isOrderStale = true;
    }
    for (const child of painted.children) this.#update(child);
  }

  #remove(painted: PaintedNode): void {
    this.#nodes.delete(painted.layoutNode);
    this.#pending.delete(painted);
    this.painter.free(painted.under);
    this.painter.free(painted.over);
    this.#uiRoot.accessibility.onMoved(painted.layoutNode);
    for (const child of painted.children) this.#remove(child);
  }

  #listQuads({ under, children, over }: PaintedNode, ranges: QuadRange[]): QuadRange[] {
    ranges.push(under.quads);
    for (const child of children) this.#listQuads(child, ranges);
    ranges.push(over.quads);
    return ranges;
  }
}
