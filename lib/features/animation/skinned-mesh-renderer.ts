import { LIFETIME } from '../../core/lifetime.js';
import { worldOf } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { OUTSIDE } from '../../core/math/frustum.js';
import { AUTO_LOD } from '../../render/batching/part-flags.js';
import { DISTANCE, RADIUS, SCALE, SPHERE_SIZE } from '../../render/culling/mesh-distances.js';
import { maxScaleOf } from '../../render/transforms/world-matrices.js';
import { DataTable } from '../../render/buffers/data-table.js';
import { InterpolationClock } from '../../render/interpolation-clock.js';
import { matchesLayerMask } from '../../render/buffers/instance-state-table.js';
import { RecordTable } from '../../render/buffers/record-table.js';
import type { Drawable, RenderWorld } from '../../render/render-world.js';
import type { GpuModel } from '../../render/gpu-model-cache.js';
import type { View } from '../../render/view.js';
import { MATRIX_SIZE } from '../../render/transforms/compose.js';
import { NONE } from '../../render/transforms/transform-store.js';
import { SkinnedModelResources } from './skinned-model-resources.js';
import type { DrawQueue } from './skinned-model-resources.js';
import type { SkinnedInstance, PoseTextures } from './skinned-instance.js';

/** Root motion mixes a bone's start position with its current position, which can be this factor farther out. */
export const ROOT_MOTION_MARGIN = Math.SQRT2;

/** Draws a scene's skinned instances. Instances that share a model are batched together, each in its own pose. */
export class SkinnedMeshRenderer implements Drawable, PoseTextures {
  readonly slot = NONE;
  readonly world: RenderWorld;
  readonly poses: RecordTable;
  readonly poseOffsets: DataTable;
  readonly #instances = new Set<SkinnedInstance>();
  readonly #resources = new WeakMap<GpuModel, SkinnedModelResources>();
  readonly #clock: InterpolationClock;
  readonly #box = new Float64Array(6);
  /** The queues that are not empty in the current view. */
  readonly #queues: DrawQueue[] = [];
  #queueCount = 0;

  constructor(scene: Owner) {
    const world = worldOf(scene);
    this.world = world;
    this.poses = new RecordTable(world.cache.device);
    this.poseOffsets = new DataTable(world.cache.device, Float32Array);
    this.#clock = new InterpolationClock(world, scene[LIFETIME].context);
    world.disposers.push(() => [this.poses, this.poseOffsets].forEach((table) => table.release()));
  }

  resourcesOf(gpuModel: GpuModel, dithered: boolean): SkinnedModelResources {
    if (!this.#resources.has(gpuModel))
      this.#resources.set(gpuModel, new SkinnedModelResources(this.world, gpuModel, dithered));
    return this.#resources.get(gpuModel) as SkinnedModelResources;
  }

  add(instance: SkinnedInstance): void {
    this.#instances.add(instance);
    this.world.drawables.add(this);
  }

  remove(instance: SkinnedInstance): void {
    instance.release();
    this.#instances.delete(instance);
    if (this.#instances.size === 0) this.world.drawables.delete(this);
  }

  collect(view: View): void {
    const { drawList, inputs, camera } = view;
    const { visibility } = this.world.instanceState;
    for (const instance of this.#instances) {
      const planeMask = matchesLayerMask(camera.mask, visibility[instance.root])
        ? this.#classify(instance, view)
        : OUTSIDE;
      if (planeMask !== OUTSIDE && !this.#isOccluded(instance, view)) this.#addParts(instance, planeMask, view);
    }
    for (let i = 0; i < this.#queueCount; i++) {
      const queue = this.#queues[i];
      drawList.addOpaqueEntries(queue, queue.slots, queue.length);
      queue.length = 0;
    }
    this.#queueCount = 0;
    inputs.uPoses = this.poses.sync();
    inputs.uPoseOffsets = this.poseOffsets.sync();
  }

  /** Tests the bounding sphere of all of an instance's poses. Returns `OUTSIDE`, or the mask of intersecting planes. */
  #classify({ root, resources }: SkinnedInstance, { frustum: { planes } }: View): number {
    const { matrices: m, translations: t } = this.world.matrices;
    const at = root * MATRIX_SIZE;
    const radius = ROOT_MOTION_MARGIN * resources.rig.boundingRadius;
    let planeMask = 0;
    for (let p = 0; p < 24; p += 4) {
      const x = planes[p];
      const y = planes[p + 1];
      const z = planes[p + 2];
      const a = x * m[at] + y * m[at + 4] + z * m[at + 8];
      const b = x * m[at + 1] + y * m[at + 5] + z * m[at + 9];
      const c = x * m[at + 2] + y * m[at + 6] + z * m[at + 10];
      const distance = x * t[3 * root] + y * t[3 * root + 1] + z * t[3 * root + 2] + planes[p + 3];
      if (distance * distance <= radius * radius * (a * a + b * b + c * c)) planeMask |= 1 << (p >> 2);
      else if (distance < 0) return OUTSIDE;
    }
    return planeMask;
  }

  /** Tests the box around all of an instance's poses, so that a hidden instance is not even posed. */
  #isOccluded({ root, resources }: SkinnedInstance, { visibleSet: { occlusion } }: View): boolean {
    if (!occlusion || resources.occludableTriangles === 0) return false;
    const { matrices: m, translations } = this.world.matrices;
    const radius = ROOT_MOTION_MARGIN * resources.rig.boundingRadius;
    for (let axis = 0, at = root * MATRIX_SIZE; axis < 3; axis++, at += 4) {
      const extent = radius * Math.sqrt(m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2]);
      occlusion.box[axis] = translations[3 * root + axis] - extent;
      occlusion.box[axis + 3] = translations[3 * root + axis] + extent;
    }
    return occlusion.isBoxHidden(resources.occludableTriangles);
  }

  /** Chooses the automatic level of detail of one part of a posed instance. */
  #levelOf(instance: SkinnedInstance, partIndex: number, { eye, autoLod }: View): number {
    const { distances, matrices } = this.world;
    const { root, resources, slots } = instance;
    const { matrices: m, translations: t } = matrices;
    const at = slots[partIndex] * SPHERE_SIZE;
    const skinScale = resources.rig.parts[partIndex].paletteIndices ? instance.skinScale : 1;
    distances.reserve();
    const { spheres } = distances;
    spheres[at + DISTANCE] = Math.sqrt(
      (t[3 * root] - eye[0]) ** 2 + (t[3 * root + 1] - eye[1]) ** 2 + (t[3 * root + 2] - eye[2]) ** 2,
    );
    spheres[at + RADIUS] = resources.rig.boundingRadius * maxScaleOf(m, root);
    spheres[at + SCALE] = skinScale * maxScaleOf(m, slots[partIndex]);
    return autoLod.select(slots[partIndex], resources.partDraws[partIndex].geometry);
  }

  #addParts(instance: SkinnedInstance, planeMask: number, view: View): void {
    const { drawList, frustum, eye, axes } = view;
    const { instanceState, batches } = this.world;
    const { partDraws } = instance.resources;
    const box = this.#box;
    instance.pose(this.#clock.ticks);
    for (let i = 0; i < partDraws.length; i++) {
      const slot = instance.slots[i];
      const isTransparent =
        instanceState.translucent[slot] === 1 || batches.materials.isTransparent(partDraws[i].material);
      if (planeMask || isTransparent) instance.writeBounds(i, box);
      if (planeMask && frustum.classify(box, planeMask) === OUTSIDE) continue;
      const { partIndex, geometry, queuesOf } = partDraws[i];
      const level = batches.partFlags[partIndex] & AUTO_LOD ? this.#levelOf(instance, i, view) : 0;
      const queue = queuesOf(geometry.levels[level])[(isTransparent ? 2 : 0) + instance.mirroredFlag(i)];
      drawList.triangles += queue.group.geometry.triangles;
      if (isTransparent) {
        let depth = 0;
        for (let axis = 0; axis < 3; axis++) depth += ((box[axis] + box[axis + 3]) / 2 - eye[axis]) * axes[2][axis];
        drawList.depthSorted.depth[0] = depth;
        drawList.addEntry(queue, slot);
      } else {
        if (queue.length === 0) this.#queues[this.#queueCount++] = queue;
        queue.slots[queue.length++] = slot;
      }
    }
  }
}
