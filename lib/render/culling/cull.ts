import type { TypedArraysOf } from '../../core/job-scheduler.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import { maxScaleOf } from '../transforms/world-matrices.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BOX_SIZE } from '../batching/batches.js';
import type { Batches } from '../batching/batches.js';
import type { Culler } from './culler.js';
import { matchesLayerMask } from '../buffers/instance-state-table.js';
import type { InstanceStateTable } from '../buffers/instance-state-table.js';

/** The index of the camera's layer mask in a culler's `params`. It follows the six frustum planes. */
export const LAYER_MASK = 24;

/**
 * `cullSlots` is called for this many slots at a time, so that the JIT soon optimizes the whole function. A loop that
 * is entered only once per frame gets slower code.
 */
const BLOCK_SIZE = 256;

export interface CullStores {
  world: TypedArraysOf<WorldMatrices>;
  batches: TypedArraysOf<Batches>;
  instanceState: TypedArraysOf<InstanceStateTable>;
  culler: TypedArraysOf<Culler>;
}

/** Returns whether a slot's oriented bounding box, with its margin, is entirely behind one of the frustum planes. */
function isOutside({ world, batches, culler }: CullStores, slot: number): boolean {
  const { matrices: m, translations } = world;
  const boxes = batches.partBoxes;
  const planes = culler.params;
  const at = slot * MATRIX_SIZE;
  const b = culler.parts[slot] * BOX_SIZE;
  const x = m[at] * boxes[b] + m[at + 1] * boxes[b + 1] + m[at + 2] * boxes[b + 2] + translations[slot * 3];
  const y = m[at + 4] * boxes[b] + m[at + 5] * boxes[b + 1] + m[at + 6] * boxes[b + 2] + translations[slot * 3 + 1];
  const z = m[at + 8] * boxes[b] + m[at + 9] * boxes[b + 1] + m[at + 10] * boxes[b + 2] + translations[slot * 3 + 2];
  const margin = boxes[b + 6] > 0 ? boxes[b + 6] * maxScaleOf(m, slot) : 0;
  for (let p = 0; p < 24; p += 4) {
    const nx = planes[p];
    const ny = planes[p + 1];
    const nz = planes[p + 2];
    let distance = nx * x + ny * y + nz * z + planes[p + 3] + margin;
    // The box's extent matters only when its center is outside the plane.
    if (distance >= 0) continue;
    for (let k = 0; k < 3; k++) {
      distance += Math.abs(nx * m[at + k] + ny * m[at + 4 + k] + nz * m[at + 8 + k]) * boxes[b + 3 + k];
    }
    if (distance < 0) return true;
  }
  return false;
}

/** Appends the slots in a range of `slots` that may be in view to `found`, starting at `kept`. Returns the new end. */
export function cullSlots(
  stores: CullStores,
  slots: ArrayLike<number>,
  start: number,
  end: number,
  kept: number,
): number {
  const { translations } = stores.world;
  const { parts, found, params: planes } = stores.culler;
  const { partContainsOrigin } = stores.batches;
  const { visibility } = stores.instanceState;
  const mask = planes[LAYER_MASK] | 0;
  // prettier-ignore
  const ax = planes[0], ay = planes[1], az = planes[2], aw = planes[3],
        bx = planes[4], by = planes[5], bz = planes[6], bw = planes[7],
        cx = planes[8], cy = planes[9], cz = planes[10], cw = planes[11],
        dx = planes[12], dy = planes[13], dz = planes[14], dw = planes[15],
        ex = planes[16], ey = planes[17], ez = planes[18], ew = planes[19],
        fx = planes[20], fy = planes[21], fz = planes[22], fw = planes[23];
  for (let i = start; i < end; i++) {
    const slot = slots[i];
    if (!matchesLayerMask(mask, visibility[slot])) continue;
    // Most meshes in view have their own origin in view, which can be tested without their matrix.
    const x = translations[slot * 3];
    const y = translations[slot * 3 + 1];
    const z = translations[slot * 3 + 2];
    const originInView =
      partContainsOrigin[parts[slot]] === 1 &&
      ax * x + ay * y + az * z + aw >= 0 &&
      bx * x + by * y + bz * z + bw >= 0 &&
      cx * x + cy * y + cz * z + cw >= 0 &&
      dx * x + dy * y + dz * z + dw >= 0 &&
      ex * x + ey * y + ez * z + ew >= 0 &&
      fx * x + fy * y + fz * z + fw >= 0;
    if (originInView || !isOutside(stores, slot)) found[kept++] = slot;
  }
  return kept;
}

/** The kernel that frustum-culls the dynamic meshes, which are not in the spatial index. */
export function cull(stores: CullStores, start: number, end: number, chunk: number): void {
  const { dynamicSlots, resultCounts } = stores.culler;
  let kept = start;
  for (let at = start; at < end; at += BLOCK_SIZE)
    kept = cullSlots(stores, dynamicSlots, at, Math.min(at + BLOCK_SIZE, end), kept);
  resultCounts[chunk] = kept - start;
}
