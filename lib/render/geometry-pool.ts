import type { Device, GpuVertexArray } from '../gpu/device.js';
import type { Shape } from '../models/geometry.js';
import { RangeAllocator } from './range-allocator.js';

/** By location. `attributesOf` keeps the same order. */
export const ATTRIBUTES = ['aPosition', 'aNormal', 'aUv', 'aUv1', 'aColor', 'aTangent', 'aSeat'];

const PAGE_VERTICES = 1 << 16;
const PAGE_INDICES = 1 << 18;

/** A stretch of a page that holds `copies` of one geometry, end to end. Each copy has a seat number of its own. */
export interface Span {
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
  readonly spans: Set<Span>;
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

/** Packs geometries with the same attributes into shared pages, so that drawing them binds one vertex array. */
export class GeometryPool {
  readonly #device: Device;
  readonly #pages = new Set<Page>();
  #lastId = 0;

  constructor(device: Device) {
    this.#device = device;
  }

  add(shape: Shape, copies: number): Span {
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
  rewrite(span: Span, shape: Shape): boolean {
    const old = span.shape;
    if (needsOf(shape, 1).join() !== needsOf(old, 1).join() || sizesOf(shape).join() !== span.page.layout) return false;
    span.shape = shape;
    this.#write(span, shape.indices !== old.indices);
    return true;
  }

  remove(span: Span): void {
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
    const spans = new Set<Span>();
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

  #write({ page: { vertexArray }, shape, copies, firstVertex, firstIndex, firstSeat }: Span, withIndices = true): void {
    const { vertexCount, indices } = shape;
    const stride = sum(vertexArray.sizes);
    const vertexData = new Float32Array(vertexCount * stride * copies);
    let offset = 0;
    attributesOf(shape).forEach((values, location) => {
      const size = vertexArray.sizes[location];
      for (let vertex = 0; values && vertex < vertexCount; vertex++) {
        for (let i = 0; i < size; i++) vertexData[vertex * stride + offset + i] = values[vertex * size + i];
      }
      offset += size;
    });
    for (let copy = 0, vertex = 0; copy < copies; copy++) {
      if (copy > 0) vertexData.copyWithin(vertex * stride, 0, vertexCount * stride);
      for (; vertex < (copy + 1) * vertexCount; vertex++) vertexData[vertex * stride + offset] = firstSeat + copy;
    }
    this.#device.writeBuffer(vertexArray.vertices, firstVertex * stride * 4, vertexData);
    if (!withIndices) return;

    // WebGL2 has no base vertex, so indices count from the start of the page.
    const indexData = new Uint32Array(indices.length * copies);
    for (let copy = 0, at = 0; copy < copies; copy++) {
      for (let i = 0; i < indices.length; i++) indexData[at++] = firstVertex + copy * vertexCount + indices[i];
    }
    this.#device.writeBuffer(vertexArray.indices, firstIndex * 4, indexData);
  }
}
