import { mat4 } from 'gl-matrix';
import { resized } from '../../../core/ensure-capacity.js';
import type { GpuTexture } from '../../../gpu/device.js';
import { identity } from '../../../core/math/pose.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { MOVED, SCALED, SLOTS_PER_ROW, TURNED } from '../../../render/transforms/transform-store.js';
import type { TransformStore } from '../../../render/transforms/transform-store.js';
import { worldMatrix } from '../../../render/transforms/world-pose.js';

/**
 * How everything moved in the last tick, for glsl/features/graphics/post-processing/motion.glsl. It comes from the poses that drawing interpolates
 * between, and not from the last frame, so a teleport, a cut or a paused scene is sharp, at any frame rate.
 */
export class MotionTable {
  readonly #world: RenderWorld;
  readonly #table: DataTable;
  /** The poses of the tick before, where `worldMatrix` looks for them. */
  readonly #past = { positions: new Float64Array(0), rotations: new Float32Array(0), scales: new Float32Array(0) };
  /** The slots whose rows are not 0. */
  readonly #moving: number[] = [];
  readonly #matrices = [identity(), identity(), identity()];

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#table = new DataTable(world.cache.device, Float32Array, SLOTS_PER_ROW * 3);
  }

  /** `ticks` is how long the shutter is open. */
  sync({ lens, eye }: View, ticks: number): GpuTexture {
    const { transforms, matrices } = this.#world;
    const { movedAt, frame, origin } = matrices;
    const table = this.#table;
    table.reserve(transforms.capacity * MATRIX_SIZE);
    for (const slot of this.#moving.splice(0)) {
      table.data.fill(0, slot * MATRIX_SIZE, (slot + 1) * MATRIX_SIZE);
      table.touch(slot * MATRIX_SIZE);
    }
    if (transforms.activeCount === 0) return table.sync();
    const past = this.#rewind();
    for (let slot = 0; (slot = movedAt.indexOf(frame, slot + 1)) > 0;)
      this.#write(slot, slot, transforms, past, origin, ticks);
    // To a camera, the world has moved the other way.
    this.#write(0, lens.slot, past, transforms, eye, ticks);
    return table.sync();
  }

  release(): void {
    this.#table.release();
  }

  #rewind(): TransformStore {
    const { positions, rotations, scales, oldRotations, oldScales, flags, parents, active, activeCount } =
      this.#world.transforms;
    const past = this.#past;
    if (past.positions.length !== positions.length) {
      past.positions = resized(past.positions, positions.length);
      past.rotations = resized(past.rotations, rotations.length);
      past.scales = resized(past.scales, scales.length);
    }
    past.positions.set(positions);
    past.rotations.set(rotations);
    past.scales.set(scales);
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      if (flags[slot] & MOVED) past.positions.copyWithin(6 * slot, 6 * slot + 3, 6 * slot + 6);
      if (flags[slot] & TURNED) for (let k = 4 * slot; k < 4 * slot + 4; k++) past.rotations[k] = oldRotations[k];
      if (flags[slot] & SCALED) for (let k = 3 * slot; k < 3 * slot + 3; k++) past.scales[k] = oldScales[k];
    }
    return { ...past, flags, parents } as unknown as TransformStore;
  }

  /** Writes the step that a point takes as a slot goes from one pose to another, for points measured from `origin`. */
  #write(row: number, slot: number, from: TransformStore, to: TransformStore, origin: Vec3Like, ticks: number): void {
    const [start, end, step] = this.#matrices;
    worldMatrix(from, slot, start);
    worldMatrix(to, slot, end);
    for (let i = 0; i < 3; i++) {
      start[12 + i] -= origin[i];
      end[12 + i] -= origin[i];
    }
    if (!mat4.invert(step, start)) return;
    mat4.multiply(step, end, step);
    for (let i = 0; i < MATRIX_SIZE; i++)
      this.#table.data[row * MATRIX_SIZE + i] = (step[4 * (i & 3) + (i >> 2)] - (i % 5 === 0 ? 1 : 0)) * ticks;
    this.#table.touch(row * MATRIX_SIZE);
    this.#moving.push(row);
  }
}
