import { ColorCache } from '../math/color.js';
import type { Rgba } from '../math/color.js';
import { toPixels } from '../platform/platform.js';
import type { Surface } from '../platform/platform.js';
import { beginPass } from '../render/view.js';
import type { Output } from '../render/view.js';
import { locate } from './blame.js';
import type { CurtainRail } from './curtain-rail.js';
import type { Layer, Stage } from './layer.js';
import type { Runtime } from './runtime.js';

/** Stands between the scene's picture and the canvas. Overlays are drawn after it, straight to the canvas. */
export interface Presenter {
  /** What to draw the scene to. `seconds` have passed since the last frame. */
  begin(canvas: Output, seconds: number): Output;
  /** Puts that on the canvas, within a pass. */
  present(): void;
}

/** Draws a frame: each camera's picture, then what each layer's systems draw, bottom first, then any transition. */
export class Compositor {
  /** Of the last frame. */
  drawCalls = 0;
  triangles = 0;

  readonly #runtime: Runtime;
  readonly #background = new ColorCache("A scene's background");
  readonly #ambient = new ColorCache("A scene's ambient");
  #canvas: Output | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** `back` is how far before the latest tick to draw, from 0 to 1 tick. */
  draw(back: number, seconds: number, curtain: CurtainRail | undefined): void {
    const { ports, scene, stage, layers, presenter } = this.#runtime;
    const { device } = ports;
    const surface = ports.platform.fitSurface();
    this.drawCalls = this.triangles = 0;
    if (!(surface.width > 0 && surface.height > 0)) return;
    // Between scenes the last picture stays up, so a cut has no black frame in it.
    if (!stage && !curtain?.showing && !layers.some((layer) => layer.draws)) return;

    const before = device.counts.drawCalls;
    const { background, ambient } = this.#colorsOf(stage);
    const canvas = this.#outputOf(surface);
    this.#drawScene(scene, back, presenter?.begin(canvas, seconds) ?? canvas, background, ambient);
    if (presenter || curtain?.showing || layers.some((layer) => layer.hasSystems)) {
      device.beginPass({});
      try {
        presenter?.present();
        for (const layer of layers) layer.drawSystems(surface);
        curtain?.draw(back, surface);
      } finally {
        device.endPass();
      }
    }
    this.drawCalls = device.counts.drawCalls - before;
    if (stage) this.#explainBlackScreen(stage, ambient);
  }

  /** Textures first, for the rest to show; then the main camera; then those with a viewport, over it. */
  #drawScene(scene: Layer | undefined, back: number, screen: Output, background: Rgba, ambient: Rgba): void {
    const { ports, tickRate, crew } = this.#runtime;
    const world = scene?.stage?.world;
    world?.update(back, Math.max(0, scene!.ticks - (scene!.stopped ? 0 : back)) / tickRate, crew);
    if (!world?.main) {
      beginPass(ports.device, screen.target, undefined, background);
      ports.device.endPass();
    }
    for (let turn = 0; world && turn < 3; turn++) {
      for (let i = 0; i < world.views.length; i++) {
        const view = world.views[i];
        const { output = screen, viewport, background: own } = view.lens;
        if (turn !== (output !== screen ? 0 : viewport ? 2 : 1) || !world.draws(view)) continue;
        world.ambient = ambient;
        this.triangles += view.draw(output, own === null && viewport ? undefined : (own ?? background));
      }
    }
  }

  #outputOf(surface: Surface): Output {
    const { pixelRatio } = surface;
    const width = toPixels(surface.width, surface) || 1;
    const height = toPixels(surface.height, surface) || 1;
    const last = this.#canvas;
    const same = width === last?.width && height === last.height && pixelRatio === last.pixelRatio;
    return same ? last : (this.#canvas = { width, height, pixelRatio });
  }

  #colorsOf(stage: Stage | undefined): { background: Rgba; ambient: Rgba } {
    const { background = 'black', ambient = 'black' } = stage?.scene ?? {};
    try {
      return { background: this.#background.read(background), ambient: this.#ambient.read(ambient) };
    } catch (error) {
      throw locate(error, stage?.title ?? 'the engine');
    }
  }

  #explainBlackScreen({ title, world }: Stage, ambient: Rgba): void {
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
