import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawCall, GpuBuffer, GpuProgram, GpuTarget, GpuTexture } from '../../gpu/device.js';
import type { Batch } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { GeometryAllocation } from '../buffers/geometry-pool.js';
import type { GpuCache, GpuGeometry } from '../gpu-cache.js';

/** What a view gives its shaders, by the name of the sampler or the block. */
export type Inputs = Record<string, GpuTexture | GpuBuffer | undefined>;

/** Fills a draw's textures and blocks. A sampler that nothing fills is never read, and gets any table of its type. */
export function bindInputs(call: DrawCall, inputs: Inputs, own: Readonly<Record<string, GpuTexture>>): void {
  const { textures: samplers = [], blocks: names = [] } = call.program;
  const textures = call.textures as unknown[];
  const blocks = call.blocks as unknown[];
  for (let i = 0; i < samplers.length; i++) {
    const name = samplers[i];
    textures[i] = own[name] ?? inputs[name] ?? (name === 'uCells' ? inputs.uVisible : inputs.uMaterials);
  }
  for (let i = 0; i < names.length; i++) blocks[i] = inputs[names[i]];
  textures.length = samplers.length;
  blocks.length = names.length;
}

/** As much of a run as a draw needs. */
export interface DrawGeometry {
  readonly batch: Batch;
  readonly geometry: Pick<GpuGeometry, 'spanFor' | 'triangles'>;
}

/** Things that are not slots, such as instances, drawn through one run. Its entries in a draw list mean what it likes. */
export interface DrawSource {
  readonly run: DrawGeometry;
  /** `2 * blended + mirrored`. */
  readonly state: number;
  /** In place of the scene's records. */
  readonly table: DataTable;
  /** Those of its variant of the program. */
  readonly uniforms: readonly Float32Array[];
  /** How many things there are in so many entries, of which `last` is the last. */
  sizeOf(entries: number, last: number): number;
}

interface Call extends DrawCall {
  batch: Batch;
  stateIndex: number;
  lot: DrawSource | undefined;
  /** `uRange` in glsl/render/instance.glsl. */
  readonly range: Float32Array;
  readonly ownUniforms: Float32Array[];
}

/** A view's draws. The objects are kept from frame to frame, as is the list while nothing in it changes. */
export class DrawCalls {
  /** Lower it to drop the draws at the end. */
  length = 0;
  /** Only the first `length` count. */
  readonly all: Call[] = [];
  readonly #blocks: GpuBuffer[] = [];
  readonly #textures: GpuTexture[] = [];
  #ranges = new Int32Array(0);
  #rangesEnd = 0;

  clear(): void {
    this.length = this.#rangesEnd = 0;
  }

  /** Draws a run's geometry for `count` things, whose entries start at `start`. */
  add({ batch, geometry }: DrawGeometry, state: number, start: number, count: number, lot?: DrawSource): void {
    const span = geometry.spanFor(count);
    // The things are spread evenly over the instances, which leaves fewer spare copies than there are instances.
    const instances = Math.ceil(count / span.copies);
    const copies = Math.ceil(count / instances);
    const call = this.#next(batch, state, span, start, count, copies);
    call.count = copies * span.shape.indices.length;
    call.instances = instances;
    call.lot = lot;
    if (lot) call.uniforms = [call.range, ...lot.uniforms];
  }

  /**
   * Draws many geometries of one page together. Their entries are a grid from `start`, `width` wide: a row for each
   * instance, and a column for each seat from that of `first`. `addRange` has said what to draw, from `firstRange` on.
   */
  addSheet(
    batch: Batch,
    state: number,
    first: GeometryAllocation,
    start: number,
    width: number,
    rows: number,
    firstRange: number,
  ): void {
    const call = this.#next(batch, state, first, start, width * rows, width);
    call.ranges = this.#ranges.subarray(firstRange, this.#rangesEnd);
  }

  /** Where the next range will go. */
  get rangesEnd(): number {
    return this.#rangesEnd;
  }

  /** With `joined`, the range before is stretched to the end of this one. */
  addRange({ firstIndex, shape }: GeometryAllocation, instances: number, joined: boolean): void {
    if (!joined) this.#ranges = ensureCapacity(this.#ranges, (this.#rangesEnd += 3));
    const ranges = this.#ranges;
    const at = this.#rangesEnd - 3;
    if (!joined) ranges[at] = firstIndex;
    ranges[at + 1] = firstIndex + shape.indices.length - ranges[at];
    ranges[at + 2] = instances;
  }

  /**
   * Draws either what blends or the rest, but not a batch that has no linked program, nor one that shows `own`, the texture
   * that the picture is for. With `solid`, nothing blends.
   */
  submit(
    { device, linking }: GpuCache,
    programs: readonly (GpuProgram | undefined)[],
    inputs: Inputs,
    target: GpuTarget | undefined,
    own: GpuTexture | undefined,
    blended: boolean,
    solid: boolean | undefined,
  ): void {
    const records = inputs.uRecords;
    for (let i = 0; i < this.length; i++) {
      const call = this.all[i];
      const { recipe, maps, states } = call.batch;
      const program = programs[recipe];
      if (!program || call.stateIndex > 1 !== blended || !linking.canDraw(program)) continue;
      call.program = program;
      inputs.uRecords = call.lot?.table.sync() ?? records;
      bindInputs(call, inputs, maps);
      // A texture is drawn upside down, so that its top row comes first, and that reverses the winding.
      call.state = states[(call.stateIndex ^ (target ? 1 : 0)) & (solid ? 1 : 3)];
      if (!call.textures.includes(own!)) device.draw(call);
    }
    inputs.uRecords = records;
  }

  #next(batch: Batch, state: number, span: GeometryAllocation, start: number, count: number, stride: number): Call {
    const call = (this.all[this.length++] ??= this.#create());
    const { range } = call;
    range[0] = start;
    range[1] = count;
    range[2] = stride;
    range[3] = span.firstSeat;
    call.batch = batch;
    call.stateIndex = state;
    call.vertexArray = span.page.vertexArray;
    call.uniforms = call.ownUniforms;
    call.first = span.firstIndex;
    call.count = call.instances = 0;
    call.lot = call.ranges = undefined;
    return call;
  }

  /** `#next` and `submit` set the rest of its fields. */
  #create(): Call {
    const range = new Float32Array(4);
    return { range, ownUniforms: [range], textures: this.#textures, blocks: this.#blocks } as unknown as Call;
  }
}
