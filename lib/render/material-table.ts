import { CountedMap } from '../base/counted-map.js';
import { MAP_NAMES } from '../formats/model-data.js';
import type { MapName } from '../formats/model-data.js';
import type { Device } from '../gpu/device.js';
import { cos, sin } from '../math/portable.js';
import type { Material } from '../models/material.js';
import { DataTable } from './data-table.js';
import type { Holdings } from './gpu-cache.js';

// A material's texels:  0 colour and alpha;  1 emissive, and alpha cutoff or -1 if it blends;
// 2 roughness, metallic, normal scale and occlusion strength;  then two for the transform of each map.
export const MATERIAL_TEXELS = 3 + 2 * MAP_NAMES.length;
export const MATERIALS_PER_ROW = 32;

export const mapTexel = (name: MapName): number => 3 + 2 * MAP_NAMES.indexOf(name);

/** The numbers of a scene's materials, in a texture. Since a shader looks them up, they never split a batch. */
export class MaterialTable {
  readonly table: DataTable;
  readonly #materials: (Material | undefined)[] = [];
  readonly #versions: number[] = [];
  readonly #free: number[] = [];
  readonly #indices = new CountedMap<Material, number>((index) => {
    this.#materials[index] = undefined;
    this.#free.push(index);
  });

  constructor(device: Device) {
    this.table = new DataTable(device, Float32Array, MATERIALS_PER_ROW * MATERIAL_TEXELS);
  }

  /** Returns the material's index. */
  hold(material: Material, holdings: Holdings): number {
    holdings.push(() => this.#indices.drop(material));
    return this.#indices.hold(material, () => {
      const index = this.#free.pop() ?? this.#materials.length;
      this.#materials[index] = material;
      this.table.reserve(this.#materials.length * MATERIAL_TEXELS * 4);
      this.#write(index, material);
      return index;
    });
  }

  /** As of the last `refresh`. */
  blends(index: number): boolean {
    return this.table.data[index * MATERIAL_TEXELS * 4 + 7] < 0;
  }

  /** Catches up with the materials, and returns whether any has started or stopped blending. */
  refresh(): boolean {
    const materials = this.#materials;
    let switched = false;
    for (let index = 0; index < materials.length; index++) {
      const material = materials[index];
      if (!material || material.version === this.#versions[index]) continue;
      switched ||= material.blended !== this.blends(index);
      this.#write(index, material);
    }
    return switched;
  }

  #write(index: number, material: Material): void {
    const { color, emissive } = material;
    const start = index * MATERIAL_TEXELS * 4;
    const put = (texel: number, ...values: number[]): void => this.table.data.set(values, start + texel * 4);
    put(0, color[0], color[1], color[2], color[3] * material.opacity);
    put(1, emissive[0], emissive[1], emissive[2], material.blended ? -1 : material.alphaCutoff);
    put(2, material.roughness, material.metallic, material.normalScale, material.occlusionStrength);
    for (const name of MAP_NAMES) {
      const map = material.maps[name];
      if (!map) continue;
      // KHR_texture_transform: with v running down, a positive angle turns the coordinates counter-clockwise.
      const [c, s, { offset, scale }] = [cos(map.rotation), sin(map.rotation), map];
      put(mapTexel(name), c * scale[0], s * scale[1], offset[0], map.uvSet, -s * scale[0], c * scale[1], offset[1]);
    }
    this.#versions[index] = material.version;
    this.table.touch(start);
  }
}
