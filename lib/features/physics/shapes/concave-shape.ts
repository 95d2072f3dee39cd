import * as Cannon from 'cannon-es';
import { DynamicAabbTree } from '../collision/dynamic-aabb-tree.js';
import { SweptAabb } from '../collision/swept-aabb.js';
import { cross3, dot3 } from '../frame.js';

/** The sine of 5°. An edge that bends by less than this is treated as flat. */
const FLAT_SINE = 0.087;
/** In meters. Edges within this distance are welded, whether or not they share vertices. */
const WELD_DISTANCE = 1e-4;
const COMPUTED_BIT = 64;

// Scratch space. Nothing in it outlasts a call.
const OWN = /* @__PURE__ */ new Float64Array(9);
const OTHER = /* @__PURE__ */ new Float64Array(9);
const WORK = /* @__PURE__ */ new Float64Array(12);

/** Writes the unit normal of the triangle in `corners`. Returns false if the triangle is degenerate. */
export function normalOf(corners: Float64Array, out: Float64Array, to: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    WORK[6 + axis] = corners[3 + axis] - corners[axis];
    WORK[9 + axis] = corners[6 + axis] - corners[axis];
  }
  cross3(WORK, 6, WORK, 9, out, to);
  const size = Math.sqrt(dot3(out, to, out, to));
  for (let axis = 0; axis < 3; axis++) out[to + axis] /= size;
  return size > 1e-14;
}

/** A shape made of triangles, with no interior. */
export abstract class ConcaveShape extends Cannon.Shape {
  /** The bounding box: min, then max. */
  readonly box = new Float64Array(6);
  /** Whether the space below the triangles is solid ground, out of which shapes are pushed up. */
  abstract readonly isGround: boolean;
  readonly #activeEdges: Uint8Array;

  constructor(triangles: number) {
    super();
    this.#activeEdges = new Uint8Array(triangles);
  }

  /** Calls `visit` with each triangle that a swept box in local space may hit. */
  abstract search(query: SweptAabb, visit: (triangle: number) => void): void;

  abstract corners(triangle: number, out: Float64Array): void;

  /**
   * Returns a triangle's active edges, which are not internal to a flat or concave region: a bit for the edge from
   * each corner to the next as seen from the front, and three more bits for the back. Only active edges push sideways.
   */
  activeEdges(triangle: number): number {
    this.#activeEdges[triangle] ||= this.#findActiveEdges(triangle) | COMPUTED_BIT;
    return this.#activeEdges[triangle];
  }

  #findActiveEdges(triangle: number): number {
    this.corners(triangle, OWN);
    const normal = new Float64Array(3);
    const along = new Float64Array(3);
    const outward = new Float64Array(3);
    normalOf(OWN, normal, 0);
    const query = new SweptAabb();
    query.halfExtents.fill(WELD_DISTANCE);
    let activeEdges = 0b111111;
    for (let edge = 0; edge < 3; edge++) {
      const next = 3 * ((edge + 1) % 3);
      for (let axis = 0; axis < 3; axis++) {
        along[axis] = OWN[next + axis] - OWN[3 * edge + axis];
        query.center[axis] = OWN[3 * edge + axis] + along[axis] / 2;
      }
      const size = Math.sqrt(dot3(along, 0, along, 0));
      for (let axis = 0; axis < 3; axis++) along[axis] /= size;
      cross3(along, 0, normal, 0, outward, 0);
      this.search(query, (other) => {
        this.corners(other, OTHER);
        // A neighbor has two corners on the line of this edge. Its third corner gives the direction of the bend.
        let onLine = 0;
        let out = 0;
        let up = 0;
        for (let at = 0; at < 9; at += 3) {
          for (let axis = 0; axis < 3; axis++) WORK[axis] = OTHER[at + axis] - query.center[axis];
          const x = dot3(WORK, 0, outward, 0);
          const y = dot3(WORK, 0, normal, 0);
          if (x * x + y * y < WELD_DISTANCE * WELD_DISTANCE) onLine++;
          else {
            out = x;
            up = y;
          }
        }
        const rise = up / Math.sqrt(out * out + up * up);
        const isFlat = out > 0 && Math.abs(rise) < FLAT_SINE;
        if (onLine !== 2 || other === triangle) return;
        if (isFlat || rise >= FLAT_SINE) activeEdges &= ~(1 << edge);
        if (isFlat || rise <= -FLAT_SINE) activeEdges &= ~(8 << edge);
      });
    }
    return activeEdges;
  }
}

export class TriangleMesh extends ConcaveShape {
  readonly isGround = false;
  readonly positions: ArrayLike<number>;
  readonly indices: Uint32Array;
  readonly #tree: DynamicAabbTree;

  constructor(positions: ArrayLike<number>, indices: Uint32Array) {
    super(indices.length / 3);
    this.positions = positions;
    this.indices = indices;
    const boxes = new Float64Array(2 * indices.length);
    this.box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      this.corners(triangle, OWN);
      for (let axis = 0; axis < 3; axis++) {
        const low = Math.min(OWN[axis], OWN[axis + 3], OWN[axis + 6]);
        const high = Math.max(OWN[axis], OWN[axis + 3], OWN[axis + 6]);
        boxes[6 * triangle + axis] = low;
        boxes[6 * triangle + axis + 3] = high;
        this.box[axis] = Math.min(this.box[axis], low);
        this.box[axis + 3] = Math.max(this.box[axis + 3], high);
      }
    }
    this.#tree = DynamicAabbTree.of(boxes);
  }

  search(query: SweptAabb, visit: (triangle: number) => void): void {
    this.#tree.search(query, visit);
  }

  corners(triangle: number, out: Float64Array): void {
    for (let corner = 0; corner < 3; corner++) {
      const from = 3 * this.indices[3 * triangle + corner];
      for (let axis = 0; axis < 3; axis++) out[3 * corner + axis] = this.positions[from + axis];
    }
  }
}

/** A grid of heights centered on the origin. Each cell is split along the diagonal from (-x, +z) to (+x, -z). */
export class Heightfield extends ConcaveShape {
  readonly isGround = true;
  readonly heights: Float32Array;
  readonly columns: number;
  readonly #rows: number;
  readonly #cell = new Float64Array(6);

  constructor(heights: Float32Array, columns: number, width: number, depth: number) {
    const rows = heights.length / columns;
    super(2 * (columns - 1) * (rows - 1));
    this.heights = heights;
    this.columns = columns;
    this.#rows = rows;
    const low = heights.reduce((a, b) => Math.min(a, b));
    const high = heights.reduce((a, b) => Math.max(a, b));
    this.box.set([-width / 2, low, -depth / 2, width / 2, high, depth / 2]);
  }

  search(query: SweptAabb, visit: (triangle: number) => void): void {
    this.#searchCells(query, visit, 0, 0, this.columns - 1, this.#rows - 1);
  }

  corners(triangle: number, out: Float64Array): void {
    const cells = this.columns - 1;
    const odd = triangle & 1;
    const column = (triangle >> 1) % cells;
    const row = Math.floor((triangle >> 1) / cells);
    this.#corner(column + odd, row + odd, out, 0);
    this.#corner(column + odd, row + 1 - odd, out, 3);
    this.#corner(column + 1 - odd, row + odd, out, 6);
  }

  #corner(column: number, row: number, out: Float64Array, to: number): void {
    const { box } = this;
    out[to] = box[3] * ((2 * column) / (this.columns - 1) - 1);
    out[to + 1] = this.heights[row * this.columns + column];
    out[to + 2] = box[5] * ((2 * row) / (this.#rows - 1) - 1);
  }

  /** Recursively halves a block of cells. Only a single cell is tested with its own height range. */
  #searchCells(
    query: SweptAabb,
    visit: (triangle: number) => void,
    left: number,
    back: number,
    right: number,
    front: number,
  ): void {
    const cell = this.#cell;
    const isSingleCell = right - left === 1 && front - back === 1;
    this.#corner(left, back, cell, 0);
    this.#corner(right, front, cell, 3);
    const third = this.heights[back * this.columns + right];
    const fourth = this.heights[front * this.columns + left];
    const low = isSingleCell ? Math.min(cell[1], cell[4], third, fourth) : this.box[1];
    cell[4] = isSingleCell ? Math.max(cell[1], cell[4], third, fourth) : this.box[4];
    cell[1] = low;
    if (!query.intersects(cell, 0)) return;
    if (isSingleCell) {
      visit(2 * (back * (this.columns - 1) + left));
      visit(2 * (back * (this.columns - 1) + left) + 1);
    } else if (right - left > front - back) {
      this.#searchCells(query, visit, left, back, (left + right) >> 1, front);
      this.#searchCells(query, visit, (left + right) >> 1, back, right, front);
    } else {
      this.#searchCells(query, visit, left, back, right, (back + front) >> 1);
      this.#searchCells(query, visit, left, (back + front) >> 1, right, front);
    }
  }
}
