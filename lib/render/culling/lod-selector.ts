import { ensureCapacity } from '../../core/ensure-capacity.js';
import { NONE } from '../transforms/transform-store.js';
import { worldMatrix } from '../transforms/world-pose.js';
import { ATTRIBUTES_FROM, FADE, LAYER_COUNT } from '../buffers/instance-state-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { RenderWorld } from '../render-world.js';
import type { GpuModel } from '../gpu-model-cache.js';

/** Discarding pixels slows a GPU, so only a mesh in the middle of a cross-fade is drawn with this variant. */
export const DITHERED: VertexVariant = { defines: ['DITHER'], discards: true };

/** A tolerance on the progress of a cross-fade. */
const FADE_EPSILON = 1e-9;

export interface LodLevel {
  readonly until: number;
  readonly plain: GpuModel;
  readonly dithered: GpuModel | undefined;
  /** The record with this level's attributes. It is 0 for the first level, and for a level with no attributes. */
  record: number;
}

/** Binds a level's model to a mesh's slots. It is the render world itself, or an animator that replaces it. */
export interface LodModelBinder {
  show(gpuModel: GpuModel, root: number, dithered?: boolean): void;
  clear(root: number): void;
}

/** A mesh with levels of detail. A `level` past the last draws nothing. */
export interface LodEntry {
  readonly slot: number;
  readonly levels: readonly LodLevel[];
  readonly hysteresis: number;
  /** The duration of a cross-fade, in seconds. */
  readonly fade: number;
  level: number;
  binder: LodModelBinder;
  /** False until the mesh has been drawn. Its first level does not fade in. */
  placed: boolean;
  index: number;
}

/**
 * Selects the level of detail of a scene's meshes, by their distance from the nearest camera that draws their layer.
 */
export class LodSelector {
  readonly #world: RenderWorld;
  readonly #meshes: LodEntry[] = [];
  /** By entry index: the slot, and the range of squared distances that keeps its level. The search reads only these. */
  #slots = new Int32Array(0);
  #distanceRanges = new Float64Array(0);
  readonly #fades = new Map<LodEntry, { start: number; leaving: number[]; coming: number[] }>();
  readonly #matrix = new Float64Array(16);
  /** Four numbers for each camera: its position and its layer mask. */
  #cameras: number[] = [];
  #instanceStateVersion = 0;
  #dirty = false;

  constructor(world: RenderWorld) {
    this.#world = world;
    world.beforeUpdate.add(() => this.#update());
  }

  add(mesh: LodEntry): void {
    mesh.index = this.#meshes.length;
    this.#meshes.push(mesh);
    this.#slots = ensureCapacity(this.#slots, mesh.index + 1);
    this.#distanceRanges = ensureCapacity(this.#distanceRanges, 2 * mesh.index + 2);
    this.#slots[mesh.index] = mesh.slot;
    this.#setDistanceRange(mesh, Infinity, 0);
  }

  remove(mesh: LodEntry): void {
    const last = this.#meshes.pop() as LodEntry;
    this.#fades.delete(mesh);
    if (last === mesh) return;
    this.#distanceRanges.copyWithin(2 * mesh.index, 2 * last.index, 2 * last.index + 2);
    this.#slots[mesh.index] = last.slot;
    last.index = mesh.index;
    this.#meshes[mesh.index] = last;
  }

  /** Replaces a mesh's binder, and ends any cross-fade. */
  setBinder(mesh: LodEntry, binder: LodModelBinder): void {
    const { placed } = mesh;
    mesh.binder.clear(mesh.slot);
    mesh.binder = binder;
    this.#fades.delete(mesh);
    this.#settle(mesh);
    mesh.placed = placed;
    if (!placed) this.#setDistanceRange(mesh, Infinity, 0);
  }

  #update(): void {
    const world = this.#world;
    this.#advanceFades();
    const cameras = world.views.flatMap((view) =>
      world.isViewActive(view)
        ? [...worldMatrix(world.transforms, view.camera.slot, this.#matrix).subarray(12, 15), view.camera.mask]
        : [],
    );
    this.#dirty ||= this.#instanceStateVersion !== world.instanceState.version;
    const unchanged = world.transforms.activeCount === 0 && !this.#dirty && cameras.join() === this.#cameras.join();
    this.#cameras = cameras;
    if (!unchanged && cameras.length > 0) this.#search(cameras);
    this.#dirty = false;
    this.#instanceStateVersion = world.instanceState.version;
  }

  #search(cameras: number[]): void {
    const store = this.#world.transforms;
    const { visibility } = this.#world.instanceState;
    const ranges = this.#distanceRanges;
    for (let index = 0; index < this.#meshes.length; index++) {
      const slot = this.#slots[index];
      const isRoot = store.parents[slot] === NONE;
      const positions = isRoot ? store.positions : worldMatrix(store, slot, this.#matrix);
      const at = isRoot ? slot * 6 : 12;
      let minSquared = Infinity;
      for (let i = 0; i < cameras.length; i += 4) {
        if (!((cameras[i + 3] >> (visibility[slot] % LAYER_COUNT)) & 1)) continue;
        const squared =
          (positions[at] - cameras[i]) ** 2 +
          (positions[at + 1] - cameras[i + 1]) ** 2 +
          (positions[at + 2] - cameras[i + 2]) ** 2;
        minSquared = Math.min(minSquared, squared);
      }
      if (minSquared === Infinity) continue;
      if (minSquared < ranges[2 * index] || minSquared > ranges[2 * index + 1])
        this.#selectLevel(this.#meshes[index], Math.sqrt(minSquared));
    }
  }

  #selectLevel(mesh: LodEntry, distance: number): void {
    const world = this.#world;
    const { slot, levels, level: old } = mesh;
    const found = levels.findIndex(({ until }) => distance <= until);
    mesh.level = found < 0 ? levels.length : found;
    if (mesh.level === old || !mesh.placed || mesh.fade === 0) return this.#settle(mesh);

    const pair = [levels.at(old), levels.at(mesh.level)];
    world.reserve(pair.reduce((slots, level) => slots + 1 + (level?.plain.model.innerSlots ?? 0), 0));
    mesh.binder.clear(slot);
    const roots = pair.map(() => world.addInnerSlot(slot));
    const [leaving, coming] = pair.map((level, i) => this.#show(mesh, roots[i], level?.dithered, level?.record));
    this.#fades.set(mesh, { start: world.seconds, leaving, coming });
    this.#setDistanceRange(mesh, 0, Infinity); // One cross-fade must end before another starts.
    this.#showFade(leaving, coming, 0);
  }

  /** Shows only the current level, and keeps it until the distance leaves its range by more than the hysteresis. */
  #settle(mesh: LodEntry): void {
    const { slot, levels, level, hysteresis } = mesh;
    const shown = levels.at(level);
    this.#world.reserve(shown?.plain.model.innerSlots ?? 0);
    mesh.binder.clear(slot);
    this.#show(mesh, slot, shown?.plain, shown?.record);
    mesh.placed = true;
    const near = level > 0 ? levels[level - 1].until : 0;
    this.#setDistanceRange(mesh, near * (1 - hysteresis), (shown?.until ?? Infinity) * (1 + hysteresis));
  }

  /** Shows a model at `root`, and returns the slots that it uses. */
  #show(mesh: LodEntry, root: number, gpuModel: GpuModel | undefined, record = 0): number[] {
    if (gpuModel) mesh.binder.show(gpuModel, root, root !== mesh.slot);
    const slots = this.#world.slotsOf(root);
    for (const slot of slots) this.#world.instanceState.set(slot, ATTRIBUTES_FROM, record);
    return slots;
  }

  #setDistanceRange({ index }: LodEntry, near: number, far: number): void {
    this.#distanceRanges[2 * index] = near * near;
    this.#distanceRanges[2 * index + 1] = far * far;
    this.#dirty = true;
  }

  #advanceFades(): void {
    this.#fades.forEach(({ start, leaving, coming }, mesh) => {
      const progress = (this.#world.seconds - start) / mesh.fade;
      if (progress < 1 - FADE_EPSILON) return this.#showFade(leaving, coming, progress);
      this.#fades.delete(mesh);
      this.#settle(mesh);
    });
  }

  #showFade(leaving: number[], coming: number[], progress: number): void {
    // The sign tells the outgoing level from the incoming one, so the value must not be 0.
    const fraction = Math.max(progress, FADE_EPSILON);
    for (const slot of leaving) this.#world.instanceState.set(slot, FADE, fraction);
    for (const slot of coming) this.#world.instanceState.set(slot, FADE, -fraction);
  }
}
