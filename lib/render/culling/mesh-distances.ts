import { ensureCapacity } from '../../core/ensure-capacity.js';
import { BOX_SIZE } from '../batching/batches.js';
import type { RenderWorld } from '../render-world.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import type { View } from '../view.js';

// The fields of a slot in `spheres`.
/** The distance from the eye to the center of the bounding sphere. In an orthographic view, it is the depth. */
export const DISTANCE = 0;
export const RADIUS = 1;
/** The length of the longest axis of the world matrix. */
export const SCALE = 2;
export const SPHERE_SIZE = 3;

// The bits of a positive float, shifted right, are a logarithmic scale. These give 8 buckets for each doubling of the
// distance, from 2⁻⁸ m on.
const BUCKET_SHIFT = 20;
const FIRST_BUCKET = (127 - 8) << 3;
const BUCKET_COUNT = 256;
/** Shifts a bucket to its depth band, which spans one doubling of the distance. */
export const BAND_SHIFT = 3;

/** The bounding spheres of the meshes in the view that is being culled, and their order from front to back. */
export class MeshDistances {
  /** By slot. Only the slots that were last measured are up to date. */
  spheres = new Float32Array(0);
  /** By slot: its depth bucket in the last sort. */
  buckets = new Uint8Array(0);

  readonly #world: RenderWorld;
  readonly #float = new Float32Array(1);
  readonly #floatBits = new Int32Array(this.#float.buffer);
  readonly #cursors = new Int32Array(BUCKET_COUNT + 1);
  #sorted = new Int32Array(0);

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Makes room for every slot of the scene. */
  reserve(): void {
    const { capacity } = this.#world.transforms;
    if (this.buckets.length >= capacity) return;
    this.spheres = new Float32Array(capacity * SPHERE_SIZE);
    this.buckets = new Uint8Array(capacity);
  }

  /** Measures the first `count` of `slots`. */
  measure({ eye, axes, camera }: View, slots: Int32Array, count: number): void {
    this.reserve();
    const { spheres } = this;
    const { matrices: m, translations } = this.#world.matrices;
    const { partBoxes: boxes } = this.#world.batches;
    const { parts } = this.#world.culler;
    const isOrthographic = camera.projection === 'orthographic';
    const back = axes[2];
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const at = slot * MATRIX_SIZE;
      const b = parts[slot] * BOX_SIZE;
      // prettier-ignore
      const x = translations[3 * slot] - eye[0] + m[at] * boxes[b] + m[at + 1] * boxes[b + 1] + m[at + 2] * boxes[b + 2],
        y = translations[3 * slot + 1] - eye[1] + m[at + 4] * boxes[b] + m[at + 5] * boxes[b + 1] + m[at + 6] * boxes[b + 2],
        z = translations[3 * slot + 2] - eye[2] + m[at + 8] * boxes[b] + m[at + 9] * boxes[b + 1] + m[at + 10] * boxes[b + 2];
      let scaleSquared = 0;
      let radiusSquared = 0;
      for (let k = 0; k < 3; k++) {
        const axisSquared = m[at + k] * m[at + k] + m[at + 4 + k] * m[at + 4 + k] + m[at + 8 + k] * m[at + 8 + k];
        if (axisSquared > scaleSquared) scaleSquared = axisSquared;
        radiusSquared += axisSquared * boxes[b + 3 + k] * boxes[b + 3 + k];
      }
      spheres[slot * SPHERE_SIZE + DISTANCE] = isOrthographic
        ? -(x * back[0] + y * back[1] + z * back[2]) - camera.near
        : Math.sqrt(x * x + y * y + z * z);
      spheres[slot * SPHERE_SIZE + RADIUS] = Math.sqrt(radiusSquared);
      spheres[slot * SPHERE_SIZE + SCALE] = Math.sqrt(scaleSquared);
    }
  }

  /**
   * Sorts measured slots roughly from front to back, with a stable counting sort. It uses the far side of each sphere,
   * so that a floor or a sky dome is drawn after the things that hide parts of it.
   */
  sort(slots: Int32Array, count: number): void {
    const { spheres, buckets } = this;
    const cursors = this.#cursors.fill(0);
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      this.#float[0] = spheres[slot * SPHERE_SIZE + DISTANCE] + spheres[slot * SPHERE_SIZE + RADIUS];
      const bucket = Math.max(0, Math.min((this.#floatBits[0] >> BUCKET_SHIFT) - FIRST_BUCKET, BUCKET_COUNT - 1));
      buckets[slot] = bucket;
      cursors[bucket + 1]++;
    }
    for (let bucket = 1; bucket < BUCKET_COUNT; bucket++) cursors[bucket] += cursors[bucket - 1];
    this.#sorted = ensureCapacity(this.#sorted, count);
    const sorted = this.#sorted;
    for (let i = 0; i < count; i++) sorted[cursors[buckets[slots[i]]]++] = slots[i];
    slots.set(sorted.subarray(0, count));
  }
}
