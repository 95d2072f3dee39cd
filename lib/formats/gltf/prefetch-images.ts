import type { ParseContext } from '../model-data.js';
import { isDataUri } from './container.js';
import { materialReader } from './materials.js';
import type { UsedPrimitive } from './meshes.js';
import { item, listOf } from './schema.js';
import type { Gltf } from './schema.js';
import { imagesOfTexture } from './textures.js';

/** Starts to load the external images that the primitives' materials use, so that they need not wait for the buffers. */
export function prefetchImages(
  json: Gltf,
  primitives: readonly UsedPrimitive[],
  { prefetchImage }: ParseContext,
): void {
  const visitMaterial = materialReader(json, (info) => {
    // A texture's other images are fallbacks, which are rarely needed.
    const [preferred] = info ? imagesOfTexture(json, info.index) : [];
    const uri = preferred === undefined ? undefined : item(json.images, preferred, 'image').uri;
    if (uri && !isDataUri(uri)) prefetchImage({ name: uri, isUri: true });
    return undefined;
  });
  try {
    for (const { primitive } of primitives) {
      if (primitive.attributes.POSITION === undefined) continue;
      const mappings = listOf(primitive.extensions?.KHR_materials_variants?.mappings, 'variant mappings');
      for (const { material } of [primitive, ...mappings]) visitMaterial(material);
    }
  } catch {
    // The same fault is found when the primitive is read, and is then reported with its place.
  }
}
