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

/** A geometry's arrays at one time. An update makes a new one. */
export interface Shape {
  readonly positions: Float32Array;
  readonly normals: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly uvs1: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  readonly bounds: Readonly<Bounds>;
}

function toIndices(given: ArrayLike<number> | undefined, vertices: number, topology: Topology): Uint32Array {
  const length = given?.length ?? vertices;
  if (length === 0 || length % CORNERS[topology] !== 0) {
    const what = `The number of ${given ? 'indices' : 'vertices'} for ${topology}`;
    throw badArgument(what, `a positive multiple of ${CORNERS[topology]}`, length);
  }
  const indices = new Uint32Array(length);
  for (let i = 0; i < length; i++) {
    const index = (indices[i] = given ? given[i] : i);
    if (!Number.isInteger(index) || index < 0 || index >= vertices) {
      throw badArgument(`A geometry's indices[${i}]`, `a whole number from 0 to ${vertices - 1}`, index);
    }
  }
  return indices;
}

/** With `old`, indices that still suit the vertices are not copied again. */
function toShape(options: GeometryOptions, topology: Topology, old?: Shape): Shape {
  const { normals, uvs, uvs1, colors } = options;
  const vertexCount = options.positions?.length / 3;
  if (!Number.isInteger(vertexCount) || vertexCount === 0) {
    throw badArgument("A geometry's positions", 'x, y, z for each of one or more vertices', options.positions);
  }
  const positions = floats('positions', options.positions, vertexCount, [3]);
  const arrays = {
    normals: normals && floats('normals', normals, vertexCount, [3]),
    uvs: uvs && floats('uvs', uvs, vertexCount, [2]),
    uvs1: uvs1 && floats('uvs1', uvs1, vertexCount, [2]),
    colors: colors && floats('colors', colors, vertexCount, [3, 4]),
  };
  const indices = old?.vertexCount === vertexCount ? old.indices : toIndices(options.indices, vertexCount, topology);
  const { min, max } = emptyBounds();
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[indices[i] * 3 + axis]);
      max[axis] = Math.max(max[axis], positions[indices[i] * 3 + axis]);
    }
  }
  return { positions, ...arrays, indices, vertexCount, bounds: { min, max } };
}

/**
 * A shape: vertices, and the triangles, lines or points between them. It copies its arrays, and any number of models,
 * scenes and engines can share it.
 *
 * @example new Geometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], colors: [1, 0, 0, 0, 1, 0, 0, 0, 1] })
 */
export class Geometry {
  readonly topology: Topology;
  declare readonly positions: Float32Array;
  declare readonly normals: Float32Array | undefined;
  declare readonly uvs: Float32Array | undefined;
  declare readonly uvs1: Float32Array | undefined;
  declare readonly colors: Float32Array | undefined;
  declare readonly indices: Uint32Array;
  declare readonly vertexCount: number;
  /** Around the vertices that `indices` use. */
  declare readonly bounds: Readonly<Bounds>;

  #shape: Shape;
  #indexed: boolean;
  readonly #watchers = new Set<() => void>();

  constructor({ topology = 'triangles', ...options }: GeometryOptions) {
    this.topology = oneOf("A geometry's topology", topology, ['triangles', 'lines', 'points']);
    this.#indexed = options.indices !== undefined;
    Object.assign(this, (this.#shape = toShape(options, topology)));
  }

  /** 0 for lines and points. */
  get triangleCount(): number {
    return this.topology === 'triangles' ? this.indices.length / 3 : 0;
  }

  /** @internal */
  get shape(): Shape {
    return this.#shape;
  }

  /**
   * Replaces some of its arrays, for every mesh that shows it, from the next frame. Their lengths may change. Normals
   * are not worked out again, and an array that it was made without cannot be added, since those choose the shader.
   */
  update(changes: Partial<Omit<GeometryOptions, 'topology'>>): this {
    const old = this.#shape;
    const options: GeometryOptions = { positions: changes.positions ?? old.positions };
    options.indices = changes.indices ?? (this.#indexed ? old.indices : undefined);
    for (const name of ['normals', 'uvs', 'uvs1', 'colors'] as const) {
      if (changes[name] && !old[name])
        throw badArgument(`A geometry's ${name}`, 'given when it is made', changes[name]);
      options[name] = changes[name] ?? old[name];
    }
    Object.assign(this, (this.#shape = toShape(options, this.topology, changes.indices ? undefined : old)));
    this.#indexed = options.indices !== undefined;
    for (const watcher of this.#watchers) watcher();
    return this;
  }

  /** @internal Calls back after each update, until the function that it returns is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}
