import fragment from '../../../../glsl/features/graphics/lighting/lamp-shadow.glsl';
import { atan2, cos, sin } from '../../../core/math/portable.js';
import { frameOf } from '../../../core/math/pose.js';
import { copyOut, length } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import type { Chunk } from '../../../resources/shader-chunk.js';
import { MAX_LAMP_SHADOWS } from '../../../render/quality.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { ShadowMap } from '../../../render/shadow-map.js';
import type { View } from '../../../render/view.js';
import { reachOf } from './punctual-light-data.js';
import type { PunctualLightData } from './punctual-light-data.js';

const CHUNK: Chunk = {
  fragment,
  defines: ['MAX_LAMP_SHADOWS ' + MAX_LAMP_SHADOWS],
  textures: ['uLampMap'],
  blocks: ['LampShadows'],
};
/** Nothing nearer to a lamp than this casts a shadow, in metres. */
const NEAR = 0.05;
/** The tiles of a cube around a lamp. A spot light shines into the last but one. */
const SIDES = [0, 1, 2, 3, 4, 5];

const scaled = (v: Vec3, by: number): Vec3 => [v[0] * by, v[1] * by, v[2] * by];

/** Shadows for the few lamps nearest to a camera, of those that ask for them. */
export class PunctualShadowAtlas {
  readonly #world: RenderWorld;
  readonly #map: ShadowMap;
  /** The `LampShadows` block of glsl/features/graphics/lighting/lamp-shadow.glsl. */
  readonly #block = new Float32Array(4 + 16 * MAX_LAMP_SHADOWS);
  /** The most lamps that have asked at once. The map does not shrink as they come and go. */
  #asked = 0;

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#map = new ShadowMap(world);
    world.setFeature({ chunk: CHUNK }, true);
    world.holdings.push(() => this.#map.release());
  }

  /** Returns the lamps that have been given one, by row. */
  draw(
    { eye, lens, inputs }: View,
    all: readonly PunctualLightData[],
    seen: readonly PunctualLightData[],
  ): PunctualLightData[] {
    const { cache, matrices } = this.#world;
    const { shadowSize, shadowBlur, lampShadows } = cache.quality;
    const placeOf = ({ slot }: PunctualLightData): Vec3 => copyOut(matrices.translations, 3 * slot, 3);
    const distanceTo = (lamp: PunctualLightData): number =>
      length(...(placeOf(lamp).map((value, i) => value - eye[i]) as Vec3));
    const asks = (lamp: PunctualLightData): boolean => lamp.shadows && reachOf(lamp) > 2 * NEAR;
    this.#asked = Math.max(this.#asked, all.filter(asks).length);
    const rows = Math.min(this.#asked, lampShadows);
    const size = this.#map.resize(SIDES.length, rows || 1, rows ? shadowSize / 2 : 1);
    const chosen = seen
      .filter(asks)
      .sort((a, b) => distanceTo(a) - distanceTo(b))
      .slice(0, rows);
    this.#block.set([rows, size, shadowBlur]);

    chosen.forEach((lamp, row) => {
      const { slot, outerAngle } = lamp;
      const far = reachOf(lamp);
      const isPoint = outerAngle === Math.PI;
      // A point light's cube does not turn with it, so that its shadows hold still.
      const axes = isPoint ? frameOf([0, 0, 1], [0, 1, 0]) : frameOf(matrices.axis(slot, 2), matrices.axis(slot, 1));
      const angle = Math.min(outerAngle, Math.PI / 4);
      // A little wider than its share, to leave room for the filter.
      const tangent = sin(angle) / cos(angle) / (1 - (shadowBlur + 2) / size);
      const optics = {
        projection: 'perspective',
        fov: (360 / Math.PI) * atan2(tangent, 1),
        near: NEAR,
        far,
        mask: lens.mask,
      } as const;
      const depth = [far / (far - NEAR), (-far * NEAR) / (far - NEAR)];
      this.#block.set([...axes.flatMap((axis) => [...axis, 0]), tangent, ...depth], 4 + 16 * row);
      for (const side of isPoint ? SIDES : outerAngle > angle ? SIDES.slice(0, 5) : [4]) {
        const axis = side >> 1;
        const sign = side & 1 ? -1 : 1;
        const turned = [scaled(axes[(axis + 1) % 3], sign), axes[(axis + 2) % 3], scaled(axes[axis], sign)];
        this.#map.draw(row * SIDES.length + side, [side * size, row * size, size, size], placeOf(lamp), turned, optics);
      }
    });
    inputs.uLampMap = this.#map.texture;
    inputs.LampShadows = this.#map.upload(this.#block);
    return chosen;
  }
}
