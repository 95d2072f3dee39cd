import { LIFETIME } from '../../core/lifetime.js';
import { isPadControl } from '../input/controls.js';
import { ORDER } from '../../engine/ticking-owner.js';
import type { TickingOwner } from '../../engine/ticking-owner.js';
import type { TickGroup } from '../../engine/tick-group.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { Description, AccessibilityGroup, AccessibilityNode, Rect } from '../../platform/accessibility-port.js';
import type { RawInput, Surface } from '../../platform/platform.js';
import type { GlyphAtlas } from '../graphics/text/glyph-atlas.js';
import { uiSystemOf } from './ui-system.js';
import type { UiSystem, Screen } from './ui-system.js';
import { FocusManager } from './focus.js';
import { Painter } from './painter.js';
import { PointerRouter } from './pointer-router.js';
import { inset, intersect, overlaps, scaled } from './rects.js';
import { LayoutNode } from './layout-node.js';
import type { LayoutInvalidator } from './layout-node.js';
import type { ResolvedTheme } from './theme.js';

/** The largest canvas size, in CSS pixels, at which an interface unit is one CSS pixel. */
const REFERENCE_SIZE = [1280, 720];
/** The farthest that a widget paints outside its own rectangle. */
const OVERHANG = 64;
/** The duration of a widget's entrance animation in seconds, and the distance that it rises in interface units. */
const ENTRANCE_DURATION = 0.18;
const ENTRANCE_RISE = 14;
/** A widget's extra accessibility nodes get fractional IDs, in steps of one over this number. */
const SUB_IDS = 65_536;

/**
 * The root of the widgets of one scene or overlay. It routes input to them before the tick group's hooks run. Layout,
 * accessibility nodes and painting are redone only after a change; otherwise it draws the same quads again.
 */
export class UiRoot implements System, LayoutInvalidator {
  readonly phase = 'input';
  readonly tickGroup: TickGroup;
  readonly uiSystem: UiSystem;
  readonly root = new LayoutNode(this, 0);
  readonly focus: FocusManager;
  readonly pointerRouter = new PointerRouter(this);
  /** Widget callbacks that run after all of a frame's hooks. */
  readonly frameEndCallbacks = new Map<LayoutNode, () => void>();

  // As of the last layout.
  /** The visible nodes from back to front, and the focusable nodes among them. */
  order: LayoutNode[] = [];
  focusables: LayoutNode[] = [];
  /** CSS pixels per interface unit. */
  scale = 1;
  layoutCount = 0;
  /** The node under the mouse, and the node that shows the focus ring. */
  hovered: LayoutNode | undefined;
  focusRingNode: LayoutNode | undefined;

  readonly #painter: Painter;
  #theme: ResolvedTheme | undefined;
  #screen: Screen | undefined;
  #themesVersion = -1;
  #fontsVersion = -1;
  #isLaidOut = false;
  #isPainted = false;
  #group: AccessibilityGroup | undefined;

  constructor(owner: Owner) {
    this.tickGroup = owner[LIFETIME].context;
    this.uiSystem = uiSystemOf(owner);
    this.focus = new FocusManager(this, this.uiSystem.deviceInput);
    this.#painter = new Painter(this.tickGroup.runtime.gpu);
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

  invalidate(what: 'layout' | 'content' | 'paint'): void {
    if (what === 'layout') this.#isLaidOut = false;
    if (what !== 'paint') this.#group = undefined;
    this.#isPainted = false;
  }

  /** Lays out the widgets, unless nothing has changed. */
  layOut(): void {
    const { theme, root } = this;
    const { screen, shaper } = this.uiSystem;
    if (this.#fontsVersion !== shaper.version) this.#restyle();
    if (this.#screen !== screen) this.invalidate('layout');
    if (this.#isLaidOut) return;
    this.#fontsVersion = shaper.version;
    this.#screen = screen;
    const { width, height } = screen.surface;
    const { top, right, bottom, left } = screen.insets;
    this.scale =
      theme.scale === 'auto'
        ? Math.max(1, Math.min(width / REFERENCE_SIZE[0], height / REFERENCE_SIZE[1]))
        : theme.scale;
    const safe = { x: left, y: top, width: width - left - right, height: height - top - bottom };
    root.rect = scaled({ x: 0, y: 0, width, height }, 1 / this.scale);
    root.clip = root.rect;
    this.order = [];
    root.layOutSubtree(root.rect, theme.gap, this.order, inset(scaled(safe, 1 / this.scale), theme.margin));
    const controls = this.order.filter(({ behavior, isEnabled }) => behavior.activate && isEnabled);
    // A list with no controls is focusable itself, so that the keys can scroll it.
    const isText = (layoutNode: LayoutNode): boolean =>
      !!layoutNode.scroller?.overflows && !controls.some((control) => control.isWithin(layoutNode));
    this.focusables = this.order.filter((layoutNode) =>
      layoutNode.behavior.activate ? layoutNode.isEnabled : isText(layoutNode),
    );
    this.#isLaidOut = true;
    this.layoutCount++;
    this.uiSystem.counts.layouts++;
  }

  /** Scrolls every list that contains a node until the node is in view. */
  reveal(layoutNode: LayoutNode): void {
    for (let outer = layoutNode.parent; outer; outer = outer.parent) {
      outer.scroller?.reveal(layoutNode.rect);
      this.layOut();
    }
  }

  describe(): AccessibilityGroup {
    const { tickGroup, scale } = this;
    this.layOut();
    if (this.#group?.modal === tickGroup.isModal) return this.#group;
    const focusables = new Set(this.focusables);
    const nodes = this.order.flatMap((layoutNode) => {
      const own: Description[] = [layoutNode.behavior.describe?.() ?? []].flat();
      const focusable = focusables.has(layoutNode);
      if (focusable && own.length === 0) own.push({ role: 'region', name: 'List' });
      const state = {
        rect: scaled(intersect(layoutNode.rect, layoutNode.clip), scale),
        focusable,
        disabled: !layoutNode.isEnabled,
      };
      return own.map((description, i): AccessibilityNode => ({
        ...description,
        ...state,
        id: layoutNode.id + i / SUB_IDS,
      }));
    });
    this.#group = { id: -((tickGroup.host as TickingOwner)[ORDER] ?? 0), modal: tickGroup.isModal, nodes };
    return this.#group;
  }

  /** Repaints the widgets if anything has changed or `force` is set. */
  paint(atlas: GlyphAtlas, force: boolean): void {
    const painter = this.#painter;
    if (this.#isPainted && !painter.isAnimating && !force) return;
    painter.paint(atlas, this.scale * this.uiSystem.screen.surface.pixelRatio, () => this.#paintNode(this.root, 1, 0));
    this.#isPainted = true;
    this.uiSystem.counts.paints++;
  }

  /** Returns the progress, from 0 to 1 with a cubic ease-out, of an animation that began at an engine tick. */
  progress(start: number, seconds: number): number {
    const { root, tickRate } = this.tickGroup.runtime;
    const remaining = this.uiSystem.reducesMotion ? 0 : Math.max(0, 1 - (root.ticks - start) / (seconds * tickRate));
    this.#painter.isAnimating ||= remaining > 0;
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
    this.#painter.quads.draw(surface, this.uiSystem.prepare(this, surface));
  }

  onDestroy(): void {
    this.#painter.release();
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
    const { focus } = this;
    const layoutNode = this.focusables.find((focusable) => focusable.id === id && focusable.isShown);
    if (!layoutNode) return;
    if (action === 'focus') focus.set(layoutNode);
    else if (action === 'edit') layoutNode.behavior.edit?.(String(text));
    else if (action === 'activate') layoutNode.behavior.activate?.(layoutNode.behavior.edit && layoutNode.rect);
    else if (focus.layoutNode === layoutNode && !focus.isTrapped) focus.set(undefined);
  }

  #restyle(): void {
    this.root.clearSizeCache();
    this.invalidate('layout');
  }

  #paintNode(layoutNode: LayoutNode, outerOpacity: number, outerOffsetY: number): void {
    const painter = this.#painter;
    const { behavior, rect, clip } = layoutNode;
    const entranceProgress =
      layoutNode.appearedTick === undefined ? 1 : this.progress(layoutNode.appearedTick, ENTRANCE_DURATION);
    const opacity = outerOpacity * layoutNode.opacity * entranceProgress * (layoutNode.disabled ? 0.45 : 1);
    const offsetY = outerOffsetY + (behavior.coversScreen ? 0 : (1 - entranceProgress) * ENTRANCE_RISE);
    const begin = (): boolean => {
      painter.opacity = opacity;
      painter.offsetY = offsetY;
      painter.clip(clip);
      return overlaps(inset(rect, -OVERHANG), clip);
    };
    if (behavior.paint && begin()) behavior.paint(painter, rect);
    for (const child of layoutNode.children) if (!child.hidden) this.#paintNode(child, opacity, offsetY);
    if ((layoutNode.scroller || behavior.paintOver || layoutNode === this.focusRingNode) && begin())
      this.#paintOver(layoutNode, rect);
  }

  #paintOver(layoutNode: LayoutNode, rect: Rect): void {
    const painter = this.#painter;
    const { theme } = this;
    layoutNode.behavior.paintOver?.(painter, rect);
    layoutNode.scroller?.paint(painter, theme);
    if (layoutNode === this.focusRingNode && !layoutNode.behavior.edit)
      painter.box(inset(rect, -4), theme.focus, { radius: theme.radius + 4, border: 2 });
  }
}
