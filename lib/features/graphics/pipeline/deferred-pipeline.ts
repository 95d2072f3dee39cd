import gBuffer from '../../../../glsl/features/graphics/pipeline/g-buffer.glsl';
import lightPass from '../../../../glsl/features/graphics/pipeline/light-pass.glsl';
import { defineMeshShading } from './mesh-shading.js';
import { RenderPipeline } from './pipeline.js';
import type { RenderFrame } from './render-frame.js';
import { defineScreenShader } from './screen-shader.js';

const SURFACES = /* @__PURE__ */ defineMeshShading({ name: 'G-buffer', fragment: gBuffer });
const LIGHTING = /* @__PURE__ */ defineScreenShader({ name: 'light pass', fragment: lightPass, lit: true });

/**
 * Deferred shading: draws surfaces to a G-buffer and then lights each pixel once, which pays off with many lights and
 * much overdraw. Materials that the G-buffer cannot hold are drawn forward on top. It is not multisampled: use `Fxaa`.
 *
 * @example readonly pipeline = new DeferredPipeline(this);
 */
export class DeferredPipeline extends RenderPipeline {
  override readonly multisamples = false;

  draw(frame: RenderFrame): void {
    const surfaces = frame.target({ formats: ['hdr', 'srgba8', 'rgba8', 'rgba8'], depth: true });
    const [emissions, colors, normals, facings, depths] = surfaces.textures;
    frame.drawTo(surfaces).drawMeshes('plain', SURFACES);
    frame.drawTo().drawScreen(LIGHTING, { emissions, colors, normals, facings, depths });
    frame.drawMeshes('special').drawSky().drawMeshes('transmissive').drawMeshes('blended');
  }
}
