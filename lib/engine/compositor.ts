import { ColorCache, toSrgb } from '../math/color.js';
import type { Rgba } from '../math/color.js';
import type { CurtainRail } from './curtain-rail.js';
import { locate } from './blame.js';
import type { Stage } from './layer.js';
import type { Runtime } from './runtime.js';

/** Draws a frame: the scene's meshes, then what each layer's systems draw, bottom first, then any transition. */
export class Compositor {
  /** Of the last frame. */
  drawCalls = 0;
  triangles = 0;

  readonly #runtime: Runtime;
  readonly #background = new ColorCache("A scene's background");
  readonly #ambient = new ColorCache("A scene's ambient");

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** `back` is how far before the latest tick to draw, from 0 to 1 tick. */
  draw(back: number, curtain: CurtainRail | undefined): void {
    const { ports, stage, layers } = this.#runtime;
    const { device } = ports;
    const surface = ports.platform.fitSurface();
    this.drawCalls = this.triangles = 0;
    if (!(surface.width > 0 && surface.height > 0)) return;
    // Between scenes the last picture stays up, so a cut has no black frame in it.
    if (!stage && !curtain?.showing && !layers.some((layer) => layer.draws)) return;

    const before = device.counts.drawCalls;
    const [background, ambient] = this.#colorsOf(stage);
    stage?.world.prepare(back, surface.width / surface.height);
    device.beginPass(toSrgb(background));
    try {
      if (stage) this.triangles = stage.world.draw(ambient);
      for (const layer of layers) layer.drawSystems(surface);
      curtain?.draw(back, surface);
    } finally {
      device.endPass();
    }
    this.drawCalls = device.counts.drawCalls - before;
    if (stage) this.#explainBlackScreen(stage, ambient);
  }

  #colorsOf(stage: Stage | undefined): [background: Rgba, ambient: Rgba] {
    const { background = 'black', ambient = 'black' } = stage?.scene ?? {};
    try {
      return [this.#background.read(background), this.#ambient.read(ambient)];
    } catch (error) {
      throw locate(error, stage?.title ?? 'the engine');
    }
  }

  #explainBlackScreen({ title, world }: Stage, [red, green, blue]: Rgba): void {
    if (world.hasMeshes && world.lenses.length === 0) {
      this.#runtime.warn(`The ${title} has meshes but no camera, so they are not drawn. Add new Camera(this).`);
    }
    if (world.models.needingLight > 0 && world.suns.length === 0 && red + green + blue === 0) {
      const advice = 'Add a DirectionalLight, set ambient, or make the material unlit.';
      this.#runtime.warn(`The ${title} has a lit material but no light, so it is drawn black. ${advice}`);
    }
  }
}
