import fragment from '../../../glsl/features/ui/quad.frag.glsl';
import vertex from '../../../glsl/features/ui/quad.vert.glsl';
import type { DrawCall, DrawState, GpuProgram, GpuTexture, ProgramDescriptor } from '../../gpu/device.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import { toPixels } from '../../platform/platform.js';
import type { Surface } from '../../platform/platform.js';
import { DataTable } from '../../render/buffers/data-table.js';
import { RangeAllocator } from '../../render/buffers/range-allocator.js';
import type { GpuCache, Disposers } from '../../render/gpu-cache.js';

// The five texels of a quad, with lengths in device pixels: 0 box; 1 region of the atlas or image; 2 clip corners;
// 3 color; 4 style, which glsl/features/ui/quad.frag.glsl explains.
const QUAD_FLOATS = 20;
const QUAD_BITS = 6;
/** Ranges are allocated in multiples of this many quads, so that most small changes fit in place. */
const RANGE_STEP = 4;
// An entry of the draw order is a quad's index times `MAX_IMAGES`, plus the index of its image in its draw call.
const ORDER_BITS = 8;
const MAX_IMAGES = 4;
const IMAGE = 0;
export const BOX = -1;
export const GLYPH = -2;

const PROGRAM: ProgramDescriptor = {
  name: 'quads',
  vertex,
  fragment,
  defines: ['QUAD_BITS ' + QUAD_BITS, 'ORDER_BITS ' + ORDER_BITS, 'MAX_IMAGES ' + MAX_IMAGES],
  textures: ['uQuads', 'uOrder', 'uAtlas', 'uImage0', 'uImage1', 'uImage2', 'uImage3'],
  uniforms: ['uSurface'],
};
const STATE: DrawState = { topology: 'triangles', blend: true, depth: 'off', cullBack: false, clockwise: false };

export const acquireQuadProgram = (cache: GpuCache, disposers: Disposers): GpuProgram =>
  cache.program([PROGRAM], PROGRAM, disposers);

type Vec4Like = ArrayLike<number>;

/** Consecutive quads of a {@link QuadList} that are replaced together. */
export class QuadRange {
  first = 0;
  capacity = 0;
  /** An element for each quad: its image, if it has one. */
  images: readonly (GpuTexture | undefined)[] = [];
}

/**
 * 2D quads that are retained between frames. The draw order is a separate list of indices, so a range can grow or
 * shrink without moving any other quad. A draw call can use up to four images.
 */
export class QuadList {
  readonly #cache: GpuCache;
  readonly #table: DataTable;
  readonly #order: DataTable<Uint32Array>;
  readonly #allocator = new RangeAllocator(Infinity);
  readonly #call: DrawCall & { textures: GpuTexture[] };
  #batches: { images: GpuTexture[]; end: number }[] = [];
  /** The quads that have been added since the last commit, and the image of each. */
  #added = new Float32Array(0);
  readonly #addedImages: (GpuTexture | undefined)[] = [];

  constructor(cache: GpuCache, disposers: Disposers) {
    const program = acquireQuadProgram(cache, disposers);
    const uniforms = [new Float32Array(4)];
    this.#cache = cache;
    this.#call = { program, state: STATE, textures: [], blocks: [], uniforms, first: 0, count: 0, instances: 1 };
    this.#table = new DataTable(cache.device, Float32Array, (QUAD_FLOATS / 4) << QUAD_BITS);
    this.#order = new DataTable(cache.device, Uint32Array, 1 << ORDER_BITS);
    disposers.push(
      () => this.#table.release(),
      () => this.#order.release(),
    );
  }

  /** Adds a quad, for the next `commit`. `color` is sRGB. */
  add(
    box: Vec4Like,
    region: Vec4Like,
    clip: Vec4Like,
    color: Vec4Like,
    style: Vec4Like,
    kind: typeof BOX | typeof GLYPH | GpuTexture,
  ): void {
    const offset = this.#addedImages.length * QUAD_FLOATS;
    const kindCode = typeof kind === 'object' ? IMAGE : kind;
    this.#addedImages.push(typeof kind === 'object' ? kind : undefined);
    this.#added = ensureCapacity(this.#added, offset + QUAD_FLOATS);
    const added = this.#added;
    for (let i = 0; i < 4; i++) {
      added[offset + i] = box[i];
      added[offset + 4 + i] = region[i];
      added[offset + 8 + i] = clip[i];
      added[offset + 12 + i] = color[i];
      added[offset + 16 + i] = i < 3 ? style[i] : kindCode;
    }
  }

  /**
   * Replaces the quads of a range with those added since the last commit. A quad that is unchanged is not uploaded
   * again. Returns whether the draw order has to be set again.
   */
  commit(range: QuadRange): boolean {
    const table = this.#table;
    const added = this.#added;
    const images = this.#addedImages;
    const hasSameImages =
      images.length === range.images.length && images.every((image, i) => image === range.images[i]);
    if (images.length > range.capacity) {
      this.free(range);
      range.capacity = Math.ceil(images.length / RANGE_STEP) * RANGE_STEP;
      range.first = this.#allocator.allocate(range.capacity);
      table.reserve((range.first + range.capacity) * QUAD_FLOATS);
    }
    const { data } = table;
    for (let i = 0, at = range.first * QUAD_FLOATS; i < images.length * QUAD_FLOATS; i++, at++) {
      if (data[at] === added[i]) continue;
      data[at] = added[i];
      table.markDirty(at);
    }
    if (!hasSameImages) range.images = [...images];
    images.length = 0;
    return !hasSameImages;
  }

  /** Empties a range. The draw order has to be set again. */
  free(range: QuadRange): void {
    if (range.capacity > 0) this.#allocator.free(range.first, range.capacity);
    range.capacity = 0;
    range.images = [];
  }

  /** Sets which ranges are drawn, from back to front. */
  setOrder(ranges: readonly QuadRange[]): void {
    const order = this.#order;
    let batch = { images: [] as GpuTexture[], end: 0 };
    this.#batches = [batch];
    for (const { first, images } of ranges) {
      order.reserve(batch.end + images.length);
      for (let i = 0; i < images.length; i++) {
        const image = images[i];
        if (image && !batch.images.includes(image)) {
          if (batch.images.length === MAX_IMAGES) {
            batch = { images: [], end: batch.end };
            this.#batches.push(batch);
          }
          batch.images.push(image);
        }
        const entry = (first + i) * MAX_IMAGES + (image ? batch.images.indexOf(image) : 0);
        if (order.data[batch.end] !== entry) order.markDirty(batch.end);
        order.data[batch.end] = entry;
        batch.end++;
      }
    }
    if (batch.end === 0) this.#batches = [];
  }

  draw(surface: Surface, atlas?: GpuTexture): void {
    if (this.#batches.length === 0 || !this.#cache.linking.canDraw(this.#call.program)) return;
    const call = this.#call;
    const quads = this.#table.sync();
    const order = this.#order.sync();
    call.uniforms[0][0] = toPixels(surface.width, surface);
    call.uniforms[0][1] = toPixels(surface.height, surface);
    call.first = 0;
    call.count = 0;
    for (const { images, end } of this.#batches) {
      // Every sampler needs a texture, even if no quad reads it.
      call.textures[0] = quads;
      call.textures[1] = order;
      call.textures[2] = atlas ?? quads;
      for (let i = 0; i < MAX_IMAGES; i++) call.textures[3 + i] = images.at(i) ?? quads;
      call.first += call.count;
      call.count = end * 6 - call.first;
      this.#cache.device.draw(call);
    }
  }
}
