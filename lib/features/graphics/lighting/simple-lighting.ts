import fragment from '../../../../glsl/features/graphics/lighting/simple.frag.glsl';
import vertex from '../../../../glsl/features/graphics/lighting/simple.vert.glsl';
import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneOf, stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Chunk } from '../../../resources/shader-chunk.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { LAMP_FLOATS } from './clustered-lights.js';
import type { ClusteredLights } from './clustered-lights.js';
import { LightGrid } from './light-grid.js';
import { ExclusiveFeature } from './exclusive-feature.js';

/** glsl/features/graphics/lighting/simple.vert.glsl has a term for each. */
const FEW_LAMPS = 4;
const CHUNK: Chunk = { vertex, fragment, defines: [`FEW_LAMPS ${FEW_LAMPS}`], blocks: ['SimpleLamps'] };
/** A lamp is at full strength once it looks this much larger than the largest that is left out. */
const LEAD = 0.25;

class VertexLightingFeature extends ExclusiveFeature {
  readonly #field: ClusteredLights;
  readonly #block = new Float32Array(FEW_LAMPS * LAMP_FLOATS);

  constructor(world: RenderWorld, field: ClusteredLights) {
    super(world, CHUNK);
    this.#field = field;
  }

  /** Two lamps change places only when they look as large, and so when both have faded to nothing. */
  prepare(view: View): void {
    const block = this.#block.fill(0);
    const { count, texels, spheres } = this.#field.inView(view);
    const ranked = Array.from({ length: count }, (_, lamp) => {
      const [x, y, z, radius] = spheres.subarray(4 * lamp);
      return { lamp, size: radius / Math.sqrt(x * x + y * y + z * z + radius * radius) };
    }).sort((a, b) => b.size - a.size);
    const runnerUp = ranked[FEW_LAMPS]?.size ?? 0;
    ranked.slice(0, FEW_LAMPS).forEach(({ lamp, size }, i) => {
      block.set(texels.subarray(lamp * LAMP_FLOATS, (lamp + 1) * LAMP_FLOATS), i * LAMP_FLOATS);
      for (let k = 4; k < 7; k++) block[i * LAMP_FLOATS + k] *= Math.min((size / runnerUp - 1) / LEAD, 1);
    });
    this.supply(view, block);
  }
}

/**
 * Lights a scene cheaply, for a slow GPU or none. Every surface is matte, and only the four lamps whose light looks
 * largest shine, with no shadows of their own. Making the first and destroying the last each link the scene's programs anew.
 *
 * @example if (this.engine.use(Quality).preset === 'low') new SimpleLighting(this);
 */
export class SimpleLighting extends Component {
  readonly #lamps: VertexLightingFeature;

  constructor(owner: Owner) {
    const { world } = stageOf(owner, 'SimpleLighting');
    const { field } = sceneOf(owner).use(LightGrid);
    super(owner);
    this.#lamps = new VertexLightingFeature(world, field);
  }

  [RELEASE](): void {
    this.#lamps.release();
  }
}
