import { within } from '../file-errors.js';
import type { GeometryData, MaterialData, PartData } from '../model-data.js';
import type { TaskRunner } from '../workers/task-runner.js';
import { meshesInScenes } from './nodes.js';
import { readPrimitive } from './primitives.js';
import type { PrimitiveSources } from './primitives.js';
import { item, listOf, describeObject, propertiesOf } from './schema.js';
import type { Gltf, GltfPrimitive } from './schema.js';

export interface UsedPrimitive {
  /** The index of its mesh. */
  readonly mesh: number;
  /** Its index in that mesh. */
  readonly number: number;
  readonly primitive: GltfPrimitive;
}

/** Returns the primitives that any scene shows. */
export function primitivesInScenes(json: Gltf): UsedPrimitive[] {
  return meshesInScenes(json).flatMap((mesh) => {
    const { primitives } = item(json.meshes, mesh, 'mesh');
    return listOf(primitives, 'primitives').map((primitive, number) => ({ mesh, number, primitive }));
  });
}

/** Returns the parts of each mesh, by index. Primitives that differ only in material share a geometry. */
export async function readMeshes(
  json: Gltf,
  primitives: readonly UsedPrimitive[],
  sources: PrimitiveSources & { readonly material: (index: number | undefined) => MaterialData },
  runner: TaskRunner,
): Promise<Map<number, PartData[]>> {
  const { material } = sources;
  const geometries = new Map<string, GeometryData | undefined>();
  const parts = new Map(primitives.map(({ mesh }): [number, PartData[]] => [mesh, []]));
  await runner.map(primitives, ({ mesh: index, number, primitive }) => {
    const mesh = item(json.meshes, index, 'mesh');
    const place = `primitive ${number} of ${describeObject('mesh', index, mesh)}`;
    within(place, () => {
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
      if (geometry)
        parts.get(index)!.push({ geometry, material: material(primitive.material), variants: new Map(variants) });
    });
  });
  return parts;
}
