import { loadDecoder } from '../decoders/lazy-import.js';
import type { FileMetadata, ModelData, ParseContext } from '../model-data.js';
import { Accessors } from './accessors.js';
import { isDataUri, openGltf } from './container.js';
import { materialReader } from './materials.js';
import { meshReader } from './meshes.js';
import { readScenes } from './nodes.js';
import { readAnimations, readSkins } from './rigs.js';
import { item, listOf, nameIn, propertiesOf } from './schema.js';
import type { Gltf } from './schema.js';
import { mapReader } from './textures.js';
import { fetchViews } from './views.js';

function metadataOf(json: Gltf): FileMetadata {
  const generator = json.asset?.generator;
  return {
    materials: listOf(json.materials, 'materials').length,
    images: listOf(json.images, 'images').length,
    cameras: listOf(json.cameras, 'cameras').length,
    lights: listOf(json.extensions?.KHR_lights_punctual?.lights, 'lights').length,
    extensionsUsed: listOf(json.extensionsUsed, 'used extensions').map(String),
    extensionsRequired: json.extensionsRequired ?? [],
    ...(typeof generator === 'string' && { generator }),
  };
}

const usesDraco = ({ meshes }: Gltf): boolean =>
  listOf(meshes, 'meshes').some((mesh) =>
    listOf(mesh?.primitives, 'primitives').some((primitive) => primitive?.extensions?.KHR_draco_mesh_compression),
  );

/** Reads a .gltf or a .glb, with the buffers that it needs. Images are referenced, but not loaded. */
export async function readGltf(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const file = openGltf(bytes);
  const { json } = file;
  const isCompressed = usesDraco(json);
  const [views, draco] = await Promise.all([
    fetchViews(file, bytes.length, context),
    isCompressed ? loadDecoder('Draco', async () => (await import('../decoders/draco.js')).openDraco()) : undefined,
  ]);
  const accessors = new Accessors(json, views);
  const mesh = meshReader(
    json,
    { accessors, views, draco },
    materialReader(json, mapReader(json, views, context.warn)),
  );
  const skins = readSkins(json, accessors);
  const scenes = readScenes(json, accessors, mesh);
  const defaultScene = json.scenes?.length ? (json.scene ?? 0) : 0;
  item(scenes, defaultScene, 'scene');
  const uris = [...listOf(json.buffers, 'buffers'), ...listOf(json.images, 'images')].map((each) => each?.uri);
  return {
    format: 'gltf',
    scenes,
    defaultScene,
    skins,
    animations: readAnimations(json, accessors, context.warn),
    variants: listOf(json.extensions?.KHR_materials_variants?.variants, 'variants').map(nameIn),
    properties: propertiesOf(json),
    facts: metadataOf(json),
    references: uris.flatMap((name) =>
      typeof name === 'string' && name && !isDataUri(name) ? [{ name, isUri: true }] : [],
    ),
  };
}
