import { CountedMap } from '../base/counted-map.js';
import { resized, withRoom } from '../base/grow.js';
import { MAP_NAMES } from '../formats/model-data.js';
import type { MapName } from '../formats/model-data.js';
import type { Device, GpuTexture } from '../gpu/device.js';
import { cos, sin } from '../math/portable.js';
import type { Material } from '../models/material.js';
import { DataTable } from './data-table.js';
import type { Holdings } from './gpu-cache.js';

// A material's texels:  0 colour and alpha;  1 emissive and alpha cutoff;
// 2 roughness, metallic, normal scale and occlusion strength;  then two for the transform of each map.
export const MATERIAL_TEXELS = 3 + 2 * MAP_NAMES.length;
export const MATERIALS_PER_ROW = 32;
const ROW_FLOATS = MATERIALS_PER_ROW * MATERIAL_TEXELS * 4;

export const mapTexel = (name: MapName): number => 3 + 2 * MAP_NAMES.indexOf(name);

/** The numbers of a scene's materials, in a texture. Since a shader looks them up, they never split a batch. */
export class MaterialTable {
  /** By index: 1 where the material blends. */
  blended = new Uint8Array(MATERIALS_PER_ROW);
  /** Rises whenever one of those changes. */
  blendVersion = 0;
  readonly #table: DataTable;
  readonly #materials: (Material | undefined)[] = [];
  readonly #versions: number[] = [];
  readonly #free: number[] = [];
  readonly #indices = new CountedMap<Material, number>((index) => {
    this.#materials[index] = undefined;
    this.#free.push(index);
  });
  #data = new Float32Array(ROW_FLOATS);
  #dirtyRows = new Uint8Array(1);

  constructor(device: Device) {
    this.#table = new DataTable(device, 'rgba32f', MATERIALS_PER_ROW * MATERIAL_TEXELS);
  }

  /** Returns the material's index. */
  hold(material: Material, holdings: Holdings): number {
    holdings.push(() => this.#indices.drop(material));
    return this.#indices.hold(material, () => {
      const index = this.#free.pop() ?? this.#materials.length;
      this.#materials[index] = material;
      this.#versions[index] = -1;
      return index;
    });
  }

  /** Catches up with whatever has changed. */
  sync(): GpuTexture {
    const materials = this.#materials;
    this.#dirtyRows = withRoom(this.#dirtyRows, Math.ceil(materials.length / MATERIALS_PER_ROW));
    const rows = this.#dirtyRows.length;
    if (this.#data.length < rows * ROW_FLOATS) {
      this.#data = resized(this.#data, rows * ROW_FLOATS);
      this.blended = resized(this.blended, rows * MATERIALS_PER_ROW);
    }
    for (let index = 0; index < materials.length; index++) {
      const material = materials[index];
      if (material && material.version !== this.#versions[index]) this.#write(index, material);
    }
    return this.#table.sync(this.#data, this.#dirtyRows);
  }

  release(): void {
    this.#table.release();
  }

  #write(index: number, material: Material): void {
    const { color, emissive } = material;
    const put = (texel: number, ...values: number[]): void =>
      this.#data.set(values, (index * MATERIAL_TEXELS + texel) * 4);
    put(0, color[0], color[1], color[2], color[3] * material.opacity);
    put(1, emissive[0], emissive[1], emissive[2], material.alphaCutoff);
    put(2, material.roughness, material.metallic, material.normalScale, material.occlusionStrength);
    for (const name of MAP_NAMES) {
      const map = material.maps[name];
      if (!map) continue;
      // KHR_texture_transform: with v running down, a positive angle turns the coordinates counter-clockwise.
      const [c, s, { offset, scale }] = [cos(map.rotation), sin(map.rotation), map];
      put(mapTexel(name), c * scale[0], s * scale[1], offset[0], map.uvSet, -s * scale[0], c * scale[1], offset[1]);
    }
    this.#versions[index] = material.version;
    if (this.blended[index] !== Number(material.blended)) this.blendVersion++;
    this.blended[index] = Number(material.blended);
    this.#dirtyRows[Math.floor(index / MATERIALS_PER_ROW)] = 1;
  }
}
