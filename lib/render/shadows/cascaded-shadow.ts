import * as vec3 from 'gl-matrix/vec3';
import fragment from '../../../glsl/render/cascaded-shadow.glsl';
import { orthonormalBasis } from '../../core/math/pose.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { ShaderChunk } from '../../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from '../render-world.js';
import { MARGIN, regionFor, sliceOf } from './cascade-region.js';
import type { CascadeRegion } from './cascade-region.js';
import { ShadowMap } from './shadow-map.js';
import type { TilePose } from './shadow-tile.js';
import { directionToLight } from '../view.js';
import type { View } from '../view.js';

/** How far toward the light a cascade looks for casters, in its own texels. 24-bit depth still resolves 1/64 texel. */
const DEPTH_TEXELS = 262_144;
/** Each cascade extends `GROWTH` times as far as the previous one, and fades out over the last `FADE` of that. */
const GROWTH = 3;
const FADE = 0.1;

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

/** Returns the greatest distance between two points of a view's frustum between two depths. */
function diameterOf({ camera, halfExtents }: View, near: number, far: number): number {
  const diagonal = length(halfExtents[0], halfExtents[1], 0);
  const nearRadius = camera.projection === 'perspective' ? diagonal * near : diagonal;
  const farRadius = camera.projection === 'perspective' ? diagonal * far : diagonal;
  return Math.max(2 * nearRadius, 2 * farRadius, length(nearRadius + farRadius, far - near, 0));
}

/** Returns the orthographic camera that draws a region, at the side of the region that is farthest from the light. */
function tileCameraOf(region: CascadeRegion, mask: number): Pick<TilePose, 'eye' | 'camera'> {
  const { axes, texelsPerMeter } = region.grid;
  const [x, y, z] = region.spans;
  const center = [x.low + x.size / 2, y.low + y.size / 2, z.low];
  const eye: Vec3 = [0, 0, 0];
  axes.forEach((axis, k) => {
    for (let i = 0; i < 3; i++) eye[i] += (center[k] * axis[i]) / texelsPerMeter;
  });
  const height = y.size / texelsPerMeter;
  const near = -DEPTH_TEXELS / texelsPerMeter;
  const cullingPlanes = region.cullingPlanes.flat();
  return { eye, camera: { projection: 'orthographic', height, near, far: 0, mask, cullingPlanes } };
}

/**
 * Cascaded shadow maps for the scene's first directional light. A cascade's texel size covers its frustum slice at any
 * angle, and the cascade moves by whole texels, so that shadow edges do not shimmer (Valient 2008, "Stable Rendering of
 * Cascaded Shadow Maps"). Only the region around the slice is drawn, and it moves only when the slice leaves it.
 */
export class CascadedShadow implements RenderFeature {
  readonly chunk = CHUNK;
  readonly map: ShadowMap;
  readonly #world: RenderWorld;
  readonly settings: CascadedShadowSettings;
  /** The `CascadedShadows` block of glsl/render/cascaded-shadow.glsl. */
  readonly #block = new Float32Array(CASCADES + 4 * MAX_CASCADES);
  /** The region of each cascade, for each camera. */
  readonly #regions = new WeakMap<View, CascadeRegion[]>();
  #toLight: Vec3 = [0, 0, 1];

  constructor(world: RenderWorld, settings: CascadedShadowSettings) {
    this.map = new ShadowMap(world);
    this.#world = world;
    this.settings = settings;
  }

  prepare(view: View): void {
    const { camera, eye, inputs } = view;
    const regions = this.#regions.get(view) ?? [];
    this.#regions.set(view, regions);
    const { cache, matrices, directionalLights } = this.#world;
    const { shadowSize, shadowCascades: count, shadowBlur } = cache.quality;
    const { distance, bias, mask = camera.mask } = this.settings;
    const size = this.map.resize(count, 1, shadowSize);
    // The shadow outlives its light while the shaders without shadows are compiling.
    if (directionalLights.length > 0) this.#toLight = directionToLight(matrices, directionalLights[0].slot);
    const axes = orthonormalBasis(this.#toLight, [0, 1, 0]);
    // A shadow map is drawn with its top row first, so its second axis points down.
    const mapAxes = axes.map((axis, k) => axis.map((value) => (k === 1 ? -value : value)) as Vec3);
    const block = this.#block;
    block.set([...mapAxes.flatMap((axis) => [...axis, 0]), count * size, size, shadowBlur, bias]);

    for (let i = 0, near = camera.near; i < count; i++) {
      const far = Math.min(distance, Math.abs(camera.far) / (1 - FADE) || distance) / GROWTH ** (count - 1 - i);
      const texelsPerMeter = (size - 2 * MARGIN - 2) / diameterOf(view, near, far);
      regions[i] = regionFor(sliceOf(view, near, far), { axes: mapAxes, texelsPerMeter }, size, regions[i]);
      const [x, y, z] = regions[i].spans;
      const eyeAt = mapAxes.map((axis) => vec3.dot(axis, eye) * texelsPerMeter);
      block[ENDS + i] = far;
      block.set([eyeAt[0] - x.low + i * size, eyeAt[1] - y.low, eyeAt[2] - z.low, texelsPerMeter], CASCADES + 4 * i);
      this.map.draw(i, { area: [i * size, 0, x.size, y.size], axes, ...tileCameraOf(regions[i], mask) }, view);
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
