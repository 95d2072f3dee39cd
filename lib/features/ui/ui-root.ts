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
import { Focus } from './focus.js';
import { Painter } from './painter.js';
import { PointerRouter } from './pointer-router.js';
import { inset, intersect, overlaps, scaled } from './rects.js';
import { LayoutNode } from './layout-node.js';
import type { LayoutInvalidator } from './layout-node.js';
import type { Look } from './theme.js';

/** The largest canvas, in CSS pixels, on which a unit is one of them. */
const REFERENCE = [1280, 720];
/** The most that a widget paints beyond its own rectangle. */
const OVERHANG = 64;
/** Of a widget that appears: the seconds that it takes, and the units that it rises. */
const ENTRANCE = 0.18;
const RISE = 14;
/** A description that is not the first of its widget gets an id of its own, from this many for each. */
const SUB_IDS = 65_536;

/**
 * The widgets of one scene or overlay. It gives them input ahead of the layer's hooks. It lays them out, describes them
 * and paints them, each only after a change, and otherwise draws the same quads again.
 */
export class UiRoot implements System, LayoutInvalidator {
  readonly phase = 'input';
  readonly layer: TickGroup;
  readonly desk: UiSystem;
  readonly root = new LayoutNode(this, 0);
  readonly focus: Focus;
  readonly presses = new PointerRouter(this);
  /** What some widgets have to do once a frame's hooks have all run. */
  readonly latecomers = new Map<LayoutNode, () => void>();

  // As of the last layout.
  /** The widgets that are shown, back to front, and those of them that can have the focus. */
  order: LayoutNode[] = [];
  stops: LayoutNode[] = [];
  /** CSS pixels to a unit. */
  scale = 1;
  layouts = 0;
  /** What the mouse is over, and what has the focus ring. */
  hovered: LayoutNode | undefined;
  ringed: LayoutNode | undefined;

  readonly #painter: Painter;
  #look: Look | undefined;
  #screen: Screen | undefined;
  #themes = -1;
  #fonts = -1;
  #isLaidOut = false;
  #isPainted = false;
  #group: AccessibilityGroup | undefined;

  constructor(owner: Owner) {
    this.layer = owner[LIFETIME].context;
    this.desk = uiSystemOf(owner);
    this.focus = new Focus(this, this.desk.hub);
    this.#painter = new Painter(this.layer.runtime.gpu);
    this.desk.admit(this);
  }

  get look(): Look {
    const { themes } = this.desk;
    if (this.#themes !== themes.version) {
      this.#look = themes.lookOf(this.layer);
      this.#themes = themes.version;
      this.#restyle();
    }
    return this.#look!;
  }

  touch(what: 'layout' | 'content' | 'paint'): void {
    if (what === 'layout') this.#isLaidOut = false;
    if (what !== 'paint') this.#group = undefined;
    this.#isPainted = false;
  }

  /** Does nothing if nothing has changed. */
  layOut(): void {
    const { look, root } = this;
    const { screen, shaper } = this.desk;
    if (this.#fonts !== shaper.version) this.#restyle();
    if (this.#screen !== screen) this.touch('layout');
    if (this.#isLaidOut) return;
    this.#fonts = shaper.version;
    this.#screen = screen;
    const { width, height } = screen.surface;
    const { top, right, bottom, left } = screen.insets;
    this.scale =
      look.scale === 'auto' ? Math.max(1, Math.min(width / REFERENCE[0], height / REFERENCE[1])) : look.scale;
    const safe = { x: left, y: top, width: width - left - right, height: height - top - bottom };
    root.rect = root.clip = scaled({ x: 0, y: 0, width, height }, 1 / this.scale);
    root.settle(root.rect, look.gap, (this.order = []), inset(scaled(safe, 1 / this.scale), look.margin));
    const controls = this.order.filter(({ conduct, isEnabled }) => conduct.activate && isEnabled);
    // A list of mere text takes the focus itself, to be scrolled by it.
    const isText = (seat: LayoutNode): boolean =>
      !!seat.scroller?.overflows && !controls.some((control) => control.isWithin(seat));
    this.stops = this.order.filter((seat) => (seat.conduct.activate ? seat.isEnabled : isText(seat)));
    this.#isLaidOut = true;
    this.layouts++;
    this.desk.counts.layouts++;
  }

  /** Scrolls each list that a widget is in, until it shows. */
  reveal(seat: LayoutNode): void {
    for (let outer = seat.parent; outer; outer = outer.parent) {
      outer.scroller?.reveal(seat.rect);
      this.layOut();
    }
  }

  describe(): AccessibilityGroup {
    const { layer, scale } = this;
    this.layOut();
    if (this.#group?.modal === layer.covers) return this.#group;
    const stops = new Set(this.stops);
    const nodes = this.order.flatMap((seat) => {
      const own: Description[] = [seat.conduct.describe?.() ?? []].flat();
      const focusable = stops.has(seat);
      if (focusable && own.length === 0) own.push({ role: 'region', name: 'List' });
      const place = { rect: scaled(intersect(seat.rect, seat.clip), scale), focusable, disabled: !seat.isEnabled };
      return own.map((description, i): AccessibilityNode => ({ ...description, ...place, id: seat.id + i / SUB_IDS }));
    });
    return (this.#group = { id: -((layer.host as TickingOwner)[ORDER] ?? 0), modal: layer.covers, nodes });
  }

  /** Paints it again, if anything has changed or `anyway`. */
  paint(atlas: GlyphAtlas, anyway: boolean): void {
    const painter = this.#painter;
    if (this.#isPainted && !painter.isMoving && !anyway) return;
    painter.paint(atlas, this.scale * this.desk.screen.surface.pixelRatio, () => this.#paintSeat(this.root, 1, 0));
    this.#isPainted = true;
    this.desk.counts.paints++;
  }

  /** How far an animation has got, from 0 to 1, that began at one of the engine's ticks. It slows as it ends. */
  progress(start: number, seconds: number): number {
    const { root, tickRate } = this.layer.runtime;
    const left = this.desk.isStill ? 0 : Math.max(0, 1 - (root.ticks - start) / (seconds * tickRate));
    this.#painter.isMoving ||= left > 0;
    return 1 - left * left * left;
  }

  /** It goes through the tick's input in order, since Enter and then a click is not a click and then Enter. */
  onTick(dt: number): void {
    const { focus, presses } = this;
    focus.settle();
    presses.coast(dt);
    for (const event of this.desk.hub.events) {
      if (event.type === 'widget') this.#obey(event);
      else if (event.type === 'keydown') focus.take(event.code, dt);
      else if (event.type === 'gamepad')
        for (const control of this.desk.hub.board.pressed) if (isPadControl(control)) focus.take(control, dt);
      if (event.type === 'pointerdown') presses.begin(this.#wasLockedAt(event));
      else if (event.type === 'pointerup') presses.finish(dt);
    }
    presses.onTick(dt);
    focus.repeat(dt);
  }

  onDraw(surface: Surface): void {
    this.#painter.quads.draw(surface, this.desk.prepare(this, surface));
  }

  onDestroy(): void {
    this.#painter.release();
    this.desk.dismiss(this);
  }

  /** Whether the pointer cannot reach its widgets. Over a modal overlay a lock is on its way out, and does not count. */
  get isLockedOut(): boolean {
    return this.layer.runtime.input.pointer.locked && !this.layer.covers;
  }

  /** In a long frame, the lock that a click asks for can come in the same tick as that click. */
  #wasLockedAt(press: RawInput): boolean {
    const { events } = this.desk.hub;
    const isGain = (event: RawInput): boolean => event.type === 'pointerlock' && event.locked;
    return this.isLockedOut && events.findLastIndex(isGain) < events.indexOf(press);
  }

  #obey({ id, action, text }: Extract<RawInput, { type: 'widget' }>): void {
    const { focus } = this;
    const seat = this.stops.find((stop) => stop.id === id && stop.isShown);
    if (!seat) return;
    if (action === 'focus') focus.set(seat);
    else if (action === 'edit') seat.conduct.edit?.(String(text));
    else if (action === 'activate') seat.conduct.activate?.(seat.conduct.edit && seat.rect);
    else if (focus.seat === seat && !focus.holds) focus.set(undefined);
  }

  #restyle(): void {
    this.root.forget();
    this.touch('layout');
  }

  #paintSeat(seat: LayoutNode, outerOpacity: number, outerDrop: number): void {
    const painter = this.#painter;
    const { conduct, rect, clip } = seat;
    const arrived = seat.appeared === undefined ? 1 : this.progress(seat.appeared, ENTRANCE);
    const opacity = outerOpacity * seat.opacity * arrived * (seat.disabled ? 0.45 : 1);
    const drop = outerDrop + (conduct.covers ? 0 : (1 - arrived) * RISE);
    const begin = (): boolean => {
      painter.opacity = opacity;
      painter.drop = drop;
      painter.clip(clip);
      return overlaps(inset(rect, -OVERHANG), clip);
    };
    if (conduct.paint && begin()) conduct.paint(painter, rect);
    for (const child of seat.children) if (!child.hidden) this.#paintSeat(child, opacity, drop);
    if ((seat.scroller || conduct.paintOver || seat === this.ringed) && begin()) this.#paintOver(seat, rect);
  }

  #paintOver(seat: LayoutNode, rect: Rect): void {
    const painter = this.#painter;
    const { look } = this;
    seat.conduct.paintOver?.(painter, rect);
    seat.scroller?.paint(painter, look);
    if (seat === this.ringed && !seat.conduct.edit)
      painter.box(inset(rect, -4), look.focus, { radius: look.radius + 4, border: 2 });
  }
}
