import type { Device } from '../../../gpu/device.js';
import { DataTable } from '../../../render/buffers/data-table.js';

/** A link has a lamp's number in this many bits, and the place of the next link in the rest. */
export const LAMP_BITS = 10;
const MAX_LINKS = 2 ** (32 - LAMP_BITS);

/** The space that is cut into cells. x and y are a camera's right and down, and z is the depth in front of it. */
export interface ClusterGrid {
  readonly cells: readonly number[];
  readonly perspective: boolean;
  /** Half the view's width and height: at a depth of 1 m or, with no perspective, at any. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly near: number;
  readonly far: number;
}

/**
 * For each cell of a view, a chain of the lamps that reach it (Olsson et al. 2012, "Clustered Deferred and Forward
 * Shading"). The table starts with each cell's first link, and 0 ends a chain.
 */
export class ClusterLightLists {
  readonly table: DataTable<Uint32Array>;
  /** Whether the table has run out of room, and left some lamps out. */
  overflowed = false;

  readonly #room: number;
  #lattice!: ClusterGrid;
  /** The depth at which each slice starts, and where the last ends. */
  readonly #depths: number[] = [];
  #end = 0;

  constructor(device: Device) {
    this.table = new DataTable(device, Uint32Array);
    this.#room = Math.min(MAX_LINKS, device.maxTextureSize * this.table.data.length);
  }

  /** Slices deepen with distance, as cells widen. */
  begin(lattice: ClusterGrid): void {
    const { cells, near, far } = (this.#lattice = lattice);
    for (let i = 0; i <= cells[2]; i++) this.#depths[i] = near + (far - near) * (i / cells[2]) ** 2;
    this.#end = cells[0] * cells[1] * cells[2];
    this.table.reserve(this.#end);
    this.table.data.fill(0, 0, this.#end);
  }

  /** Links a lamp into each cell that a sphere may touch. The sphere is cut down to each slice, and then to each row. */
  add(lamp: number, spheres: Float64Array): void {
    const { cells, perspective, halfWidth, halfHeight } = this.#lattice;
    const columns = cells[0];
    const rows = cells[1];
    const slices = cells[2];
    // prettier-ignore
    const x = spheres[4 * lamp], y = spheres[4 * lamp + 1], z = spheres[4 * lamp + 2], radius = spheres[4 * lamp + 3];
    const across = columns / 2 / halfWidth;
    const down = rows / 2 / halfHeight;
    for (let slice = 0; slice < slices; slice++) {
      const front = Math.max(this.#depths[slice], z - radius);
      const back = Math.min(this.#depths[slice + 1], z + radius);
      if (front > back) continue;
      // What a cell's sides are multiplied by, at each end.
      const least = perspective ? front : 1;
      const most = perspective ? back : 1;
      const off = Math.max(front - z, z - back, 0);
      const disc = Math.sqrt(Math.max(radius * radius - off * off, 0));
      const top = Math.max(0, Math.floor((down * (y - disc)) / (y < disc ? least : most) + rows / 2));
      const bottom = Math.min(rows - 1, Math.floor((down * (y + disc)) / (y > -disc ? least : most) + rows / 2));
      for (let row = top; row <= bottom; row++) {
        const from = (row - rows / 2) / down;
        const to = from + 1 / down;
        const gap = Math.max(from * (from < 0 ? most : least) - y, y - to * (to > 0 ? most : least), 0);
        const half = Math.sqrt(Math.max(disc * disc - gap * gap, 0));
        const left = Math.max(0, Math.floor((across * (x - half)) / (x < half ? least : most) + columns / 2));
        const right = Math.min(
          columns - 1,
          Math.floor((across * (x + half)) / (x > -half ? least : most) + columns / 2),
        );
        const start = (slice * rows + row) * columns;
        if (left <= right) this.#link(lamp, start + left, start + right + 1);
      }
    }
  }

  end(): void {
    this.table.touch(0, this.#end);
  }

  #link(lamp: number, first: number, last: number): void {
    let end = this.#end;
    if (end + last - first > this.#room) return void (this.overflowed = true);
    this.table.reserve(end + last - first);
    const { data } = this.table;
    for (let cell = first; cell < last; cell++, end++) {
      data[end] = data[cell];
      data[cell] = (end << LAMP_BITS) | lamp;
    }
    this.#end = end;
  }
}
