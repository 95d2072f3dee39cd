import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawCall, GpuBuffer, GpuProgram, GpuTarget, GpuTexture } from '../../gpu/device.js';
import type { Batch } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { GeometryAllocation } from '../buffers/geometry-pool.js';
import type { DrawableGeometry, GpuCache } from '../gpu-cache.js';

/** The textures and uniform buffers that a view provides to its shaders, by sampler or block name. */
export type ShaderInputs = Record<string, GpuTexture | GpuBuffer | undefined>;

/** Binds a draw's textures and uniform blocks. A sampler with no input is never read, and gets a table of its type. */
export function bindInputs(call: DrawCall, inputs: ShaderInputs, maps: Readonly<Record<string, GpuTexture>>): void {
  const { textures: samplers = [], blocks: names = [] } = call.program;
  const textures = call.textures as unknown[];
  const blocks = call.blocks as unknown[];
  for (let i = 0; i < samplers.length; i++) {
    const name = samplers[i];
    textures[i] = maps[name] ?? inputs[name] ?? (name === 'uClusters' ? inputs.uVisible : inputs.uMaterials);
  }
  for (let i = 0; i < names.length; i++) blocks[i] = inputs[names[i]];
  textures.length = samplers.length;
  blocks.length = names.length;
}

/** The part of a draw group that a draw call needs. */
export interface DrawGeometry {
  readonly batch: Batch;
  readonly geometry: DrawableGeometry;
}

/**
 * A source of instances that have no slots of their own, drawn with one batch and geometry. The source defines what its
 * entries in a draw list mean.
 */
export interface DrawSource {
  readonly group: DrawGeometry;
  /** The index of its draw state: `2 * blended + mirrored`. */
  readonly state: number;
  /** Bound as `uRecords`, instead of the scene's record table. */
  readonly table: DataTable;
  /** The values of the uniforms that its vertex variant declares. */
  readonly uniforms: readonly Float32Array[];
  /** Returns how many instances a range of `entries` draw list entries covers. `last` is the range's last entry. */
  instanceCountOf(entries: number, last: number): number;
}

/** A multi-draw range is a first index, an index count and an instance count. */
const RANGE_SIZE = 3;

// The bits of an index into `Batch.states`.
const MIRRORED_BIT = 1;
const BLENDED_BIT = 2;

interface Call extends DrawCall {
  batch: Batch;
  stateIndex: number;
  drawSource: DrawSource | undefined;
  /** `uRange` in glsl/render/instance.glsl. */
  readonly range: Float32Array;
  readonly ownUniforms: Float32Array[];
}

/** A view's draw calls. The call objects are reused between frames, and so is the list while it does not change. */
export class DrawCalls {
  /** Reduce it to drop draw calls from the end. */
  length = 0;
  /** Only the first `length` elements are in use. */
  readonly all: Call[] = [];
  readonly #blocks: GpuBuffer[] = [];
  readonly #textures: GpuTexture[] = [];
  #ranges = new Int32Array(0);
  #rangesEnd = 0;

  clear(): void {
    this.length = 0;
    this.#rangesEnd = 0;
  }

  /** Adds a draw call for `count` objects of one geometry, whose draw list entries begin at `start`. */
  add({ batch, geometry }: DrawGeometry, state: number, start: number, count: number, drawSource?: DrawSource): void {
    const allocation = geometry.allocationFor(count);
    // The objects are spread evenly over the GPU instances, which leaves fewer unused copies than there are instances.
    const instances = Math.ceil(count / allocation.copies);
    const copies = Math.ceil(count / instances);
    const call = this.#next(batch, state, allocation, start, count, copies);
    call.count = copies * allocation.shape.indices.length;
    call.instances = instances;
    call.drawSource = drawSource;
    if (drawSource) call.uniforms = [call.range, ...drawSource.uniforms];
  }

  /**
   * Adds a multi-draw of several geometries in one page. Their entries form a grid that begins at `start` and is
   * `width` wide, with a row for each instance and a column for each merge index, counted from that of `first`. The
   * index ranges to draw are those that `addRange` has added since `firstRange`.
   */
  addMultiDraw(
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

  /** The offset at which the next range will be written. */
  get rangesEnd(): number {
    return this.#rangesEnd;
  }

  /** Adds an index range to a multi-draw. With `joined`, the previous range is extended to cover this one instead. */
  addRange({ firstIndex, shape }: GeometryAllocation, instances: number, joined: boolean): void {
    if (!joined) {
      this.#rangesEnd += RANGE_SIZE;
      this.#ranges = ensureCapacity(this.#ranges, this.#rangesEnd);
    }
    const ranges = this.#ranges;
    const at = this.#rangesEnd - RANGE_SIZE;
    if (!joined) ranges[at] = firstIndex;
    ranges[at + 1] = firstIndex + shape.indices.length - ranges[at];
    ranges[at + 2] = instances;
  }

  /**
   * Submits either the transparent or the opaque draw calls. It skips a batch whose shader is not compiled yet, and a
   * batch that samples `outputTexture`, the texture being rendered to. With `forceOpaque`, blending is turned off.
   */
  submit(
    { device, linking }: GpuCache,
    programs: readonly (GpuProgram | undefined)[],
    inputs: ShaderInputs,
    target: GpuTarget | undefined,
    own: GpuTexture | undefined,
    transparent: boolean,
    forceOpaque: boolean | undefined,
  ): void {
    const records = inputs.uRecords;
    const stateMask = forceOpaque ? MIRRORED_BIT : MIRRORED_BIT | BLENDED_BIT;
    for (let i = 0; i < this.length; i++) {
      const call = this.all[i];
      const { programIndex, maps, states } = call.batch;
      const program = programs[programIndex];
      const isBlended = call.stateIndex >= BLENDED_BIT;
      if (!program || isBlended !== transparent || !linking.canDraw(program)) continue;
      call.program = program;
      inputs.uRecords = call.drawSource?.table.sync() ?? records;
      bindInputs(call, inputs, maps);
      // A render target is drawn upside down, so that its top row comes first, and that reverses the winding.
      call.state = states[(call.stateIndex ^ (target ? MIRRORED_BIT : 0)) & stateMask];
      if (!call.textures.includes(own!)) device.draw(call);
    }
    inputs.uRecords = records;
  }

  #next(
    batch: Batch,
    state: number,
    allocation: GeometryAllocation,
    start: number,
    count: number,
    stride: number,
  ): Call {
    this.all[this.length] ??= this.#create();
    const call = this.all[this.length];
    this.length++;
    const { range } = call;
    range[0] = start;
    range[1] = count;
    range[2] = stride;
    range[3] = allocation.firstMergeIndex;
    call.batch = batch;
    call.stateIndex = state;
    call.vertexArray = allocation.page.vertexArray;
    call.uniforms = call.ownUniforms;
    call.first = allocation.firstIndex;
    call.instances = 0;
    call.count = 0;
    call.ranges = undefined;
    call.drawSource = undefined;
    return call;
  }

  /** Creates a partial draw call. `#next` and `submit` set its other fields. */
  #create(): Call {
    const range = new Float32Array(4);
    return { range, ownUniforms: [range], textures: this.#textures, blocks: this.#blocks } as unknown as Call;
  }
}
