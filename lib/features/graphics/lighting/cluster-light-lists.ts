import type { Device } from '../../../gpu/device.js';
import { DataTable } from '../../../render/buffers/data-table.js';

/** A list node holds a light index in this many low bits, and the index of the next node in the high bits. */
export const LIGHT_INDEX_BITS = 10;
const MAX_NODES = 2 ** (32 - LIGHT_INDEX_BITS);

/** The view volume that is divided into clusters. x points right, y points down, and z is the depth from the camera. */
export interface ClusterGrid {
  readonly cells: readonly number[];
  readonly perspective: boolean;
  /** Half the view's width and height: at a depth of 1 m in perspective, and at any depth in an orthographic view. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly near: number;
  readonly far: number;
}

/**
 * A linked list of lights for each cluster of a view (Olsson et al. 2012, "Clustered Deferred and Forward Shading").
 * The table starts with the head node of each cluster, and 0 ends a list.
 */
export class ClusterLightLists {
  readonly table: DataTable<Uint32Array>;
  /** Whether the table has filled up, so that some lights were left out. */
  overflowed = false;

  readonly #capacity: number;
  #grid!: ClusterGrid;
  /** The depth at which each slice starts, followed by the depth at which the last slice ends. */
  readonly #depths: number[] = [];
  #end = 0;

  constructor(device: Device) {
    this.table = new DataTable(device, Uint32Array);
    this.#capacity = Math.min(MAX_NODES, device.maxTextureSize * this.table.data.length);
  }

  /** Clears the lists for a new view. Slices get deeper with distance, as clusters get wider. */
  begin(grid: ClusterGrid): void {
    this.#grid = grid;
    const { cells, near, far } = grid;
    for (let i = 0; i <= cells[2]; i++) this.#depths[i] = near + (far - near) * (i / cells[2]) ** 2;
    this.#end = cells[0] * cells[1] * cells[2];
    this.table.reserve(this.#end);
    this.table.data.fill(0, 0, this.#end);
  }

  /** Adds a light to each cluster that its bounding sphere may touch, clipping the sphere to each slice and row. */
  add(light: number, spheres: Float64Array): void {
    const { cells, perspective, halfWidth, halfHeight } = this.#grid;
    const columns = cells[0];
    const rows = cells[1];
    const slices = cells[2];
    const x = spheres[4 * light];
    const y = spheres[4 * light + 1];
    const z = spheres[4 * light + 2];
    const radius = spheres[4 * light + 3];
    const columnsPerUnit = columns / 2 / halfWidth;
    const rowsPerUnit = rows / 2 / halfHeight;
    for (let slice = 0; slice < slices; slice++) {
      const front = Math.max(this.#depths[slice], z - radius);
      const back = Math.min(this.#depths[slice + 1], z + radius);
      if (front > back) continue;
      // The scale of a cluster's width and height, at the front and at the back.
      const frontScale = perspective ? front : 1;
      const backScale = perspective ? back : 1;
      const sliceGap = Math.max(front - z, z - back, 0);
      const sliceRadius = Math.sqrt(Math.max(radius * radius - sliceGap * sliceGap, 0));
      const top = Math.max(
        0,
        Math.floor((rowsPerUnit * (y - sliceRadius)) / (y < sliceRadius ? frontScale : backScale) + rows / 2),
      );
      const bottom = Math.min(
        rows - 1,
        Math.floor((rowsPerUnit * (y + sliceRadius)) / (y > -sliceRadius ? frontScale : backScale) + rows / 2),
      );
      for (let row = top; row <= bottom; row++) {
        const from = (row - rows / 2) / rowsPerUnit;
        const to = from + 1 / rowsPerUnit;
        const rowGap = Math.max(
          from * (from < 0 ? backScale : frontScale) - y,
          y - to * (to > 0 ? backScale : frontScale),
          0,
        );
        const halfChord = Math.sqrt(Math.max(sliceRadius * sliceRadius - rowGap * rowGap, 0));
        const left = Math.max(
          0,
          Math.floor((columnsPerUnit * (x - halfChord)) / (x < halfChord ? frontScale : backScale) + columns / 2),
        );
        const right = Math.min(
          columns - 1,
          Math.floor((columnsPerUnit * (x + halfChord)) / (x > -halfChord ? frontScale : backScale) + columns / 2),
        );
        const start = (slice * rows + row) * columns;
        if (left <= right) this.#prepend(light, start + left, start + right + 1);
      }
    }
  }

  end(): void {
    this.table.markDirty(0, this.#end);
  }

  #prepend(light: number, first: number, last: number): void {
    let end = this.#end;
    if (end + last - first > this.#capacity) {
      this.overflowed = true;
      return;
    }
    this.table.reserve(end + last - first);
    const { data } = this.table;
    for (let cell = first; cell < last; cell++, end++) {
      data[end] = data[cell];
      data[cell] = (end << LIGHT_INDEX_BITS) | light;
    }
    this.#end = end;
  }
}
