import { memoize } from '../../core/memoize.js';
import { within } from '../file-errors.js';
import type { GeometryData, MaterialData, PartData } from '../model-data.js';
import { readPrimitive } from './primitives.js';
import type { PrimitiveSources } from './primitives.js';
import { item, listOf, describeObject, propertiesOf } from './schema.js';
import type { Gltf } from './schema.js';

/** Returns a reader of each mesh's parts, by index. Primitives that differ only in material share a geometry. */
export function meshReader(
  json: Gltf,
  sources: PrimitiveSources,
  material: (index: number | undefined) => MaterialData,
): (index: number) => PartData[] {
  const geometries = new Map<string, GeometryData | undefined>();
  return memoize((index) => {
    const mesh = item(json.meshes, index, 'mesh');
    return listOf(mesh.primitives, 'primitives').flatMap((primitive, number) => {
      const place = `primitive ${number} of ${describeObject('mesh', index, mesh)}`;
      return within(place, () => {
        const { attributes, indices, mode, targets, extensions = {} } = primitive;
        const names = propertiesOf(mesh)?.targetNames;
        const key = JSON.stringify([
          attributes,
          indices,
          mode,
          targets,
          targets && index,
          extensions.KHR_draco_mesh_compression,
        ]);
        if (!geometries.has(key)) geometries.set(key, readPrimitive(primitive, place, names, sources));
        const geometry = geometries.get(key);
        const mappings = listOf(extensions.KHR_materials_variants?.mappings, 'variant mappings');
        const variants = mappings.flatMap((each) =>
          each.variants.map((variant) => [variant, material(each.material)] as const),
        );
        return geometry ? [{ geometry, material: material(primitive.material), variants: new Map(variants) }] : [];
      });
    });
  });
}
