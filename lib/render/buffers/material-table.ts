import { CountedMap } from '../../core/counted-map.js';
import type { Device } from '../../gpu/device.js';
import { cos, sin } from '../../core/math/portable.js';
import type { Material, TextureMap } from '../../resources/material.js';
import type { Disposers } from '../gpu-cache.js';
import { RecordTable } from './record-table.js';

/** Returns a material's own maps and then those of its extensions, each with the name of its sampler. */
export const mapsOf = ({ maps, extensions }: Material): [string, Readonly<Required<TextureMap>>][] =>
  [maps, ...extensions.map(({ parts }) => parts.maps)].flatMap((each) => Object.entries(each));

/** Returns whether a sampler's name marks it as a color map, whose image is sRGB. */
export const isColorMap = (sampler: string): boolean => /(olor|^emissive)Map$/.test(sampler);

/**
 * Returns a material's record. Texel 0 is the color and alpha. Texel 1 is the emissive color and the alpha cutoff, or
 * -1 if the material is transparent. Texel 2 is roughness, metallic, normal scale and occlusion strength. Two texels
 * for each map's UV transform follow, and then the values of the extensions.
 */
function texelsOf(material: Material): number[] {
  const { color, emissive, emissiveIntensity: intensity } = material;
  return [
    [color[0], color[1], color[2], color[3] * material.opacity],
    [
      emissive[0] * intensity,
      emissive[1] * intensity,
      emissive[2] * intensity,
      material.blended ? -1 : material.alphaCutoff,
    ],
    [material.roughness, material.metallic, material.normalScale, material.occlusionStrength],
    ...mapsOf(material).map(([, { offset, rotation, scale, uvSet }]) => {
      // KHR_texture_transform: with v running down, a positive angle turns the coordinates counter-clockwise.
      const c = cos(rotation);
      const s = sin(rotation);
      return [c * scale[0], s * scale[1], offset[0], uvSet, -s * scale[0], c * scale[1], offset[1], 0];
    }),
    ...material.extensions.map(({ parts }) => parts.values),
  ].flat();
}

/** The offset of the alpha cutoff in a record, in floats. */
const ALPHA_CUTOFF = 7;

interface Entry {
  readonly material: Material;
  readonly record: number;
  version: number;
  index: number;
}

/** Stores a scene's material parameters in a data texture. Shaders look them up, so they never split a batch. */
export class MaterialTable {
  readonly table: RecordTable;
  readonly #entries: Entry[] = [];
  readonly #references = new CountedMap<Material, Entry>((entry) => {
    const last = this.#entries.pop() as Entry;
    if (last !== entry) {
      last.index = entry.index;
      this.#entries[entry.index] = last;
    }
    this.table.free(entry.record, texelsOf(entry.material).length / 4);
  });

  constructor(device: Device) {
    this.table = new RecordTable(device);
  }

  /** Adds a reference to a material, and returns its record. */
  acquire(material: Material, disposers: Disposers): number {
    disposers.push(() => this.#references.release(material));
    return this.#references.acquire(material, () => {
      const record = this.table.add(texelsOf(material));
      const entry = { material, record, version: material.version, index: this.#entries.length };
      this.#entries.push(entry);
      return entry;
    }).record;
  }

  /** Returns whether a material was transparent at the last `refresh`. */
  isTransparent(record: number): boolean {
    return this.table.data[record * 4 + ALPHA_CUTOFF] < 0;
  }

  /** Rewrites the records of changed materials. Returns whether any has switched between opaque and transparent. */
  refresh(): boolean {
    let switched = false;
    for (let i = 0; i < this.#entries.length; i++) {
      const entry = this.#entries[i];
      const { material, record } = entry;
      if (material.version === entry.version) continue;
      entry.version = material.version;
      switched ||= material.blended !== this.isTransparent(record);
      this.table.write(record, texelsOf(material));
    }
    return switched;
  }
}
