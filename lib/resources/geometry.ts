import { oneOf } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import type { Topology } from '../formats/model-data.js';
import type { LodChain } from '../formats/simplify/lod-chain.js';
import { emptyBounds } from '../core/math/vectors.js';
import type { Bounds } from '../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';

/** The vertex attributes and indices of a {@link Geometry}. Each attribute is a flat array of numbers. */
export interface GeometryOptions {
  /** The x, y and z coordinates of each vertex, in meters. */
  positions: ArrayLike<number>;
  /**
   * The x, y and z components of each vertex's normal. If omitted, triangles are flat shaded, and lines and points are
   * unlit.
   */
  normals?: ArrayLike<number>;
  /**
   * The x, y and z components of each vertex's tangent, and the sign of its bitangent, as in glTF. If omitted, the
   * shader derives tangents for normal mapping.
   */
  tangents?: ArrayLike<number>;
  /**
   * The u and v texture coordinates of each vertex. As in glTF, (0, 0) is the top left of an image. If omitted, a
   * texture cannot be mapped onto the geometry.
   */
  uvs?: ArrayLike<number>;
  /** A second set of texture coordinates, for a map with `uvSet: 1`. If omitted, there is no second set. */
  uvs1?: ArrayLike<number>;
  /**
   * The linear RGB or RGBA color of each vertex, which multiplies the material's color. If omitted, the vertices are
   * white.
   */
  colors?: ArrayLike<number>;
  /**
   * The vertex indices: three for each triangle, two for each line or one for each point. Front faces wind
   * counterclockwise. If omitted, the vertices are used in order.
   */
  indices?: ArrayLike<number>;
  /** Whether the indices form `'triangles'`, `'lines'` or `'points'`. @defaultValue `'triangles'` */
  topology?: Topology;
  /** @internal Set by parsers: the arrays have the right types, the indices are validated, and no copy is needed. */
  parsed?: boolean;
}

const OPTIONAL_ATTRIBUTES = ['normals', 'tangents', 'uvs', 'uvs1', 'colors'] as const;
/** The options that hold a geometry's data. */
export const GEOMETRY_ARRAYS = ['positions', ...OPTIONAL_ATTRIBUTES, 'indices'] as const;
const GEOMETRY_UPDATE_OPTIONS = [...GEOMETRY_ARRAYS, 'parsed'] as const;
/** The last two are computed. They are accepted so that `{ ...geometry, uvs }` makes a changed copy. */
const GEOMETRY_OPTIONS = [...GEOMETRY_UPDATE_OPTIONS, 'topology', 'vertexCount', 'bounds'] as const;

const CORNERS = { triangles: 3, lines: 2, points: 1 };

/** The optional vertex attributes, and the component counts that each may have. */
const WIDTHS = { normals: [3], tangents: [4], uvs: [2], uvs1: [2], colors: [3, 4] };
type Extra = keyof typeof WIDTHS;

function floats(name: Extra | 'positions', options: GeometryOptions, vertices: number, widths: number[]): Float32Array {
  const values = options[name] as ArrayLike<number>;
  if (!widths.includes(values.length / vertices)) {
    const allowed = `${widths.map((width) => width * vertices).join(' or ')}, for ${vertices} vertices`;
    throw badArgument(`The length of a geometry's ${name}`, allowed, values.length);
  }
  const kept = options.parsed ? (values as Float32Array) : new Float32Array(values);
  const bad = firstNotFinite(kept);
  if (bad >= 0) throw badArgument(`A geometry's ${name}[${bad}]`, 'a finite number', values[bad]);
  return kept;
}

const EXPONENT_MASK = 0x7f800000;

/** Returns the index of the first NaN or infinity, or -1. Testing the exponent bits is faster than `isFinite`. */
export function firstNotFinite({ buffer, byteOffset, length }: Float32Array): number {
  const bits = new Int32Array(buffer, byteOffset, length);
  for (let i = 0; i < length; i++) if ((bits[i] & EXPONENT_MASK) === EXPONENT_MASK) return i;
  return -1;
}

/** An immutable snapshot of a geometry's arrays. Each update creates a new one. */
export interface Shape {
  readonly positions: Float32Array;
  readonly normals: Float32Array | undefined;
  readonly tangents: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly uvs1: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  readonly bounds: Readonly<Bounds>;
}

/** Starts to generate a geometry's levels of detail, and later passes them to its `setLodChain`. */
export type LodGenerator = (geometry: Geometry) => void;

function toIndices(given: ArrayLike<number> | undefined, vertices: number, topology: Topology): Uint32Array {
  const length = given?.length ?? vertices;
  if (length === 0 || length % CORNERS[topology] !== 0) {
    const what = `The number of ${given ? 'indices' : 'vertices'} for ${topology}`;
    throw badArgument(what, `a positive multiple of ${CORNERS[topology]}`, length);
  }
  const indices = new Uint32Array(length);
  for (let i = 0; i < length; i++) {
    const index = given ? given[i] : i;
    indices[i] = index;
    if (!Number.isInteger(index) || index < 0 || index >= vertices) {
      throw badArgument(`A geometry's indices[${i}]`, `a whole number from 0 to ${vertices - 1}`, index);
    }
  }
  return indices;
}

function boundsOf(positions: Float32Array, indices: Uint32Array): Bounds {
  const used = new Uint8Array(positions.length / 3);
  for (let i = 0; i < indices.length; i++) used[indices[i]] = 1;
  const { min, max } = emptyBounds();
  for (let vertex = 0; vertex < used.length; vertex++) {
    if (!used[vertex]) continue;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[vertex * 3 + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** Validates and copies the arrays. The indices of `old` are reused if the vertex count has not changed. */
function toShape(options: GeometryOptions, topology: Topology, old?: Shape): Shape {
  const vertexCount = options.positions?.length / 3;
  if (!Number.isInteger(vertexCount) || vertexCount === 0) {
    throw badArgument("A geometry's positions", 'x, y, z for each of one or more vertices', options.positions);
  }
  const positions = floats('positions', options, vertexCount, [3]);
  const extras = {} as Record<Extra, Float32Array | undefined>;
  for (const name of OPTIONAL_ATTRIBUTES)
    extras[name] = options[name] && floats(name, options, vertexCount, WIDTHS[name]);
  const checked = options.parsed ? (options.indices as Uint32Array) : old?.vertexCount === vertexCount && old.indices;
  const indices = checked || toIndices(options.indices, vertexCount, topology);
  return { positions, ...extras, indices, vertexCount, bounds: boundsOf(positions, indices) };
}

/**
 * Vertex data, and the triangles, lines or points that connect the vertices. Any number of models, scenes and engines
 * can share a geometry. To change its arrays, call `update`: writing into them directly does not reach the GPU.
 *
 * @example
 * ```ts
 * const triangle = new Geometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], colors: [1, 0, 0, 0, 1, 0, 0, 0, 1] });
 * ```
 */
export class Geometry {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = GEOMETRY_OPTIONS;

  /** Whether the indices form triangles, lines or points. */
  readonly topology: Topology;
  /** The x, y and z coordinates of each vertex, in meters. */
  declare readonly positions: Float32Array;
  /** The x, y and z components of each vertex's normal, if the geometry has normals. */
  declare readonly normals: Float32Array | undefined;
  /** The x, y and z components of each vertex's tangent and the sign of its bitangent, if the geometry has tangents. */
  declare readonly tangents: Float32Array | undefined;
  /** The u and v texture coordinates of each vertex, if the geometry has them. */
  declare readonly uvs: Float32Array | undefined;
  /** The second set of texture coordinates, if the geometry has one. */
  declare readonly uvs1: Float32Array | undefined;
  /** The linear RGB or RGBA color of each vertex, if the geometry has vertex colors. */
  declare readonly colors: Float32Array | undefined;
  /** The vertex indices. For a geometry that was created without indices, they list every vertex in order. */
  declare readonly indices: Uint32Array;
  /** The number of vertices, including any that no index refers to. */
  declare readonly vertexCount: number;
  /** The axis-aligned bounding box (AABB) of the vertices that `indices` refers to, in the geometry's own space. */
  declare readonly bounds: Readonly<Bounds>;

  #shape: Shape;
  #indexed: boolean;
  #isImported: boolean;
  #lodGenerator: LodGenerator | undefined;
  #hasRequestedLods = false;
  #isTextured = false;
  #lodChain: LodChain | undefined;
  readonly #watchers = new Set<() => void>();

  /**
   * Creates a geometry from copies of the given arrays.
   *
   * @param options - The vertex attributes, indices and topology.
   * @throws {@link ProsceniumError} `bad-argument` if an array has the wrong length, a value is not finite, or an index
   *   is out of range.
   */
  constructor(options: GeometryOptions) {
    checkConstructorOptions(new.target, options, GEOMETRY_OPTIONS);
    const { topology = 'triangles', ...rest } = options;
    this.topology = oneOf("A geometry's topology", topology, ['triangles', 'lines', 'points']);
    this.#indexed = rest.indices !== undefined;
    this.#isImported = rest.parsed === true;
    this.#shape = toShape(rest, topology);
    Object.assign(this, this.#shape);
  }

  /** The number of triangles. It is 0 for lines and points. */
  get triangleCount(): number {
    return this.topology === 'triangles' ? this.indices.length / 3 : 0;
  }

  /** @internal */
  get shape(): Shape {
    return this.#shape;
  }

  /** @internal Whether it holds a file's vertices, which may be rounded on the GPU, and not arbitrary numbers. */
  get isImported(): boolean {
    return this.#isImported;
  }

  /** @internal */
  get lodChain(): LodChain | undefined {
    return this.#lodChain;
  }

  /** @internal */
  get canHaveLods(): boolean {
    return this.#lodGenerator !== undefined;
  }

  /** @internal Whether it can have levels of detail, and has not requested them yet. */
  get wantsLods(): boolean {
    return this.canHaveLods && !this.#hasRequestedLods;
  }

  /** @internal Whether it has been drawn with a material that reads UVs, which its levels of detail must then keep. */
  get isTextured(): boolean {
    return this.#isTextured;
  }

  /** @internal */
  markTextured(): void {
    this.#isTextured = true;
  }

  /** @internal For a scene file's copy of an imported geometry, whose arrays had to be validated again. */
  markImported(): void {
    this.#isImported = true;
  }

  /** @internal */
  enableLods(generator: LodGenerator): void {
    this.#lodGenerator = generator;
  }

  /** @internal */
  requestLods(): void {
    if (!this.wantsLods) return;
    this.#hasRequestedLods = true;
    this.#lodGenerator?.(this);
  }

  /** @internal It has no effect if the geometry has been updated since the request. */
  setLodChain(chain: LodChain): void {
    if (!this.#lodGenerator) return;
    this.#lodChain = chain;
    for (const watcher of this.#watchers) watcher();
  }

  /** @internal Marks it as a transformed copy of `source`, so that it is compacted and simplified in the same way. */
  derivedFrom(source: Geometry): this {
    this.#isImported = source.#isImported;
    this.#lodGenerator = source.#lodGenerator;
    return this;
  }

  /**
   * Replaces some of the arrays. Every mesh that uses the geometry shows the change from the next frame. All vertices
   * are uploaded again, and normals are not recomputed. A loaded geometry loses its automatic levels of detail.
   *
   * @param changes - The new arrays, which are copied. If the number of vertices changes, pass every attribute.
   * @returns This geometry, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if an array is invalid, or if it is an attribute that the geometry
   *   was created without.
   */
  update(changes: Partial<Omit<GeometryOptions, 'topology'>>): this {
    checkOptions('Geometry.update', changes, GEOMETRY_UPDATE_OPTIONS);
    const old = this.#shape;
    const options: GeometryOptions = { positions: changes.positions ?? old.positions };
    options.indices = changes.indices ?? (this.#indexed ? old.indices : undefined);
    for (const name of OPTIONAL_ATTRIBUTES) {
      if (changes[name] && !old[name])
        throw badArgument(`A geometry's ${name}`, 'omitted, because it was created without them', changes[name]);
      options[name] = changes[name] ?? old[name];
    }
    this.#shape = toShape(options, this.topology, changes.indices ? undefined : old);
    Object.assign(this, this.#shape);
    this.#indexed = options.indices !== undefined;
    this.#isImported = false;
    this.#lodGenerator = undefined;
    this.#lodChain = undefined;
    for (const watcher of this.#watchers) watcher();
    return this;
  }

  /** @internal Calls `watcher` after each update, and when levels of detail arrive. Returns a function that unsubscribes. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}
