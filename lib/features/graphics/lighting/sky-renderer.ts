import bake from '../../../../glsl/features/graphics/lighting/bake.glsl';
import behind from '../../../../glsl/features/graphics/lighting/behind.glsl';
import capture from '../../../../glsl/features/graphics/lighting/capture.glsl';
import fragment from '../../../../glsl/features/graphics/lighting/environment.glsl';
import type { GpuTarget, TextureDescriptor } from '../../../gpu/device.js';
import { cos, sin } from '../../../core/math/portable.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import type { Chunk } from '../../../resources/shader-chunk.js';
import { FullscreenPassRenderer } from '../pipeline/fullscreen-pass-renderer.js';
import type { Step } from '../pipeline/fullscreen-pass-renderer.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import type { ScreenInputs, ScreenShader } from '../pipeline/screen-shader.js';
import { releaseTarget, storageOf } from '../pipeline/target-pool.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { ExclusiveFeature } from './exclusive-feature.js';

const CHUNK: Chunk = { fragment, textures: ['uAtlas'], blocks: ['Environment'] };
const LIGHT: Chunk = { defines: ['SKY_LIGHT'] };
const BAKE = /* @__PURE__ */ defineScreenShader({ name: 'sky light', fragment: bake });
/** `ATLAS_` in glsl/features/graphics/lighting/atlas.glsl. */
const ATLAS = { width: 640, height: 512 };

export interface SkyShaders {
  readonly capture: ScreenShader;
  readonly behind: ScreenShader;
  readonly blurred: ScreenShader;
}

/** `source` has a function `radiance`, as glsl/features/graphics/lighting/capture.glsl describes. */
export const skyShaders = (source: string): SkyShaders => ({
  capture: defineScreenShader({ name: 'sky capture', fragment: `${source}\n${capture}` }),
  behind: defineScreenShader({ name: 'sky', fragment: `${source}\n${behind}`, lit: true }),
  blurred: defineScreenShader({ name: 'blurred sky', fragment: `#define BLURRED\n${source}\n${behind}`, lit: true }),
});

/** How a sky looks in this frame. */
export interface SkyParams {
  readonly inputs: ScreenInputs;
  /** Its light is worked out again whenever this changes. */
  readonly key: unknown;
  readonly sunTint: Vec3Like;
  readonly rotation: number;
  readonly intensity: number;
  readonly lighting: number;
  readonly blur: number;
  readonly lowest: number;
  readonly visible: boolean;
}

/** The share of a view, from its foot, in which every pixel looks lower than an elevation of 0 or less. */
function shareBelow({ axes: [right, up, back], half: [across, down], lens }: View, lowest: number): number {
  if (lens.projection === 'orthographic' || up[1] <= 0) return 0;
  // A ray 1 m deep rises by a plane's worth across the picture. None is longer than a corner's.
  const least = sin(lowest) * Math.sqrt(1 + across * across + down * down);
  const row = (least + back[1] - Math.abs(right[1]) * across) / (up[1] * down);
  return Math.min(Math.max((row + 1) / 2, 0), 1);
}

/** Lets surfaces read a sky's light. It comes when a sky first gives any, and stays, so that a fade links nothing twice. */
class SkyLight extends ExclusiveFeature {
  prepare(): void {}
}

/** What any sky does: it is drawn behind the scene, and lights it from a texture that is baked when it changes. */
export class SkyRenderer extends ExclusiveFeature {
  readonly shines = true;
  readonly #shaders: SkyShaders;
  /** The rows of the panorama that is baked from, and the samples for each texel of the sharpest blur. */
  readonly #detail: readonly [rows: number, samples: number];
  readonly #look: () => SkyParams;
  readonly #painter: FullscreenPassRenderer;
  readonly #block = new Float32Array(8);
  #now: SkyParams | undefined;
  #light: SkyLight | undefined;
  #atlas: GpuTarget | undefined;
  #isReleased = false;
  #baked: { readonly key: unknown } | undefined;

  constructor(world: RenderWorld, shaders: SkyShaders, detail: readonly [number, number], look: () => SkyParams) {
    super(world, CHUNK);
    this.#shaders = shaders;
    this.#detail = detail;
    this.#look = look;
    this.#painter = new FullscreenPassRenderer(world);
  }

  giveLight(): void {
    this.#light ??= new SkyLight(this.world, LIGHT);
  }

  prepare(view: View): void {
    if (!this.#isReleased) this.#refresh(view);
    const { rotation = 0, intensity = 0, lighting = 0, sunTint = [1, 1, 1] } = this.#now ?? {};
    this.#block.set([cos(rotation), sin(rotation), intensity * lighting]);
    this.#block.set(sunTint, 4);
    this.supply(view, this.#block);
    view.inputs.uAtlas = this.#atlas?.textures[0];
  }

  /** A camera with a background of its own shows that. */
  drawBehind(view: View): void {
    if (this.#isReleased || !this.#now) return;
    const { inputs, intensity, blur, lowest, visible } = this.#now;
    if (!visible || view.lens.background !== undefined) return;
    const shader = this.#shaders[blur > 0 ? 'blurred' : 'behind'];
    if (!this.#canDraw(shader)) return;
    const step: Step = [shader, { ...inputs, intensity, blur }];
    this.#painter.draw(view, [step], { shown: true, spared: shareBelow(view, lowest) });
  }

  override release(): void {
    this.#isReleased = true;
    super.release();
    this.#light?.release();
  }

  protected override releaseResources(): void {
    super.releaseResources();
    this.#painter.release();
    if (this.#atlas) releaseTarget(this.world.cache.device, this.#atlas);
  }

  /** Reads the sky's settings, and bakes its light if they have changed. */
  #refresh(view: View): void {
    this.#now = this.#look();
    const { key, lighting, blur } = this.#now;
    if (lighting > 0) this.giveLight();
    if (lighting + blur > 0 && (!this.#baked || this.#baked.key !== key)) this.#bake(view, this.#now);
  }

  /** Starts to link a shader's program, if that has not been done. */
  #canDraw(shader: ScreenShader): boolean {
    return this.world.cache.linking.canDraw(this.#painter.ready([shader], false).program);
  }

  #bake(view: View, look: SkyParams): void {
    const { device } = this.world.cache;
    const [rows, samples] = this.#detail;
    const make = (more: Omit<TextureDescriptor, 'format'>): GpuTarget =>
      device.createTarget({
        textures: [device.createTexture({ format: storageOf(device, 'hdr'), filter: 'linear', ...more })],
      });
    const paint = (target: GpuTarget, step: Step): void => {
      view.begin({ target, clear: [0, 0, 0, 0] });
      try {
        this.#painter.draw(view, [step]);
      } finally {
        view.end();
      }
    };
    this.#atlas ??= make({ ...ATLAS, refill: () => (this.#baked = undefined) });
    const canCapture = this.#canDraw(this.#shaders.capture);
    const canBake = this.#canDraw(BAKE);
    if (!canCapture || !canBake) return;
    const panorama = make({ width: 2 * rows, height: rows, mipmaps: true, wrapU: 'repeat' });
    try {
      paint(panorama, [this.#shaders.capture, { ...look.inputs, rows }]);
      paint(this.#atlas, [BAKE, { panorama: panorama.textures[0], samples }]);
      this.#baked = look;
    } finally {
      releaseTarget(device, panorama);
    }
  }
}
