import { oneOf } from '../base/checks.js';
import { badArgument } from '../base/errors.js';
import type { Topology } from '../formats/model-data.js';
import { emptyBounds } from '../math/vectors.js';
import type { Bounds } from '../math/vectors.js';

export interface GeometryOptions {
  /** x, y, z for each vertex. */
  positions: ArrayLike<number>;
  /** x, y, z for each vertex. Without them, triangles are shaded flat, and lines and points are unlit. */
  normals?: ArrayLike<number>;
  /** u, v for each vertex, with (0, 0) at an image's top left, as in glTF. */
  uvs?: ArrayLike<number>;
  /** A second set, for a map with `uvSet: 1`. */
  uvs1?: ArrayLike<number>;
  /** Linear r, g, b, or r, g, b, a, for each vertex. They multiply the material's colour. */
  colors?: ArrayLike<number>;
  /** Front faces wind counter-clockwise. Default: every vertex, in order. */
  indices?: ArrayLike<number>;
  /** Default `'triangles'`. */
  topology?: Topology;
}

const CORNERS = { triangles: 3, lines: 2, points: 1 };

function floats(name: string, values: ArrayLike<number>, vertices: number, widths: number[]): Float32Array {
  if (!widths.includes(values?.length / vertices)) {
    const allowed = `${widths.map((width) => width * vertices).join(' or ')}, for ${vertices} vertices`;
    throw badArgument(`The length of a geometry's ${name}`, allowed, values?.length);
  }
  const copy = new Float32Array(values);
  for (let i = 0; i < copy.length; i++) {
    if (!Number.isFinite(copy[i])) throw badArgument(`A geometry's ${name}[${i}]`, 'a finite number', values[i]);
  }
  return copy;
}

/**
 * A shape: vertices, and the triangles, lines or points between them. It copies its arrays and never changes, so any
 * number of models, scenes and engines can share it.
 *
 * @example new Geometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], colors: [1, 0, 0, 0, 1, 0, 0, 0, 1] })
 */
export class Geometry {
  readonly topology: Topology;
  readonly positions: Float32Array;
  readonly normals: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly uvs1: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  /** Around the vertices that `indices` use. */
  readonly bounds: Readonly<Bounds> = emptyBounds();

  constructor({ positions, normals, uvs, uvs1, colors, indices, topology = 'triangles' }: GeometryOptions) {
    const count = (this.vertexCount = positions?.length / 3);
    if (!Number.isInteger(count) || count === 0) {
      throw badArgument("A geometry's positions", 'x, y, z for each of one or more vertices', positions);
    }
    this.topology = oneOf("A geometry's topology", topology, ['triangles', 'lines', 'points']);
    this.positions = floats('positions', positions, count, [3]);
    this.normals = normals && floats('normals', normals, count, [3]);
    this.uvs = uvs && floats('uvs', uvs, count, [2]);
    this.uvs1 = uvs1 && floats('uvs1', uvs1, count, [2]);
    this.colors = colors && floats('colors', colors, count, [3, 4]);

    const length = indices?.length ?? count;
    if (length === 0 || length % CORNERS[topology] !== 0) {
      const what = `The number of ${indices ? 'indices' : 'vertices'} for ${topology}`;
      throw badArgument(what, `a positive multiple of ${CORNERS[topology]}`, length);
    }
    this.indices = new Uint32Array(length);
    const { min, max } = this.bounds;
    for (let i = 0; i < length; i++) {
      const index = indices ? indices[i] : i;
      if (!Number.isInteger(index) || index < 0 || index >= count) {
        throw badArgument(`A geometry's indices[${i}]`, `a whole number from 0 to ${count - 1}`, index);
      }
      this.indices[i] = index;
      for (let axis = 0; axis < 3; axis++) {
        min[axis] = Math.min(min[axis], this.positions[index * 3 + axis]);
        max[axis] = Math.max(max[axis], this.positions[index * 3 + axis]);
      }
    }
  }

  /** 0 for lines and points. */
  get triangleCount(): number {
    return this.topology === 'triangles' ? this.indices.length / 3 : 0;
  }
}
