import { cos, sin } from '../../../core/math/portable.js';
import { length } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { RenderFeature, RenderWorld } from '../../../render/render-world.js';
import { GRID, SLICES } from '../../../render/view.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { ClusterLightLists, LAMP_BITS } from './cluster-light-lists.js';
import { PunctualShadowAtlas } from './punctual-shadow-atlas.js';
import { reachOf } from './punctual-light-data.js';
import type { PunctualLightData } from './punctual-light-data.js';

export const MAX_LAMPS = 1 << LAMP_BITS;

// A lamp's texels:  0 its place from the eye, and 1 over the square of its range;  1 its light, and its kind;
// 2 the ramp of its cone, as a plane to multiply the direction towards it by.
export const LAMP_FLOATS = 12;
const KIND = 7;
/** Above these, a kind is 2 more than the row of its shadow. */
const POINT = 0;
const SPOT = 1;

/** A scene's point and spot lights. For each picture, it lists those in view and sorts them into cells. */
export class ClusteredLights implements RenderFeature {
  readonly sortsLamps = true;
  readonly lamps: PunctualLightData[] = [];
  cells: readonly number[] = Object.freeze([32, 18, 32]);
  extent = Infinity;

  readonly #world: RenderWorld;
  readonly #warn: (message: string) => void;
  readonly #table: DataTable;
  readonly #chains: ClusterLightLists;
  /** Of those in view: each, and the sphere around its light, in the space of a `Lattice`. */
  readonly #seen: PunctualLightData[] = [];
  readonly #spheres = new Float64Array(4 * MAX_LAMPS);
  #shadows: PunctualShadowAtlas | undefined;

  constructor(world: RenderWorld, warn: (message: string) => void) {
    this.#world = world;
    this.#warn = warn;
    this.#table = new DataTable(world.cache.device, Float32Array);
    this.#chains = new ClusterLightLists(world.cache.device);
    world.setFeature(this, true);
    world.holdings.push(() => [this.#table, this.#chains.table].forEach((table) => table.release()));
  }

  get shines(): boolean {
    return this.lamps.length > 0;
  }

  /** From now on, the scene's programs can look up a lamp's shadow. */
  allowShadows(): void {
    this.#shadows ??= new PunctualShadowAtlas(this.#world);
  }

  /** The lamps whose light is in a view: the texels of each, and the sphere around its light. */
  inView(view: View): { count: number; texels: Float32Array; spheres: Float64Array } {
    return { count: this.#list(view), texels: this.#table.data, spheres: this.#spheres };
  }

  prepare(view: View): void {
    const { lens, block, inputs, half } = view;
    const chains = this.#chains;
    const spheres = this.#spheres;
    const seen = this.#seen;
    const count = this.#list(view);
    let near = Infinity;
    let far = -Infinity;
    for (let i = 0; i < count; i++) {
      near = Math.min(near, spheres[4 * i + 2] - spheres[4 * i + 3]);
      far = Math.max(far, spheres[4 * i + 2] + spheres[4 * i + 3]);
    }
    near = Math.max(near, lens.near);
    far = Math.min(far, lens.far, this.extent);
    const rows = this.#shadows?.draw(view, this.lamps, seen.slice(0, count)) ?? [];
    rows.forEach((lamp, row) => (this.#table.data[seen.indexOf(lamp) * LAMP_FLOATS + KIND] = row + 2));
    block.fill(0, GRID, SLICES + 3);
    inputs.uLamps = inputs.uCells = undefined;
    if (!(near < far)) return;

    const perspective = lens.projection === 'perspective';
    chains.begin({ cells: this.cells, perspective, halfWidth: half[0], halfHeight: half[1], near, far });
    for (let i = 0; i < count; i++) chains.add(i, spheres);
    chains.end();
    if (chains.overflowed)
      this.#warn('The light grid is full, so some lamps are left out. Give it fewer cells, or lamps less range.');
    block.set(this.cells, GRID);
    block.set([1 / (far - near), near / (near - far)], SLICES);
    this.#table.touch(0, count * LAMP_FLOATS);
    inputs.uLamps = this.#table.sync();
    inputs.uCells = chains.table.sync();
  }

  /** Writes the texels and the sphere of each lamp whose light is in view, and returns how many there are. */
  #list({ eye, axes, frustum: { planes } }: View): number {
    const { looks, matrices } = this.#world;
    const { translations, matrices: m } = matrices;
    this.#table.reserve(this.lamps.length * LAMP_FLOATS);
    const { data } = this.#table;
    const spheres = this.#spheres;
    let count = 0;
    for (let n = 0; n < this.lamps.length; n++) {
      const lamp = this.lamps[n];
      const { slot, color, intensity, outerAngle } = lamp;
      const reach = reachOf(lamp);
      if (intensity * reach === 0 || looks.isHidden(slot, true)) continue;
      const at = count * LAMP_FLOATS;
      const back = slot * MATRIX_SIZE + 2;
      const isSpot = outerAngle < Math.PI;
      const toUnit = isSpot ? 1 / (length(m[back], m[back + 4], m[back + 8]) || 1) : 0;
      const rim = isSpot ? cos(outerAngle) : 0;
      // The least sphere around a cone with a round end passes through its tip if it is narrow, and else has the rim as its equator.
      const ahead = rim > Math.SQRT1_2 ? reach / (2 * rim) : reach * rim;
      const radius = rim > Math.SQRT1_2 ? ahead : isSpot ? reach * sin(outerAngle) : reach;
      const x = translations[3 * slot] - m[back] * toUnit * ahead;
      const y = translations[3 * slot + 1] - m[back + 4] * toUnit * ahead;
      const z = translations[3 * slot + 2] - m[back + 8] * toUnit * ahead;
      let plane = 0;
      while (
        plane < 24 &&
        planes[plane] * x + planes[plane + 1] * y + planes[plane + 2] * z + planes[plane + 3] > -radius
      )
        plane += 4;
      if (plane < 24) continue;

      const steepness = isSpot ? 1 / Math.max(cos(Math.min(lamp.innerAngle, outerAngle)) - rim, 1e-4) : 0;
      for (let i = 0; i < 3; i++) {
        const axis = axes[i];
        const along = axis[0] * (x - eye[0]) + axis[1] * (y - eye[1]) + axis[2] * (z - eye[2]);
        spheres[4 * count + i] = i === 0 ? along : -along;
        data[at + i] = translations[3 * slot + i] - eye[i];
        data[at + 4 + i] = color[i] * intensity;
        data[at + 8 + i] = m[back + 4 * i] * toUnit * steepness;
      }
      spheres[4 * count + 3] = radius;
      data[at + 3] = 1 / (reach * reach);
      data[at + KIND] = isSpot ? SPOT : POINT;
      data[at + 11] = isSpot ? -rim * steepness : 1;
      this.#seen[count++] = lamp;
    }
    return count;
  }
}
