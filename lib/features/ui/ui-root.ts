import { LIFETIME } from '../../core/lifetime.js';
import { isPadControl } from '../input/controls.js';
import type { TickGroup } from '../../engine/tick-group.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { RawInput, Surface } from '../../platform/platform.js';
import type { GlyphAtlas } from '../graphics/text/glyph-atlas.js';
import { uiSystemOf } from './ui-system.js';
import type { UiSystem, Screen } from './ui-system.js';
import { FocusManager } from './focus.js';
import { AccessibilityCache } from './accessibility-cache.js';
import { PaintCache } from './paint-cache.js';
import { PointerRouter } from './pointer-router.js';
import { inset, scaled } from './rects.js';
import { ALL_STALE, LayoutNode, STALE_ANCHORS } from './layout-node.js';
import type { LayoutHost } from './layout-node.js';
import { layOutTree } from './layout-pass.js';
import { WidgetOrder } from './widget-order.js';
import type { UiCounts } from './widget-stats.js';
import type { ResolvedTheme } from './theme.js';

/** The largest canvas size, in CSS pixels, at which an interface unit is one CSS pixel. */
const REFERENCE_SIZE = [1280, 720];

/**
 * The root of the widgets of one scene or overlay. It routes input to them before the tick group's hooks run. Layout,
 * accessibility nodes and painting are redone only for the widgets that have changed.
 */
export class UiRoot implements System, LayoutHost {
  readonly phase = 'input';
  readonly tickGroup: TickGroup;
  readonly uiSystem: UiSystem;
  readonly counts: UiCounts;
  readonly root: LayoutNode;
  readonly accessibility = new AccessibilityCache(this);
  readonly focus: FocusManager;
  readonly pointerRouter = new PointerRouter(this);
  /** Widget callbacks that run after all of a frame's hooks. */
  readonly frameEndCallbacks = new Map<LayoutNode, () => void>();

  // As of the last layout.
  order: WidgetOrder;
  /** CSS pixels per interface unit. */
  scale = 1;
  layoutCount = 0;
  /** The node under the mouse, and the node that shows the focus ring. */
  hovered: LayoutNode | undefined;
  focusRingNode: LayoutNode | undefined;

  readonly #paintCache: PaintCache;
  /** The nodes whose callbacks have read the layout or the focus, and so must run again when either changes. */
  readonly #readers = new Set<LayoutNode>();
  /** Counts the calls of `layOut`, with which every read of the layout or the focus begins. */
  #reads = 0;
  #theme: ResolvedTheme | undefined;
  #screen: Screen | undefined;
  #themesVersion = -1;
  #fontsVersion = -1;
  #isLaidOut = false;
  #isOrderStale = false;

  constructor(owner: Owner) {
    this.tickGroup = owner[LIFETIME].context;
    this.uiSystem = uiSystemOf(owner);
    this.focus = new FocusManager(this, this.uiSystem.deviceInput);
    this.counts = this.uiSystem.counts;
    this.root = new LayoutNode(this, 0);
    this.order = new WidgetOrder(this.root);
    this.#paintCache = new PaintCache(this);
    this.uiSystem.addRoot(this);
  }

  get theme(): ResolvedTheme {
    const { themes } = this.uiSystem;
    if (this.#themesVersion !== themes.version) {
      this.#theme = themes.resolveFor(this.tickGroup);
      this.#themesVersion = themes.version;
      this.#restyle();
    }
    return this.#theme!;
  }

  /** Whether the next frame has something to repaint. */
  get needsPaint(): boolean {
    return this.#paintCache.hasChanges;
  }

  requestLayout(): void {
    this.#isLaidOut = false;
  }

  invalidateOrder(): void {
    this.#isOrderStale = true;
    this.requestLayout();
  }

  invalidatePaint(layoutNode: LayoutNode): void {
    this.#paintCache.invalidate(layoutNode);
  }

  invalidateDescription(layoutNode: LayoutNode): void {
    this.accessibility.invalidate(layoutNode);
  }

  /** Runs one of a node's callbacks, and notes whether it reads the layout or the focus, as `screenRect` does. */
  trackReads<T>(layoutNode: LayoutNode, callback: () => T): T {
    const before = this.#reads;
    const result = callback();
    if (this.#reads !== before) this.#readers.add(layoutNode);
    return result;
  }

  /** Call it when the layout or the focus has changed. */
  invalidateReaders(): void {
    if (this.#readers.size === 0) return;
    for (const layoutNode of this.#readers) layoutNode.invalidateContent();
    this.#readers.clear();
  }

  /** Lays out the widgets that have changed. */
  layOut(): void {
    const { theme, root } = this;
    const { screen, shaper } = this.uiSystem;
    this.#reads++;
    if (this.#fontsVersion !== shaper.version) this.#restyle();
    if (this.#isLaidOut && this.#screen === screen) return;
    this.#fontsVersion = shaper.version;
    const { width, height } = screen.surface;
    const { top, right, bottom, left } = screen.insets;
    const scale =
      theme.scale === 'auto'
        ? Math.max(1, Math.min(width / REFERENCE_SIZE[0], height / REFERENCE_SIZE[1]))
        : theme.scale;
    if (this.#screen !== screen) this.#invalidateScreen(scale !== this.scale);
    this.#screen = screen;
    this.scale = scale;
    const safe = { x: left, y: top, width: width - left - right, height: height - top - bottom };
    layOutTree(root, {
      host: this,
      screenRect: scaled({ x: 0, y: 0, width, height }, 1 / scale),
      safeArea: inset(scaled(safe, 1 / scale), theme.margin),
      gap: theme.gap,
      onLaidOut: (layoutNode, haveChildrenMoved) => this.#paintCache.onLaidOut(layoutNode, haveChildrenMoved),
    });
    if (this.#isOrderStale) {
      this.order = new WidgetOrder(root);
      this.accessibility.invalidateOrder();
    }
    this.invalidateReaders();
    this.#isOrderStale = false;
    this.#isLaidOut = true;
    this.layoutCount++;
    this.counts.layouts++;
  }

  /** Scrolls every list that contains a node until the node is in view. */
  reveal(layoutNode: LayoutNode): void {
    for (let outer = layoutNode.parent; outer; outer = outer.parent) {
      outer.scroller?.reveal(layoutNode.rect);
      this.layOut();
    }
  }

  /** Repaints the widgets that have changed, or with `force` all that are in view. */
  paint(atlas: GlyphAtlas, force: boolean): void {
    if (force) this.#paintCache.invalidateAll();
    if (!this.needsPaint) return;
    this.#paintCache.paint(atlas, this.scale * this.uiSystem.screen.surface.pixelRatio);
    this.counts.paints++;
  }

  /** Returns the progress, from 0 to 1 with a cubic ease-out, of an animation that began at an engine tick. */
  progress(start: number, seconds: number): number {
    const { root, tickRate } = this.tickGroup.runtime;
    const remaining = this.uiSystem.reducesMotion ? 0 : Math.max(0, 1 - (root.ticks - start) / (seconds * tickRate));
    this.#paintCache.painter.isAnimating ||= remaining > 0;
    return 1 - remaining * remaining * remaining;
  }

  /** Processes the tick's input events in order, since Enter then a click differs from a click then Enter. */
  onTick(dt: number): void {
    const { focus, pointerRouter } = this;
    focus.update();
    pointerRouter.updateFlings(dt);
    for (const event of this.uiSystem.deviceInput.events) {
      if (event.type === 'widget') this.#handleWidgetEvent(event);
      else if (event.type === 'keydown') focus.handleControl(event.code, dt);
      else if (event.type === 'gamepad')
        for (const control of this.uiSystem.deviceInput.controlState.pressed)
          if (isPadControl(control)) focus.handleControl(control, dt);
      if (event.type === 'pointerdown') pointerRouter.begin(this.#wasLockedAt(event));
      else if (event.type === 'pointerup') pointerRouter.finish(dt);
    }
    pointerRouter.onTick(dt);
    focus.repeat(dt);
  }

  onDraw(surface: Surface): void {
    this.#paintCache.painter.quads.draw(surface, this.uiSystem.prepare(this, surface));
  }

  onDestroy(): void {
    this.#paintCache.release();
    this.uiSystem.removeRoot(this);
  }

  /** Whether pointer lock keeps the pointer from the widgets. A modal overlay ignores the lock, which is ending. */
  get isLockedOut(): boolean {
    return this.tickGroup.runtime.input.pointer.locked && !this.tickGroup.isModal;
  }

  /** Returns whether the pointer was locked at a press. In a long frame, a click and its lock can share a tick. */
  #wasLockedAt(press: RawInput): boolean {
    const { events } = this.uiSystem.deviceInput;
    const isLockGained = (event: RawInput): boolean => event.type === 'pointerlock' && event.locked;
    return this.isLockedOut && events.findLastIndex(isLockGained) < events.indexOf(press);
  }

  #handleWidgetEvent({ id, action, text }: Extract<RawInput, { type: 'widget' }>): void {
    const { focus, order } = this;
    const layoutNode = order.targets[order.targetIndexOf(id)] as LayoutNode | undefined;
    if (!layoutNode?.isShown || !order.isFocusable(layoutNode)) return;
    if (action === 'focus') focus.set(layoutNode);
    else if (action === 'edit') layoutNode.behavior.edit?.(String(text));
    else if (action === 'activate') layoutNode.behavior.activate?.(layoutNode.behavior.edit && layoutNode.rect);
    else if (focus.layoutNode === layoutNode && !focus.isTrapped) focus.set(undefined);
  }

  /** Has every widget measured, laid out, painted and described again, after the theme or the fonts have changed. */
  #restyle(): void {
    this.root.forEachInSubtree((layoutNode) => {
      layoutNode.stale = ALL_STALE;
      layoutNode.sizes.clear();
      layoutNode.invalidateSize();
    });
  }

  #invalidateScreen(hasNewScale: boolean): void {
    this.root.stale |= STALE_ANCHORS;
    this.root.forEachInSubtree((layoutNode) => {
      if (layoutNode.behavior.coversScreen || layoutNode.behavior.position) layoutNode.invalidatePosition();
      if (hasNewScale) this.invalidateDescription(layoutNode);
    });
    this.#paintCache.invalidateAll();
  }
}
