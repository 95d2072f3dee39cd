import * as vec3 from 'gl-matrix/vec3';
import fragment from '../../../glsl/render/cascaded-shadow.glsl';
import { orthonormalBasis } from '../../core/math/pose.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { ShaderChunk } from '../../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from '../render-world.js';
import { ShadowMap } from './shadow-map.js';
import { directionToLight } from '../view.js';
import type { View } from '../view.js';

/** How far toward the light a cascade looks for casters, in its own texels. 24-bit depth still resolves 1/64 texel. */
const DEPTH_TEXELS = 262_144;
/** Each cascade extends `GROWTH` times as far as the previous one, and fades out over the last `FADE` of that. */
const GROWTH = 3;
const FADE = 0.1;
/** A border in texels around the visible region, for the filter and the normal offset. */
const MARGIN = 8;
/** A cascade is drawn with up to this share of its size to spare on each side, so that it can stay as the camera moves. */
const SLACK = 1 / 16;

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

/** A range of whole texels along one of a cascade's axes. */
interface Span {
  readonly low: number;
  readonly size: number;
}

/** The part of light space that a cascade is drawn for. */
interface Region {
  /** The light's direction and the scale, which define the texels. */
  readonly grid: readonly number[];
  readonly spans: readonly Span[];
}

const contains = (outer: Span, inner: Span): boolean =>
  inner.low >= outer.low && inner.low + inner.size <= outer.low + outer.size;

/** Returns `last` if it still covers the needed spans, and otherwise a new region with some slack around them. */
function regionFor(grid: number[], needed: Span[], tileSize: number, last: Region | undefined): Region {
  const isSameGrid = last?.grid.every((value, i) => value === grid[i]);
  if (last && isSameGrid && needed.every((span, i) => contains(last.spans[i], span))) return last;
  const spans = needed.map(({ low, size }, axis) => {
    const room = axis < 2 ? (tileSize - size) / 2 : Infinity;
    // While the light turns, every frame has a new region, and slack would only add casters.
    const slack = last && !isSameGrid ? 0 : Math.floor(Math.min(SLACK * tileSize, room));
    return { low: low - slack, size: size + 2 * slack };
  });
  return { grid, spans };
}

/**
 * Cascaded shadow maps for the scene's first directional light. A cascade's texel size covers its frustum slice at any
 * angle, and the cascade moves by whole texels, so that shadow edges do not shimmer (Valient 2008, "Stable Rendering of
 * Cascaded Shadow Maps"). Only the region around the slice is culled and drawn, and it moves only when the slice leaves it.
 */
export class CascadedShadow implements RenderFeature {
  readonly chunk = CHUNK;
  readonly map: ShadowMap;
  readonly #world: RenderWorld;
  readonly settings: CascadedShadowSettings;
  /** The `CascadedShadows` block of glsl/render/cascaded-shadow.glsl. */
  readonly #block = new Float32Array(CASCADES + 4 * MAX_CASCADES);
  /** The region of each cascade, for each camera. */
  readonly #regions = new WeakMap<View, Region[]>();
  #toLight: Vec3 = [0, 0, 1];

  constructor(world: RenderWorld, settings: CascadedShadowSettings) {
    this.map = new ShadowMap(world);
    this.#world = world;
    this.settings = settings;
  }

  prepare(view: View): void {
    const { camera: lens, eye, axes: viewAxes, halfExtents, inputs } = view;
    const regions = this.#regions.get(view) ?? [];
    this.#regions.set(view, regions);
    const { cache, matrices, directionalLights } = this.#world;
    const { shadowSize, shadowCascades: count, shadowBlur } = cache.quality;
    const { distance, bias, mask = lens.mask } = this.settings;
    const size = this.map.resize(count, 1, shadowSize);
    // The shadow outlives its light while the shaders without shadows are compiling.
    if (directionalLights.length > 0) this.#toLight = directionToLight(matrices, directionalLights[0].slot);
    const axes = orthonormalBasis(this.#toLight, [0, 1, 0]);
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
      // Along each of the shadow map's axes, in texels: the eye's position, and the span of the slice.
      const eyeAt = mapAxes.map((axis) => vec3.dot(axis, eye) * texelsPerMeter);
      const needed = mapAxes.map((axis, k) => {
        const [across, up, back] = viewAxes.map((direction) => vec3.dot(direction, axis) * texelsPerMeter);
        const extent = Math.abs(across) * halfExtents[0] + Math.abs(up) * halfExtents[1];
        const ends = [near, far].flatMap((depth) =>
          [-extent, extent].map((side) => side * scaleAt(depth) - back * depth),
        );
        const low = Math.floor(eyeAt[k] + Math.min(...ends)) - MARGIN;
        return { low, size: Math.ceil(eyeAt[k] + Math.max(...ends)) + MARGIN - low };
      });
      regions[i] = regionFor([...axes[2], texelsPerMeter], needed, size, regions[i]);
      const [x, y, z] = regions[i].spans;
      block.set([eyeAt[0] - x.low + i * size, eyeAt[1] - y.low, eyeAt[2] - z.low, texelsPerMeter], CASCADES + 4 * i);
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
      this.map.draw(i, { area: [i * size, 0, x.size, y.size], eye: position, axes, camera }, view);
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
