import { LIFETIME } from '../../core/lifetime.js';
import { worldOf } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { OUTSIDE } from '../../core/math/frustum.js';
import { DataTable } from '../../render/buffers/data-table.js';
import { InterpolationClock } from '../../render/interpolation-clock.js';
import { matchesLayerMask } from '../../render/buffers/instance-state-table.js';
import { RecordTable } from '../../render/buffers/record-table.js';
import type { Drawable, RenderWorld } from '../../render/render-world.js';
import type { GpuModel } from '../../render/resident-models.js';
import type { View } from '../../render/view.js';
import { MATRIX_SIZE } from '../../render/transforms/compose.js';
import { NONE } from '../../render/transforms/transform-store.js';
import { SkinnedModelResources } from './skinned-model-resources.js';
import type { Queue } from './skinned-model-resources.js';
import type { SkinnedInstance, PoseTextures } from './skinned-instance.js';

/** Root motion holds a bone partly where its clip starts and partly where it has got to, which may be this much further out. */
export const SLACK = Math.SQRT2;

/** Draws a scene's figures. Those that share a model go out together, each in its own pose. */
export class SkinnedMeshRenderer implements Drawable, PoseTextures {
  readonly slot = NONE;
  readonly world: RenderWorld;
  readonly poses: RecordTable;
  readonly poseOf: DataTable;
  readonly #figures = new Set<SkinnedInstance>();
  readonly #casts = new WeakMap<GpuModel, SkinnedModelResources>();
  readonly #lag: InterpolationClock;
  readonly #box = new Float64Array(6);
  /** Those that have anything in them, for the view under way. */
  readonly #queues: Queue[] = [];
  #queueCount = 0;

  constructor(scene: Owner) {
    const world = (this.world = worldOf(scene));
    this.poses = new RecordTable(world.cache.device);
    this.poseOf = new DataTable(world.cache.device, Float32Array);
    this.#lag = new InterpolationClock(world, scene[LIFETIME].context);
    world.holdings.push(() => [this.poses, this.poseOf].forEach((table) => table.release()));
  }

  castOf(resident: GpuModel, dithered: boolean): SkinnedModelResources {
    if (!this.#casts.has(resident))
      this.#casts.set(resident, new SkinnedModelResources(this.world, resident, dithered));
    return this.#casts.get(resident) as SkinnedModelResources;
  }

  add(figure: SkinnedInstance): void {
    this.#figures.add(figure);
    this.world.drawables.add(this);
  }

  remove(figure: SkinnedInstance): void {
    figure.release();
    this.#figures.delete(figure);
    if (this.#figures.size === 0) this.world.drawables.delete(this);
  }

  collect(view: View): void {
    const { list, inputs, lens } = view;
    const { sight } = this.world.looks;
    for (const figure of this.#figures) {
      const cuts = matchesLayerMask(lens.mask, sight[figure.root]) ? this.#classify(figure, view) : OUTSIDE;
      if (cuts !== OUTSIDE) this.#addPieces(figure, cuts, view);
    }
    list.late.depth[0] = -Infinity;
    for (let i = 0; i < this.#queueCount; i++) {
      const queue = this.#queues[i];
      for (let k = 0; k < queue.length; k++) list.addEntry(queue, queue.slots[k]);
      queue.length = 0;
    }
    this.#queueCount = 0;
    inputs.uPoses = this.poses.sync();
    inputs.uPoseOf = this.poseOf.sync();
  }

  /** Tests the ball that holds any pose of a figure. Returns `OUTSIDE`, or the mask of the planes that cut it. */
  #classify({ root, cast }: SkinnedInstance, { frustum: { planes } }: View): number {
    const { matrices: m, translations: t } = this.world.matrices;
    const at = root * MATRIX_SIZE;
    const reach = SLACK * cast.rig.reach;
    let cuts = 0;
    for (let p = 0; p < 24; p += 4) {
      // prettier-ignore
      const x = planes[p], y = planes[p + 1], z = planes[p + 2],
        a = x * m[at] + y * m[at + 4] + z * m[at + 8],
        b = x * m[at + 1] + y * m[at + 5] + z * m[at + 9],
        c = x * m[at + 2] + y * m[at + 6] + z * m[at + 10];
      const distance = x * t[3 * root] + y * t[3 * root + 1] + z * t[3 * root + 2] + planes[p + 3];
      if (distance * distance <= reach * reach * (a * a + b * b + c * c)) cuts |= 1 << (p >> 2);
      else if (distance < 0) return OUTSIDE;
    }
    return cuts;
  }

  #addPieces(figure: SkinnedInstance, cuts: number, { list, frustum, eye, axes }: View): void {
    const { looks, batches } = this.world;
    const { roles } = figure.cast;
    const box = this.#box;
    figure.pose(this.#lag.ticks);
    for (let i = 0; i < roles.length; i++) {
      const slot = figure.slots[i];
      const blends = looks.translucent[slot] === 1 || batches.materials.blends(roles[i].material);
      if (cuts || blends) figure.measure(i, box);
      if (cuts && frustum.classify(box, cuts) === OUTSIDE) continue;
      const queue = roles[i].queues[(blends ? 2 : 0) + figure.mirrors(i)];
      list.triangles += queue.run.geometry.triangles;
      if (blends) {
        let depth = 0;
        for (let axis = 0; axis < 3; axis++) depth += ((box[axis] + box[axis + 3]) / 2 - eye[axis]) * axes[2][axis];
        list.late.depth[0] = depth;
        list.addEntry(queue, slot);
      } else {
        if (queue.length === 0) this.#queues[this.#queueCount++] = queue;
        queue.slots[queue.length++] = slot;
      }
    }
  }
}
