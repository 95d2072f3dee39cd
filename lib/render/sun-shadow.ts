import fragment from '../../glsl/sun-shadow.glsl';
import { frameOf } from '../math/pose.js';
import { dot } from '../math/vectors.js';
import type { Vec3 } from '../math/vectors.js';
import type { Chunk } from '../models/shader-chunk.js';
import type { Feature, RenderWorld } from './render-world.js';
import { ShadowMap } from './shadow-map.js';
import { towardsSun } from './view.js';
import type { View } from './view.js';

/** How far towards the sun a cascade looks for casters, in its own radii. 24 bits of depth still resolve 1/50 texel. */
const DEPTH_RADII = 512;
/** Each cascade reaches this many times as far as the one before. */
const GROWTH = 3;

const CHUNK: Chunk = {
  fragment,
  defines: ['DEPTH_RADII ' + DEPTH_RADII + '.0'],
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
 * Cascaded shadows for the scene's first directional light. Each cascade is fitted to the sphere around a slice of the
 * view, whose size does not change as the camera turns, and moves by whole texels, so that its edges do not crawl
 * (Valient 2008, "Stable Rendering of Cascaded Shadow Maps").
 */
export class SunShadow implements Feature {
  readonly chunk = CHUNK;
  readonly map: ShadowMap;
  readonly #world: RenderWorld;
  readonly #settings: SunShadowSettings;
  /** The `Sun` block of glsl/sun-shadow.glsl. */
  readonly #block = new Float32Array(32);

  constructor(world: RenderWorld, settings: SunShadowSettings) {
    this.map = new ShadowMap(world);
    this.#world = world;
    this.#settings = settings;
  }

  prepare({ lens, eye, axes: [, , back], half, inputs }: View): void {
    const { cache, matrices, suns } = this.#world;
    const { shadowSize, shadowCascades: count, shadowTaps } = cache.quality;
    const { distance, bias, mask = lens.mask } = this.#settings;
    const size = this.map.resize(count, 1, shadowSize);
    const axes = frameOf(towardsSun(matrices, suns[0].slot), [0, 1, 0]);
    const block = this.#block;
    // A map is drawn with its top row first, so the shader's second axis points down.
    const signs = [1, -1, 1];
    axes.forEach((axis, i) =>
      block.set(
        axis.map((value) => value * signs[i]),
        4 * i,
      ),
    );
    block.set([count, size, shadowTaps, bias], 12);

    // The square of the view's half diagonal at a depth.
    const diagonal = half[0] ** 2 + half[1] ** 2;
    const cornerAt = (depth: number): number =>
      lens.projection === 'perspective' ? diagonal * depth * depth : diagonal;
    for (let i = 0, near = lens.near; i < count; i++) {
      const far = lens.near + Math.min(distance, lens.far - lens.near) / GROWTH ** (count - 1 - i);
      const middle = Math.min(far, (near + far + (cornerAt(far) - cornerAt(near)) / (far - near)) / 2);
      const radius = Math.sqrt((far - middle) ** 2 + cornerAt(far));
      const texel = (2 * radius) / size;
      const centre = axes.map((axis) => Math.round((dot(axis, eye) - dot(axis, back) * middle) / texel) * texel);
      block.set([...axes.map((axis, k) => (signs[k] * (dot(axis, eye) - centre[k])) / radius), 1 / radius], 16 + 4 * i);
      const place = eye.map((_, k) =>
        dot(
          centre,
          axes.map((axis) => axis[k]),
        ),
      ) as Vec3;
      const depths = { near: (1 - DEPTH_RADII) * radius, far: radius };
      this.map.draw(i, place, axes, { projection: 'orthographic', height: 2 * radius, ...depths, mask });
      near = far;
    }
    inputs.uSunMap = this.map.texture;
    inputs.Sun = this.map.upload(block);
  }
}
