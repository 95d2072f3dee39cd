import { show } from '../../base/errors.js';
import type { GeometryData, Topology } from '../model-data.js';
import type { Accessors } from './accessors.js';
import { malformed } from './schema.js';
import type { GltfPrimitive } from './schema.js';

interface Mode {
  topology: Topology;
  /** How many indices a plain list needs, given how many the file has. */
  length(count: number): number;
  /** Which of the file's indices goes at place `i` of the plain list. */
  source(i: number, count: number): number;
}

const triangleOf = (i: number): number => Math.floor(i / 3);

/** By `primitive.mode`. Loops, strips and fans become plain lists (glTF 2.0, section 3.7.2.1). */
const MODES: Mode[] = [
  { topology: 'points', length: (n) => n, source: (i) => i },
  { topology: 'lines', length: (n) => n - (n % 2), source: (i) => i },
  { topology: 'lines', length: (n) => (n < 2 ? 0 : 2 * n), source: (i, n) => ((i + 1) >> 1) % n },
  { topology: 'lines', length: (n) => 2 * (n - 1), source: (i) => (i + 1) >> 1 },
  { topology: 'triangles', length: (n) => n - (n % 3), source: (i) => i },
  {
    topology: 'triangles',
    length: (n) => 3 * (n - 2),
    // Every other triangle of a strip swaps two corners, to keep its winding.
    source: (i) => triangleOf(i) + (triangleOf(i) % 2 ? (3 - (i % 3)) % 3 : i % 3),
  },
  { topology: 'triangles', length: (n) => 3 * (n - 2), source: (i) => (i % 3 === 2 ? 0 : triangleOf(i) + 1 + (i % 3)) },
];

/** A primitive's geometry, or `undefined` if it has nothing to draw. */
export function readPrimitive(primitive: GltfPrimitive, accessors: Accessors): GeometryData | undefined {
  const { attributes } = primitive;
  const mode = MODES[primitive.mode ?? 4];
  if (!mode?.topology) throw malformed(`A primitive has the unknown mode ${show(primitive.mode)}.`);
  if (attributes.POSITION === undefined) return undefined;
  const vertices = accessors.floats(attributes.POSITION, 3).length / 3;

  const given = primitive.indices === undefined ? undefined : accessors.indices(primitive.indices);
  const count = given?.length ?? vertices;
  const indices = new Uint32Array(Math.max(0, mode.length(count)));
  if (indices.length === 0) return undefined;
  let [first, last] = [Infinity, 0];
  for (let i = 0; i < indices.length; i++) {
    const source = mode.source(i, count);
    indices[i] = given ? given[source] : source;
    first = Math.min(first, indices[i]);
    last = Math.max(last, indices[i]);
  }
  if (last >= vertices) throw malformed(`A primitive uses vertex ${last} of only ${vertices}.`);

  // Many primitives may share one long accessor, so each keeps only the stretch that it uses.
  const attribute = (name: string, ...widths: number[]): Float32Array | undefined => {
    const index = attributes[name];
    if (index === undefined) return undefined;
    const values = accessors.floats(index, ...widths);
    const width = values.length / vertices;
    if (!widths.includes(width)) throw malformed(`A primitive's ${name} and POSITION differ in count.`);
    return values.subarray(first * width, (last + 1) * width);
  };
  return {
    topology: mode.topology,
    positions: attribute('POSITION', 3) as Float32Array,
    normals: attribute('NORMAL', 3),
    uvs: attribute('TEXCOORD_0', 2),
    uvs1: attribute('TEXCOORD_1', 2),
    colors: attribute('COLOR_0', 3, 4),
    indices: indices.map((index) => index - first),
  };
}
