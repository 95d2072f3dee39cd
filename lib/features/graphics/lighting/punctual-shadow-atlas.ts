import * as vec3 from 'gl-matrix/vec3';
import fragment from '../../../../glsl/features/graphics/lighting/punctual-shadow.glsl';
import { atan2, cos, sin } from '../../../core/math/portable.js';
import { orthonormalBasis } from '../../../core/math/pose.js';
import { copyOut, length } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import { MAX_PUNCTUAL_SHADOWS } from '../../../render/quality.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { ShadowMap } from '../../../render/shadows/shadow-map.js';
import type { View } from '../../../render/view.js';
import { effectiveRangeOf } from './punctual-light-data.js';
import type { PunctualLightData } from './punctual-light-data.js';

const CHUNK: ShaderChunk = {
  fragment,
  defines: ['MAX_LAMP_SHADOWS ' + MAX_PUNCTUAL_SHADOWS],
  textures: ['uPunctualShadowMap'],
  blocks: ['PunctualShadows'],
};
/** The near plane of a shadow view, in meters. Objects nearer to the light cast no shadow. */
const NEAR = 0.05;
/** The cube faces around a light, one tile each. A spot light shines into face 4, which is -Z. */
const FACES = [0, 1, 2, 3, 4, 5];

const scaled = (v: Vec3, factor: number): Vec3 => [v[0] * factor, v[1] * factor, v[2] * factor];

/** A shadow map atlas for the few shadow-casting point and spot lights nearest to a camera. */
export class PunctualShadowAtlas {
  readonly #world: RenderWorld;
  readonly #map: ShadowMap;
  /** The uniform block of glsl/features/graphics/lighting/punctual-shadow.glsl. */
  readonly #block = new Float32Array(4 + 16 * MAX_PUNCTUAL_SHADOWS);
  /** The peak number of shadow-casting lights. The atlas does not shrink when lights are removed. */
  #peakCasters = 0;
  #rowLights: (PunctualLightData | undefined)[] = [];

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#map = new ShadowMap(world);
    world.setFeature({ chunk: CHUNK }, true);
    world.disposers.push(() => this.#map.release());
  }

  /** Draws the shadow maps, and returns the light of each row that is in use. */
  draw(
    { eye, camera, inputs }: View,
    all: readonly PunctualLightData[],
    visible: readonly PunctualLightData[],
  ): readonly (PunctualLightData | undefined)[] {
    const { cache, matrices } = this.#world;
    const { shadowSize, shadowBlur, lampShadows } = cache.quality;
    const positionOf = ({ slot }: PunctualLightData): Vec3 => copyOut(matrices.translations, 3 * slot, 3);
    const distanceTo = (light: PunctualLightData): number =>
      length(...vec3.subtract([0, 0, 0], positionOf(light), eye));
    const castsShadows = (light: PunctualLightData): boolean => light.shadows && effectiveRangeOf(light) > 2 * NEAR;
    this.#peakCasters = Math.max(this.#peakCasters, all.filter(castsShadows).length);
    const rows = Math.min(this.#peakCasters, lampShadows);
    const size = this.#map.resize(FACES.length, rows || 1, rows ? shadowSize / 2 : 1);
    const chosen = visible
      .filter(castsShadows)
      .sort((a, b) => distanceTo(a) - distanceTo(b))
      .slice(0, rows);
    this.#block.set([rows, size, shadowBlur]);

    this.#assignRows(chosen, rows);
    this.#rowLights.forEach((light, row) => {
      if (!light) return;
      const { slot, outerAngle } = light;
      const far = effectiveRangeOf(light);
      const isPoint = outerAngle === Math.PI;
      // A point light's cube does not rotate with the light, which keeps its shadows stable.
      const axes = isPoint
        ? orthonormalBasis([0, 0, 1], [0, 1, 0])
        : orthonormalBasis(matrices.axis(slot, 2), matrices.axis(slot, 1));
      const angle = Math.min(outerAngle, Math.PI / 4);
      // The field of view is slightly widened to leave a border for the filter.
      const tangent = sin(angle) / cos(angle) / (1 - (shadowBlur + 2) / size);
      const cameraData = {
        projection: 'perspective',
        fov: (360 / Math.PI) * atan2(tangent, 1),
        near: NEAR,
        far,
        mask: camera.mask,
      } as const;
      const depth = [far / (far - NEAR), (-far * NEAR) / (far - NEAR)];
      this.#block.set([...axes.flatMap((axis) => [...axis, 0]), tangent, ...depth], 4 + 16 * row);
      let faces = FACES;
      if (!isPoint) faces = outerAngle > angle ? FACES.slice(0, 5) : [4];
      for (const face of faces) {
        const axis = face >> 1;
        const sign = face & 1 ? -1 : 1;
        const faceAxes = [scaled(axes[(axis + 1) % 3], sign), axes[(axis + 2) % 3], scaled(axes[axis], sign)];
        const area = [face * size, row * size, size, size];
        this.#map.draw(row * FACES.length + face, { area, eye: positionOf(light), axes: faceAxes, camera: cameraData });
      }
    });
    inputs.uPunctualShadowMap = this.#map.texture;
    inputs.PunctualShadows = this.#map.upload(this.#block);
    return this.#rowLights;
  }

  /** A light keeps its row for as long as it is chosen, so that its shadow stays cached. */
  #assignRows(chosen: readonly PunctualLightData[], rows: number): void {
    const kept = Array.from({ length: rows }, (_, row) => chosen.find((light) => light === this.#rowLights[row]));
    for (const light of chosen) if (!kept.includes(light)) kept[kept.indexOf(undefined)] = light;
    this.#rowLights = kept;
  }
}
