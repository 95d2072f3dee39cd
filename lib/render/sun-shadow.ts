import fragment from '../../glsl/render/sun-shadow.glsl';
import { frameOf } from '../core/math/pose.js';
import { dot, length } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { Chunk } from '../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from './render-world.js';
import { ShadowMap } from './shadow-map.js';
import { towardsSun } from './view.js';
import type { View } from './view.js';

/** How far towards the sun a cascade looks for casters, in its own texels. 24 bits of depth still resolve 1/64 of one. */
const DEPTH_TEXELS = 262_144;
/** Each cascade reaches this many times as far as the one before, and fades out over this share of that. */
const GROWTH = 3;
const FADE = 0.1;
/** The texels kept around what is in view, for the filter and the lift. */
const MARGIN = 8;

const CHUNK: Chunk = {
  fragment,
  defines: ['DEPTH_TEXELS ' + DEPTH_TEXELS + '.0', 'FADE ' + FADE],
  textures: ['uSunMap'],
  blocks: ['Sun'],
};

export interface SunShadowSettings {
  readonly distance: number;
  readonly bias: number;
  /** A bit for each layer that casts. Default: the camera's. */
  readonly mask?: number;
}

/**
 * Cascaded shadows for the scene's first directional light. A cascade's texels are sized for its slice of the view at any
 * angle, and it moves by whole texels, so that its edges do not crawl (Valient 2008, "Stable Rendering of Cascaded Shadow
 * Maps"). Only the part of it that the slice covers now is culled for and drawn.
 */
export class SunShadow implements RenderFeature {
  readonly chunk = CHUNK;
  readonly map: ShadowMap;
  readonly #world: RenderWorld;
  readonly settings: SunShadowSettings;
  /** The `Sun` block of glsl/render/sun-shadow.glsl. */
  readonly #block = new Float32Array(36);

  constructor(world: RenderWorld, settings: SunShadowSettings) {
    this.map = new ShadowMap(world);
    this.#world = world;
    this.settings = settings;
  }

  prepare({ lens, eye, axes: own, half, inputs }: View): void {
    const { cache, matrices, suns } = this.#world;
    const { shadowSize, shadowCascades: count, shadowBlur } = cache.quality;
    const { distance, bias, mask = lens.mask } = this.settings;
    const size = this.map.resize(count, 1, shadowSize);
    // The shadow outlives its light for as long as the programs without it are being linked.
    const axes = frameOf(suns.length > 0 ? towardsSun(matrices, suns[0].slot) : [0, 0, 1], [0, 1, 0]);
    // A map is drawn with its top row first, so its second axis points down.
    const mapAxes = axes.map((axis, k) => axis.map((value) => (k === 1 ? -value : value)));
    const block = this.#block;
    block.set([...mapAxes.flatMap((axis) => [...axis, 0]), count * size, size, shadowBlur, bias]);

    const spreadAt = (depth: number): number => (lens.projection === 'perspective' ? depth : 1);
    const diagonal = length(half[0], half[1], 0);
    for (let i = 0, near = lens.near; i < count; i++) {
      const far = (block[16 + i] =
        Math.min(distance, Math.abs(lens.far) / (1 - FADE) || distance) / GROWTH ** (count - 1 - i));
      const widest = Math.max(
        2 * diagonal * spreadAt(Math.max(near, far)),
        length(diagonal * (spreadAt(near) + spreadAt(far)), far - near, 0),
      );
      const metre = (size - 2 * MARGIN - 2) / widest;
      // Along each of the map's axes, in texels: the eye, and the least and the most of the slice.
      const [x, y, z] = mapAxes.map((axis) => {
        const [across, up, back] = own.map((direction) => dot(direction, axis) * metre);
        const reach = Math.abs(across) * half[0] + Math.abs(up) * half[1];
        const ends = [near, far].flatMap((depth) =>
          [-reach, reach].map((side) => side * spreadAt(depth) - back * depth),
        );
        const at = dot(axis, eye) * metre;
        const low = Math.floor(at + Math.min(...ends)) - MARGIN;
        return { low, span: Math.ceil(at + Math.max(...ends)) + MARGIN - low, eye: at - low };
      });
      block.set([x.eye + i * size, y.eye, z.eye, metre], 20 + 4 * i);
      const centre = [x.low + x.span / 2, y.low + y.span / 2, z.low];
      const place = eye.map(
        (_, k) =>
          dot(
            centre,
            mapAxes.map((axis) => axis[k]),
          ) / metre,
      ) as Vec3;
      const optics = {
        projection: 'orthographic',
        height: y.span / metre,
        near: -DEPTH_TEXELS / metre,
        far: 0,
        mask,
      } as const;
      this.map.draw(i, [i * size, 0, x.span, y.span], place, axes, optics);
      near = Math.max(far * (1 - FADE), near);
    }
    // Those that are not used end where the last does, and are the same.
    for (let i = count; i < 4; i++)
      block.copyWithin(16 + i, 15 + i, 16 + i).copyWithin(20 + 4 * i, 16 + 4 * i, 20 + 4 * i);
    inputs.uSunMap = this.map.texture;
    inputs.Sun = this.map.upload(block);
  }
}
