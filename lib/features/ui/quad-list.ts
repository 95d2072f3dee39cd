import fragment from '../../../glsl/features/ui/quad.frag.glsl';
import vertex from '../../../glsl/features/ui/quad.vert.glsl';
import type { DrawCall, DrawState, GpuProgram, GpuTexture, ProgramDescriptor } from '../../gpu/device.js';
import { toPixels } from '../../platform/platform.js';
import type { Surface } from '../../platform/platform.js';
import { DataTable } from '../../render/buffers/data-table.js';
import type { GpuCache, Disposers } from '../../render/gpu-cache.js';

// The five texels of a quad, with lengths in device pixels: 0 box; 1 region of the atlas or image; 2 clip corners;
// 3 color; 4 style, which glsl/features/ui/quad.frag.glsl explains.
const QUAD_FLOATS = 20;
const QUAD_BITS = 6;
const MAX_IMAGES = 4;
export const BOX = -1;
export const GLYPH = -2;

const PROGRAM: ProgramDescriptor = {
  name: 'quads',
  vertex,
  fragment,
  defines: ['QUAD_BITS ' + QUAD_BITS],
  textures: ['uQuads', 'uAtlas', 'uImage0', 'uImage1', 'uImage2', 'uImage3'],
  uniforms: ['uSurface'],
};
const STATE: DrawState = { topology: 'triangles', blend: true, depth: 'off', cullBack: false, clockwise: false };

export const acquireQuadProgram = (cache: GpuCache, disposers: Disposers): GpuProgram =>
  cache.program([PROGRAM], PROGRAM, disposers);

type Vec4Like = ArrayLike<number>;

/** 2D quads that are retained between frames and drawn in order. A draw call can use up to four images. */
export class QuadList {
  readonly #cache: GpuCache;
  readonly #table: DataTable;
  readonly #call: DrawCall & { textures: GpuTexture[] };
  #batches: { images: GpuTexture[]; end: number }[] = [];

  constructor(cache: GpuCache, disposers: Disposers) {
    const program = acquireQuadProgram(cache, disposers);
    const uniforms = [new Float32Array(4)];
    this.#cache = cache;
    this.#call = { program, state: STATE, textures: [], blocks: [], uniforms, first: 0, count: 0, instances: 1 };
    this.#table = new DataTable(cache.device, Float32Array, (QUAD_FLOATS / 4) << QUAD_BITS);
    disposers.push(() => this.#table.release());
  }

  clear(): void {
    this.#batches = [];
  }

  /** Appends a quad. `color` is sRGB. A quad equal to the previous quad at its index is not uploaded again. */
  add(
    box: Vec4Like,
    region: Vec4Like,
    clip: Vec4Like,
    color: Vec4Like,
    style: Vec4Like,
    kind: typeof BOX | typeof GLYPH | GpuTexture,
  ): void {
    let batch = this.#batches.at(-1);
    const index = batch?.end ?? 0;
    const image = typeof kind === 'object' ? kind : undefined;
    if (!batch || (image && batch.images.length === MAX_IMAGES && !batch.images.includes(image))) {
      batch = { images: [], end: index };
      this.#batches.push(batch);
    }
    if (image && !batch.images.includes(image)) batch.images.push(image);
    batch.end++;

    const kindCode = image ? batch.images.indexOf(image) : (kind as number);
    const offset = index * QUAD_FLOATS;
    this.#table.reserve(offset + QUAD_FLOATS);
    for (let i = 0; i < 4; i++) {
      this.#write(offset + i, box[i]);
      this.#write(offset + 4 + i, region[i]);
      this.#write(offset + 8 + i, clip[i]);
      this.#write(offset + 12 + i, color[i]);
      this.#write(offset + 16 + i, i < 3 ? style[i] : kindCode);
    }
  }

  draw(surface: Surface, atlas?: GpuTexture): void {
    if (this.#batches.length === 0 || !this.#cache.linking.canDraw(this.#call.program)) return;
    const call = this.#call;
    const quads = this.#table.sync();
    call.uniforms[0][0] = toPixels(surface.width, surface);
    call.uniforms[0][1] = toPixels(surface.height, surface);
    call.first = 0;
    call.count = 0;
    for (const { images, end } of this.#batches) {
      // Every sampler needs a texture, even if no quad reads it.
      call.textures[0] = quads;
      call.textures[1] = atlas ?? quads;
      for (let i = 0; i < MAX_IMAGES; i++) call.textures[2 + i] = images.at(i) ?? quads;
      call.first += call.count;
      call.count = end * 6 - call.first;
      this.#cache.device.draw(call);
    }
  }

  #write(offset: number, value: number): void {
    const table = this.#table;
    if (table.data[offset] === Math.fround(value)) return;
    table.data[offset] = value;
    table.markDirty(offset);
  }
}
