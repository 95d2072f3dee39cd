import { resized } from '../base/grow.js';
import type { Device, DrawCall, GpuBuffer } from '../gpu/device.js';
import { SLOTS_PER_ROW } from '../transforms/transform-store.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import type { Batches, Run } from './batches.js';
import type { Culler } from './culler.js';
import { DataTable } from './data-table.js';
import { DRAW_SIZE, DrawList } from './draw-list.js';
import { VISIBLE_PER_ROW } from './mesh-program.js';
import type { View } from './view.js';

/** Draws a scene's visible meshes. All that is per mesh lives in tables, so a draw is told only a stretch of slots. */
export class MeshPass {
  readonly #device: Device;
  readonly #batches: Batches;
  readonly #world: WorldMatrices;
  readonly #list: DrawList;
  readonly #visibleTable: DataTable;
  readonly #matrixTable: DataTable;
  readonly #materialOfTable: DataTable;
  readonly #range = new Float32Array(4);
  #materialOf = new Uint32Array(0);
  #materialOfDirtyRows = new Uint8Array(0);

  constructor(device: Device, batches: Batches, culler: Culler, world: WorldMatrices) {
    this.#device = device;
    this.#batches = batches;
    this.#world = world;
    this.#list = new DrawList(batches, culler, world);
    this.#visibleTable = new DataTable(device, 'r32ui', VISIBLE_PER_ROW);
    this.#matrixTable = new DataTable(device, 'rgba32f', SLOTS_PER_ROW * 3);
    this.#materialOfTable = new DataTable(device, 'r32ui', SLOTS_PER_ROW);
  }

  reserve(capacity: number): void {
    if (capacity <= this.#materialOf.length) return;
    this.#materialOf = resized(this.#materialOf, capacity);
    this.#materialOfDirtyRows = resized(this.#materialOfDirtyRows, capacity / SLOTS_PER_ROW);
  }

  setMaterial(slot: number, material: number): void {
    if (this.#materialOf[slot] === material) return;
    this.#materialOf[slot] = material;
    this.#materialOfDirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
  }

  /** Draws what the culler last found, and returns how many triangles that was. */
  draw(view: View, frame: GpuBuffer): number {
    const list = this.#list;
    const materials = this.#batches.materials.sync();
    list.build(view.back);
    const tables = [
      this.#visibleTable.sync(list.slots, list.dirtyRows),
      this.#matrixTable.sync(this.#world.matrices, this.#world.dirtyRows),
      this.#materialOfTable.sync(this.#materialOf, this.#materialOfDirtyRows),
      materials,
    ];

    const { draws, drawCount } = list;
    const range = this.#range;
    // One call object serves every draw; the loop sets the rest of its fields.
    const call = { blocks: [frame], uniforms: [range] } as unknown as DrawCall;
    let triangles = 0;
    for (let at = 0; at < drawCount * DRAW_SIZE; at += DRAW_SIZE) {
      const { batch, geometry, gpuGeometry } = this.#batches.runs[draws[at]] as Run;
      const meshes = draws[at + 3] - draws[at + 2];
      const span = gpuGeometry.spanFor(meshes);
      // The meshes are spread evenly over the instances, which leaves fewer spare copies than there are instances.
      const instances = Math.ceil(meshes / span.copies);
      const copies = Math.ceil(meshes / instances);
      range[0] = draws[at + 2];
      range[1] = draws[at + 3];
      range[2] = copies;
      for (let i = 0; i < tables.length; i++) batch.textures[i] = tables[i];

      call.program = batch.program;
      call.state = batch.states[draws[at + 1]];
      call.vertexArray = span.page.vertexArray;
      call.textures = batch.textures;
      call.first = span.firstIndex;
      call.count = copies * geometry.indices.length;
      call.instances = instances;
      this.#device.draw(call);
      triangles += meshes * geometry.triangleCount;
    }
    return triangles;
  }

  release(): void {
    for (const table of [this.#visibleTable, this.#matrixTable, this.#materialOfTable]) table.release();
  }
}
