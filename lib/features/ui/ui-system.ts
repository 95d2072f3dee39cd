import { LIFETIME } from '../../core/lifetime.js';
import { deviceInputOf } from '../input/device-input-system.js';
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
import { acquireQuadProgram } from './quad-list.js';
import type { LayoutNode } from './layout-node.js';
import type { UiCounts } from './widget-stats.js';
import { Themes } from './theme.js';
import { IS_UI_SYSTEM } from './find-ui-system.js';

/** The surface and its safe-area insets. The object is replaced when either changes, so compare it by identity. */
export interface Screen {
  readonly surface: Surface;
  readonly insets: Insets;
}

const NO_INSETS: Insets = { top: 0, right: 0, bottom: 0, left: 0 };
const FIRST_ATLAS_HEIGHT = 128;
const MAX_ATLAS_HEIGHT = 4096;

const hasSameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);
const isSame = <T extends object>(a: T, b: T): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Repaints the node that has lost a highlight, and the node that has gained it. */
function repaintIfChanged(from: LayoutNode | undefined, to: LayoutNode | undefined): void {
  if (from === to) return;
  from?.invalidatePaint();
  to?.invalidatePaint();
}

/** Keeps the UI shader and glyph atlas alive as long as a scene's assets, so reopening a menu allocates neither. */
class UiResourceHandle {
  constructor(owner: Owner) {
    const disposers: Disposers = [uiSystemOf(owner).retainAtlas()];
    acquireQuadProgram(owner[LIFETIME].context.runtime.gpu, disposers);
    assetsOf(owner).onRelease(() => disposeAll(disposers));
  }
}

/** The state shared by an engine's UI roots: the glyph atlas, the accessibility tree, hover and keyboard focus. */
export class UiSystem implements System {
  readonly [IS_UI_SYSTEM] = true;
  readonly phase = 'timers';
  readonly deviceInput: DeviceInputSystem;
  readonly shaper: Shaper;
  readonly themes: Themes;
  readonly counts: UiCounts = { layouts: 0, measures: 0, placements: 0, paints: 0, widgetPaints: 0 };
  lastStamp = 0;
  atlas: GlyphAtlas | undefined;

  readonly #runtime: Runtime;
  readonly #accessibility: AccessibilityPort | undefined;
  readonly #uiRoots = new Map<object, UiRoot>();
  #screen: Screen | undefined;
  #texture: GpuTexture | undefined;
  #atlasRefCount = 0;
  /** Whether glyphs did not fit in the atlas. Any change then repaints everything, since it may have made room. */
  #hasMissingGlyphs = false;
  // The state last sent to the accessibility tree.
  #groups: AccessibilityGroup[] = [];
  #shownRoots: readonly UiRoot[] = [];
  #focus: number | undefined;
  /** Whether a key was pressed since the last sync, in which case the DOM focus should move to the focused widget. */
  #wasKeyPressed = false;
  #mouse: { x: number; y: number } | undefined;
  #hoverKey = '';

  constructor(engine: Owner) {
    const { runtime } = lifetimeOf(engine).context;
    this.#runtime = runtime;
    const { platform } = runtime.ports;
    const sink = (event: RawInput): void => runtime.input.enqueue(event);
    this.deviceInput = deviceInputOf(engine);
    this.shaper = shaperOf(engine);
    this.themes = runtime.root.use(Themes);
    this.#accessibility =
      platform.openAccessibility?.() ??
      platform.openMirror?.() ??
      (platform.canvas && new DomAccessibilityTree(platform.canvas, sink));
    this.deviceInput.listeners.add((event) => {
      if ('x' in event) this.#mouse = event.finger === undefined ? event : undefined;
      this.#wasKeyPressed ||= event.type === 'keydown' && !/^(Tab|Shift)/.test(event.code);
    });
  }

  /** The screen as of the last draw. */
  get screen(): Screen {
    return this.#screen ?? this.fit(this.#runtime.ports.platform.fitSurface());
  }

  get reducesMotion(): boolean {
    return prefersReducedMotion(this.#runtime.ports.platform);
  }

  /** The UI roots, from bottom to top. */
  get uiRoots(): UiRoot[] {
    return this.#runtime.tickGroups.flatMap((tickGroup) => this.#uiRoots.get(tickGroup) ?? []);
  }

  /** The UI roots that can receive input: those from the topmost modal overlay up. */
  get reachable(): UiRoot[] {
    const { tickGroups } = this.#runtime;
    const topModalIndex = tickGroups.findLastIndex(({ isModal }) => isModal);
    return tickGroups.flatMap(
      (tickGroup, i) => (i >= topModalIndex && !tickGroup.stopped && this.#uiRoots.get(tickGroup)) || [],
    );
  }

  /** The UI root that receives keyboard and gamepad input. */
  get active(): UiRoot | undefined {
    return this.reachable.filter(({ focus }) => focus.layoutNode).sort((a, b) => b.focus.stamp - a.focus.stamp)[0];
  }

  addRoot(uiRoot: UiRoot): void {
    const { sceneState, runtime } = uiRoot.tickGroup;
    (sceneState?.scene ?? runtime.engine)[LIFETIME].context.use(UiResourceHandle);
    this.#uiRoots.set(uiRoot.tickGroup, uiRoot);
  }

  removeRoot(uiRoot: UiRoot): void {
    this.#uiRoots.delete(uiRoot.tickGroup);
    this.atlas?.retryFullSize();
    if (this.#uiRoots.size === 0) this.#syncAccessibility();
  }

  /** Keeps the glyph atlas alive until the returned function is called. */
  retainAtlas(): () => void {
    this.#atlasRefCount++;
    return () => {
      this.#atlasRefCount--;
      if (this.#atlasRefCount > 0) return;
      if (this.#texture) this.#runtime.ports.device.release(this.#texture);
      this.#texture = undefined;
      this.atlas = undefined;
    };
  }

  /** Prepares all UI roots when the first is drawn in a frame, since one root's glyphs may evict another's. */
  prepare(uiRoot: UiRoot, surface: Surface): GpuTexture | undefined {
    const { uiRoots } = this;
    if (uiRoot !== uiRoots[0]) return this.#texture;
    const { device } = this.#runtime.ports;
    this.fit(surface);
    this.shaper.refresh();
    for (const { frameEndCallbacks, focus } of uiRoots) {
      frameEndCallbacks.forEach((finish) => finish());
      focus.update();
    }
    this.#highlight(uiRoots);
    this.atlas ??= new GlyphAtlas(this.shaper, FIRST_ATLAS_HEIGHT, Math.min(MAX_ATLAS_HEIGHT, device.maxTextureSize));
    const { atlas } = this;
    const hasChanges = uiRoots.some(({ needsPaint }) => needsPaint);
    const retries = hasChanges && this.#hasMissingGlyphs;
    const fitted = atlas.fill((all) => uiRoots.forEach((each) => each.paint(atlas, all || retries)));
    if (hasChanges || !fitted) this.#hasMissingGlyphs = !fitted;
    if (!fitted) this.#runtime.warn('The screen has too many different glyphs to draw them all.');
    this.#syncAccessibility();
    return this.#upload(atlas);
  }

  fit(surface: Surface): Screen {
    const last = this.#screen;
    const insets = this.#accessibility?.fit() ?? NO_INSETS;
    if (last && isSame(last.surface, surface) && isSame(last.insets, insets)) return last;
    this.#screen = { surface, insets };
    return this.#screen;
  }

  /** Cancels the presses of paused UI roots, which would never see them end. */
  onTick(): void {
    for (const uiRoot of this.#uiRoots.values()) if (uiRoot.tickGroup.stopped) uiRoot.pointerRouter.cancel();
  }

  onDestroy(): void {
    this.#accessibility?.destroy();
  }

  /** Updates the hovered node and the focus ring. The ring shows only for a keyboard, a gamepad or a text field. */
  #highlight(uiRoots: readonly UiRoot[]): void {
    const { active, deviceInput } = this;
    const mouse = deviceInput.device === 'mouse' && !this.#runtime.input.pointer.locked ? this.#mouse : undefined;
    const key = [
      mouse?.x,
      mouse?.y,
      ...uiRoots.map(({ layoutCount, tickGroup }) => tickGroup.stopped || layoutCount),
    ].join();
    let isCovered = false;
    for (const uiRoot of [...uiRoots].reverse()) {
      const layoutNode = uiRoot === active ? uiRoot.focus.layoutNode : undefined;
      const focusRingNode =
        deviceInput.device === 'keyboard' || deviceInput.device === 'gamepad' || layoutNode?.behavior.edit
          ? layoutNode
          : undefined;
      let { hovered } = uiRoot;
      if (key !== this.#hoverKey)
        hovered = mouse && !isCovered && !uiRoot.tickGroup.stopped ? uiRoot.pointerRouter.hitTest(mouse) : undefined;
      isCovered ||= hovered !== undefined;
      repaintIfChanged(uiRoot.hovered, hovered);
      repaintIfChanged(uiRoot.focusRingNode, focusRingNode);
      if (active?.focus.layoutNode?.id !== this.#focus) uiRoot.invalidateReaders();
      uiRoot.hovered = hovered;
      uiRoot.focusRingNode = focusRingNode;
    }
    this.#hoverKey = key;
  }

  /** Uploads the atlas. `refill` outlives scenes, so it is created here, where its closure captures no UI root. */
  #upload(atlas: GlyphAtlas): GpuTexture {
    const { device } = this.#runtime.ports;
    if (this.#texture?.height !== atlas.height) {
      if (this.#texture) device.release(this.#texture);
      const refill = (): void => device.writeRows(texture, 0, texture.height, atlas.pixels);
      const size = { width: ATLAS_WIDTH, height: atlas.height };
      const texture = device.createTexture({ format: 'rgba8', ...size, filter: 'linear', refill });
      this.#texture = texture;
      refill();
    }
    atlas.upload(device, this.#texture);
    return this.#texture;
  }

  /** Sends the widgets to the accessibility tree: only those that have changed, if the tree can take that. */
  #showWidgets(port: AccessibilityPort | undefined, uiRoots: readonly UiRoot[]): void {
    if (!port?.updateNodes) {
      const old = this.#groups;
      const groups = uiRoots.map(({ accessibility }) => accessibility.describe());
      this.#groups = groups;
      if (!hasSameItems(groups, old)) port?.show(groups);
      return;
    }
    const changes = uiRoots.map(({ accessibility }) => accessibility.takeChanges());
    if (!hasSameItems(uiRoots, this.#shownRoots) || !changes.every((nodes) => nodes !== undefined))
      port.show(uiRoots.map(({ accessibility }) => accessibility.takeGroup()));
    else if (changes.some((nodes) => nodes.length > 0)) port.updateNodes(changes.flat());
    this.#shownRoots = uiRoots;
  }

  #syncAccessibility(): void {
    const { active, reachable } = this;
    this.#showWidgets(this.#accessibility, reachable);
    const focus = active?.focus.layoutNode?.id;
    if (focus !== this.#focus || (this.#wasKeyPressed && focus !== undefined)) {
      this.#accessibility?.focus(focus, this.#wasKeyPressed || reachable.some(({ tickGroup }) => tickGroup.isModal));
    }
    this.#focus = focus;
    this.#wasKeyPressed = false;
  }
}

export const uiSystemOf = (owner: Owner): UiSystem => lifetimeOf(owner).context.runtime.root.use(UiSystem);
