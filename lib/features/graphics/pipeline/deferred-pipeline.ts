import gBuffer from '../../../../glsl/features/graphics/pipeline/g-buffer.glsl';
import lightPass from '../../../../glsl/features/graphics/pipeline/light-pass.glsl';
import { IS_BUILT_IN } from './composer.js';
import { defineMeshShading } from './mesh-shading.js';
import { RenderPipeline } from './pipeline.js';
import type { RenderFrame } from './render-frame.js';
import { defineScreenShader } from './screen-shader.js';

const SURFACES = /* @__PURE__ */ defineMeshShading({ name: 'G-buffer', fragment: gBuffer });
const LIGHTING = /* @__PURE__ */ defineScreenShader({ name: 'light pass', fragment: lightPass, lit: true });

/**
 * Deferred shading: renders surfaces to a G-buffer and then lights each pixel once, which suits many lights with much
 * overdraw. Materials that the G-buffer cannot hold are rendered forward on top. The G-buffer is not multisampled, so
 * use {@link Fxaa} for antialiasing.
 *
 * @example
 * ```ts
 * const pipeline = new DeferredPipeline(this);
 * pipeline.destroy(); // Returns to forward rendering.
 * ```
 */
export class DeferredPipeline extends RenderPipeline {
  /** Always false, because the G-buffer is not multisampled. */
  override readonly multisamples = false;

  /**
   * Renders the G-buffer and the light pass, and then the remaining meshes and the sky. The engine calls it.
   *
   * @param frame - The frame of the camera that is being rendered.
   */
  draw(frame: RenderFrame): void {
    const surfaces = frame.target({ formats: ['hdr', 'srgba8', 'rgba8', 'rgba8'], depth: true });
    const [emissions, colors, normals, facings, depths] = surfaces.textures;
    frame.drawTo(surfaces).drawMeshes('plain', SURFACES);
    frame.drawTo().drawScreen(LIGHTING, { emissions, colors, normals, facings, depths });
    frame.drawMeshes('special').drawSky().drawMeshes('transmissive').drawMeshes('blended');
  }

  /** @internal */
  get [IS_BUILT_IN](): boolean {
    return this.draw === DeferredPipeline.prototype.draw;
  }
}
