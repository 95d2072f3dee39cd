import { LIFETIME } from '../base/lifetime.js';
import type { Layer } from '../engine/layer.js';
import { assetsOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import type { Surface } from '../platform/platform.js';
import { giveBack } from '../render/gpu-cache.js';
import type { Holdings } from '../render/gpu-cache.js';
import { QuadRenderer } from '../render/quad-renderer.js';
import type { Rect } from '../render/quad-renderer.js';
import { layOut } from './layout.js';
import type { Box } from './layout.js';

export const MEASURE = /* @__PURE__ */ Symbol('measure');
export const PAINT = /* @__PURE__ */ Symbol('paint');
export const REACT = /* @__PURE__ */ Symbol('react');

/** What a board needs of a widget. */
export interface Pinned extends Owner {
  readonly visible: boolean;
  /** `undefined` takes no room, and covers the whole surface. */
  [MEASURE](): Box | undefined;
  [PAINT](quads: QuadRenderer, rect: Rect, surface: Surface): void;
  /** Takes this tick's input. */
  [REACT]?(rect: Rect): void;
}

/** Holds the quads' program for as long as the scene's assets, so that opening a menu links nothing. */
class KeepLinked {
  constructor(owner: Owner) {
    const holdings: Holdings = [];
    new QuadRenderer(owner[LIFETIME].context.runtime.gpu, holdings);
    assetsOf(owner).onRelease(() => giveBack(holdings));
  }
}

/** The widgets of one scene or overlay. It lays them out, gives them input ahead of the layer's hooks, and draws them. */
export class Board implements System {
  readonly phase = 'input';
  /** Back to front. */
  readonly widgets = new Set<Pinned>();
  readonly #layer: Layer;
  readonly #holdings: Holdings = [];
  readonly #quads: QuadRenderer;
  #surface: Surface | undefined;

  constructor(owner: Owner) {
    const { stage, runtime } = (this.#layer = owner[LIFETIME].context);
    (stage?.scene ?? runtime.engine)[LIFETIME].context.use(KeepLinked);
    this.#quads = new QuadRenderer(runtime.gpu, this.#holdings);
  }

  /** Each visible widget's place on the surface that was last drawn, back to front. */
  arrange(): [Pinned, Rect][] {
    const surface = (this.#surface ??= this.#layer.runtime.ports.platform.fitSurface());
    const shown = [...this.widgets].filter((widget) => widget.visible);
    const boxes = shown.map((widget) => widget[MEASURE]());
    const rects = layOut(
      boxes.filter((box) => box !== undefined),
      surface,
    );
    const whole = { x: 0, y: 0, width: surface.width, height: surface.height };
    let next = 0;
    return shown.map((widget, i) => [widget, boxes[i] ? rects[next++] : whole]);
  }

  onTick(): void {
    // Only a press under way needs an answer, so an idle tick lays nothing out.
    if (!this.#layer.runtime.input.gesture) return;
    for (const [widget, rect] of this.arrange().reverse()) if (widget[LIFETIME].alive) widget[REACT]?.(rect);
  }

  onDraw(surface: Surface): void {
    this.#surface = surface;
    this.#quads.begin(surface);
    for (const [widget, rect] of this.arrange()) widget[PAINT](this.#quads, rect, surface);
    this.#quads.end();
  }

  onDestroy(): void {
    giveBack(this.#holdings);
  }
}
