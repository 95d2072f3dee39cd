import { formatValue } from '../../core/errors.js';
import type { Topology } from '../model-data.js';
import { malformed } from './schema.js';

interface Mode {
  topology: Topology;
  /** Returns the number of indices in the equivalent list, given the number in the file. */
  length(count: number): number;
  /** Returns which of the file's indices goes at position `i` of the list. Unset if they are already in order. */
  source?: (i: number, count: number) => number;
}

const triangleOf = (i: number): number => Math.floor(i / 3);

/** By `primitive.mode` (glTF 2.0, section 3.7.2.1). */
const MODES: Mode[] = [
  { topology: 'points', length: (n) => n },
  { topology: 'lines', length: (n) => n - (n % 2) },
  { topology: 'lines', length: (n) => (n < 2 ? 0 : 2 * n), source: (i, n) => ((i + 1) >> 1) % n },
  { topology: 'lines', length: (n) => 2 * (n - 1), source: (i) => (i + 1) >> 1 },
  { topology: 'triangles', length: (n) => n - (n % 3) },
  {
    topology: 'triangles',
    length: (n) => 3 * (n - 2),
    // Every other triangle of a strip swaps two corners, to keep its winding.
    source: (i) => triangleOf(i) + (triangleOf(i) % 2 ? (3 - (i % 3)) % 3 : i % 3),
  },
  { topology: 'triangles', length: (n) => 3 * (n - 2), source: (i) => (i % 3 === 2 ? 0 : triangleOf(i) + 1 + (i % 3)) },
];

/** Converts loops, strips and fans to line or triangle lists. Without `fileIndices`, vertices are used in order. */
export function toList(
  mode: number,
  fileIndices: Uint32Array | undefined,
  vertices: number,
): { topology: Topology; indices: Uint32Array } {
  if (!MODES[mode]?.topology) throw malformed(`It has the unknown mode ${formatValue(mode)}.`);
  const { topology, source } = MODES[mode];
  const count = fileIndices?.length ?? vertices;
  const length = Math.max(0, MODES[mode].length(count));
  if (fileIndices && !source) return { topology, indices: fileIndices.subarray(0, length) };
  const indices = new Uint32Array(length);
  for (let i = 0; i < length; i++) {
    const from = source ? source(i, count) : i;
    indices[i] = fileIndices ? fileIndices[from] : from;
  }
  return { topology, indices };
}
