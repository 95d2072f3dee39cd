import type { Device, GpuVertexArray } from '../gpu/device.js';
import type { Geometry } from '../models/geometry.js';
import { RangeAllocator } from './range-allocator.js';

/** By location. `attributesOf` keeps the same order. */
export const ATTRIBUTES = ['aPosition', 'aNormal', 'aUv', 'aUv1', 'aColor', 'aSeat'];

const PAGE_VERTICES = 1 << 16;
const PAGE_INDICES = 1 << 18;

/** A stretch of a page that holds `copies` of one geometry, end to end. */
export interface Span {
  readonly page: Page;
  readonly geometry: Geometry;
  readonly copies: number;
  readonly firstVertex: number;
  readonly firstIndex: number;
}

interface Page {
  readonly layout: string;
  readonly vertexArray: GpuVertexArray;
  readonly vertices: RangeAllocator;
  readonly indices: RangeAllocator;
  readonly spans: Set<Span>;
}

function attributesOf({ positions, normals, uvs, uvs1, colors }: Geometry): (Float32Array | undefined)[] {
  return [positions, normals, uvs, uvs1, colors];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Packs geometries with the same attributes into shared pages, so that drawing them binds one vertex array. */
export class GeometryPool {
  readonly #device: Device;
  readonly #pages = new Set<Page>();

  constructor(device: Device) {
    this.#device = device;
  }

  /** Uploads `copies` of a geometry. Each vertex carries the number of its copy: its seat. */
  add(geometry: Geometry, copies: number): Span {
    const sizes = [...attributesOf(geometry).map((values) => (values?.length ?? 0) / geometry.vertexCount), 1];
    const layout = sizes.join();
    const [vertices, indices] = [geometry.vertexCount * copies, geometry.indices.length * copies];
    const hasRoom = (page: Page): boolean =>
      page.layout === layout && page.vertices.fits(vertices) && page.indices.fits(indices);
    const page = [...this.#pages].find(hasRoom) ?? this.#addPage(sizes, vertices, indices);
    const [firstVertex, firstIndex] = [page.vertices.take(vertices), page.indices.take(indices)];
    const span = { page, geometry, copies, firstVertex, firstIndex };
    page.spans.add(span);
    this.#write(span);
    return span;
  }

  remove(span: Span): void {
    const { page, geometry, copies } = span;
    page.spans.delete(span);
    page.vertices.give(span.firstVertex, geometry.vertexCount * copies);
    page.indices.give(span.firstIndex, geometry.indices.length * copies);
    if (page.spans.size > 0) return;
    this.#pages.delete(page);
    const { vertexArray } = page;
    for (const resource of [vertexArray, vertexArray.vertices, vertexArray.indices]) this.#device.release(resource);
  }

  #addPage(sizes: number[], neededVertices: number, neededIndices: number): Page {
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
    const [vertices, indices] = [new RangeAllocator(vertexRoom), new RangeAllocator(indexRoom)];
    const page = { layout: sizes.join(), vertexArray, vertices, indices, spans };
    this.#pages.add(page);
    return page;
  }

  #write({ page: { vertexArray }, geometry, copies, firstVertex, firstIndex }: Span): void {
    const { vertexCount, indices } = geometry;
    const stride = sum(vertexArray.sizes);
    const vertexData = new Float32Array(vertexCount * stride * copies);
    const indexData = new Uint32Array(indices.length * copies);

    let offset = 0;
    attributesOf(geometry).forEach((values, location) => {
      const size = vertexArray.sizes[location];
      for (let vertex = 0; values && vertex < vertexCount; vertex++) {
        for (let i = 0; i < size; i++) vertexData[vertex * stride + offset + i] = values[vertex * size + i];
      }
      offset += size;
    });
    for (let copy = 0; copy < copies; copy++) {
      const base = copy * vertexCount;
      if (copy > 0) vertexData.copyWithin(base * stride, 0, vertexCount * stride);
      for (let vertex = base; vertex < base + vertexCount; vertex++) vertexData[vertex * stride + offset] = copy;
      // WebGL2 has no base vertex, so indices count from the start of the page.
      for (let i = 0; i < indices.length; i++) indexData[copy * indices.length + i] = firstVertex + base + indices[i];
    }
    this.#device.writeBuffer(vertexArray.vertices, firstVertex * stride * 4, vertexData);
    this.#device.writeBuffer(vertexArray.indices, firstIndex * 4, indexData);
  }
}
