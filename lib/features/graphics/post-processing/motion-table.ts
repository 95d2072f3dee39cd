import * as mat4 from 'gl-matrix/mat4';
import { resized } from '../../../core/ensure-capacity.js';
import type { GpuTexture } from '../../../gpu/device.js';
import { newMatrix } from '../../../core/math/pose.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { MOVED, SCALED, SLOTS_PER_ROW, ROTATED } from '../../../render/transforms/transform-store.js';
import type { TransformStore } from '../../../render/transforms/transform-store.js';
import { worldMatrix } from '../../../render/transforms/world-pose.js';

/**
 * The motion of every node in the last tick, for glsl/features/graphics/post-processing/motion.glsl. It comes from the
 * poses that rendering interpolates between rather than from the last frame, so a teleport, a cut or a paused scene is
 * sharp at any frame rate.
 */
export class MotionTable {
  readonly #world: RenderWorld;
  readonly #table: DataTable;
  /** The poses of the previous tick, in the layout that `worldMatrix` reads. */
  readonly #previous = { positions: new Float64Array(0), rotations: new Float32Array(0), scales: new Float32Array(0) };
  /** The slots whose rows are not 0. */
  readonly #moving: number[] = [];
  readonly #matrices = [newMatrix(), newMatrix(), newMatrix()];

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#table = new DataTable(world.cache.device, Float32Array, SLOTS_PER_ROW * 3);
  }

  /** Updates the table and returns its texture. `ticks` is how long the shutter is open. */
  sync({ camera, eye }: View, ticks: number): GpuTexture {
    const { transforms, matrices } = this.#world;
    const { movedAt, frame, origin } = matrices;
    const table = this.#table;
    table.reserve(transforms.capacity * MATRIX_SIZE);
    for (const slot of this.#moving.splice(0)) {
      table.data.fill(0, slot * MATRIX_SIZE, (slot + 1) * MATRIX_SIZE);
      table.markDirty(slot * MATRIX_SIZE);
    }
    if (transforms.activeCount === 0) return table.sync();
    const previous = this.#previousTransforms();
    for (let slot = movedAt.indexOf(frame, 1); slot > 0; slot = movedAt.indexOf(frame, slot + 1))
      this.#write(slot, slot, transforms, previous, origin, ticks);
    // Relative to the camera, the world has moved in the opposite direction.
    this.#write(0, camera.slot, previous, transforms, eye, ticks);
    return table.sync();
  }

  release(): void {
    this.#table.release();
  }

  #previousTransforms(): TransformStore {
    const { positions, rotations, scales, oldRotations, oldScales, flags, parents, active, activeCount } =
      this.#world.transforms;
    const previous = this.#previous;
    if (previous.positions.length !== positions.length) {
      previous.positions = resized(previous.positions, positions.length);
      previous.rotations = resized(previous.rotations, rotations.length);
      previous.scales = resized(previous.scales, scales.length);
    }
    previous.positions.set(positions);
    previous.rotations.set(rotations);
    previous.scales.set(scales);
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      if (flags[slot] & MOVED) previous.positions.copyWithin(6 * slot, 6 * slot + 3, 6 * slot + 6);
      if (flags[slot] & ROTATED) for (let k = 4 * slot; k < 4 * slot + 4; k++) previous.rotations[k] = oldRotations[k];
      if (flags[slot] & SCALED) for (let k = 3 * slot; k < 3 * slot + 3; k++) previous.scales[k] = oldScales[k];
    }
    return { ...previous, flags, parents } as unknown as TransformStore;
  }

  /** Writes the matrix that maps a point, relative to `origin`, to its displacement between two poses of a slot. */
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
    this.#table.markDirty(row * MATRIX_SIZE);
    this.#moving.push(row);
  }
}
