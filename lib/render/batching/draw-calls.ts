import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawCall, GpuBuffer, GpuTarget, GpuTexture, InstanceAttributes } from '../../gpu/device.js';
import type { Batch } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { GeometryPage, IndexRange } from '../buffers/geometry-page.js';
import { ATTRIBUTES } from '../buffers/geometry-pool.js';
import type { GpuCache } from '../gpu-cache.js';
import { SMALL_MESH_INDICES } from '../gpu-geometry.js';
import type { DrawableGeometry } from '../gpu-geometry.js';
import type { PassPrograms, Programs } from '../programs/programs.js';
import { BYTES_PER_INSTANCE, INSTANCE_ATTRIBUTES } from './instance-attributes.js';
import type { InstanceAttributeBuffer } from './instance-attributes.js';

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
  /** Whether its entries are slots, like those of ordinary meshes. */
  readonly hasSlots?: boolean;
  /** Returns how many instances a range of `entries` draw list entries covers. `last` is the range's last entry. */
  instanceCountOf(entries: number, last: number): number;
}

/** A multi-draw range is a first index, an index count and an instance count. */
const RANGE_SIZE = 3;
/** Instance attributes need a second program, which is worth compiling once a material draws this many triangles. */
const MIN_ATTRIBUTE_TRIANGLES = 250_000;

// The bits of an index into `Batch.states`.
const MIRRORED_BIT = 1;
const BLENDED_BIT = 2;
export const CULLED_BIT = 4;

interface Call extends DrawCall {
  batch: Batch;
  stateIndex: number;
  drawSource: DrawSource | undefined;
  page: GeometryPage;
  /** The order in which it was added, and a coarse measure of the depth of its nearest mesh. */
  order: number;
  depthBand: number;
  /** Whether it draws large meshes that have slots, one for each GPU instance. */
  canUseAttributes: boolean;
  /** The value of `instanceAttributes` when the call has them. */
  readonly ownAttributes: InstanceAttributes;
  /** The first entry and the count that its instance attributes were last placed for. */
  readonly placedRange: number[];
  /** `uRange` in glsl/render/instance.glsl. */
  readonly range: Float32Array;
  readonly ownUniforms: Float32Array[];
}

const byDepthBand = (a: Call, b: Call): number => a.depthBand - b.depthBand || a.order - b.order;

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
  readonly #programs: Programs;
  /** By program index: the triangles that could be drawn with instance attributes. */
  #largeTriangles = new Float64Array(0);

  constructor(programs: Programs) {
    this.#programs = programs;
  }

  clear(): void {
    this.length = 0;
    this.#rangesEnd = 0;
  }

  /** Adds a draw call for `count` objects of one geometry, whose draw list entries begin at `start`. */
  add(
    batch: Batch,
    geometry: DrawableGeometry,
    state: number,
    start: number,
    count: number,
    drawSource?: DrawSource,
  ): void {
    const allocation = geometry.allocationFor(count);
    // The objects are spread evenly over the GPU instances, which leaves fewer unused copies than there are instances.
    const instances = Math.ceil(count / allocation.copies);
    const copies = Math.ceil(count / instances);
    const cullsBack = geometry.hidesBackFaces && !(state & BLENDED_BIT);
    const call = this.#next(batch, cullsBack ? state | CULLED_BIT : state, allocation, start, count, copies);
    call.count = copies * allocation.indexCount;
    call.instances = instances;
    call.drawSource = drawSource;
    if (drawSource) call.uniforms = [call.range, ...drawSource.uniforms];
    const hasSlots = !drawSource || drawSource.hasSlots === true;
    call.canUseAttributes = hasSlots && allocation.indexCount >= SMALL_MESH_INDICES;
  }

  /**
   * Adds a multi-draw of several geometries in one page. Their entries form a grid that begins at `start` and is
   * `width` wide, with a row for each instance and a column for each merge index, counted from that of `first`. The
   * index ranges to draw are those that `addRange` has added since `firstRange`.
   */
  addMultiDraw(
    batch: Batch,
    state: number,
    first: IndexRange,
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

  /** Adds an index range to a multi-draw. */
  addRange(firstIndex: number, indexCount: number, instances: number): void {
    const at = this.#rangesEnd;
    this.#rangesEnd += RANGE_SIZE;
    this.#ranges = ensureCapacity(this.#ranges, this.#rangesEnd);
    this.#ranges[at] = firstIndex;
    this.#ranges[at + 1] = indexCount;
    this.#ranges[at + 2] = instances;
  }

  /** Sets the depth band of the last call that was added. */
  setDepthBand(band: number): void {
    this.all[this.length - 1].depthBand = band;
  }

  /** Sorts the calls from front to back. Within a depth band, they stay in the order that minimizes state changes. */
  sortByDepthBand(): void {
    const { all } = this;
    for (let i = this.length; i < all.length; i++) all[i].depthBand = Number.MAX_SAFE_INTEGER;
    all.sort(byDepthBand);
  }

  /** Decides which calls have instance attributes. */
  chooseInstanceAttributes(): void {
    const programs = this.#programs;
    this.#largeTriangles = ensureCapacity(this.#largeTriangles, programs.materialKeys.length).fill(0);
    const triangles = this.#largeTriangles;
    for (let i = 0; i < this.length; i++) {
      const { canUseAttributes, batch, count, instances } = this.all[i];
      if (!canUseAttributes || programs.usesInstanceAttributes(batch.programIndex)) continue;
      triangles[batch.programIndex] += (count / 3) * instances;
      if (triangles[batch.programIndex] >= MIN_ATTRIBUTE_TRIANGLES)
        programs.requestInstanceAttributes(batch.programIndex);
    }
    for (let i = 0; i < this.length; i++) {
      const call = this.all[i];
      const hasAttributes = call.canUseAttributes && programs.usesInstanceAttributes(call.batch.programIndex);
      call.instanceAttributes = hasAttributes ? call.ownAttributes : undefined;
    }
  }

  /** Gives each call with instance attributes its place in their buffer. Returns whether any place or range is new. */
  placeInstanceAttributes(): boolean {
    let hasChanged = false;
    for (let i = 0, byteOffset = 0; i < this.length; i++) {
      const { instanceAttributes, range, placedRange } = this.all[i];
      const count = instanceAttributes ? range[1] : 0;
      hasChanged ||= count !== placedRange[1];
      placedRange[1] = count;
      if (!instanceAttributes) continue;
      hasChanged ||= range[0] !== placedRange[0] || byteOffset !== instanceAttributes.byteOffset;
      placedRange[0] = range[0];
      instanceAttributes.byteOffset = byteOffset;
      byteOffset += count * BYTES_PER_INSTANCE;
    }
    return hasChanged;
  }

  /** Fills and uploads the instance attributes of the calls that have them. `slots` is the draw list. */
  writeInstanceAttributes(attributes: InstanceAttributeBuffer, slots: Uint32Array): void {
    attributes.length = 0;
    for (let i = 0; i < this.length; i++) {
      const { instanceAttributes, range } = this.all[i];
      if (instanceAttributes) attributes.add(slots, range[0], range[1]);
    }
    // The calls past the end may come back, and must then be written again.
    for (let i = this.length; i < this.all.length; i++) this.all[i].placedRange[1] = 0;
    if (attributes.length === 0) return;
    const buffer = attributes.upload();
    for (let i = 0; i < this.length; i++) this.all[i].ownAttributes.buffer = buffer;
  }

  /**
   * Submits either the transparent or the opaque draw calls. It skips a batch whose shader is not compiled yet, and a
   * batch that samples `outputTexture`, the texture being rendered to. With `forceOpaque`, blending is turned off.
   */
  submit(
    { device, linking }: GpuCache,
    { withTables, withAttributes }: PassPrograms,
    inputs: ShaderInputs,
    target: GpuTarget | undefined,
    own: GpuTexture | undefined,
    transparent: boolean,
    forceOpaque: boolean | undefined,
  ): void {
    const records = inputs.uRecords;
    const stateMask = forceOpaque ? ~BLENDED_BIT : ~0;
    for (let i = 0; i < this.length; i++) {
      const call = this.all[i];
      const { programIndex, maps, states } = call.batch;
      const preferred = call.instanceAttributes && withAttributes[programIndex];
      const program = preferred && linking.canDraw(preferred) ? preferred : withTables[programIndex];
      const isBlended = (call.stateIndex & BLENDED_BIT) > 0;
      if (!program || isBlended !== transparent || !linking.canDraw(program)) continue;
      call.program = program;
      call.vertexArray = call.page.vertexArray;
      inputs.uRecords = call.drawSource?.table.sync() ?? records;
      bindInputs(call, inputs, maps);
      // A render target is drawn upside down, so that its top row comes first, and that reverses the winding.
      call.state = states[(call.stateIndex ^ (target ? MIRRORED_BIT : 0)) & stateMask];
      if (!call.textures.includes(own!)) device.draw(call);
    }
    inputs.uRecords = records;
  }

  #next(batch: Batch, state: number, allocation: IndexRange, start: number, count: number, stride: number): Call {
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
    call.page = allocation.page;
    call.order = this.length;
    call.depthBand = 0;
    call.canUseAttributes = false;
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
    const ownAttributes = { byteOffset: 0, location: ATTRIBUTES.length, count: INSTANCE_ATTRIBUTES.length };
    return {
      range,
      ownUniforms: [range],
      ownAttributes,
      placedRange: [0, 0],
      textures: this.#textures,
      blocks: this.#blocks,
    } as unknown as Call;
  }
}
