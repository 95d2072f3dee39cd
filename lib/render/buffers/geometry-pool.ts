import type { Device, GpuVertexArray } from '../../gpu/device.js';
import type { Shape } from '../../resources/geometry.js';
import { RangeAllocator } from './range-allocator.js';

/** The vertex attribute names, by location. `attributesOf` uses the same order. */
export const ATTRIBUTES = ['aPosition', 'aNormal', 'aUv', 'aUv1', 'aColor', 'aTangent', 'aMergeIndex'];

const PAGE_VERTICES = 1 << 16;
const PAGE_INDICES = 1 << 18;

/** A range of a page that holds `copies` consecutive copies of one geometry. Each copy has its own merge index. */
export interface GeometryAllocation {
  readonly page: Page;
  shape: Shape;
  readonly copies: number;
  readonly firstVertex: number;
  readonly firstIndex: number;
  readonly firstMergeIndex: number;
}

interface Page {
  readonly id: number;
  readonly layout: string;
  readonly vertexArray: GpuVertexArray;
  /** The allocators of vertices, indices and merge indices, in that order. */
  readonly allocators: RangeAllocator[];
  readonly allocations: Set<GeometryAllocation>;
}

function attributesOf({ positions, normals, uvs, uvs1, colors, tangents }: Shape): (Float32Array | undefined)[] {
  return [positions, normals, uvs, uvs1, colors, tangents];
}

/** Returns the number of floats per vertex for each attribute. The last attribute is the merge index. */
const sizesOf = (shape: Shape): number[] => [
  ...attributesOf(shape).map((values) => (values?.length ?? 0) / shape.vertexCount),
  1,
];

/** Returns how much `copies` of a shape take from each of a page's allocators. */
const requirementsOf = ({ vertexCount, indices }: Shape, copies: number): number[] => [
  vertexCount * copies,
  indices.length * copies,
  copies,
];

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function repeated(values: Float32Array, copies: number): Float32Array {
  if (copies === 1) return values;
  const all = new Float32Array(values.length * copies);
  for (let at = 0; at < all.length; at += values.length) all.set(values, at);
  return all;
}

/** Packs geometries with the same attributes into shared pages, so that drawing them binds one vertex array. */
export class GeometryPool {
  readonly #device: Device;
  readonly #pages = new Set<Page>();
  #lastId = 0;
  #scratch = new ArrayBuffer(0);

  constructor(device: Device) {
    this.#device = device;
  }

  add(shape: Shape, copies: number): GeometryAllocation {
    const sizes = sizesOf(shape);
    const layout = sizes.join();
    const requirements = requirementsOf(shape, copies);
    const hasRoom = (page: Page): boolean =>
      page.layout === layout && page.allocators.every((allocator, i) => allocator.fits(requirements[i]));
    const page = [...this.#pages].find(hasRoom) ?? this.#addPage(sizes, requirements);
    const [firstVertex, firstIndex, firstMergeIndex] = page.allocators.map((allocator, i) =>
      allocator.allocate(requirements[i]),
    );
    const allocation = { page, shape, copies, firstVertex, firstIndex, firstMergeIndex };
    page.allocations.add(allocation);
    this.#write(allocation);
    return allocation;
  }

  /** Replaces an allocation's shape in place, if the new shape has the same size and layout. Returns whether it did. */
  rewrite(allocation: GeometryAllocation, shape: Shape): boolean {
    const old = allocation.shape;
    if (
      requirementsOf(shape, 1).join() !== requirementsOf(old, 1).join() ||
      sizesOf(shape).join() !== allocation.page.layout
    )
      return false;
    allocation.shape = shape;
    this.#write(allocation, old);
    return true;
  }

  remove(allocation: GeometryAllocation): void {
    const { page, firstVertex, firstIndex, firstMergeIndex } = allocation;
    const requirements = requirementsOf(allocation.shape, allocation.copies);
    page.allocations.delete(allocation);
    [firstVertex, firstIndex, firstMergeIndex].forEach((first, i) => page.allocators[i].free(first, requirements[i]));
    if (page.allocations.size > 0) return;
    this.#pages.delete(page);
    const { vertexArray } = page;
    for (const resource of [vertexArray, vertexArray.vertices, vertexArray.indices]) this.#device.release(resource);
  }

  #addPage(sizes: number[], [neededVertices, neededIndices]: number[]): Page {
    const device = this.#device;
    const vertexCapacity = Math.max(neededVertices, PAGE_VERTICES);
    const indexCapacity = Math.max(neededIndices, PAGE_INDICES);
    const allocations = new Set<GeometryAllocation>();
    const refill = (): void => allocations.forEach((allocation) => this.#write(allocation));
    const vertexArray = device.createVertexArray({
      vertices: device.createBuffer({ usage: 'vertex', size: vertexCapacity * sum(sizes) * 4, refill }),
      indices: device.createBuffer({ usage: 'index', size: indexCapacity * 4 }),
      sizes,
    });
    const allocators = [vertexCapacity, indexCapacity, vertexCapacity].map((capacity) => new RangeAllocator(capacity));
    const page = { id: ++this.#lastId, layout: sizes.join(), vertexArray, allocators, allocations };
    this.#pages.add(page);
    return page;
  }

  /**
   * Returns reusable scratch memory. Allocating costs more than filling, and a model may have thousands of geometries.
   */
  #scratchArray<T>(Values: new (buffer: ArrayBuffer, start: number, length: number) => T, length: number): T {
    const buffer = this.#scratch.byteLength < 4 * length ? new ArrayBuffer(4 * length) : this.#scratch;
    if (length <= PAGE_INDICES) this.#scratch = buffer;
    return new Values(buffer, 0, length);
  }

  /**
   * Uploads an allocation. Attributes are not interleaved, so arrays upload as they are. `old` is its previous shape.
   */
  #write(
    { page: { vertexArray }, shape, copies, firstVertex, firstIndex, firstMergeIndex }: GeometryAllocation,
    old?: Shape,
  ): void {
    const { vertexCount, indices } = shape;
    const { vertices, sizes } = vertexArray;
    const mergeIndices = old ? undefined : this.#scratchArray(Float32Array, vertexCount * copies);
    for (let copy = 0; copy < copies; copy++)
      mergeIndices?.fill(firstMergeIndex + copy, copy * vertexCount, (copy + 1) * vertexCount);
    const capacity = vertices.size / sum(sizes);
    const arrays = [...attributesOf(shape).map((values) => values && repeated(values, copies)), mergeIndices];
    arrays.forEach((values, location) => {
      const start = capacity * sum(sizes.slice(0, location)) + 4 * firstVertex * sizes[location];
      if (values) this.#device.writeBuffer(vertices, start, values);
    });
    if (indices === old?.indices) return;

    // WebGL2 has no base vertex, so indices count from the start of the page.
    const needsOffset = firstVertex > 0 || copies > 1;
    const indexData = needsOffset ? this.#scratchArray(Uint32Array, indices.length * copies) : indices;
    if (needsOffset) {
      for (let copy = 0, at = 0; copy < copies; copy++) {
        for (let i = 0; i < indices.length; i++) indexData[at++] = firstVertex + copy * vertexCount + indices[i];
      }
    }
    this.#device.writeBuffer(vertexArray.indices, firstIndex * 4, indexData);
  }
}
