import type { JobScheduler } from '../../core/job-scheduler.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { Device } from '../../gpu/device.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { SLOT_MASK } from '../transforms/transform-store.js';
import { BLENDED } from './batches.js';
import { DataTable } from '../buffers/data-table.js';
import { DepthOrder } from './depth-order.js';
import { DrawCalls } from './draw-calls.js';
import type { DrawGeometry, DrawSource } from './draw-calls.js';
import { MERGE_FROM } from '../gpu-cache.js';
import { count, place } from './group.js';
import type { GroupStores } from './group.js';
import type { RenderWorld } from '../render-world.js';
import { MultiDrawBuilder } from './multi-draw-builder.js';

/**
 * What one camera draws, in order: opaque meshes grouped by run, then the rest from back to front. The first part is
 * kept while the same meshes stay in view, however they move.
 */
export class DrawList {
  /** The slots to draw. Each call takes a stretch of it. */
  readonly table: DataTable<Uint32Array>;
  readonly calls = new DrawCalls();
  /** What is drawn after the opaque meshes: a slot, or above every slot, an index into `#lots`. */
  readonly late = new DepthOrder();
  triangles = 0;

  // What the kernels work with.
  visible = new Int32Array(0);
  keys = new Int32Array(0);
  cursors = new Int32Array(0);
  keyCount = new Int32Array(1);

  readonly #world: RenderWorld;
  readonly #stores: GroupStores;
  readonly #sheet: MultiDrawBuilder;
  /** By key: where its slots start in the table, and how many there are. */
  #starts = new Int32Array(0);
  #counts = new Int32Array(0);
  #visibleCount = 0;
  /** The sum of the versions that the opaque part was built from. */
  #version = -1;
  #opaqueCalls = 0;
  #opaqueTriangles = 0;
  readonly #lots: DrawSource[] = [];
  #lotEntries = new Uint32Array(0);
  #lotCount = 0;

  constructor(device: Device, world: RenderWorld) {
    const { matrices, batches, looks, culler } = (this.#world = world);
    this.table = new DataTable(device, Uint32Array);
    this.#stores = { world: matrices, batches, looks, culler, list: this, table: this.table };
    this.#sheet = new MultiDrawBuilder(this.table, this.calls);
  }

  /** Takes what the culler has just found. */
  group(crew: JobScheduler): void {
    const { culler, matrices, batches, looks } = this.#world;
    const version = culler.version + matrices.mirrorVersion + batches.version + looks.version;
    const { found, foundCount } = culler;
    if (version === this.#version && this.#isVisible(found, foundCount)) return;
    this.#version = version;
    this.#visibleCount = foundCount;
    this.visible = ensureCapacity(this.visible, foundCount);
    this.visible.set(found.subarray(0, foundCount));
    this.keys = ensureCapacity(this.keys, foundCount);
    this.table.reserve(foundCount);

    const shares = crew.sharesOf(foundCount);
    const keyCount = (this.keyCount[0] = batches.keyCount);
    this.cursors = ensureCapacity(this.cursors, shares * keyCount).fill(0);
    crew.run(count, this.#stores, foundCount);
    this.#layOutKeys(keyCount, shares);
    crew.run(place, this.#stores, foundCount);

    this.calls.clear();
    this.#sheet.end = foundCount;
    this.#opaqueTriangles = this.#addOpaque(0) + this.#addOpaque(1);
    this.#opaqueCalls = this.calls.length;
  }

  /** Starts this frame's late part with the blended meshes, by the depth of their centres. */
  begin(eye: Vec3Like, back: Vec3Like): void {
    const { late, table } = this;
    const { culler } = this.#world;
    this.calls.length = this.#opaqueCalls;
    this.triangles = this.#opaqueTriangles;
    late.length = this.#lotCount = 0;
    for (let i = 0; i < this.#counts[BLENDED]; i++) {
      const box = culler.boxOf(table.data[i]);
      let depth = 0;
      for (let axis = 0; axis < 3; axis++) depth += ((box[axis] + box[axis + 3]) / 2 - eye[axis]) * back[axis];
      late.depth[0] = depth;
      late.add(table.data[i]);
    }
  }

  /** Adds one of a lot's entries at `late.depth`. Those of one depth stay in the order given. */
  addEntry(lot: DrawSource, entry: number): void {
    this.#lotEntries = ensureCapacity(this.#lotEntries, this.#lotCount + 1);
    this.#lotEntries[this.#lotCount] = entry;
    this.#lots[this.#lotCount] = lot;
    this.late.add(SLOT_MASK + ++this.#lotCount);
  }

  /** Sorts the late part. Neighbours that are drawn alike still share a draw. */
  end(): void {
    const { late, table } = this;
    if (late.length === 0) return;
    const { culler, batches, matrices } = this.#world;
    const base = this.#sheet.end;
    late.sort();
    table.reserve(base + late.length);
    let start = base;
    let [lastRun, lastState, lastLot]: [DrawGeometry?, number?, DrawSource?] = [];
    for (let at = base; at < base + late.length; at++) {
      const item = late.at(at - base);
      const lot = item > SLOT_MASK ? this.#lots[item - SLOT_MASK - 1] : undefined;
      const entry = lot ? this.#lotEntries[item - SLOT_MASK - 1] : item;
      const run = lot ? lot.run : batches.partRuns[culler.parts[item]];
      const state = lot ? lot.state : 2 + matrices.mirrored[item];
      if (table.data[at] !== entry) table.touch(at);
      table.data[at] = entry;
      if (run === lastRun && state === lastState && lot === lastLot) continue;
      if (lastRun) this.#addLate(lastRun, lastState!, start, (start = at), lastLot);
      lastRun = run;
      lastState = state;
      lastLot = lot;
    }
    this.#addLate(lastRun!, lastState!, start, base + late.length, lastLot);
  }

  #isVisible(found: Int32Array, foundCount: number): boolean {
    const { visible } = this;
    if (foundCount !== this.#visibleCount) return false;
    for (let i = 0; i < foundCount; i++) if (found[i] !== visible[i]) return false;
    return true;
  }

  /** Turns each share's count of a key into where its first slot of that key goes. The blended come first. */
  #layOutKeys(keyCount: number, shares: number): void {
    const { cursors } = this;
    const starts = (this.#starts = ensureCapacity(this.#starts, keyCount));
    const counts = (this.#counts = ensureCapacity(this.#counts, keyCount));
    for (let key = 0, total = 0; key < keyCount; key++) {
      starts[key] = total;
      for (let at = key; at < shares * keyCount; at += keyCount) {
        const share = cursors[at];
        cursors[at] = total;
        total += share;
      }
      counts[key] = total - starts[key];
    }
  }

  /** Returns how many triangles they have. */
  #addOpaque(mirrored: number): number {
    const runs = this.#world.batches.sortedRuns;
    let triangles = 0;
    for (let i = 0; i < runs.length; i++) {
      const run = runs[i];
      const start = this.#starts[2 * run.id + mirrored];
      const meshes = this.#counts[2 * run.id + mirrored];
      this.#sheet.add(run, mirrored, start, meshes < MERGE_FROM ? meshes : 0);
      if (meshes >= MERGE_FROM) this.calls.add(run, mirrored, start, meshes);
      triangles += meshes * run.geometry.triangles;
    }
    this.#sheet.flush();
    return triangles;
  }

  #addLate(run: DrawGeometry, state: number, start: number, end: number, lot: DrawSource | undefined): void {
    const things = lot ? lot.sizeOf(end - start, this.table.data[end - 1]) : end - start;
    this.calls.add(run, state, start, things, lot);
    if (!lot) this.triangles += things * run.geometry.triangles;
  }
}
