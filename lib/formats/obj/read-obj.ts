import { messageOf, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { badFile, isMissingFile, within } from '../file-errors.js';
import type { MaterialData, ModelData, NodeData, PartData, Reference, ParseContext } from '../model-data.js';
import { convertMaterial, defaultMaterial } from './materials.js';
import { MeshBuilder } from './meshes.js';
import { parseMtl, tidyFileName } from './mtl.js';
import type { MtlMaterial } from './mtl.js';
import { completeNormals } from './normals.js';
import { ObjStatements } from './statements.js';
import type { Elements, Group } from './statements.js';

const MAX_LIBRARIES = 1000;

/** One `mtllib` may name several files, and a name may contain spaces, so names are split only after `.mtl`. */
function libraryNames(statement: string): string[] {
  const quoted = statement.match(/"[^"]+"/g);
  const names =
    quoted ??
    tidyFileName(statement)
      .replace(/(\.mtl)\s+/gi, '$1\n')
      .split('\n');
  return names.map(tidyFileName).filter(Boolean);
}

/** Names match if they differ only in letter case, spacing, or a comment after them. */
const looseName = (name: string): string => name.toLowerCase().replace(/\s+/g, ' ');

interface Libraries {
  readonly materials: MtlMaterial[];
  /** Whether there is at least one library, and none is missing. */
  readonly isComplete: boolean;
}

async function readLibraries(references: Reference[], { read, warn }: ParseContext): Promise<Libraries> {
  const libraries = await Promise.all(
    references.map(async (reference) => {
      const file = await read(reference).catch((error: unknown) => {
        if (!isMissingFile(error)) throw error;
        warn(
          `Its material library ${formatValue(reference.name)} is missing, so a plain gray material is used. ${messageOf(error)}`,
        );
      });
      return file && within(formatValue(reference.name), () => parseMtl(file.bytes, file.url));
    }),
  );
  return {
    materials: libraries.flatMap((library) => library ?? []),
    isComplete: libraries.length > 0 && libraries.every(Boolean),
  };
}

function materialFinder({ materials, isComplete }: Libraries, { warn }: ParseContext): (name: string) => MaterialData {
  // The first definition of a name wins, as the format specifies.
  const lastFirst = [...materials].reverse();
  const exact = new Map(lastFirst.map((material) => [material.name, material]));
  const loose = new Map(lastFirst.map((material) => [looseName(material.name), material]));
  return memoize((name) => {
    const found = exact.get(name) ?? loose.get(looseName(name)) ?? loose.get(looseName(name).replace(/ #.*/, ''));
    if (found) return convertMaterial(found);
    if (isComplete && name !== '' && name !== '(null)') {
      warn(`Its material ${formatValue(name)} is in none of its libraries, so a plain gray material is used.`);
    }
    return defaultMaterial(name);
  });
}

/** Returns a node for each object, with a child node for each of its groups. */
function toNodes(file: ObjStatements, toPart: (elements: Elements) => PartData): NodeData[] {
  const nodes: NodeData[] = [];
  const add = (name: string, parent: number): number => nodes.push({ name, parent, parts: [] }) - 1;
  const objectNode = memoize(({ name }: Group['object']) => add(name, -1));
  for (const { object, name, parts } of file.groups.values()) {
    const builtParts = [...parts.values()].filter(({ sizes }) => sizes.length > 0).map(toPart);
    if (builtParts.length === 0) continue;
    const isOwn = name !== '' && name !== object.name;
    const node = nodes[isOwn ? add(name, object.name ? objectNode(object) : -1) : objectNode(object)];
    node.parts = node.parts.concat(builtParts);
  }
  return nodes;
}

/** Reads a Wavefront OBJ file, with its material libraries. */
export async function readObj(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const file = new ObjStatements(bytes);
  if (file.positions.length === 0) throw badFile('It is an OBJ file with no vertices.');
  file.warnings.forEach((message) => context.warn(message));
  const names = [...new Set(file.libraries.flatMap(libraryNames))];
  if (names.length > MAX_LIBRARIES) throw badFile(`It names over ${MAX_LIBRARIES} material libraries.`);
  const references: Reference[] = names.map((name) => ({ name }));
  const libraries = await readLibraries(references, context);
  const material = materialFinder(libraries, context);

  completeNormals(
    file,
    [...file.groups.values()].flatMap(({ parts }) => [...parts.values()]),
  );
  const builder = new MeshBuilder(file);
  const forColors = memoize((plain: MaterialData) => ({ ...plain, color: [1, 1, 1] }));
  const toPart = (elements?: Elements): PartData => {
    const geometry = elements ? builder.build(elements) : builder.pointCloud();
    const found = material(elements?.material ?? '');
    // Vertex colors are multiplied by the material's color, so the default gray is replaced by white.
    return { geometry, material: geometry.colors && !found.extensions ? forColors(found) : found };
  };
  const nodes = toNodes(file, toPart);
  return {
    format: 'obj',
    scenes: [{ name: '', nodes: nodes.length > 0 ? nodes : [{ name: '', parent: -1, parts: [toPart()] }] }],
    facts: { materialNames: [...file.materialNames] },
    references: references.concat(
      libraries.materials.flatMap(({ maps }) => [...maps.values()].map((map) => map.image)),
    ),
  };
}
