import { ensureCapacity } from '../../core/ensure-capacity.js';

/** An edge also counts as touching the cells within this fraction of a cell, since a GPU rounds its vertices. */
const EDGE_MARGIN = 1 / 32;

/**
 * A small depth buffer on the CPU. Each cell holds a depth behind which the whole cell is hidden, so the result is
 * conservative at any resolution and with any multisampling: a gap thinner than a pixel still shows what is behind it.
 *
 * Testing each triangle for whole cells would leave a crack along every edge of a mesh. Instead, a mesh is drawn from
 * its contour, as a font rasterizer fills a glyph. The winding number of the contour at a point is the number of
 * triangles that cover the point. On the way from a cell's center to any other point in the cell, that number can drop
 * only at an edge that touches the cell and has the center on its inner side. A cell is covered if the number at its
 * center, less all such edges, is still positive.
 */
export class OcclusionBuffer {
  width = 0;
  height = 0;
  /** The number of cells that have been visited for drawing since `clear`, as a measure of the time spent. */
  work = 0;
  /** The argument of `addEdge`, in cells: x and y of the start, then of the end. An array avoids boxing the doubles. */
  readonly edge = new Float64Array(4);
  /** The argument of `isHidden`: the least x and y, the greatest x and y, and the least depth. */
  readonly rectangle = new Float64Array(5);

  #depths = new Float32Array(0);
  /** For each cell, the change in the winding number from the cell on its left. Each row has one extra element. */
  #deltas = new Int32Array(0);
  /** For each row, the range of `#deltas` that the current contour has changed. */
  #rowStarts = new Int32Array(0);
  #rowEnds = new Int32Array(0);

  clear(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.work = 0;
    this.#depths = ensureCapacity(this.#depths, width * height).fill(Infinity, 0, width * height);
    this.#deltas = ensureCapacity(this.#deltas, (width + 1) * height);
    this.#rowStarts = ensureCapacity(this.#rowStarts, height).fill(width);
    this.#rowEnds = ensureCapacity(this.#rowEnds, height).fill(0);
  }

  /** Adds `edge` to the contour. The winding number is higher by `weight` on its left, with y pointing up. */
  addEdge(weight: number): void {
    const { edge, width, height } = this;
    const deltas = this.#deltas;
    const rowStarts = this.#rowStarts;
    const rowEnds = this.#rowEnds;
    const low = edge[1] <= edge[3] ? 0 : 2;
    const x0 = edge[low];
    const y0 = edge[low + 1];
    const x1 = edge[2 - low];
    const y1 = edge[3 - low];
    // From here on the edge points up, so the winding number drops by this much from its left to its right.
    const drop = low === 0 ? weight : -weight;
    const slope = (x1 - x0) / (y1 - y0);
    const firstRow = Math.min(Math.max(0, y0), height) | 0;
    const endRow = Math.min(Math.max(0, y1 + 1), height) | 0;
    for (let row = firstRow; row < endRow; row++) {
      const bottomX = y0 >= row ? x0 : x0 + (row - y0) * slope;
      const topX = y1 <= row + 1 ? x1 : x0 + (row + 1 - y0) * slope;
      const start = Math.min(Math.max(0, Math.min(bottomX, topX) - EDGE_MARGIN), width) | 0;
      const end = Math.min(Math.max(0, Math.max(bottomX, topX) + EDGE_MARGIN + 1), width) | 0;
      const at = row * (width + 1);
      const centerY = row + 0.5;
      if (start < rowStarts[row]) rowStarts[row] = start;
      if (end > rowEnds[row]) rowEnds[row] = end;
      if (y0 <= centerY && centerY < y1) {
        // The cells that the edge touches all get the lower of the numbers on its two sides.
        deltas[at + (drop > 0 ? start : end)] -= drop;
        continue;
      }
      for (let column = start; column < end; column++) {
        const leftness = (x1 - x0) * (centerY - y0) - (y1 - y0) * (column + 0.5 - x0);
        if (leftness * drop < 0) continue;
        deltas[at + column] -= Math.abs(drop);
        deltas[at + column + 1] += Math.abs(drop);
      }
    }
  }

  /** Marks the cells that are wholly inside the contour as hidden beyond `depth`, and starts a new contour. */
  fill(depth: number): void {
    const { width, height } = this;
    const deltas = this.#deltas;
    const depths = this.#depths;
    for (let row = 0; row < height; row++) {
      const start = this.#rowStarts[row];
      const end = this.#rowEnds[row];
      const at = row * (width + 1);
      let winding = 0;
      for (let column = start, cell = row * width + start; column < end; column++, cell++) {
        winding += deltas[at + column];
        deltas[at + column] = 0;
        if (winding > 0 && depth < depths[cell]) depths[cell] = depth;
      }
      deltas[at + end] = 0;
      if (end > start) this.work += end - start;
      this.#rowStarts[row] = width;
      this.#rowEnds[row] = 0;
    }
  }

  /** Returns whether every cell that `rectangle` touches is hidden at its depth. */
  isHidden(): boolean {
    const { rectangle, width, height } = this;
    const depths = this.#depths;
    const startColumn = Math.min(Math.max(0, rectangle[0] - EDGE_MARGIN), width - 1) | 0;
    const startRow = Math.min(Math.max(0, rectangle[1] - EDGE_MARGIN), height - 1) | 0;
    const lastColumn = Math.min(Math.max(0, rectangle[2] + EDGE_MARGIN), width - 1) | 0;
    const lastRow = Math.min(Math.max(0, rectangle[3] + EDGE_MARGIN), height - 1) | 0;
    const depth = rectangle[4];
    for (let row = startRow; row <= lastRow; row++) {
      for (let cell = row * width + startColumn, last = row * width + lastColumn; cell <= last; cell++)
        if (!(depths[cell] < depth)) return false;
    }
    return true;
  }
}
