import fragment from '../../../../glsl/features/graphics/lighting/simple.frag.glsl';
import vertex from '../../../../glsl/features/graphics/lighting/simple.vert.glsl';
import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneOf, sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { LIGHT_FLOATS } from './clustered-lights.js';
import type { ClusteredLights } from './clustered-lights.js';
import { LightGrid } from './light-grid.js';
import { ExclusiveFeature } from '../../../render/exclusive-feature.js';

/** glsl/features/graphics/lighting/simple.vert.glsl has an unrolled term for each light. */
const MAX_VERTEX_LIGHTS = 4;
const CHUNK: ShaderChunk = {
  vertex,
  fragment,
  defines: [`MAX_VERTEX_LIGHTS ${MAX_VERTEX_LIGHTS}`],
  blocks: ['VertexLights'],
};
/** A light is at full strength once its apparent size exceeds that of the largest omitted light by this fraction. */
const FADE_MARGIN = 0.25;

class VertexLightingFeature extends ExclusiveFeature {
  readonly #clusteredLights: ClusteredLights;
  readonly #block = new Float32Array(MAX_VERTEX_LIGHTS * LIGHT_FLOATS);

  constructor(world: RenderWorld, clusteredLights: ClusteredLights) {
    super(world, CHUNK);
    this.#clusteredLights = clusteredLights;
  }

  /** Two lights swap only when their apparent sizes are equal, at which point both have faded to zero. */
  prepare(view: View): void {
    const block = this.#block.fill(0);
    const { count, texels, spheres } = this.#clusteredLights.visibleLights(view);
    const ranked = Array.from({ length: count }, (_, light) => {
      const [x, y, z, radius] = spheres.subarray(4 * light);
      return { light, size: radius / Math.sqrt(x * x + y * y + z * z + radius * radius) };
    }).sort((a, b) => b.size - a.size);
    const largestOmitted = ranked[MAX_VERTEX_LIGHTS]?.size ?? 0;
    ranked.slice(0, MAX_VERTEX_LIGHTS).forEach(({ light, size }, i) => {
      block.set(texels.subarray(light * LIGHT_FLOATS, (light + 1) * LIGHT_FLOATS), i * LIGHT_FLOATS);
      for (let k = 4; k < 7; k++) block[i * LIGHT_FLOATS + k] *= Math.min((size / largestOmitted - 1) / FADE_MARGIN, 1);
    });
    this.uploadBlock(view, block);
  }
}

/**
 * Cheap vertex lighting, for a slow GPU or a software rasterizer. Every surface is matte. Only the first directional
 * light shines, with its shadows, and only the four point or spot lights with the largest apparent size, without
 * shadows.
 *
 * @example
 * ```ts
 * if (this.engine.use(Quality).preset === 'low') new SimpleLighting(this);
 * ```
 */
export class SimpleLighting extends Component {
  readonly #feature: VertexLightingFeature;

  /**
   * Switches the owner's scene to simple lighting. Creating the first instance and destroying the last instance each
   * recompile the scene's shaders.
   *
   * @param owner - The scene, or an object in the scene. Simple lighting ends when its owner is destroyed.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'SimpleLighting');
    const { clusteredLights } = sceneOf(owner).use(LightGrid);
    super(owner);
    this.#feature = new VertexLightingFeature(world, clusteredLights);
  }

  [RELEASE](): void {
    this.#feature.release();
  }
}
