import fragment from '../../../glsl/features/ui/quad.frag.glsl';
import vertex from '../../../glsl/features/ui/quad.vert.glsl';
import type { DrawCall, DrawState, GpuProgram, GpuTexture, ProgramDescriptor } from '../../gpu/device.js';
import { toPixels } from '../../platform/platform.js';
import type { Surface } from '../../platform/platform.js';
import { DataTable } from '../../render/buffers/data-table.js';
import type { GpuCache, Disposers } from '../../render/gpu-cache.js';

// A quad's texels, in device pixels:  0 its box;  1 its region of the atlas or an image;  2 the corners that clip it;
// 3 its colour;  4 its style, which glsl/features/ui/quad.frag.glsl explains.
const QUAD_FLOATS = 20;
const QUAD_BITS = 6;
const IMAGES = 4;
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

export const holdQuadProgram = (cache: GpuCache, holdings: Disposers): GpuProgram =>
  cache.program([PROGRAM], PROGRAM, holdings);

type Four = ArrayLike<number>;

/** Flat quads that are kept from frame to frame, and drawn in order. Only a fifth image starts a new draw. */
export class QuadList {
  readonly #cache: GpuCache;
  readonly #table: DataTable;
  readonly #call: DrawCall & { textures: GpuTexture[] };
  #batches: { images: GpuTexture[]; end: number }[] = [];

  constructor(cache: GpuCache, holdings: Disposers) {
    const program = holdQuadProgram(cache, holdings);
    const uniforms = [new Float32Array(4)];
    this.#cache = cache;
    this.#call = { program, state: STATE, textures: [], blocks: [], uniforms, first: 0, count: 0, instances: 1 };
    this.#table = new DataTable(cache.device, Float32Array, (QUAD_FLOATS / 4) << QUAD_BITS);
    holdings.push(() => this.#table.release());
  }

  clear(): void {
    this.#batches = [];
  }

  /** `color` is sRGB. A quad that is the same as the one that had its place before is not uploaded again. */
  add(
    box: Four,
    region: Four,
    clip: Four,
    color: Four,
    style: Four,
    kind: typeof BOX | typeof GLYPH | GpuTexture,
  ): void {
    let batch = this.#batches.at(-1);
    const index = batch?.end ?? 0;
    const image = typeof kind === 'object' ? kind : undefined;
    if (!batch || (image && batch.images.length === IMAGES && !batch.images.includes(image)))
      this.#batches.push((batch = { images: [], end: index }));
    if (image && !batch.images.includes(image)) batch.images.push(image);
    batch.end++;

    const at = index * QUAD_FLOATS;
    this.#table.reserve(at + QUAD_FLOATS);
    for (let i = 0; i < 4; i++) {
      this.#write(at + i, box[i]);
      this.#write(at + 4 + i, region[i]);
      this.#write(at + 8 + i, clip[i]);
      this.#write(at + 12 + i, color[i]);
      this.#write(at + 16 + i, i < 3 ? style[i] : image ? batch.images.indexOf(image) : (kind as number));
    }
  }

  draw(surface: Surface, atlas?: GpuTexture): void {
    if (this.#batches.length === 0 || !this.#cache.linking.canDraw(this.#call.program)) return;
    const call = this.#call;
    const quads = this.#table.sync();
    call.uniforms[0][0] = toPixels(surface.width, surface);
    call.uniforms[0][1] = toPixels(surface.height, surface);
    call.first = call.count = 0;
    for (const { images, end } of this.#batches) {
      // A sampler needs some texture even when no quad reads it.
      call.textures[0] = quads;
      for (let i = -1; i < IMAGES; i++) call.textures[2 + i] = (i < 0 ? atlas : images.at(i)) ?? quads;
      call.first += call.count;
      call.count = end * 6 - call.first;
      this.#cache.device.draw(call);
    }
  }

  #write(at: number, value: number): void {
    const table = this.#table;
    if (table.data[at] === Math.fround(value)) return;
    table.data[at] = value;
    table.touch(at);
  }
}
