import type { Device, GpuVertexArray } from '../../gpu/device.js';
import type { Shape } from '../../resources/geometry.js';
import { RangeAllocator } from './range-allocator.js';

/** By location. `attributesOf` keeps the same order. */
export const ATTRIBUTES = ['aPosition', 'aNormal', 'aUv', 'aUv1', 'aColor', 'aTangent', 'aSeat'];

const PAGE_VERTICES = 1 << 16;
const PAGE_INDICES = 1 << 18;

/** A stretch of a page that holds `copies` of one geometry, end to end. Each copy has a seat number of its own. */
export interface GeometryAllocation {
  readonly page: Page;
  shape: Shape;
  readonly copies: number;
  readonly firstVertex: number;
  readonly firstIndex: number;
  readonly firstSeat: number;
}

interface Page {
  readonly id: number;
  readonly layout: string;
  readonly vertexArray: GpuVertexArray;
  /** Of vertices, indices and seats. */
  readonly allocators: RangeAllocator[];
  readonly spans: Set<GeometryAllocation>;
}

function attributesOf({ positions, normals, uvs, uvs1, colors, tangents }: Shape): (Float32Array | undefined)[] {
  return [positions, normals, uvs, uvs1, colors, tangents];
}

/** The floats of each attribute in a vertex. */
const sizesOf = (shape: Shape): number[] => [
  ...attributesOf(shape).map((values) => (values?.length ?? 0) / shape.vertexCount),
  1,
];

/** What `copies` of a shape take from each allocator. */
const needsOf = ({ vertexCount, indices }: Shape, copies: number): number[] => [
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
    const needs = needsOf(shape, copies);
    const hasRoom = (page: Page): boolean =>
      page.layout === layout && page.allocators.every((allocator, i) => allocator.fits(needs[i]));
    const page = [...this.#pages].find(hasRoom) ?? this.#addPage(sizes, needs);
    const [firstVertex, firstIndex, firstSeat] = page.allocators.map((allocator, i) => allocator.take(needs[i]));
    const span = { page, shape, copies, firstVertex, firstIndex, firstSeat };
    page.spans.add(span);
    this.#write(span);
    return span;
  }

  /** Gives a span another shape, if that takes the same room, and returns whether it did. */
  rewrite(span: GeometryAllocation, shape: Shape): boolean {
    const old = span.shape;
    if (needsOf(shape, 1).join() !== needsOf(old, 1).join() || sizesOf(shape).join() !== span.page.layout) return false;
    span.shape = shape;
    this.#write(span, old);
    return true;
  }

  remove(span: GeometryAllocation): void {
    const { page, firstVertex, firstIndex, firstSeat } = span;
    const needs = needsOf(span.shape, span.copies);
    page.spans.delete(span);
    [firstVertex, firstIndex, firstSeat].forEach((first, i) => page.allocators[i].give(first, needs[i]));
    if (page.spans.size > 0) return;
    this.#pages.delete(page);
    const { vertexArray } = page;
    for (const resource of [vertexArray, vertexArray.vertices, vertexArray.indices]) this.#device.release(resource);
  }

  #addPage(sizes: number[], [neededVertices, neededIndices]: number[]): Page {
    const device = this.#device;
    const vertexRoom = Math.max(neededVertices, PAGE_VERTICES);
    const indexRoom = Math.max(neededIndices, PAGE_INDICES);
    const spans = new Set<GeometryAllocation>();
    const refill = (): void => spans.forEach((span) => this.#write(span));
    const vertexArray = device.createVertexArray({
      vertices: device.createBuffer({ usage: 'vertex', size: vertexRoom * sum(sizes) * 4, refill }),
      indices: device.createBuffer({ usage: 'index', size: indexRoom * 4 }),
      sizes,
    });
    const allocators = [vertexRoom, indexRoom, vertexRoom].map((room) => new RangeAllocator(room));
    const page = { id: ++this.#lastId, layout: sizes.join(), vertexArray, allocators, spans };
    this.#pages.add(page);
    return page;
  }

  /** Fresh memory costs more than filling it, and a model may have thousands of geometries. */
  #borrow<T>(Values: new (buffer: ArrayBuffer, start: number, length: number) => T, length: number): T {
    const buffer = this.#scratch.byteLength < 4 * length ? new ArrayBuffer(4 * length) : this.#scratch;
    if (length <= PAGE_INDICES) this.#scratch = buffer;
    return new Values(buffer, 0, length);
  }

  /** Each attribute has a stretch of the buffer to itself, so an array goes up as it is. `old` is what the span held. */
  #write(
    { page: { vertexArray }, shape, copies, firstVertex, firstIndex, firstSeat }: GeometryAllocation,
    old?: Shape,
  ): void {
    const { vertexCount, indices } = shape;
    const { vertices, sizes } = vertexArray;
    const seats = old ? undefined : this.#borrow(Float32Array, vertexCount * copies);
    for (let copy = 0; copy < copies; copy++)
      seats?.fill(firstSeat + copy, copy * vertexCount, (copy + 1) * vertexCount);
    const room = vertices.size / sum(sizes);
    [...attributesOf(shape).map((values) => values && repeated(values, copies)), seats].forEach((values, location) => {
      const start = room * sum(sizes.slice(0, location)) + 4 * firstVertex * sizes[location];
      if (values) this.#device.writeBuffer(vertices, start, values);
    });
    if (indices === old?.indices) return;

    // WebGL2 has no base vertex, so indices count from the start of the page.
    const isMoved = firstVertex > 0 || copies > 1;
    const indexData = isMoved ? this.#borrow(Uint32Array, indices.length * copies) : indices;
    for (let copy = 0, at = 0; isMoved && copy < copies; copy++) {
      for (let i = 0; i < indices.length; i++) indexData[at++] = firstVertex + copy * vertexCount + indices[i];
    }
    this.#device.writeBuffer(vertexArray.indices, firstIndex * 4, indexData);
  }
}
