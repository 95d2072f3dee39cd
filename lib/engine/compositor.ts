import type { StoreOp } from '../gpu/device.js';
import { ColorCache } from '../core/math/color.js';
import type { Rgba } from '../core/math/color.js';
import { toPixels } from '../platform/platform.js';
import type { Surface } from '../platform/platform.js';
import type { RenderWorld } from '../render/render-world.js';
import { clearingPass } from '../render/view.js';
import type { RenderOutput, View } from '../render/view.js';
import { withLocation } from './error-context.js';
import type { TransitionPlayer } from './flow/transition-player.js';
import type { SceneState } from './tick-group.js';
import type { Runtime } from './runtime.js';

/** Stands between the scene's picture and the canvas. Overlays are drawn after it, straight to the canvas. */
export interface Presenter {
  /** What to draw the scene to. `seconds` have passed since the last frame. */
  begin(canvas: RenderOutput, seconds: number): RenderOutput;
  /** Puts that on the canvas, within a pass. */
  present(): void;
}

/** Whether a camera is the only one to draw to its render target, and redraws all of it each frame. */
const ownsTarget = (view: View, { views }: RenderWorld): boolean =>
  !view.lens.viewport && views.every((other) => other === view || other.lens.output !== view.lens.output);

/** Draws a frame: each camera's picture, then what each layer's systems draw, bottom first, then any transition. */
export class Compositor {
  /** Of the last frame. */
  drawCalls = 0;
  triangles = 0;

  readonly #runtime: Runtime;
  readonly #background = new ColorCache("A scene's background");
  readonly #ambient = new ColorCache("A scene's ambient");
  /** Those being drawn, in order. It is empty between frames. */
  readonly #views: View[] = [];
  #canvas: RenderOutput | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /**
   * @param back - How far before the latest tick to draw, from 0 to 1 tick.
   * @returns False if nothing was drawn because the scene's first programs are still being linked.
   */
  draw(back: number, seconds: number, curtain: TransitionPlayer | undefined): boolean {
    const { ports, scene, stage, layers, presenter, tickRate, crew } = this.#runtime;
    const { device } = ports;
    const surface = ports.platform.fitSurface();
    this.drawCalls = this.triangles = 0;
    if (!(surface.width > 0 && surface.height > 0)) return true;
    // Between scenes the last picture stays up, so a cut has no black frame in it.
    if (!stage && !curtain?.showing && !layers.some((layer) => layer.draws)) return true;

    const before = device.counts.drawCalls;
    const { background, ambient } = this.#colorsOf(stage);
    const canvas = this.#outputOf(surface);
    const screen = presenter?.begin(canvas, seconds) ?? canvas;
    const hasOverlayPass = !!presenter || !!curtain?.showing || layers.some((layer) => layer.hasSystems);
    // A system that draws over the scene may test against the canvas's depth.
    const storeOp = hasOverlayPass && screen === canvas ? 'store' : 'discard';
    const world = stage?.world;
    const drawViews = (): number => (world ? this.#drawViews(world, screen, background, storeOp) : 0);
    if (scene && world) {
      world.ambient = ambient;
      world.update(back, Math.max(0, scene.ticks - (scene.stopped ? 0 : back)) / tickRate, crew);
      if (!world.config.update(world.programs.recipes.length, drawViews)) return false;
    }

    if (!world?.main) {
      device.beginPass(clearingPass(screen.target, undefined, background));
      device.endPass();
    }
    this.triangles = drawViews();
    if (hasOverlayPass) {
      device.beginPass({});
      try {
        presenter?.present();
        for (const layer of layers) layer.drawSystems(surface);
        curtain?.draw(back, surface);
      } finally {
        device.endPass('discard');
      }
    }
    this.drawCalls = device.counts.drawCalls - before;
    if (stage) this.#explainBlackScreen(stage, ambient);
    return true;
  }

  /**
   * Render targets first, for the other cameras to show; then the main camera; then those with a viewport, over it.
   *
   * @param storeOp - For the last pass to `screen`.
   * @returns How many triangles were drawn.
   */
  #drawViews(world: RenderWorld, screen: RenderOutput, background: Rgba, storeOp: StoreOp): number {
    const views = this.#views;
    for (let turn = 0; turn < 3; turn++) {
      for (let i = 0; i < world.views.length; i++) {
        const view = world.views[i];
        const { output, viewport } = view.lens;
        if (turn === (output ? 0 : viewport ? 2 : 1) && world.draws(view)) views.push(view);
      }
    }
    let triangles = 0;
    try {
      for (let i = 0; i < views.length; i++) {
        const view = views[i];
        const { output, viewport, background: own } = view.lens;
        const clear = own === null && viewport ? undefined : (own ?? background);
        if (output) triangles += view.draw(output, clear, ownsTarget(view, world) ? 'discard' : 'store');
        else triangles += view.draw(screen, clear, i === views.length - 1 ? storeOp : 'store');
      }
    } finally {
      views.length = 0;
    }
    return triangles;
  }

  #outputOf(surface: Surface): RenderOutput {
    const { pixelRatio } = surface;
    const width = toPixels(surface.width, surface) || 1;
    const height = toPixels(surface.height, surface) || 1;
    const last = this.#canvas;
    const same = width === last?.width && height === last.height && pixelRatio === last.pixelRatio;
    return same ? last : (this.#canvas = { width, height, pixelRatio });
  }

  #colorsOf(stage: SceneState | undefined): { background: Rgba; ambient: Rgba } {
    const { background = 'black', ambient = 'black' } = stage?.scene ?? {};
    try {
      return { background: this.#background.read(background), ambient: this.#ambient.read(ambient) };
    } catch (error) {
      throw withLocation(error, stage?.title ?? 'the engine');
    }
  }

  #explainBlackScreen({ title, world }: SceneState, ambient: Rgba): void {
    if (world.hasMeshes && world.views.length === 0) {
      this.#runtime.warn(`The ${title} has meshes but no camera. Add new Camera(this).`);
    }
    const dark = world.suns.length + ambient[0] + ambient[1] + ambient[2] === 0;
    if (dark && world.needsLight && !world.features.some(({ shines }) => shines)) {
      const advice = 'Add a DirectionalLight, set ambient, or make the material unlit.';
      this.#runtime.warn(`The ${title} has a lit material but no light. ${advice}`);
    }
  }
}
