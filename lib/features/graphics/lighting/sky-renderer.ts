import bake from '../../../../glsl/features/graphics/lighting/bake.glsl';
import behind from '../../../../glsl/features/graphics/lighting/sky-background.glsl';
import capture from '../../../../glsl/features/graphics/lighting/capture.glsl';
import fragment from '../../../../glsl/features/graphics/lighting/environment.glsl';
import type { GpuTarget, TextureDescriptor } from '../../../gpu/device.js';
import { cos, sin } from '../../../core/math/portable.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import { FullscreenPassRenderer } from '../pipeline/fullscreen-pass-renderer.js';
import type { PassStep } from '../pipeline/fullscreen-pass-renderer.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import type { ScreenInputs, ScreenShader } from '../pipeline/screen-shader.js';
import { releaseTarget, textureFormatOf } from '../pipeline/target-pool.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { ExclusiveFeature } from '../../../render/exclusive-feature.js';

const CHUNK: ShaderChunk = { fragment, textures: ['uAtlas'], blocks: ['Environment'] };
const LIGHT: ShaderChunk = { defines: ['SKY_LIGHT'] };
const BAKE = /* @__PURE__ */ defineScreenShader({ name: 'sky light', fragment: bake });
/** `ATLAS_` in glsl/features/graphics/lighting/atlas.glsl. */
const ATLAS = { width: 640, height: 512 };

export interface SkyShaders {
  readonly capture: ScreenShader;
  readonly background: ScreenShader;
  readonly blurred: ScreenShader;
}

/** Defines a sky's shaders. `source` has the `radiance` function of glsl/features/graphics/lighting/capture.glsl. */
export const skyShaders = (source: string): SkyShaders => ({
  capture: defineScreenShader({ name: 'sky capture', fragment: `${source}\n${capture}` }),
  background: defineScreenShader({ name: 'sky', fragment: `${source}\n${behind}`, lit: true }),
  blurred: defineScreenShader({ name: 'blurred sky', fragment: `#define BLURRED\n${source}\n${behind}`, lit: true }),
});

/** A sky's parameters for the current frame. */
export interface SkyParams {
  readonly inputs: ScreenInputs;
  /** The lighting is baked again whenever this changes. */
  readonly key: unknown;
  readonly sunTint: Vec3Like;
  readonly rotation: number;
  readonly intensity: number;
  readonly lighting: number;
  readonly blur: number;
  readonly lowest: number;
  readonly visible: boolean;
}

/** Returns the fraction of a view, from the bottom, that lies wholly below an elevation of 0 or less. */
function fractionBelow(
  { axes: [right, up, back], halfExtents: [halfWidth, halfHeight], camera }: View,
  lowest: number,
): number {
  if (camera.projection === 'orthographic' || up[1] <= 0) return 0;
  // At a depth of 1 m, a ray's height is linear across the viewport, and the corner rays are the longest.
  const minHeight = sin(lowest) * Math.sqrt(1 + halfWidth * halfWidth + halfHeight * halfHeight);
  const row = (minHeight + back[1] - Math.abs(right[1]) * halfWidth) / (up[1] * halfHeight);
  return Math.min(Math.max((row + 1) / 2, 0), 1);
}

/** Adds image-based lighting to the shaders. It stays once added, so that fading a sky's light recompiles nothing. */
class SkyLightFeature extends ExclusiveFeature {
  prepare(): void {}
}

/** Draws a sky behind the scene, and lights the scene from an environment map that is baked when the sky changes. */
export class SkyRenderer extends ExclusiveFeature {
  readonly providesLight = true;
  readonly #shaders: SkyShaders;
  /** The height of the captured panorama, and the samples per texel of the sharpest prefiltered level. */
  readonly #detail: readonly [rows: number, samples: number];
  readonly #getParams: () => SkyParams;
  readonly #passRenderer: FullscreenPassRenderer;
  readonly #block = new Float32Array(8);
  #params: SkyParams | undefined;
  #light: SkyLightFeature | undefined;
  #atlas: GpuTarget | undefined;
  #isReleased = false;
  #baked: { readonly key: unknown } | undefined;

  constructor(world: RenderWorld, shaders: SkyShaders, detail: readonly [number, number], params: () => SkyParams) {
    super(world, CHUNK);
    this.#shaders = shaders;
    this.#detail = detail;
    this.#getParams = params;
    this.#passRenderer = new FullscreenPassRenderer(world);
  }

  enableLighting(): void {
    this.#light ??= new SkyLightFeature(this.world, LIGHT);
  }

  prepare(view: View): void {
    if (!this.#isReleased) this.#refresh(view);
    const { rotation = 0, intensity = 0, lighting = 0, sunTint = [1, 1, 1] } = this.#params ?? {};
    this.#block.set([cos(rotation), sin(rotation), intensity * lighting]);
    this.#block.set(sunTint, 4);
    this.uploadBlock(view, this.#block);
    view.inputs.uAtlas = this.#atlas?.textures[0];
  }

  /** Draws the sky, unless the camera has its own background. */
  drawBackground(view: View): void {
    if (this.#isReleased || !this.#params) return;
    const { inputs, intensity, blur, lowest, visible } = this.#params;
    if (!visible || view.camera.background !== undefined) return;
    const shader = this.#shaders[blur > 0 ? 'blurred' : 'background'];
    if (!this.#canDraw(shader)) return;
    const step: PassStep = [shader, { ...inputs, intensity, blur }];
    this.#passRenderer.draw(view, [step], { encode: true, skipBottom: fractionBelow(view, lowest) });
  }

  override release(): void {
    this.#isReleased = true;
    super.release();
    this.#light?.release();
  }

  protected override releaseResources(): void {
    super.releaseResources();
    this.#passRenderer.release();
    if (this.#atlas) releaseTarget(this.world.cache.device, this.#atlas);
  }

  /** Reads the sky's parameters, and bakes its lighting if they have changed. */
  #refresh(view: View): void {
    this.#params = this.#getParams();
    const { key, lighting, blur } = this.#params;
    if (lighting > 0) this.enableLighting();
    if (lighting + blur > 0 && (!this.#baked || this.#baked.key !== key)) this.#bake(view, this.#params);
  }

  /** Returns whether a shader can be drawn with, and starts compiling it if necessary. */
  #canDraw(shader: ScreenShader): boolean {
    return this.world.cache.linking.canDraw(this.#passRenderer.prepare([shader], false).program);
  }

  #bake(view: View, params: SkyParams): void {
    const { device } = this.world.cache;
    const [rows, samples] = this.#detail;
    const createTarget = (descriptor: Omit<TextureDescriptor, 'format'>): GpuTarget =>
      device.createTarget({
        textures: [device.createTexture({ format: textureFormatOf(device, 'hdr'), filter: 'linear', ...descriptor })],
      });
    const renderTo = (target: GpuTarget, step: PassStep): void => {
      view.begin({ target, clear: [0, 0, 0, 0] });
      try {
        this.#passRenderer.draw(view, [step]);
      } finally {
        view.end();
      }
    };
    this.#atlas ??= createTarget({
      ...ATLAS,
      refill: () => {
        this.#baked = undefined;
      },
    });
    const canCapture = this.#canDraw(this.#shaders.capture);
    const canBake = this.#canDraw(BAKE);
    if (!canCapture || !canBake) return;
    const panorama = createTarget({ width: 2 * rows, height: rows, mipmaps: true, wrapU: 'repeat' });
    try {
      renderTo(panorama, [this.#shaders.capture, { ...params.inputs, rows }]);
      renderTo(this.#atlas, [BAKE, { panorama: panorama.textures[0], samples }]);
      this.#baked = params;
    } finally {
      releaseTarget(device, panorama);
    }
  }
}
