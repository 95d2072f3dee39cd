import type { FileMetadata, ModelData, ParseContext } from '../model-data.js';
import { decodeBytes, hasMagic } from '../text.js';
import { offloadFile } from '../workers/offload-file.js';
import { TEXT_WORKER } from '../workers/scripts.js';
import { MIN_TEXT_BYTES } from '../workers/thresholds.js';
import { Accessors } from './accessors.js';
import { isDataUri, openGltf } from './container.js';
import { DracoMeshes } from './draco-meshes.js';
import { materialReader } from './materials.js';
import { primitivesInScenes, readMeshes } from './meshes.js';
import { readScenes } from './nodes.js';
import { prefetchImages } from './prefetch-images.js';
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

/**
 * Whether a file is mostly Base64 text, to judge by its middle. Other JSON is not worth a worker, because receiving
 * the parsed objects takes as long as parsing them.
 */
function isLargeEmbedded(bytes: Uint8Array): boolean {
  if (bytes.length < MIN_TEXT_BYTES.gltf || hasMagic(bytes, 'glTF')) return false;
  const middle = bytes.length >> 1;
  return /[\w+/\\]{256}/.test(decodeBytes(bytes.subarray(middle, middle + 4096)));
}

/** Reads a .gltf or a .glb, with the buffers that it needs. Images are referenced and prefetched, but not awaited. */
export async function readGltf(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const { runner, warn } = context;
  const fileBytes = bytes.length;
  const file = await offloadFile(bytes, context, {
    isLarge: isLargeEmbedded(bytes),
    inWorker: (movable) => runner.offload(TEXT_WORKER, 'openEmbeddedGltf', [bytes], movable),
    here: openGltf,
  });
  const { json } = file;
  const primitives = primitivesInScenes(json);
  const dracoMeshes = new DracoMeshes(json, primitives, runner);
  const fetching = Promise.all([fetchViews(file, fileBytes, context), dracoMeshes.prepare()]);
  prefetchImages(json, primitives, context);
  const [views] = await fetching;

  const accessors = new Accessors(json, views);
  const skins = readSkins(json, accessors);
  const draco = await dracoMeshes.open({ accessors, views });
  const material = materialReader(json, mapReader(file, views, warn));
  const meshes = await readMeshes(json, primitives, { accessors, views, draco, material }, runner);
  const scenes = await runner.run(() => readScenes(json, accessors, meshes));
  const defaultScene = json.scenes?.length ? (json.scene ?? 0) : 0;
  item(scenes, defaultScene, 'scene');
  const uris = [...listOf(json.buffers, 'buffers'), ...listOf(json.images, 'images')].map((each) => each?.uri);
  return {
    format: 'gltf',
    scenes,
    defaultScene,
    skins,
    animations: await runner.run(() => readAnimations(json, accessors, warn)),
    variants: listOf(json.extensions?.KHR_materials_variants?.variants, 'variants').map(nameIn),
    properties: propertiesOf(json),
    facts: metadataOf(json),
    references: uris.flatMap((name) =>
      typeof name === 'string' && name && !isDataUri(name) ? [{ name, isUri: true }] : [],
    ),
  };
}
