import { ensureCapacity } from '../../core/ensure-capacity.js';
import { NONE } from '../transforms/transform-store.js';
import { worldMatrix } from '../transforms/world-pose.js';
import { ATTRIBUTES_FROM, FADE, LAYER_COUNT } from '../buffers/instance-state-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { RenderWorld } from '../render-world.js';
import type { GpuModel } from '../resident-models.js';

/** Discarding pixels slows a GPU, so only a mesh in the middle of a fade is drawn with this. */
export const DITHERED: VertexVariant = { defines: ['DITHER'] };

export interface Level {
  readonly until: number;
  readonly plain: GpuModel;
  readonly dithered: GpuModel | undefined;
  /** Where its attributes are, if it has some and is not the first; else 0. */
  record: number;
}

/** What puts a mesh's models on its slots: the world itself, or an animator in its place. */
export interface LodModelBinder {
  show(resident: GpuModel, root: number, dithered?: boolean): void;
  clear(root: number): void;
}

/** A mesh with levels of detail. A level past the last shows nothing. */
export interface LodEntry {
  readonly slot: number;
  readonly levels: readonly Level[];
  readonly hysteresis: number;
  /** In seconds. */
  readonly fade: number;
  level: number;
  display: LodModelBinder;
  /** False until it has been drawn. Its first level does not fade in. */
  placed: boolean;
  seat: number;
}

/** Swaps the models of a scene's detailed meshes, by their distance from the nearest camera that draws their layer. */
export class DetailLevels {
  readonly #world: RenderWorld;
  readonly #meshes: LodEntry[] = [];
  /** By seat: the slot, and the squared distances between which its level stands. The search reads nothing else. */
  #slots = new Int32Array(0);
  #bands = new Float64Array(0);
  readonly #fades = new Map<LodEntry, { start: number; leaving: number[]; coming: number[] }>();
  readonly #matrix = new Float64Array(16);
  /** Four numbers for each camera: where it is, and its mask of layers. */
  #eyes: number[] = [];
  #looksVersion = 0;
  #unsettled = false;

  constructor(world: RenderWorld) {
    this.#world = world;
    world.preparers.add(() => this.#update());
  }

  add(mesh: LodEntry): void {
    mesh.seat = this.#meshes.push(mesh) - 1;
    this.#slots = ensureCapacity(this.#slots, mesh.seat + 1);
    this.#bands = ensureCapacity(this.#bands, 2 * mesh.seat + 2);
    this.#slots[mesh.seat] = mesh.slot;
    this.#setBand(mesh, Infinity, 0);
    this.#world.standIns.add(mesh.slot);
  }

  remove(mesh: LodEntry): void {
    const last = this.#meshes.pop() as LodEntry;
    this.#fades.delete(mesh);
    this.#world.standIns.delete(mesh.slot);
    if (last === mesh) return;
    this.#bands.copyWithin(2 * mesh.seat, 2 * last.seat, 2 * last.seat + 2);
    this.#slots[mesh.seat] = last.slot;
    this.#meshes[(last.seat = mesh.seat)] = last;
  }

  /** Ends any fade. */
  redisplay(mesh: LodEntry, display: LodModelBinder): void {
    const { placed } = mesh;
    mesh.display.clear(mesh.slot);
    mesh.display = display;
    this.#fades.delete(mesh);
    this.#settle(mesh);
    mesh.placed = placed;
    if (!placed) this.#setBand(mesh, Infinity, 0);
  }

  #update(): void {
    const world = this.#world;
    this.#advanceFades();
    const eyes = world.views.flatMap((view) =>
      world.draws(view)
        ? [...worldMatrix(world.transforms, view.lens.slot, this.#matrix).subarray(12, 15), view.lens.mask]
        : [],
    );
    this.#unsettled ||= this.#looksVersion !== world.looks.version;
    const still = world.transforms.activeCount === 0 && !this.#unsettled && eyes.join() === this.#eyes.join();
    this.#eyes = eyes;
    if (!still && eyes.length > 0) this.#search(eyes);
    this.#unsettled = false;
    this.#looksVersion = world.looks.version;
  }

  #search(eyes: number[]): void {
    const store = this.#world.transforms;
    const { sight } = this.#world.looks;
    const bands = this.#bands;
    for (let seat = 0; seat < this.#meshes.length; seat++) {
      const slot = this.#slots[seat];
      const alone = store.parents[slot] === NONE;
      const place = alone ? store.positions : worldMatrix(store, slot, this.#matrix);
      const at = alone ? slot * 6 : 12;
      let least = Infinity;
      for (let i = 0; i < eyes.length; i += 4) {
        if (!((eyes[i + 3] >> (sight[slot] % LAYER_COUNT)) & 1)) continue;
        const squared =
          (place[at] - eyes[i]) ** 2 + (place[at + 1] - eyes[i + 1]) ** 2 + (place[at + 2] - eyes[i + 2]) ** 2;
        least = Math.min(least, squared);
      }
      if (least === Infinity) continue;
      if (least < bands[2 * seat] || least > bands[2 * seat + 1]) this.#choose(this.#meshes[seat], Math.sqrt(least));
    }
  }

  #choose(mesh: LodEntry, distance: number): void {
    const world = this.#world;
    const { slot, levels, level: old } = mesh;
    const found = levels.findIndex(({ until }) => distance <= until);
    mesh.level = found < 0 ? levels.length : found;
    if (mesh.level === old || !mesh.placed || mesh.fade === 0) return this.#settle(mesh);

    const pair = [levels.at(old), levels.at(mesh.level)];
    world.reserve(pair.reduce((slots, level) => slots + 1 + (level?.plain.model.innerSlots ?? 0), 0));
    mesh.display.clear(slot);
    const roots = pair.map(() => world.addInner(slot));
    const [leaving, coming] = pair.map((level, i) => this.#show(mesh, roots[i], level?.dithered, level?.record));
    this.#fades.set(mesh, { start: world.seconds, leaving, coming });
    this.#setBand(mesh, 0, Infinity); // one fade ends before another starts
    this.#showFade(leaving, coming, 0);
  }

  /** Shows its level alone, and keeps it until the distance is clearly another's. */
  #settle(mesh: LodEntry): void {
    const { slot, levels, level, hysteresis } = mesh;
    const shown = levels.at(level);
    this.#world.reserve(shown?.plain.model.innerSlots ?? 0);
    mesh.display.clear(slot);
    this.#show(mesh, slot, shown?.plain, shown?.record);
    this.#world.standIns[shown ? 'add' : 'delete'](slot);
    mesh.placed = true;
    const near = level > 0 ? levels[level - 1].until : 0;
    this.#setBand(mesh, near * (1 - hysteresis), (shown?.until ?? Infinity) * (1 + hysteresis));
  }

  /** Returns the slots that it takes. */
  #show(mesh: LodEntry, root: number, resident: GpuModel | undefined, record = 0): number[] {
    if (resident) mesh.display.show(resident, root, root !== mesh.slot);
    const slots = this.#world.slotsOf(root);
    for (const slot of slots) this.#world.looks.set(slot, ATTRIBUTES_FROM, record);
    return slots;
  }

  #setBand({ seat }: LodEntry, near: number, far: number): void {
    this.#bands[2 * seat] = near * near;
    this.#bands[2 * seat + 1] = far * far;
    this.#unsettled = true;
  }

  #advanceFades(): void {
    this.#fades.forEach(({ start, leaving, coming }, mesh) => {
      const progress = (this.#world.seconds - start) / mesh.fade;
      if (progress < 1 - 1e-9) return this.#showFade(leaving, coming, progress);
      this.#fades.delete(mesh);
      this.#settle(mesh);
    });
  }

  #showFade(leaving: number[], coming: number[], progress: number): void {
    // The sign says which of the two a slot is, and 0 has none.
    const share = Math.max(progress, 1e-9);
    for (const slot of leaving) this.#world.looks.set(slot, FADE, share);
    for (const slot of coming) this.#world.looks.set(slot, FADE, -share);
  }
}
