import { cos, sin } from '../../../core/math/portable.js';
import { length } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { RenderFeature, RenderWorld } from '../../../render/render-world.js';
import { GRID, SLICES } from '../../../render/view.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { ClusterLightLists, LIGHT_INDEX_BITS } from './cluster-light-lists.js';
import { PunctualShadowAtlas } from './punctual-shadow-atlas.js';
import { effectiveRangeOf } from './punctual-light-data.js';
import type { PunctualLightData } from './punctual-light-data.js';

export const MAX_PUNCTUAL_LIGHTS = 1 << LIGHT_INDEX_BITS;

// A light's texels:  0 its position relative to the eye, and 1 / range²;  1 its color times intensity, and its type;
// 2 its cone falloff, as a plane to dot with the direction to the light.
export const LIGHT_FLOATS = 12;
const TYPE = 7;
/** Light types. A light with a shadow has its row in the shadow atlas, plus 2, as its type. */
const POINT = 0;
const SPOT = 1;

/** A scene's point and spot lights. For each view, it culls the lights and assigns them to clusters. */
export class ClusteredLights implements RenderFeature {
  readonly clustersLights = true;
  readonly lights: PunctualLightData[] = [];
  cells: readonly number[] = Object.freeze([32, 18, 32]);
  extent = Infinity;

  readonly #world: RenderWorld;
  readonly #warn: (message: string) => void;
  readonly #table: DataTable;
  readonly #lightLists: ClusterLightLists;
  /** The visible lights, and their bounding spheres in the space of a `ClusterGrid`. */
  readonly #visible: PunctualLightData[] = [];
  readonly #spheres = new Float64Array(4 * MAX_PUNCTUAL_LIGHTS);
  #shadows: PunctualShadowAtlas | undefined;

  constructor(world: RenderWorld, warn: (message: string) => void) {
    this.#world = world;
    this.#warn = warn;
    this.#table = new DataTable(world.cache.device, Float32Array);
    this.#lightLists = new ClusterLightLists(world.cache.device);
    world.setFeature(this, true);
    world.disposers.push(() => [this.#table, this.#lightLists.table].forEach((table) => table.release()));
  }

  get providesLight(): boolean {
    return this.lights.length > 0;
  }

  /** Adds punctual light shadows to the scene's shaders, for the life of the scene. */
  enableShadows(): void {
    this.#shadows ??= new PunctualShadowAtlas(this.#world);
  }

  /** Returns the texels and the bounding sphere of each light that affects a view. */
  visibleLights(view: View): { count: number; texels: Float32Array; spheres: Float64Array } {
    return { count: this.#cull(view), texels: this.#table.data, spheres: this.#spheres };
  }

  prepare(view: View): void {
    const { camera, uniformData, inputs, halfExtents } = view;
    const lightLists = this.#lightLists;
    const spheres = this.#spheres;
    const visible = this.#visible;
    const count = this.#cull(view);
    let near = Infinity;
    let far = -Infinity;
    for (let i = 0; i < count; i++) {
      near = Math.min(near, spheres[4 * i + 2] - spheres[4 * i + 3]);
      far = Math.max(far, spheres[4 * i + 2] + spheres[4 * i + 3]);
    }
    near = Math.max(near, camera.near);
    far = Math.min(far, camera.far, this.extent);
    const rows = this.#shadows?.draw(view, this.lights, visible.slice(0, count)) ?? [];
    rows.forEach((light, row) => {
      if (light) this.#table.data[visible.indexOf(light) * LIGHT_FLOATS + TYPE] = row + 2;
    });
    uniformData.fill(0, GRID, SLICES + 3);
    inputs.uClusters = undefined;
    inputs.uPunctualLights = undefined;
    if (!(near < far)) return;

    const perspective = camera.projection === 'perspective';
    lightLists.begin({
      cells: this.cells,
      perspective,
      halfWidth: halfExtents[0],
      halfHeight: halfExtents[1],
      near,
      far,
    });
    for (let i = 0; i < count; i++) lightLists.add(i, spheres);
    lightLists.end();
    if (lightLists.overflowed)
      this.#warn('The light grid is full, so some lights are left out. Use fewer cells or shorter light ranges.');
    uniformData.set(this.cells, GRID);
    uniformData.set([1 / (far - near), near / (near - far)], SLICES);
    this.#table.markDirty(0, count * LIGHT_FLOATS);
    inputs.uPunctualLights = this.#table.sync();
    inputs.uClusters = lightLists.table.sync();
  }

  /** Writes the texels and the bounding sphere of each light that affects the view, and returns the light count. */
  #cull({ eye, axes, frustum: { planes } }: View): number {
    const { instanceState, matrices } = this.#world;
    const { translations, matrices: m } = matrices;
    this.#table.reserve(this.lights.length * LIGHT_FLOATS);
    const { data } = this.#table;
    const spheres = this.#spheres;
    let count = 0;
    for (let n = 0; n < this.lights.length; n++) {
      const light = this.lights[n];
      const { slot, color, intensity, outerAngle } = light;
      const range = effectiveRangeOf(light);
      if (intensity * range === 0 || instanceState.isHidden(slot, true)) continue;
      const at = count * LIGHT_FLOATS;
      const back = slot * MATRIX_SIZE + 2;
      const isSpot = outerAngle < Math.PI;
      const inverseScale = isSpot ? 1 / (length(m[back], m[back + 4], m[back + 8]) || 1) : 0;
      const cosOuter = isSpot ? cos(outerAngle) : 0;
      // The bounding sphere of a spherical cone passes through the apex if the cone is narrow.
      // Otherwise the cone's rim is the sphere's equator.
      const centerOffset = cosOuter > Math.SQRT1_2 ? range / (2 * cosOuter) : range * cosOuter;
      let radius = range;
      if (cosOuter > Math.SQRT1_2) radius = centerOffset;
      else if (isSpot) radius = range * sin(outerAngle);
      const x = translations[3 * slot] - m[back] * inverseScale * centerOffset;
      const y = translations[3 * slot + 1] - m[back + 4] * inverseScale * centerOffset;
      const z = translations[3 * slot + 2] - m[back + 8] * inverseScale * centerOffset;
      let plane = 0;
      while (
        plane < 24 &&
        planes[plane] * x + planes[plane + 1] * y + planes[plane + 2] * z + planes[plane + 3] > -radius
      )
        plane += 4;
      if (plane < 24) continue;

      const coneScale = isSpot ? 1 / Math.max(cos(Math.min(light.innerAngle, outerAngle)) - cosOuter, 1e-4) : 0;
      for (let i = 0; i < 3; i++) {
        const axis = axes[i];
        const along = axis[0] * (x - eye[0]) + axis[1] * (y - eye[1]) + axis[2] * (z - eye[2]);
        spheres[4 * count + i] = i === 0 ? along : -along;
        data[at + i] = translations[3 * slot + i] - eye[i];
        data[at + 4 + i] = color[i] * intensity;
        data[at + 8 + i] = m[back + 4 * i] * inverseScale * coneScale;
      }
      spheres[4 * count + 3] = radius;
      data[at + 3] = 1 / (range * range);
      data[at + TYPE] = isSpot ? SPOT : POINT;
      data[at + 11] = isSpot ? -cosOuter * coneScale : 1;
      this.#visible[count++] = light;
    }
    return count;
  }
}
