import { messageOf, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { isMissingFile, within } from '../file-errors.js';
import type { MaterialData, ModelData, PartData, Reference, ParseContext } from '../model-data.js';
import { Scanner } from '../scanner.js';
import { offloadFile } from '../workers/offload-file.js';
import { TEXT_WORKER } from '../workers/scripts.js';
import { MIN_TEXT_BYTES } from '../workers/thresholds.js';
import { convertMaterial, defaultMaterial } from './materials.js';
import { parseMtl } from './mtl.js';
import type { MtlMaterial } from './mtl.js';
import { libraryNames, parseObj } from './parse-obj.js';
import type { ObjPart } from './parse-obj.js';

/** How much of a large file is searched for material libraries before it is parsed. Exporters name them first. */
const HEADER_BYTES = 4096;

/** Names match if they differ only in letter case, spacing, or a comment after them. */
const looseName = (name: string): string => name.toLowerCase().replace(/\s+/g, ' ');

interface Libraries {
  readonly materials: MtlMaterial[];
  /** Whether there is at least one library, and none is missing. */
  readonly isComplete: boolean;
}

async function readLibraries(
  names: string[],
  read: (name: string) => ReturnType<ParseContext['read']>,
  { warn }: ParseContext,
): Promise<Libraries> {
  const libraries = await Promise.all(
    names.map(async (name) => {
      const file = await read(name).catch((error: unknown) => {
        if (!isMissingFile(error)) throw error;
        warn(
          `Its material library ${formatValue(name)} is missing, so a plain gray material is used. ${messageOf(error)}`,
        );
      });
      return file && within(formatValue(name), () => parseMtl(file.bytes, file.url));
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

/** Returns the libraries that are named ahead of the first other statement. */
function librariesInHeader(bytes: Uint8Array): string[] {
  const text = new Scanner(bytes.subarray(0, HEADER_BYTES));
  const names: string[] = [];
  for (; text.start() && text.word() === 'mtllib' && !text.isUnfinished; text.finish())
    names.push(...libraryNames(text.rest()));
  return names;
}

/** Reads a Wavefront OBJ file, in a worker if it is large, and its material libraries. */
export async function readObj(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const { runner, warn } = context;
  const readLibrary = memoize((name: string) => context.read({ name }));
  const isLarge = bytes.length >= MIN_TEXT_BYTES.obj;
  // A failure is reported when the library is used.
  if (isLarge) for (const name of librariesInHeader(bytes)) readLibrary(name).catch(() => {});
  const file = await offloadFile(bytes, context, {
    isLarge,
    inWorker: (movable) => runner.offload(TEXT_WORKER, 'parseObj', [bytes], movable),
    here: parseObj,
  });
  file.warnings.forEach((message) => warn(message));
  const libraries = await readLibraries(file.libraries, readLibrary, context);
  const material = materialFinder(libraries, context);

  const forColors = memoize((plain: MaterialData) => ({ ...plain, color: [1, 1, 1] }));
  const toPart = ({ geometry, material: name }: ObjPart): PartData => {
    const found = material(name);
    // Vertex colors are multiplied by the material's color, so the default gray is replaced by white.
    return { geometry, material: geometry.colors && !found.extensions ? forColors(found) : found };
  };
  const references: Reference[] = file.libraries.map((name) => ({ name }));
  return {
    format: 'obj',
    scenes: [{ name: '', nodes: file.nodes.map((node) => ({ ...node, parts: node.parts.map(toPart) })) }],
    facts: { materialNames: file.materialNames },
    references: references.concat(
      libraries.materials.flatMap(({ maps }) => [...maps.values()].map((map) => map.image)),
    ),
  };
}
