import { assetsOf, loadGroup, loadHeightmap, SpriteSheet } from 'proscenium';
import type { Assets, Heightmap, Owner, Texture } from 'proscenium';
import { beamModel } from './beam.js';
import { seaModel } from './sea.js';

/** Loads the island, and any other groups of the manifest that art/write.mjs writes. */
export async function loadIsland(assets: Assets, ...groups: ('play' | 'ending')[]): Promise<void> {
  await loadGroup(assets, 'lighthouse/assets.json', ['island', ...groups], { loaders: { heightmap: loadHeightmap } });
  assets.models.add('sea', seaModel(assets.catalog<Heightmap>('heightmap').get('heights')));
  assets.models.add('beam', beamModel());
  assets.models.add('halo', new SpriteSheet(assets.catalog<Texture>('texture').get('halo')));
}

export const textureOf = (owner: Owner, name: string): Texture => assetsOf(owner).catalog<Texture>('texture').get(name);
