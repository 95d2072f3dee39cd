import fragment from '../../glsl/quad.frag.glsl';
import vertex from '../../glsl/quad.vert.glsl';
import type { DrawState, GpuProgram, GpuTexture, ProgramDescriptor } from '../gpu/device.js';
import type { Rgba } from '../math/color.js';
import { toPixels } from '../platform/platform.js';
import type { Surface } from '../platform/platform.js';
import { DataTable } from './data-table.js';
import type { GpuCache, Holdings } from './gpu-cache.js';

/** In CSS pixels from the surface's top left corner. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

// A quad's texels:  0 its box in device pixels;  1 its colour;  2 its corner radius, and 1 if it has an image.
const QUAD_FLOATS = 12;
const QUAD_BITS = 4;
const QUADS_PER_ROW = 1 << QUAD_BITS;

const PROGRAM: ProgramDescriptor = {
  name: 'quads',
  vertex,
  fragment,
  defines: ['QUAD_BITS ' + QUAD_BITS],
  textures: ['uQuads', 'uImage'],
  uniforms: ['uSurface'],
};
const STATE: DrawState = { topology: 'triangles', blend: true, depth: 'off', cullBack: false, clockwise: false };

/** Flat rounded rectangles and images over the scene, in the order given. Only a change of image starts a new draw. */
export class QuadRenderer {
  readonly #cache: GpuCache;
  readonly #program: GpuProgram;
  readonly #table: DataTable;
  readonly #batches: { image: GpuTexture | undefined; end: number }[] = [];
  #surface: Surface = { width: 1, height: 1, pixelRatio: 1 };

  constructor(cache: GpuCache, holdings: Holdings) {
    this.#cache = cache;
    this.#program = cache.program([PROGRAM], PROGRAM, holdings);
    this.#table = new DataTable(cache.device, Float32Array, (QUADS_PER_ROW * QUAD_FLOATS) / 4);
    holdings.push(() => this.#table.release());
  }

  begin(surface: Surface): void {
    this.#surface = surface;
    this.#batches.length = 0;
  }

  /** `color` is sRGB, and tints the image if there is one. Edges snap to device pixels, so text stays sharp. */
  add({ x, y, width, height }: Rect, color: Readonly<Rgba>, radius = 0, image?: GpuTexture): void {
    let batch = this.#batches.at(-1);
    const index = batch?.end ?? 0;
    if (!batch || (image && batch.image && image !== batch.image)) this.#batches.push((batch = { image, end: index }));
    batch.image ??= image;
    batch.end++;

    const table = this.#table;
    table.reserve((index + 1) * QUAD_FLOATS);
    const pixels = (length: number): number => toPixels(length, this.#surface);
    const corner = pixels(Math.min(radius, width / 2, height / 2));
    [...[x, y, width, height].map(pixels), ...color, corner, image ? 1 : 0].forEach((value, i) => {
      if (table.data[index * QUAD_FLOATS + i] !== Math.fround(value)) table.touch(index * QUAD_FLOATS);
      table.data[index * QUAD_FLOATS + i] = value;
    });
  }

  end(): void {
    const surface = this.#surface;
    const quads = this.#table.sync();
    const uniforms = [Float32Array.of(toPixels(surface.width, surface), toPixels(surface.height, surface), 0, 0)];
    let start = 0;
    for (const { image, end } of this.#batches) {
      // The sampler needs some texture even when no quad reads it.
      const textures = [quads, image ?? quads];
      const range = { first: start * 6, count: (end - start) * 6, instances: 1 };
      this.#cache.device.draw({ program: this.#program, state: STATE, textures, blocks: [], uniforms, ...range });
      start = end;
    }
  }
}
