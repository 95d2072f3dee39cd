import type { PackedOptions, SceneFileFormat } from '../../../engine/protocols/scene-file.js';
import type { HeightmapOptions } from './height-field.js';
import { Heightmap } from './heightmap.js';
import { Terrain, TERRAIN_SOURCE } from './terrain.js';

export { Terrain };

export const terrainFormat: Required<
  SceneFileFormat<Terrain, { heightmap: HeightmapOptions; options: PackedOptions }>
> = {
  type: 'terrain',
  write(terrain, writer) {
    const { heights, columns, width, depth } = terrain.heightmap;
    const options = writer.pack({ ...terrain[TERRAIN_SOURCE], parent: undefined, heightmap: undefined });
    return { heightmap: { heights, columns, width, depth }, options };
  },
  read: ({ heightmap, options }, reader, node) =>
    new Terrain(reader.owner, { ...reader.unpack(options), ...node, heightmap: new Heightmap(heightmap) }),
};
