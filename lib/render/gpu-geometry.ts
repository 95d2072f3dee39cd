import { gather } from '../formats/number-list.js';
import type { LodChain, SimplifiedLevel } from '../formats/simplify/lod-chain.js';
import type { Geometry, Shape } from '../resources/geometry.js';
import type { GeometryAllocation, IndexRange } from './buffers/geometry-page.js';
import type { GeometryPool } from './buffers/geometry-pool.js';

/** A mesh with fewer indices than this is small: 128 triangles. */
export const SMALL_MESH_INDICES = 384;
/** Fewer meshes than this are drawn as plain instances, and their geometry is not copied. */
export const MIN_MERGE_COUNT = 8;
/** Merging stops paying off at about this many copies, or this many vertices in total. */
const MAX_COPIES = 64;
const MAX_MERGED_VERTICES = 2048;
/** A loaded model can have many small parts and levels of detail, so each gets fewer copies. */
const MAX_MERGED_IMPORTED_VERTICES = 512;

/** The part of a GPU geometry that a draw call needs. */
export interface DrawableGeometry {
  readonly triangles: number;
  /** Whether its back faces can be culled while it is opaque, even if its material is double-sided. */
  readonly hidesBackFaces?: boolean;
  allocationFor(count: number): IndexRange;
}

/** Returns a shape with the given indices, and with only the vertices that they use. */
function subsetOf(shape: Shape, indices: Uint32Array): Shape {
  const used = Int32Array.from(new Set(indices));
  const pick = (values: Float32Array | undefined): Float32Array | undefined =>
    values && gather(values, values.length / shape.vertexCount, used);
  return {
    positions: gather(shape.positions, 3, used),
    normals: pick(shape.normals),
    tangents: pick(shape.tangents),
    uvs: pick(shape.uvs),
    uvs1: pick(shape.uvs1),
    colors: pick(shape.colors),
    indices: indices.map((index) => used.indexOf(index)),
    vertexCount: used.length,
    bounds: shape.bounds,
  };
}

/** One level of detail of a geometry on the GPU. */
export class GpuLevel implements DrawableGeometry {
  readonly single: IndexRange;
  readonly triangles: number;
  /** How far it is from the full mesh, in the geometry's units. */
  readonly error: number;
  readonly hidesBackFaces: boolean;
  #merge: (() => IndexRange) | undefined;
  #merged: IndexRange;

  /** `merge` uploads merged copies of the level, if it is small. */
  constructor(
    single: IndexRange,
    triangles: number,
    { error, hidesBackFaces }: SimplifiedLevel,
    merge: () => IndexRange,
  ) {
    this.single = single;
    this.triangles = triangles;
    this.error = error;
    this.hidesBackFaces = hidesBackFaces;
    this.#merged = single;
    this.#merge = single.indexCount < SMALL_MESH_INDICES ? merge : undefined;
  }

  /**
   * Returns the indices to draw `count` meshes from. An instance of a few triangles wastes most of a GPU's vertex
   * group, and a software rasterizer has a cost per instance. So a small mesh is stored as many merged copies, and
   * drawn in fewer instances.
   */
  allocationFor(count: number): IndexRange {
    if (count < MIN_MERGE_COUNT) return this.single;
    if (this.#merge) this.#merged = this.#merge();
    this.#merge = undefined;
    return this.#merged;
  }
}

/** A geometry on the GPU. As a `DrawableGeometry`, it is its finest level. */
export class GpuGeometry implements DrawableGeometry {
  readonly source: Geometry;
  /** Its levels of detail, finest first. Most geometries have one. The array is replaced when they change. */
  levels: readonly GpuLevel[] = [];
  readonly #pool: GeometryPool;
  /** The first holds every level, and any others hold merged copies. */
  #allocations: GeometryAllocation[] = [];
  #shape: Shape;
  #lodChain: LodChain | undefined;

  constructor(pool: GeometryPool, source: Geometry) {
    this.#pool = pool;
    this.source = source;
    this.#shape = source.shape;
    this.#upload();
  }

  get triangles(): number {
    return this.levels[0].triangles;
  }

  allocationFor(count: number): IndexRange {
    return this.levels[0].allocationFor(count);
  }

  /** Uploads the geometry again if it has been updated, or if its levels of detail have arrived. */
  refresh(): void {
    const { shape, lodChain } = this.source;
    if (shape === this.#shape && lodChain === this.#lodChain) return;
    this.#shape = shape;
    const old = this.#allocations;
    if (!lodChain && !this.#lodChain && old.every((allocation) => this.#pool.rewrite(allocation, shape))) return;
    // Levels reuse the room of the old vertices. Any other update allocates first, which keeps its page alive.
    if (lodChain) this.release();
    this.#upload();
    if (!lodChain) for (const allocation of old) this.#pool.remove(allocation);
  }

  release(): void {
    for (const allocation of this.#allocations) this.#pool.remove(allocation);
    this.#allocations = [];
  }

  #upload(): void {
    const { shape, lodChain, topology, isImported } = this.source;
    const { indices, levels } = lodChain ?? {
      indices: shape.indices,
      levels: [{ indexCount: shape.indices.length, error: 0, hidesBackFaces: false }],
    };
    const all = this.#pool.add(lodChain ? { ...shape, indices } : shape, 1, isImported);
    this.#allocations = [all];
    this.#lodChain = lodChain;
    let end = 0;
    this.levels = levels.map((description, level) => {
      const { indexCount } = description;
      const start = end;
      end += indexCount;
      const firstIndex = all.firstIndex + start;
      const single = lodChain ? { ...all, firstIndex, indexCount, endIndex: firstIndex + indexCount } : all;
      const merge = (): IndexRange => {
        const merged = level === 0 ? this.#shape : subsetOf(shape, indices.subarray(start, start + indexCount));
        return this.#addCopies(merged) ?? single;
      };
      return new GpuLevel(single, topology === 'triangles' ? indexCount / 3 : 0, description, merge);
    });
  }

  /** Uploads merged copies of a shape, unless fewer than two would fit. */
  #addCopies(shape: Shape): GeometryAllocation | undefined {
    const maxVertices = this.source.isImported ? MAX_MERGED_IMPORTED_VERTICES : MAX_MERGED_VERTICES;
    const copies = Math.min(MAX_COPIES, Math.floor(maxVertices / shape.vertexCount));
    if (copies < 2) return undefined;
    const allocation = this.#pool.add(shape, copies, this.source.isImported);
    this.#allocations.push(allocation);
    return allocation;
  }
}
