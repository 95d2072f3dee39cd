import type { Device, GpuVertexArray, VertexArrayDescriptor } from '../../gpu/device.js';
import { bytesPerIndexOf, stridesOf } from '../../gpu/vertex-formats.js';
import type { Shape } from '../../resources/geometry.js';
import { RangeAllocator } from './range-allocator.js';
import { attributesOf, packAttribute } from './vertex-packing.js';

/** The location of `aMergeIndex`. It follows the attributes of a shape. */
const MERGE_INDEX = 6;

/** The layout of a page's vertices and indices. */
export type PageLayout = Omit<VertexArrayDescriptor, 'vertices' | 'indices'>;

/** An amount of room in a page. */
export interface PageSize {
  readonly vertices: number;
  readonly indices: number;
}

/** Indices to draw: `copies` consecutive copies of one mesh, each with its own merge index. */
export interface IndexRange {
  readonly page: GeometryPage;
  readonly copies: number;
  readonly firstVertex: number;
  readonly firstMergeIndex: number;
  readonly firstIndex: number;
  /** The number of indices in one copy. */
  readonly indexCount: number;
  /** The index after the last copy and any padding. */
  readonly endIndex: number;
}

/** A shape's place in a page. */
export interface GeometryAllocation extends IndexRange {
  shape: Shape;
}

/** Returns the room that copies of a shape take. A degenerate triangle pads 16-bit indices to a multiple of 4 bytes. */
export function sizeOf({ vertexCount, indices }: Shape, copies: number, { indexFormat }: PageLayout): PageSize {
  const indexCount = indices.length * copies;
  const padding = indexFormat === 'uint16' && indexCount % 2 === 1 ? 3 : 0;
  return { vertices: vertexCount * copies, indices: indexCount + padding };
}

function repeated(values: Float32Array | Uint32Array, copies: number): Float32Array | Uint32Array {
  if (copies === 1) return values;
  const all = new (values instanceof Uint32Array ? Uint32Array : Float32Array)(values.length * copies);
  for (let at = 0; at < all.length; at += values.length) all.set(values, at);
  return all;
}

/** A vertex buffer and an index buffer that geometries with the same layout share. */
export class GeometryPage {
  readonly id: number;
  readonly layout: PageLayout;
  /** `resize` replaces it, so read it at each draw. */
  vertexArray: GpuVertexArray;
  capacity: PageSize;

  readonly #device: Device;
  readonly #allocations = new Set<GeometryAllocation>();
  readonly #vertices: RangeAllocator;
  readonly #indices: RangeAllocator;
  readonly #mergeIndices: RangeAllocator;

  constructor(device: Device, id: number, layout: PageLayout, capacity: PageSize) {
    this.#device = device;
    this.id = id;
    this.layout = layout;
    this.capacity = capacity;
    this.#vertices = new RangeAllocator(capacity.vertices);
    this.#indices = new RangeAllocator(capacity.indices);
    this.#mergeIndices = new RangeAllocator(Number.MAX_SAFE_INTEGER);
    this.vertexArray = this.#createVertexArray();
  }

  get isEmpty(): boolean {
    return this.#allocations.size === 0;
  }

  /** Returns the smallest capacity with which the page would have room for `size`. */
  capacityFor({ vertices, indices }: PageSize): PageSize {
    return { vertices: this.#vertices.capacityFor(vertices), indices: this.#indices.capacityFor(indices) };
  }

  /** Grows the buffers, and uploads their contents again. Allocations keep their places. */
  resize(capacity: PageSize): void {
    this.release();
    this.capacity = capacity;
    this.#vertices.grow(capacity.vertices);
    this.#indices.grow(capacity.indices);
    this.vertexArray = this.#createVertexArray();
    this.#refill();
  }

  /** Uploads copies of a shape. There must be room for them. */
  add(shape: Shape, copies: number): GeometryAllocation {
    const size = sizeOf(shape, copies, this.layout);
    const firstIndex = this.#indices.allocate(size.indices);
    const allocation = {
      page: this,
      shape,
      copies,
      firstVertex: this.#vertices.allocate(size.vertices),
      firstMergeIndex: this.#mergeIndices.allocate(copies),
      firstIndex,
      indexCount: shape.indices.length,
      endIndex: firstIndex + size.indices,
    };
    this.#allocations.add(allocation);
    this.#write(allocation);
    return allocation;
  }

  /** Replaces an allocation's shape with one of the same size and layout. */
  rewrite(allocation: GeometryAllocation, shape: Shape): void {
    const hasNewIndices = shape.indices !== allocation.shape.indices;
    allocation.shape = shape;
    this.#writeVertices(allocation);
    if (hasNewIndices) this.#writeIndices(allocation);
  }

  remove(allocation: GeometryAllocation): void {
    const { shape, copies, firstVertex, firstMergeIndex, firstIndex, endIndex } = allocation;
    this.#allocations.delete(allocation);
    this.#vertices.free(firstVertex, shape.vertexCount * copies);
    this.#mergeIndices.free(firstMergeIndex, copies);
    this.#indices.free(firstIndex, endIndex - firstIndex);
  }

  release(): void {
    const { vertexArray } = this;
    for (const resource of [vertexArray, vertexArray.vertices, vertexArray.indices]) this.#device.release(resource);
  }

  #createVertexArray(): GpuVertexArray {
    const device = this.#device;
    const { layout, capacity } = this;
    const bytesPerVertex = stridesOf(layout).reduce((sum, stride) => sum + stride, 0);
    const refill = (): void => this.#refill();
    return device.createVertexArray({
      ...layout,
      vertices: device.createBuffer({ usage: 'vertex', size: capacity.vertices * bytesPerVertex, refill }),
      indices: device.createBuffer({ usage: 'index', size: capacity.indices * bytesPerIndexOf(layout) }),
    });
  }

  #refill(): void {
    for (const allocation of this.#allocations) this.#write(allocation);
  }

  #write(allocation: GeometryAllocation): void {
    const { shape, copies, firstMergeIndex } = allocation;
    const { vertexCount } = shape;
    this.#writeVertices(allocation);
    this.#writeIndices(allocation);
    if (this.layout.sizes[MERGE_INDEX] === 0) return;
    const mergeIndices = new Float32Array(vertexCount * copies);
    for (let copy = 0; copy < copies; copy++)
      mergeIndices.fill(firstMergeIndex + copy, copy * vertexCount, (copy + 1) * vertexCount);
    this.#writeAttribute(allocation, MERGE_INDEX, mergeIndices);
  }

  /** Attributes are not interleaved, so arrays of floats upload as they are. */
  #writeVertices(allocation: GeometryAllocation): void {
    const { shape, copies } = allocation;
    const { sizes, formats } = this.layout;
    attributesOf(shape).forEach((values, location) => {
      if (!values) return;
      const packed = packAttribute(values, shape.vertexCount, sizes[location], formats?.[location] ?? 'float32');
      this.#writeAttribute(allocation, location, repeated(packed, copies));
    });
  }

  #writeAttribute({ firstVertex }: GeometryAllocation, location: number, data: Float32Array | Uint32Array): void {
    const strides = stridesOf(this.layout);
    let start = firstVertex * strides[location];
    for (let i = 0; i < location; i++) start += this.capacity.vertices * strides[i];
    this.#device.writeBuffer(this.vertexArray.vertices, start, data);
  }

  /** WebGL2 has no base vertex, so indices count from the start of the page. */
  #writeIndices({ shape, copies, firstVertex, firstIndex, endIndex }: GeometryAllocation): void {
    const { indices, vertexCount } = shape;
    const bytesPerIndex = bytesPerIndexOf(this.layout);
    let words = indices;
    if (bytesPerIndex === 2 || firstVertex > 0 || copies > 1) {
      const data = new (bytesPerIndex === 2 ? Uint16Array : Uint32Array)(endIndex - firstIndex);
      let at = 0;
      for (let copy = 0; copy < copies; copy++) {
        for (let i = 0; i < indices.length; i++) data[at++] = firstVertex + copy * vertexCount + indices[i];
      }
      data.fill(data[at - 1], at);
      words = new Uint32Array(data.buffer);
    }
    this.#device.writeBuffer(this.vertexArray.indices, firstIndex * bytesPerIndex, words);
  }
}
