import * as vec3 from 'gl-matrix/vec3';
import fragment from '../../glsl/render/cascaded-shadow.glsl';
import { orthonormalBasis } from '../core/math/pose.js';
import { length } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { ShaderChunk } from '../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from './render-world.js';
import { ShadowMap } from './shadow-map.js';
import { directionToLight } from './view.js';
import type { View } from './view.js';

/** How far toward the light a cascade looks for casters, in its own texels. 24-bit depth still resolves 1/64 texel. */
const DEPTH_TEXELS = 262_144;
/** Each cascade extends `GROWTH` times as far as the previous one, and fades out over the last `FADE` of that. */
const GROWTH = 3;
const FADE = 0.1;
/** A border in texels around the visible region, for the filter and the normal offset. */
const MARGIN = 8;

// The layout of the `CascadedShadows` uniform block, in floats.
const MAX_CASCADES = 4;
const ENDS = 16;
const CASCADES = 20;

const CHUNK: ShaderChunk = {
  fragment,
  defines: ['DEPTH_TEXELS ' + DEPTH_TEXELS + '.0', 'FADE ' + FADE],
  textures: ['uCascadeMap'],
  blocks: ['CascadedShadows'],
};

export interface CascadedShadowSettings {
  readonly distance: number;
  readonly bias: number;
  /** A bit for each layer that casts shadows. Default: the camera's layers. */
  readonly mask?: number;
}

/**
 * Cascaded shadow maps for the scene's first directional light. A cascade's texel size covers its frustum slice at any
 * angle, and the cascade moves by whole texels, so that shadow edges do not shimmer (Valient 2008, "Stable Rendering of
 * Cascaded Shadow Maps"). Only the region that the slice currently covers is culled and drawn.
 */
export class CascadedShadow implements RenderFeature {
  readonly chunk = CHUNK;
  readonly map: ShadowMap;
  readonly #world: RenderWorld;
  readonly settings: CascadedShadowSettings;
  /** The `CascadedShadows` block of glsl/render/cascaded-shadow.glsl. */
  readonly #block = new Float32Array(CASCADES + 4 * MAX_CASCADES);

  constructor(world: RenderWorld, settings: CascadedShadowSettings) {
    this.map = new ShadowMap(world);
    this.#world = world;
    this.settings = settings;
  }

  prepare({ camera: lens, eye, axes: viewAxes, halfExtents, inputs }: View): void {
    const { cache, matrices, directionalLights } = this.#world;
    const { shadowSize, shadowCascades: count, shadowBlur } = cache.quality;
    const { distance, bias, mask = lens.mask } = this.settings;
    const size = this.map.resize(count, 1, shadowSize);
    // The shadow outlives its light while the shaders without shadows are compiling.
    const axes = orthonormalBasis(
      directionalLights.length > 0 ? directionToLight(matrices, directionalLights[0].slot) : [0, 0, 1],
      [0, 1, 0],
    );
    // A shadow map is drawn with its top row first, so its second axis points down.
    const mapAxes = axes.map((axis, k) => axis.map((value) => (k === 1 ? -value : value)));
    const block = this.#block;
    block.set([...mapAxes.flatMap((axis) => [...axis, 0]), count * size, size, shadowBlur, bias]);

    const scaleAt = (depth: number): number => (lens.projection === 'perspective' ? depth : 1);
    const diagonal = length(halfExtents[0], halfExtents[1], 0);
    for (let i = 0, near = lens.near; i < count; i++) {
      const far = Math.min(distance, Math.abs(lens.far) / (1 - FADE) || distance) / GROWTH ** (count - 1 - i);
      block[ENDS + i] = far;
      const widest = Math.max(
        2 * diagonal * scaleAt(Math.max(near, far)),
        length(diagonal * (scaleAt(near) + scaleAt(far)), far - near, 0),
      );
      const texelsPerMeter = (size - 2 * MARGIN - 2) / widest;
      // Along each of the shadow map's axes, in texels: the eye's position, and the start and size of the slice.
      const [x, y, z] = mapAxes.map((axis) => {
        const [across, up, back] = viewAxes.map((direction) => vec3.dot(direction, axis) * texelsPerMeter);
        const extent = Math.abs(across) * halfExtents[0] + Math.abs(up) * halfExtents[1];
        const ends = [near, far].flatMap((depth) =>
          [-extent, extent].map((side) => side * scaleAt(depth) - back * depth),
        );
        const at = vec3.dot(axis, eye) * texelsPerMeter;
        const low = Math.floor(at + Math.min(...ends)) - MARGIN;
        return { low, size: Math.ceil(at + Math.max(...ends)) + MARGIN - low, eye: at - low };
      });
      block.set([x.eye + i * size, y.eye, z.eye, texelsPerMeter], CASCADES + 4 * i);
      const center = [x.low + x.size / 2, y.low + y.size / 2, z.low];
      const position = eye.map(
        (_, k) =>
          vec3.dot(
            center,
            mapAxes.map((axis) => axis[k]),
          ) / texelsPerMeter,
      ) as Vec3;
      const camera = {
        projection: 'orthographic',
        height: y.size / texelsPerMeter,
        near: -DEPTH_TEXELS / texelsPerMeter,
        far: 0,
        mask,
      } as const;
      this.map.draw(i, [i * size, 0, x.size, y.size], position, axes, camera);
      near = Math.max(far * (1 - FADE), near);
    }
    // Unused cascades are copies of the last one, and end at the same depth.
    for (let i = count; i < MAX_CASCADES; i++) {
      const at = CASCADES + 4 * i;
      block[ENDS + i] = block[ENDS + i - 1];
      block.copyWithin(at, at - 4, at);
    }
    inputs.uCascadeMap = this.map.texture;
    inputs.CascadedShadows = this.map.upload(block);
  }
}
