import { resized, withRoom } from '../base/grow.js';
import type { Vec3Like } from '../math/vectors.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import type { Batches } from './batches.js';
import type { Culler } from './culler.js';
import { VISIBLE_PER_ROW } from './mesh-program.js';

/** The numbers of one draw in `draws`: its run, its state, and where it starts and ends in `slots`. */
export const DRAW_SIZE = 4;
const BLENDED = -1;

/** Orders the visible slots for drawing: opaque ones grouped by run, then blended ones from back to front. */
export class DrawList {
  slots = new Uint32Array(VISIBLE_PER_ROW);
  /** The rows of `slots` that differ from the last frame's. */
  dirtyRows = new Uint8Array(1);
  readonly draws: number[] = [];
  drawCount = 0;

  readonly #batches: Batches;
  readonly #culler: Culler;
  readonly #world: WorldMatrices;
  /** For each visible slot, `2 * run + mirrored`, or `BLENDED`. */
  #keys = new Int32Array(0);
  /** By key: how many slots have it, and then where the next of them goes. */
  #cursors = new Int32Array(0);
  #blended = new Int32Array(0);
  #depths = new Float64Array(0);
  /** The sum of the versions that the list was built from; -1 if it depends on where things are too. */
  #version = -1;

  constructor(batches: Batches, culler: Culler, world: WorldMatrices) {
    this.#batches = batches;
    this.#culler = culler;
    this.#world = world;
  }

  /**
   * A counting sort: one pass to count each run's meshes, and one to put them in place.
   * While the same opaque meshes stay in view, however they move, the last frame's list stands.
   */
  build(back: Vec3Like): void {
    const { visibleCount } = this.#culler;
    const version = this.#culler.version + this.#world.mirrorVersion + this.#batches.materials.blendVersion;
    if (version === this.#version) return;
    this.dirtyRows = withRoom(this.dirtyRows, Math.ceil(visibleCount / VISIBLE_PER_ROW));
    const room = this.dirtyRows.length * VISIBLE_PER_ROW;
    if (this.slots.length < room) this.slots = resized(this.slots, room);
    this.#keys = withRoom(this.#keys, visibleCount);
    this.#cursors = withRoom(this.#cursors, 2 * this.#batches.runs.length).fill(0);
    this.drawCount = 0;

    this.#count();
    const opaque = this.#layOutRuns();
    this.#blended = withRoom(this.#blended, visibleCount - opaque);
    this.#place();
    this.#version = visibleCount > opaque ? -1 : version;
    if (visibleCount > opaque) this.#addBlended(this.#blended.subarray(0, visibleCount - opaque), opaque, back);
  }

  #count(): void {
    const { visible, visibleCount, parts } = this.#culler;
    const { partRuns, partMaterials } = this.#batches;
    const { blended } = this.#batches.materials;
    const { mirrored } = this.#world;
    const keys = this.#keys;
    const counts = this.#cursors;
    for (let i = 0; i < visibleCount; i++) {
      const slot = visible[i];
      const part = parts[slot];
      if (blended[partMaterials[part]]) keys[i] = BLENDED;
      else counts[(keys[i] = 2 * partRuns[part] + mirrored[slot])]++;
    }
  }

  /** Turns each count into the start of a draw, and returns how many opaque meshes there are. */
  #layOutRuns(): number {
    const cursors = this.#cursors;
    let total = 0;
    for (let mirror = 0; mirror < 2; mirror++) {
      for (const { id } of this.#batches.sortedRuns) {
        const count = cursors[2 * id + mirror];
        cursors[2 * id + mirror] = total;
        if (count > 0) this.#addDraw(id, mirror, total, (total += count));
      }
    }
    return total;
  }

  #place(): void {
    const { visible, visibleCount } = this.#culler;
    const keys = this.#keys;
    const cursors = this.#cursors;
    for (let i = 0, late = 0; i < visibleCount; i++) {
      if (keys[i] === BLENDED) this.#blended[late++] = visible[i];
      else this.#put(cursors[keys[i]]++, visible[i]);
    }
  }

  /** Sorted by the depth of their centres. Neighbours that share a run still share a draw. */
  #addBlended(late: Int32Array, start: number, back: Vec3Like): void {
    const culler = this.#culler;
    const depths = (this.#depths = withRoom(this.#depths, culler.parts.length));
    for (const slot of late) {
      const box = culler.boxOf(slot);
      depths[slot] = (box[0] + box[3]) * back[0] + (box[1] + box[4]) * back[1] + (box[2] + box[5]) * back[2];
    }
    late.sort((a, b) => depths[a] - depths[b] || a - b);

    const { draws } = this;
    for (let i = 0; i < late.length; i++) {
      const run = this.#batches.partRuns[culler.parts[late[i]]];
      const state = 2 + this.#world.mirrored[late[i]];
      const last = (this.drawCount - 1) * DRAW_SIZE;
      this.#put(start + i, late[i]);
      if (i > 0 && draws[last] === run && draws[last + 1] === state) draws[last + 3]++;
      else this.#addDraw(run, state, start + i, start + i + 1);
    }
  }

  #put(place: number, slot: number): void {
    if (this.slots[place] === slot) return;
    this.slots[place] = slot;
    this.dirtyRows[(place / VISIBLE_PER_ROW) | 0] = 1;
  }

  #addDraw(run: number, state: number, start: number, end: number): void {
    const { draws } = this;
    const at = this.drawCount++ * DRAW_SIZE;
    draws[at] = run;
    draws[at + 1] = state;
    draws[at + 2] = start;
    draws[at + 3] = end;
  }
}
