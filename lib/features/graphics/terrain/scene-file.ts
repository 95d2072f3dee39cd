import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneFileType } from '../../../engine/protocols/scene-file.js';
import type { SceneFileModule } from '../../../engine/protocols/scene-file.js';
import { Heightmap } from './heightmap.js';
import { Terrain } from './terrain.js';

export const terrainModule = (): SceneFileModule => ({
  types: [
    sceneFileType(Terrain, {
      type: 'terrain',
      write(terrain, writer) {
        const { heights, columns, width, depth } = terrain.heightmap;
        const options = writer.pack({ ...terrain[SOURCE_OPTIONS], parent: undefined, heightmap: undefined });
        return { heightmap: { heights, columns, width, depth }, options };
      },
      read: ({ heightmap, options }, reader, node) =>
        new Terrain(reader.owner, { ...reader.unpack(options), ...node, heightmap: new Heightmap(heightmap) }),
    }),
  ],
});
