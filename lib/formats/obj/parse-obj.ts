import { memoize } from '../../core/memoize.js';
import { badFile } from '../file-errors.js';
import type { GeometryData } from '../model-data.js';
import { MeshBuilder } from './meshes.js';
import { tidyFileName } from './mtl.js';
import { completeNormals } from './normals.js';
import { ObjStatements } from './statements.js';
import type { Elements, Group } from './statements.js';

export interface ObjPart {
  readonly geometry: GeometryData;
  /** The material's name. */
  readonly material: string;
}

interface ObjNode {
  readonly name: string;
  readonly parent: number;
  parts: ObjPart[];
}

/** What an OBJ file holds without its material libraries. */
export interface ObjFile {
  readonly nodes: ObjNode[];
  readonly libraries: string[];
  readonly materialNames: string[];
  readonly warnings: string[];
}

const MAX_LIBRARIES = 1000;

/** One `mtllib` may name several files, and a name may contain spaces, so names are split only after `.mtl`. */
export function libraryNames(statement: string): string[] {
  const quoted = statement.match(/"[^"]+"/g);
  const names =
    quoted ??
    tidyFileName(statement)
      .replace(/(\.mtl)\s+/gi, '$1\n')
      .split('\n');
  return names.map(tidyFileName).filter(Boolean);
}

/** Returns a node for each object, with a child node for each of its groups. */
function toNodes(file: ObjStatements, builder: MeshBuilder): ObjNode[] {
  const nodes: ObjNode[] = [];
  const add = (name: string, parent: number): number => nodes.push({ name, parent, parts: [] }) - 1;
  const objectNode = memoize(({ name }: Group['object']) => add(name, -1));
  const toPart = (elements: Elements): ObjPart => ({ geometry: builder.build(elements), material: elements.material });
  for (const { object, name, parts } of file.groups.values()) {
    const builtParts = [...parts.values()].filter(({ sizes }) => sizes.length > 0).map(toPart);
    if (builtParts.length === 0) continue;
    const isOwn = name !== '' && name !== object.name;
    const node = nodes[isOwn ? add(name, object.name ? objectNode(object) : -1) : objectNode(object)];
    node.parts = node.parts.concat(builtParts);
  }
  return nodes;
}

/** Parses a Wavefront OBJ file, and builds its geometry. */
export function parseObj(bytes: Uint8Array): ObjFile {
  const file = new ObjStatements(bytes);
  if (file.positions.length === 0) throw badFile('It is an OBJ file with no vertices.');
  const libraries = [...new Set(file.libraries.flatMap(libraryNames))];
  if (libraries.length > MAX_LIBRARIES) throw badFile(`It names over ${MAX_LIBRARIES} material libraries.`);
  completeNormals(
    file,
    [...file.groups.values()].flatMap(({ parts }) => [...parts.values()]),
  );
  const builder = new MeshBuilder(file);
  const nodes = toNodes(file, builder);
  if (nodes.length === 0)
    nodes.push({ name: '', parent: -1, parts: [{ geometry: builder.pointCloud(), material: '' }] });
  return { nodes, libraries, materialNames: [...file.materialNames], warnings: [...file.warnings.values()] };
}
