import { MAX_16_BIT_VERTICES } from '../../formats/simplify/lod-chain.js';
import type { Device } from '../../gpu/device.js';
import type { Shape } from '../../resources/geometry.js';
import { GeometryPage, sizeOf } from './geometry-page.js';
import type { GeometryAllocation, PageLayout, PageSize } from './geometry-page.js';
import { layoutOf } from './vertex-packing.js';

/** The vertex attribute names, by location. */
export const ATTRIBUTES = ['aPosition', 'aNormal', 'aUv', 'aUv1', 'aColor', 'aTangent', 'aMergeIndex'];

/** A shared page starts small, and grows by this factor up to the maximum. */
const GROWTH = 4;
const MIN_PAGE: PageSize = { vertices: 1 << 14, indices: 1 << 16 };
const MAX_PAGE: PageSize = { vertices: MAX_16_BIT_VERTICES, indices: 1 << 20 };
/** A geometry that needs more than this has a page of its own, with no room to spare and no merge indices. */
const MAX_SHARED: PageSize = { vertices: 1 << 14, indices: 1 << 18 };

const fitsIn = (size: PageSize, capacity: PageSize): boolean =>
  size.vertices <= capacity.vertices && size.indices <= capacity.indices;

function grownTo(needed: PageSize, capacity: PageSize): PageSize {
  let { vertices, indices } = capacity;
  while (vertices < needed.vertices) vertices *= GROWTH;
  while (indices < needed.indices) indices *= GROWTH;
  return { vertices: Math.min(vertices, MAX_PAGE.vertices), indices };
}

const keyOf = ({ sizes, formats, indexFormat }: PageLayout): string => [sizes, formats, indexFormat].join();

/** Packs geometries with the same layout into shared pages, so that drawing them binds one vertex array. */
export class GeometryPool {
  readonly #device: Device;
  /** The shared pages of each layout, oldest first. */
  readonly #pages = new Map<string, GeometryPage[]>();
  #lastId = 0;

  constructor(device: Device) {
    this.#device = device;
  }

  /** Uploads copies of a shape. With `compact`, its attributes may be rounded to smaller formats. */
  add(shape: Shape, copies: number, compact: boolean): GeometryAllocation {
    const layout = this.#layoutOf(shape, compact);
    const size = sizeOf(shape, copies, layout);
    const page = fitsIn(size, MAX_SHARED) ? this.#sharedPageFor(layout, size) : this.#createPage(layout, size);
    return page.add(shape, copies);
  }

  /** Replaces an allocation's shape in place, if both are the same size and stored as floats. Returns whether it did. */
  rewrite(allocation: GeometryAllocation, shape: Shape): boolean {
    const { page, shape: old } = allocation;
    const isSameSize = shape.vertexCount === old.vertexCount && shape.indices.length === old.indices.length;
    if (!isSameSize || keyOf(this.#layoutOf(shape, false)) !== keyOf(page.layout)) return false;
    page.rewrite(allocation, shape);
    return true;
  }

  remove(allocation: GeometryAllocation): void {
    const { page } = allocation;
    page.remove(allocation);
    if (!page.isEmpty) return;
    page.release();
    const pages = this.#pages.get(keyOf(page.layout)) ?? [];
    if (pages.includes(page)) pages.splice(pages.indexOf(page), 1);
  }

  #layoutOf(shape: Shape, compact: boolean): PageLayout {
    const canCompact = this.#device.optionalFeatures?.compactVertices === true;
    const { sizes, formats } = layoutOf(shape, compact && canCompact);
    const isShared = fitsIn({ vertices: shape.vertexCount, indices: shape.indices.length }, MAX_SHARED);
    const allSizes = [...sizes, isShared ? 1 : 0];
    if (!canCompact) return { sizes: allSizes };
    const indexFormat = shape.vertexCount <= MAX_16_BIT_VERTICES ? 'uint16' : 'uint32';
    return { sizes: allSizes, formats: [...formats, 'float32'], indexFormat };
  }

  #sharedPageFor(layout: PageLayout, size: PageSize): GeometryPage {
    const pages = this.#pages.get(keyOf(layout)) ?? [];
    this.#pages.set(keyOf(layout), pages);
    for (const page of pages) {
      const needed = page.capacityFor(size);
      if (!fitsIn(needed, MAX_PAGE)) continue;
      if (!fitsIn(needed, page.capacity)) page.resize(grownTo(needed, page.capacity));
      return page;
    }
    // A layout that has filled one page will probably fill another, so the next starts as large.
    const page = this.#createPage(layout, grownTo(size, pages.at(-1)?.capacity ?? MIN_PAGE));
    pages.push(page);
    return page;
  }

  #createPage(layout: PageLayout, capacity: PageSize): GeometryPage {
    this.#lastId++;
    return new GeometryPage(this.#device, this.#lastId, layout, capacity);
  }
}
