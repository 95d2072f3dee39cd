import { memoize } from '../../core/memoize.js';
import { pickDefined } from '../../core/pick-defined.js';
import { wrapFileError, within } from '../../formats/file-errors.js';
import type {
  GeometryData,
  MapData,
  MaterialData,
  ParseContext,
  PartData,
  TextureData,
} from '../../formats/model-data.js';
import { addTangents } from '../../formats/tangents.js';
import type { TangentRequest } from '../../formats/tangents.js';
import { toExtensions } from '../graphics/materials/from-file.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import { firstNotFinite, Geometry, GEOMETRY_ARRAYS } from '../../resources/geometry.js';
import { Material } from '../../resources/material.js';
import type { TextureMap } from '../../resources/material.js';
import { Texture } from '../../resources/texture.js';
import type { LoadedPart } from './loaded-model.js';
import type { ModelTextures } from './model-textures.js';
import { precompileWhileDownloading } from './precompile-model.js';

type Warn = (message: string) => void;
type Context = Pick<ParseContext, 'runner' | 'warn'>;

/** Returns a part with the material of a variant, or with its default material if the variant has none for it. */
export type PartVariants = (variant: number | null) => LoadedPart;

const isMap = (value: unknown): value is MapData => typeof value === 'object' && value !== null && 'texture' in value;

async function buildMaterial(
  { maps, extensions = {}, ...data }: MaterialData,
  textures: Pick<ModelTextures, 'get' | 'placeholder'>,
): Promise<Material> {
  const withTextures = async (fields: object): Promise<Record<string, TextureMap | undefined>> => {
    const entries = Object.entries(fields).map(async ([name, value]: [string, unknown]) => {
      if (!isMap(value)) return [name, value];
      const texture = await textures.get(value.texture);
      // Only a missing color map gets a visible placeholder. Any other missing map is omitted.
      if (texture === undefined && fields === maps && name === 'colorMap')
        return [name, { texture: textures.placeholder }];
      return [name, texture ? { ...value, texture } : undefined];
    });
    return Object.fromEntries(await Promise.all(entries)) as Record<string, TextureMap | undefined>;
  };
  const layers = Object.entries(extensions).map(async ([name, fields]) => [name, await withTextures(fields as object)]);
  const [found, ...extended] = await Promise.all([withTextures(maps), ...layers]);
  const options = { ...data, ...found };
  // A factor of 1 that a missing map was meant to scale would make the material glow or look metallic.
  if (maps.emissiveMap && !found.emissiveMap) options.emissive = undefined;
  if (maps.metallicRoughnessMap && !found.metallicRoughnessMap) options.metallic = 0;
  if (maps.colorMap && found.colorMap && found.colorMap.texture === textures.placeholder) options.color = [1, 1, 1];
  return within(
    `the material "${data.name}"`,
    () =>
      new Material({ ...options, extensions: data.unlit ? [] : toExtensions(Object.fromEntries(extended) as object) }),
  );
}

function buildGeometry(data: GeometryData, warn: Warn): Geometry {
  try {
    return new Geometry({ ...pickDefined(data, GEOMETRY_ARRAYS), topology: data.topology, parsed: true });
  } catch (cause) {
    // Exporters write NaN for degenerate faces. Only invalid positions are fatal.
    const { positions, normals, tangents, uvs, uvs1, colors } = data;
    const damaged = [normals, tangents, uvs, uvs1, colors].filter((values) => values && firstNotFinite(values) >= 0);
    if (damaged.length === 0 || firstNotFinite(positions) >= 0) throw wrapFileError(`In ${data.place}:`, cause);
    warn(`In ${data.place}, some numbers are not finite, and were replaced with 0.`);
    for (const values of damaged) {
      values?.forEach((value, i) => {
        if (!Number.isFinite(value)) values[i] = 0;
      });
    }
    return buildGeometry(data, warn);
  }
}

/** Returns the UVs to generate tangents from, if needed. A rotated or flipped map uses the shader's tangents. */
function tangentUvsOf({ geometry, material }: PartData): Float32Array | undefined {
  const map = material.maps.normalMap;
  if (!map || material.unlit || geometry.tangents || !geometry.normals || geometry.topology !== 'triangles')
    return undefined;
  if (map.rotation || map.scale?.some?.((factor) => factor < 0)) return undefined;
  return map.uvSet ? geometry.uvs1 : geometry.uvs;
}

const isFiniteInput = ([{ positions, normals }, uvs]: TangentRequest): boolean =>
  [uvs, positions, normals!].every((values) => firstNotFinite(values) < 0);

/** Returns the geometry of each part, with its skinning and morph data. */
async function buildGeometries(parts: readonly PartData[], context: Context): Promise<Omit<LoadedPart, 'material'>[]> {
  const { runner, warn } = context;
  const wanted = new Map<GeometryData, Float32Array>();
  for (const part of parts) {
    const uvs = tangentUvsOf(part);
    if (uvs) wanted.set(part.geometry, uvs);
  }
  const requests = await runner.map(wanted, (request) => (isFiniteInput(request) ? [request] : []));
  const completed = await addTangents(requests.flat(), context);
  const geometryOf = memoize((data: GeometryData) => {
    const { joints, weights, targets, ...arrays } = completed.get(data) ?? data;
    return { geometry: buildGeometry(arrays, warn), ...(joints && { joints, weights }), ...(targets && { targets }) };
  });
  return runner.map(parts, ({ geometry }) => geometryOf(geometry));
}

/** Returns parts that have the same shaders as the real ones will, without waiting for any image. */
async function withStandInTextures(
  parts: readonly PartData[],
  geometries: readonly Omit<LoadedPart, 'material'>[],
  placeholder: Texture,
): Promise<LoadedPart[]> {
  // Maps that share an image need another shader than maps that do not.
  const standIn = memoize((_source: unknown) => new Texture({ ...placeholder.image }));
  const textures = { get: ({ images }: TextureData) => Promise.resolve(standIn(images[0])), placeholder };
  const materialOf = memoize((data: MaterialData) => buildMaterial(data, textures));
  return Promise.all(
    parts.map(async ({ material }, i) => ({ ...geometries[i], material: await materialOf(material) })),
  );
}

/** Converts a parser's plain parts to engine parts. Geometry and materials shared in the data stay shared. */
export async function buildParts(
  job: AssetJob,
  parts: readonly PartData[],
  textures: ModelTextures,
  context: Context,
): Promise<Map<PartData, PartVariants>> {
  const used = new Set(parts.flatMap(({ material, variants }) => [material, ...(variants?.values() ?? [])]));
  const buildingMaterials = Promise.all(
    Array.from(used, async (data) => [data, await buildMaterial(data, textures)] as const),
  );
  const buildingGeometries = buildGeometries(parts, context).then((geometries) => {
    precompileWhileDownloading(job, () => withStandInTextures(parts, geometries, textures.placeholder));
    return geometries;
  });
  const [built, geometries] = await Promise.all([buildingMaterials, buildingGeometries]);
  const materials = new Map(built);

  const variantsByPart = parts.map((part, i): [PartData, PartVariants] => {
    const withMaterial = memoize((data: MaterialData): LoadedPart => ({
      ...geometries[i],
      material: materials.get(data) as Material,
    }));
    return [part, (variant) => withMaterial(part.variants?.get(variant ?? -1) ?? part.material)];
  });
  return new Map(variantsByPart);
}
