import { LIFETIME } from '../../core/lifetime.js';
import { hubOf } from '../input/device-input-system.js';
import type { DeviceInputSystem } from '../input/device-input-system.js';
import { assetsOf, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';
import type { GpuTexture } from '../../gpu/device.js';
import { DomAccessibilityTree } from '../../platform/browser/dom-accessibility-tree.js';
import type { Insets, AccessibilityGroup, AccessibilityPort } from '../../platform/accessibility-port.js';
import type { RawInput, Surface } from '../../platform/platform.js';
import { prefersReducedMotion } from '../../platform/reduced-motion.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { Disposers } from '../../render/gpu-cache.js';
import { ATLAS_WIDTH, GlyphAtlas } from '../graphics/text/glyph-atlas.js';
import { shaperOf } from '../graphics/text/shaper.js';
import type { Shaper } from '../graphics/text/shaper.js';
import type { UiRoot } from './ui-root.js';
import { holdQuadProgram } from './quad-list.js';
import { Themes } from './theme.js';

/** A new object means that something has changed. */
export interface Screen {
  readonly surface: Surface;
  readonly insets: Insets;
}

const NO_INSETS: Insets = { top: 0, right: 0, bottom: 0, left: 0 };
const FIRST_ATLAS_HEIGHT = 128;
const MAX_ATLAS_HEIGHT = 4096;

const isSame = <T extends object>(a: T, b: T): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Holds the program and the glyphs for as long as a scene's assets, so that opening a menu again makes nothing. */
class UiResourceHandle {
  constructor(owner: Owner) {
    const holdings: Disposers = [uiSystemOf(owner).lease()];
    holdQuadProgram(owner[LIFETIME].context.runtime.gpu, holdings);
    assetsOf(owner).onRelease(() => disposeAll(holdings));
  }
}

/** What all of an engine's boards share: the glyphs, the mirror, the mouse and the keys. */
export class UiSystem implements System {
  readonly phase = 'timers';
  readonly hub: DeviceInputSystem;
  readonly shaper: Shaper;
  readonly themes: Themes;
  /** They only rise. */
  readonly counts = { layouts: 0, paints: 0 };
  lastStamp = 0;
  atlas: GlyphAtlas | undefined;

  readonly #runtime: Runtime;
  readonly #mirror: AccessibilityPort | undefined;
  readonly #boards = new Map<object, UiRoot>();
  #screen: Screen | undefined;
  #texture: GpuTexture | undefined;
  #leases = 0;
  // What the mirror was last told.
  #groups: AccessibilityGroup[] = [];
  #focus: number | undefined;
  /** Whether a key has been pressed since, which should bring the page's focus to the game's. */
  #wasKeyed = false;
  #mouse: { x: number; y: number } | undefined;
  #hoverKey = '';

  constructor(engine: Owner) {
    const runtime = (this.#runtime = lifetimeOf(engine).context.runtime);
    const { platform } = runtime.ports;
    const sink = (event: RawInput): void => runtime.input.enqueue(event);
    this.hub = hubOf(engine);
    this.shaper = shaperOf(engine);
    this.themes = runtime.root.use(Themes);
    this.#mirror = platform.openMirror?.() ?? (platform.canvas && new DomAccessibilityTree(platform.canvas, sink));
    this.hub.taps.add((event) => {
      if ('x' in event) this.#mouse = event.finger === undefined ? event : undefined;
      this.#wasKeyed ||= event.type === 'keydown' && !/^(Tab|Shift)/.test(event.code);
    });
  }

  /** As it was last drawn. */
  get screen(): Screen {
    return this.#screen ?? this.fit(this.#runtime.ports.platform.fitSurface());
  }

  get isStill(): boolean {
    return prefersReducedMotion(this.#runtime.ports.platform);
  }

  /** Bottom first. */
  get boards(): UiRoot[] {
    return this.#runtime.layers.flatMap((layer) => this.#boards.get(layer) ?? []);
  }

  /** Those from the top modal overlay up. */
  get reachable(): UiRoot[] {
    const { layers } = this.#runtime;
    const floor = layers.findLastIndex(({ covers }) => covers);
    return layers.flatMap((layer, i) => (i >= floor && !layer.stopped && this.#boards.get(layer)) || []);
  }

  /** The one that the keys work. */
  get active(): UiRoot | undefined {
    return this.reachable.filter(({ focus }) => focus.seat).sort((a, b) => b.focus.stamp - a.focus.stamp)[0];
  }

  admit(board: UiRoot): void {
    const { stage, runtime } = board.layer;
    (stage?.scene ?? runtime.engine)[LIFETIME].context.use(UiResourceHandle);
    this.#boards.set(board.layer, board);
  }

  dismiss(board: UiRoot): void {
    this.#boards.delete(board.layer);
    this.atlas?.reconsider();
    if (this.#boards.size === 0) this.#reflect();
  }

  /** Keeps the glyphs until the function that it returns is called. */
  lease(): () => void {
    this.#leases++;
    return () => {
      if (--this.#leases > 0) return;
      if (this.#texture) this.#runtime.ports.device.release(this.#texture);
      this.atlas = this.#texture = undefined;
    };
  }

  /** The first board to be drawn in a frame has them all made ready, since one's glyphs may push out another's. */
  prepare(board: UiRoot, surface: Surface): GpuTexture | undefined {
    const { boards } = this;
    if (board !== boards[0]) return this.#texture;
    const { device } = this.#runtime.ports;
    this.fit(surface);
    this.shaper.refresh();
    for (const { latecomers, focus } of boards) {
      latecomers.forEach((finish) => finish());
      focus.settle();
    }
    this.#highlight(boards);
    const atlas = (this.atlas ??= new GlyphAtlas(
      this.shaper,
      FIRST_ATLAS_HEIGHT,
      Math.min(MAX_ATLAS_HEIGHT, device.maxTextureSize),
    ));
    if (!atlas.fill((all) => boards.forEach((each) => each.paint(atlas, all))))
      this.#runtime.warn('The screen has too many different glyphs to draw them all.');
    this.#reflect();
    return this.#upload(atlas);
  }

  fit(surface: Surface): Screen {
    const last = this.#screen;
    const insets = this.#mirror?.fit() ?? NO_INSETS;
    return last && isSame(last.surface, surface) && isSame(last.insets, insets)
      ? last
      : (this.#screen = { surface, insets });
  }

  /** A board that has been stopped cannot see its presses end. */
  onTick(): void {
    for (const board of this.#boards.values()) if (board.layer.stopped) board.presses.cancel();
  }

  onDestroy(): void {
    this.#mirror?.destroy();
  }

  /** Works out what the mouse is over, and what has the ring. Only one who steers by keys or a pad needs that. */
  #highlight(boards: readonly UiRoot[]): void {
    const { active, hub } = this;
    const mouse = hub.device === 'mouse' && !this.#runtime.input.pointer.locked ? this.#mouse : undefined;
    const key = [mouse?.x, mouse?.y, ...boards.map(({ layouts, layer }) => layer.stopped || layouts)].join();
    let isCovered = false;
    for (const board of [...boards].reverse()) {
      const seat = board === active ? board.focus.seat : undefined;
      const ringed = hub.device === 'keyboard' || hub.device === 'gamepad' || seat?.conduct.edit ? seat : undefined;
      let { hovered } = board;
      if (key !== this.#hoverKey)
        hovered = mouse && !isCovered && !board.layer.stopped ? board.presses.hit(mouse) : undefined;
      isCovered ||= hovered !== undefined;
      if (hovered !== board.hovered || ringed !== board.ringed) board.touch('paint');
      board.hovered = hovered;
      board.ringed = ringed;
    }
    this.#hoverKey = key;
  }

  /** `refill` outlives scenes, so it is made where it closes over no board. */
  #upload(atlas: GlyphAtlas): GpuTexture {
    const { device } = this.#runtime.ports;
    if (this.#texture?.height !== atlas.height) {
      if (this.#texture) device.release(this.#texture);
      const refill = (): void => device.writeRows(texture, 0, texture.height, atlas.pixels);
      const size = { width: ATLAS_WIDTH, height: atlas.height };
      const texture = (this.#texture = device.createTexture({ format: 'rgba8', ...size, filter: 'linear', refill }));
      refill();
    }
    atlas.upload(device, this.#texture);
    return this.#texture;
  }

  #reflect(): void {
    const { active } = this;
    const old = this.#groups;
    const groups = (this.#groups = this.reachable.map((board) => board.describe()));
    if (groups.length !== old.length || groups.some((group, i) => group !== old[i])) this.#mirror?.show(groups);
    const focus = active?.focus.seat?.id;
    if (focus !== this.#focus || (this.#wasKeyed && focus !== undefined)) {
      this.#mirror?.focus(focus, this.#wasKeyed || groups.some(({ modal }) => modal));
    }
    this.#focus = focus;
    this.#wasKeyed = false;
  }
}

export const uiSystemOf = (owner: Owner): UiSystem => lifetimeOf(owner).context.runtime.root.use(UiSystem);
