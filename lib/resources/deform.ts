import * as mat4 from 'gl-matrix/mat4';
import type { DeformationData, ModelSkin } from '../formats/model-data.js';
import { newMatrix } from '../core/math/pose.js';
import { length } from '../core/math/vectors.js';
import { pickDefined } from '../core/pick-defined.js';
import { Geometry, GEOMETRY_ARRAYS } from './geometry.js';

// A CPU version of glsl/render/deform.glsl, for code that needs the vertices: bounds, ray casts and the rest pose.

/** Returns a skin's matrix palette, with one matrix for each joint, given the matrix of each node. */
export function paletteOf({ joints, inverseBindMatrices }: ModelSkin, nodes: readonly Float64Array[]): Float64Array[] {
  return joints.map((joint, i) => {
    const matrix = newMatrix();
    mat4.multiply(matrix, nodes[joint], inverseBindMatrices.subarray(16 * i, 16 * i + 16));
    return matrix;
  });
}

function morphed(
  { geometry, targets = [] }: DeformationData & { geometry: Geometry },
  name: 'positions' | 'normals' | 'tangents',
  weights: ArrayLike<number>,
): Float32Array | undefined {
  const values = geometry[name]?.slice();
  const width = name === 'tangents' ? 4 : 3;
  targets.forEach(({ [name]: offsets }, target) => {
    if (!values || !offsets || !weights[target]) return;
    for (let i = 0; i < offsets.length; i++)
      values[Math.floor(i / 3) * width + (i % 3)] += weights[target] * offsets[i];
  });
  return values;
}

/** Transforms the vector at `at` by a matrix: as a point if `w` is 1, and as a normalized direction if `w` is 0. */
function transformInPlace(m: Float64Array, values: Float32Array, at: number, w: number): void {
  // prettier-ignore
  const x = values[at], y = values[at + 1], z = values[at + 2];
  for (let i = 0; i < 3; i++) values[at + i] = m[i] * x + m[i + 4] * y + m[i + 8] * z + m[i + 12] * w;
  const size = w || length(values[at], values[at + 1], values[at + 2]) || 1;
  for (let i = 0; i < 3; i++) values[at + i] /= size;
}

/** Writes the normal matrix of `m` to `out`. Returns -1 if `m` mirrors, and 1 otherwise. */
function toNormalMatrix(m: Float64Array, out: Float64Array): number {
  for (let column = 0; column < 3; column++) {
    const a = 4 * ((column + 1) % 3);
    const b = 4 * ((column + 2) % 3);
    for (let i = 0; i < 3; i++)
      out[4 * column + i] = m[a + ((i + 1) % 3)] * m[b + ((i + 2) % 3)] - m[a + ((i + 2) % 3)] * m[b + ((i + 1) % 3)];
  }
  const side = m[0] * out[0] + m[1] * out[1] + m[2] * out[2] < 0 ? -1 : 1;
  for (let i = 0; i < 12; i++) out[i] *= side;
  return side;
}

/** Returns a part's geometry after morphing and then skinning. With `positionsOnly`, other attributes are dropped. */
export function deform(
  part: DeformationData & { geometry: Geometry },
  morphWeights: ArrayLike<number> = [],
  palette: readonly Float64Array[] | undefined,
  positionsOnly: boolean,
): Geometry {
  const { geometry, joints, weights } = part;
  const positions = morphed(part, 'positions', morphWeights) as Float32Array;
  const normals = positionsOnly ? undefined : morphed(part, 'normals', morphWeights);
  const tangents = positionsOnly ? undefined : morphed(part, 'tangents', morphWeights);
  const skin = newMatrix();
  const normalMatrix = newMatrix();
  for (let vertex = 0; palette && joints && weights && vertex < geometry.vertexCount; vertex++) {
    const width = joints.length / geometry.vertexCount;
    skin.fill(0);
    for (let at = vertex * width; at < (vertex + 1) * width; at++) {
      if (weights[at] > 0) for (let i = 0; i < 15; i++) skin[i] += weights[at] * palette[joints[at]][i];
    }
    transformInPlace(skin, positions, 3 * vertex, 1);
    if (!normals) continue;
    const side = toNormalMatrix(skin, normalMatrix);
    transformInPlace(normalMatrix, normals, 3 * vertex, 0);
    if (!tangents) continue;
    transformInPlace(skin, tangents, 4 * vertex, 0);
    tangents[4 * vertex + 3] *= side;
  }
  const { indices, topology, shape } = geometry;
  const unchanged = positionsOnly ? {} : pickDefined(shape, GEOMETRY_ARRAYS);
  const deformed = new Geometry({ ...unchanged, positions, normals, tangents, indices, topology, parsed: true });
  return deformed.derivedFrom(geometry);
}
