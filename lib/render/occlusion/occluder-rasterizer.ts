import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { OccluderMesh } from './occluder-mesh.js';
import type { OcclusionBuffer } from './occlusion-buffer.js';

// A projected point. Divided by w, x and y are in the cells of the buffer. The depth counts from the near plane.
export const X = 0;
export const Y = 1;
export const W = 2;
export const DEPTH = 3;
export const POINT_SIZE = 4;

/**
 * A contour has one depth, that of its farthest point. So a mesh that extends from near to far, such as a long wall or
 * a whole level, is drawn several times, each time cut off this many times farther away.
 */
const SLICE_RATIO = 2.5;
const MAX_SLICES = 4;

/** Finds the contours of occluder meshes, and draws them to an occlusion buffer. */
export class OccluderRasterizer {
  /** From the mesh's space to a projected point: four rows of four numbers. */
  readonly matrix = new Float64Array(16);

  readonly #buffer: OcclusionBuffer;
  #points = new Float64Array(0);
  /** For each triangle: 1 if it is counterclockwise on the screen, -1 if it is clockwise, and 0 if it is not drawn. */
  #windings = new Int32Array(0);
  /** For each edge, the sum over its triangles. It is 0 inside a surface, where the two sides cancel. */
  #weights = new Int32Array(0);
  /** The least and the greatest depth of the mesh, and the depths between which it is being drawn. */
  readonly #extent = new Float64Array(2);
  readonly #slice = new Float64Array(2);

  constructor(buffer: OcclusionBuffer) {
    this.#buffer = buffer;
  }

  /**
   * Draws a mesh with the current `matrix`.
   *
   * @param culled - The winding of the triangles that the GPU does not draw: -1, 1 if mirrored, or 0 if double-sided.
   */
  draw(mesh: OccluderMesh, culled: number): void {
    this.#project(mesh);
    this.#weighEdges(mesh, culled);
    const nearest = this.#extent[0];
    const farthest = this.#extent[1];
    const slice = this.#slice;
    slice[1] = farthest;
    for (let i = 0; i < MAX_SLICES && slice[1] > Math.max(0, i > 0 ? nearest : 0); i++) {
      this.#addContour(mesh);
      if (nearest < slice[0]) this.#addCut(mesh, 0);
      if (farthest > slice[1]) this.#addCut(mesh, 1);
      this.#buffer.fill(slice[1]);
      slice[1] /= SLICE_RATIO;
    }
  }

  #project({ positions }: OccluderMesh): void {
    const { matrix: m } = this;
    this.#points = ensureCapacity(this.#points, (positions.length / 3) * POINT_SIZE);
    const points = this.#points;
    let nearest = Infinity;
    let farthest = -Infinity;
    for (let from = 0, to = 0; from < positions.length; from += 3, to += POINT_SIZE) {
      const x = positions[from];
      const y = positions[from + 1];
      const z = positions[from + 2];
      for (let k = 0; k < POINT_SIZE; k++)
        points[to + k] = m[4 * k] * x + m[4 * k + 1] * y + m[4 * k + 2] * z + m[4 * k + 3];
      nearest = Math.min(nearest, points[to + DEPTH]);
      farthest = Math.max(farthest, points[to + DEPTH]);
    }
    this.#extent[0] = nearest;
    this.#extent[1] = farthest;
  }

  /** The determinant gives the winding even of a triangle that is partly behind the eye (Olano and Greer 1997). */
  #weighEdges({ corners, edges, sides }: OccluderMesh, culled: number): void {
    this.#windings = ensureCapacity(this.#windings, corners.length / 3);
    this.#weights = ensureCapacity(this.#weights, edges.length / 2).fill(0, 0, edges.length / 2);
    const p = this.#points;
    const weights = this.#weights;
    for (let corner = 0, triangle = 0; corner < corners.length; corner += 3, triangle++) {
      const a = corners[corner] * POINT_SIZE;
      const b = corners[corner + 1] * POINT_SIZE;
      const c = corners[corner + 2] * POINT_SIZE;
      const determinant =
        p[a + X] * (p[b + Y] * p[c + W] - p[b + W] * p[c + Y]) +
        p[a + Y] * (p[b + W] * p[c + X] - p[b + X] * p[c + W]) +
        p[a + W] * (p[b + X] * p[c + Y] - p[b + Y] * p[c + X]);
      const sign = determinant > 0 ? 1 : -1;
      const winding = sign === culled ? 0 : sign;
      this.#windings[triangle] = winding;
      for (let side = corner; winding !== 0 && side < corner + 3; side++)
        weights[sides[side] >> 1] += sides[side] & 1 ? 0 - winding : winding;
    }
  }

  /** Adds the parts of the contour's edges that are in the slice. */
  #addContour({ edges }: OccluderMesh): void {
    const points = this.#points;
    const weights = this.#weights;
    const { edge } = this.#buffer;
    for (let i = 0; i < edges.length; i += 2) {
      if (weights[i >> 1] === 0) continue;
      const start = edges[i];
      const end = edges[i + 1];
      const startSide = this.#sideOf(start);
      if (startSide >= 0 && startSide === this.#sideOf(end)) continue;
      for (let k = 0; k < 2; k++) {
        const at = edges[i + k] * POINT_SIZE;
        const side = this.#sideOf(edges[i + k]);
        if (side >= 0) this.#intersect(start, end, side, 2 * k);
        else {
          edge[2 * k] = points[at + X] / points[at + W];
          edge[2 * k + 1] = points[at + Y] / points[at + W];
        }
      }
      this.#buffer.addEdge(weights[i >> 1]);
    }
  }

  /** Closes the contour along one end of the slice, with an edge across each triangle that is cut there. */
  #addCut({ corners }: OccluderMesh, plane: number): void {
    for (let first = 0, triangle = 0; first < corners.length; first += 3, triangle++) {
      if (this.#windings[triangle] === 0) continue;
      let isCut = false;
      for (let k = 0; k < 3; k++) {
        const start = corners[first + k];
        const end = corners[first + ((k + 1) % 3)];
        const leaves = this.#sideOf(end) === plane;
        if (leaves === (this.#sideOf(start) === plane)) continue;
        // The lower vertex goes first, as in `edges`, so that both give exactly the same point.
        this.#intersect(Math.min(start, end), Math.max(start, end), plane, leaves ? 0 : 2);
        isCut = true;
      }
      if (isCut) this.#buffer.addEdge(this.#windings[triangle]);
    }
  }

  /** Returns 0 if a vertex is nearer than the slice, 1 if it is farther, and -1 if it is inside. */
  #sideOf(vertex: number): number {
    const depth = this.#points[vertex * POINT_SIZE + DEPTH];
    if (depth < this.#slice[0]) return 0;
    return depth > this.#slice[1] ? 1 : -1;
  }

  /** Writes the point at which an edge crosses one end of the slice to the buffer's `edge`, at `offset`. */
  #intersect(start: number, end: number, plane: number, offset: number): void {
    const p = this.#points;
    const a = start * POINT_SIZE;
    const b = end * POINT_SIZE;
    const t = (this.#slice[plane] - p[a + DEPTH]) / (p[b + DEPTH] - p[a + DEPTH]);
    const w = p[a + W] + t * (p[b + W] - p[a + W]);
    this.#buffer.edge[offset] = (p[a + X] + t * (p[b + X] - p[a + X])) / w;
    this.#buffer.edge[offset + 1] = (p[a + Y] + t * (p[b + Y] - p[a + Y])) / w;
  }
}
