import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { GpuBuffer } from '../../gpu/device.js';
import { MATERIAL, RECORD, ATTRIBUTES_FROM } from '../buffers/instance-state-table.js';
import type { RenderWorld } from '../render-world.js';
import { MATRIX_SIZE } from '../transforms/compose.js';

/** The names of the instance attributes in glsl/render/instance.glsl, which describes them. Each is a vec4. */
export const INSTANCE_ATTRIBUTES = [
  'instanceRowX_',
  'instanceRowY_',
  'instanceRowZ_',
  'instanceColor_',
  'instanceEmissive_',
  'instanceSurface_',
  'instanceState_',
];

// The offsets of the attributes that follow the matrix, in floats.
const COLOR = 12;
const EMISSIVE = 16;
const SURFACE = 20;
const STATE = 24;
const STRIDE = 28;
export const BYTES_PER_INSTANCE = 4 * STRIDE;

/**
 * A view's buffer of instance attributes. It gathers from the data tables the values that are the same for a whole
 * mesh, so that the vertex shader of a large mesh does not fetch them for every vertex.
 */
export class InstanceAttributeBuffer {
  /** The number of instances that have been added. */
  length = 0;
  readonly #world: RenderWorld;
  #data = new Float32Array(0);
  #buffer: GpuBuffer | undefined;

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Appends an instance for each slot in a range of `slots`. */
  add(slots: Uint32Array, start: number, count: number): void {
    const { matrices, instanceState, batches } = this.#world;
    this.#data = ensureCapacity(this.#data, (this.length + count) * STRIDE);
    const data = this.#data;
    const rows = matrices.matrices;
    const states = instanceState.table.data;
    const records = instanceState.records.data;
    const materials = batches.materials.table.data;
    for (let i = start, at = this.length * STRIDE; i < start + count; i++, at += STRIDE) {
      const slot = slots[i];
      const material = states[4 * slot + MATERIAL] | 0;
      const record = states[4 * slot + RECORD] | 0;
      for (let k = 0; k < MATRIX_SIZE; k++) data[at + k] = rows[slot * MATRIX_SIZE + k];
      // The first three texels of a material are its color, its emissive color and its surface.
      for (let k = 0; k < SURFACE + 4 - COLOR; k++) data[at + COLOR + k] = materials[4 * material + k];
      for (let k = 0; record > 0 && k < 3; k++) {
        data[at + COLOR + k] *= records[4 * record + k];
        data[at + EMISSIVE + k] *= records[4 * record + k];
      }
      data[at + STATE] = record > 0 ? records[4 * record + 3] : 1;
      data[at + STATE + 1] = slot;
      data[at + STATE + 2] = material;
      data[at + STATE + 3] = states[4 * slot + ATTRIBUTES_FROM] || record;
    }
    this.length += count;
  }

  /** Uploads the instances, and returns the buffer. It is a new buffer if they no longer fit. */
  upload(): GpuBuffer {
    const { device } = this.#world.cache;
    const write = (): void => device.writeBuffer(this.#buffer!, 0, this.#data.subarray(0, this.length * STRIDE));
    if (this.#buffer?.size !== this.#data.byteLength) {
      this.release();
      this.#buffer = device.createBuffer({ usage: 'vertex', size: this.#data.byteLength, refill: write });
    }
    write();
    return this.#buffer;
  }

  release(): void {
    if (this.#buffer) this.#world.cache.device.release(this.#buffer);
    this.#buffer = undefined;
  }
}
