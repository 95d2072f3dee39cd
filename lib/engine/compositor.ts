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

/** Redirects the scene to an intermediate target. Overlays are drawn afterward, straight to the canvas. */
export interface Presenter {
  /** Returns the output to draw the scene to. `seconds` is the time since the last frame. */
  begin(canvas: RenderOutput, seconds: number): RenderOutput;
  /** Draws that output to the canvas. It is called inside a render pass. */
  present(): void;
}

/** Returns whether a camera is the only one that draws to its render target, and redraws all of it each frame. */
const ownsTarget = (view: View, { views }: RenderWorld): boolean =>
  !view.camera.viewport && views.every((other) => other === view || other.camera.output !== view.camera.output);

// The order in which cameras are drawn.
const RENDER_TARGET_ORDER = 0;
const MAIN_ORDER = 1;
const VIEWPORT_ORDER = 2;

function drawOrderOf({ camera }: View): number {
  if (camera.output) return RENDER_TARGET_ORDER;
  return camera.viewport ? VIEWPORT_ORDER : MAIN_ORDER;
}

/** Draws a frame: each camera's view, then each tick group's systems from the bottom up, then any transition. */
export class Compositor {
  /** Statistics of the last frame. */
  drawCalls = 0;
  triangles = 0;

  readonly #runtime: Runtime;
  readonly #background = new ColorCache("A scene's background");
  readonly #ambient = new ColorCache("A scene's ambient");
  /** The views being drawn, in order. It is empty between frames. */
  readonly #views: View[] = [];
  #canvas: RenderOutput | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /**
   * @param lag - How far before the latest tick to draw, from 0 to 1 tick.
   * @returns False if nothing was drawn because the scene's first shaders are still compiling.
   */
  draw(lag: number, seconds: number, transitionPlayer: TransitionPlayer | undefined): boolean {
    const { ports, sceneGroup, sceneState, tickGroups, presenter, tickRate, scheduler } = this.#runtime;
    const { device } = ports;
    const surface = ports.platform.fitSurface();
    this.drawCalls = 0;
    this.triangles = 0;
    if (!(surface.width > 0 && surface.height > 0)) return true;
    // Between scenes the last frame stays on the canvas, so a cut shows no black frame.
    if (!sceneState && !transitionPlayer?.showing && !tickGroups.some((group) => group.hasDrawingSystems)) return true;

    const drawCallsBefore = device.counts.drawCalls;
    const { background, ambient } = this.#colorsOf(sceneState);
    const canvas = this.#outputOf(surface);
    const screen = presenter?.begin(canvas, seconds) ?? canvas;
    const hasOverlayPass = !!presenter || !!transitionPlayer?.showing || tickGroups.some((group) => group.hasSystems);
    // A system that draws over the scene may test against the canvas's depth.
    const storeOp = hasOverlayPass && screen === canvas ? 'store' : 'discard';
    const world = sceneState?.world;
    const drawViews = (): number => (world ? this.#drawViews(world, screen, background, storeOp) : 0);
    if (sceneGroup && world) {
      world.ambient = ambient;
      world.update(lag, Math.max(0, sceneGroup.ticks - (sceneGroup.stopped ? 0 : lag)) / tickRate, scheduler);
      if (!world.config.update(world.programs.materialKeys.length, drawViews)) return false;
    }

    if (!world?.mainView) {
      device.beginPass(clearingPass(screen.target, undefined, background));
      device.endPass();
    }
    this.triangles = drawViews();
    if (hasOverlayPass) {
      device.beginPass({});
      try {
        presenter?.present();
        for (const group of tickGroups) group.drawSystems(surface);
        transitionPlayer?.draw(lag, surface);
      } finally {
        device.endPass('discard');
      }
    }
    this.drawCalls = device.counts.drawCalls - drawCallsBefore;
    if (sceneState) this.#warnOfBlackScreen(sceneState, ambient);
    return true;
  }

  /**
   * Draws the cameras with a render target first, so that other cameras can show their textures. The main camera is
   * next, and the cameras with a viewport are drawn over it.
   *
   * @param storeOp - The store operation of the last pass to `screen`.
   * @returns How many triangles were drawn.
   */
  #drawViews(world: RenderWorld, screen: RenderOutput, background: Rgba, storeOp: StoreOp): number {
    const views = this.#views;
    for (let order = RENDER_TARGET_ORDER; order <= VIEWPORT_ORDER; order++) {
      for (let i = 0; i < world.views.length; i++) {
        const view = world.views[i];
        if (drawOrderOf(view) === order && world.isViewActive(view)) views.push(view);
      }
    }
    let triangles = 0;
    try {
      for (let i = 0; i < views.length; i++) {
        const view = views[i];
        const { output, viewport, background: cameraBackground } = view.camera;
        const clear = cameraBackground === null && viewport ? undefined : (cameraBackground ?? background);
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
    if (width === last?.width && height === last.height && pixelRatio === last.pixelRatio) return last;
    this.#canvas = { width, height, pixelRatio };
    return this.#canvas;
  }

  #colorsOf(stage: SceneState | undefined): { background: Rgba; ambient: Rgba } {
    const { background = 'black', ambient = 'black' } = stage?.scene ?? {};
    try {
      return { background: this.#background.read(background), ambient: this.#ambient.read(ambient) };
    } catch (error) {
      throw withLocation(error, stage?.title ?? 'the engine');
    }
  }

  #warnOfBlackScreen({ title, world }: SceneState, ambient: Rgba): void {
    if (world.hasMeshes && world.views.length === 0) {
      this.#runtime.warn(`The ${title} has meshes but no camera. Add new Camera(this).`);
    }
    const dark = world.directionalLights.length + ambient[0] + ambient[1] + ambient[2] === 0;
    if (dark && world.needsLight && !world.features.some(({ providesLight }) => providesLight)) {
      const advice = 'Add a DirectionalLight, set ambient, or make the material unlit.';
      this.#runtime.warn(`The ${title} has a lit material but no light. ${advice}`);
    }
  }
}
