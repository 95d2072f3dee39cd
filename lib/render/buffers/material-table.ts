import { CountedMap } from '../../core/counted-map.js';
import type { Device } from '../../gpu/device.js';
import { cos, sin } from '../../core/math/portable.js';
import type { Material, TextureMap } from '../../resources/material.js';
import type { Disposers } from '../gpu-cache.js';
import { RecordTable } from './record-table.js';

/** A material's own maps and then its extensions', each with the name of its sampler. */
export const mapsOf = ({ maps, extensions }: Material): [string, Readonly<Required<TextureMap>>][] =>
  [maps, ...extensions.map(({ parts }) => parts.maps)].flatMap((each) => Object.entries(each));

/** Whether a sampler's name says that its image is sRGB. */
export const holdsColor = (sampler: string): boolean => /(olor|^emissive)Map$/.test(sampler);

/**
 * 0 colour and alpha;  1 emissive, and alpha cutoff or -1 if it blends;  2 roughness, metallic, normal scale and
 * occlusion strength;  then two for the transform of each map;  then its extensions' values.
 */
function texelsOf(material: Material): number[] {
  const { color, emissive, emissiveIntensity: glow } = material;
  return [
    [color[0], color[1], color[2], color[3] * material.opacity],
    [emissive[0] * glow, emissive[1] * glow, emissive[2] * glow, material.blended ? -1 : material.alphaCutoff],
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

interface Entry {
  readonly material: Material;
  readonly record: number;
  version: number;
  seat: number;
}

/** The numbers of a scene's materials, in a texture. Since a shader looks them up, they never split a batch. */
export class MaterialTable {
  readonly table: RecordTable;
  readonly #entries: Entry[] = [];
  readonly #held = new CountedMap<Material, Entry>((entry) => {
    const last = this.#entries.pop() as Entry;
    if (last !== entry) this.#entries[(last.seat = entry.seat)] = last;
    this.table.free(entry.record, texelsOf(entry.material).length / 4);
  });

  constructor(device: Device) {
    this.table = new RecordTable(device);
  }

  /** Returns the material's record. */
  hold(material: Material, holdings: Disposers): number {
    holdings.push(() => this.#held.drop(material));
    return this.#held.hold(material, () => {
      const record = this.table.add(texelsOf(material));
      const seat = this.#entries.length;
      return (this.#entries[seat] = { material, record, version: material.version, seat });
    }).record;
  }

  /** As of the last `refresh`. */
  blends(record: number): boolean {
    return this.table.data[record * 4 + 7] < 0;
  }

  /** Catches up with the materials, and returns whether any has started or stopped blending. */
  refresh(): boolean {
    let switched = false;
    for (let i = 0; i < this.#entries.length; i++) {
      const entry = this.#entries[i];
      const { material, record } = entry;
      if (material.version === entry.version) continue;
      entry.version = material.version;
      switched ||= material.blended !== this.blends(record);
      this.table.write(record, texelsOf(material));
    }
    return switched;
  }
}
