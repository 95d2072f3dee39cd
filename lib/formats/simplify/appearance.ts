import * as vec3 from 'gl-matrix/vec3';
import { orthonormalBasis } from '../../core/math/pose.js';

/** The width and height of each image, in pixels. */
const SIZE = 64;
/** The mesh is seen from both ends of each of these lines, which are the diagonals of a cube. */
const VIEW_AXES = [
  [1, 1, 1],
  [1, 1, -1],
  [-1, 1, 1],
  [-1, 1, -1],
];

/** Back faces that cover more than this share of the mesh in any image are never culled, however thin each one is. */
const MAX_BACK_FACE_SHARE = 0.05;

// The values of a pixel other than the number of an island.
const EMPTY = -1;
/** A triangle that spans islands, and so shows parts of the texture that lie between them. */
const MIXED = -2;

interface Projection {
  /** For each vertex: x and y in pixels, and its depth. */
  readonly points: Float32Array;
  /** The size of a pixel, in the mesh's units. */
  readonly pixelSize: number;
}

function project(positions: Float32Array, direction: number[]): Projection {
  const axes = orthonormalBasis(direction, [0, 1, 0]);
  const points = new Float32Array(positions.length);
  const min = [Infinity, Infinity];
  let extent = 0;
  for (let at = 0; at < points.length; at += 3) {
    const position = positions.subarray(at, at + 3);
    for (let k = 0; k < 3; k++) points[at + k] = vec3.dot(position, axes[k]);
    for (let k = 0; k < 2; k++) min[k] = Math.min(min[k], points[at + k]);
  }
  for (let at = 0; at < points.length; at += 3) extent = Math.max(extent, points[at] - min[0], points[at + 1] - min[1]);
  const pixelSize = extent / SIZE || 1;
  for (let at = 0; at < points.length; at += 3) {
    for (let k = 0; k < 2; k++) points[at + k] = (points[at + k] - min[k]) / pixelSize - 0.5;
  }
  return { points, pixelSize };
}

/** What one side of a mesh looks like. */
class Rendering {
  /** The island that each pixel shows. */
  readonly islands = new Int32Array(SIZE * SIZE).fill(EMPTY);
  /** The triangle that each pixel shows, as the offset of its first index. */
  readonly triangles = new Int32Array(SIZE * SIZE).fill(EMPTY);
  /** 1 for each pixel that shows the back of a triangle. */
  readonly backFaces = new Uint8Array(SIZE * SIZE);
  readonly #heights = new Float32Array(SIZE * SIZE).fill(-Infinity);

  /** A greater `height` is nearer to the viewer. */
  plot(pixel: number, height: number, triangle: number, island: number, isBackFace: boolean): void {
    if (height <= this.#heights[pixel]) return;
    this.#heights[pixel] = height;
    this.triangles[pixel] = triangle;
    this.islands[pixel] = island;
    this.backFaces[pixel] = Number(isBackFace);
  }

  get backFaceShare(): number {
    let covered = 0;
    let backFaces = 0;
    for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
      if (this.islands[pixel] !== EMPTY) covered++;
      backFaces += this.backFaces[pixel];
    }
    return backFaces / Math.max(covered, 1);
  }
}

/** Renders projected triangles from the front and from behind. */
function render(p: Float32Array, indices: Uint32Array, islands: Uint32Array): [Rendering, Rendering] {
  const front = new Rendering();
  const back = new Rendering();
  for (let first = 0; first < indices.length; first += 3) {
    const island = islands[indices[first]];
    const value = island === islands[indices[first + 1]] && island === islands[indices[first + 2]] ? island : MIXED;
    // prettier-ignore
    const a = 3 * indices[first], b = 3 * indices[first + 1], c = 3 * indices[first + 2],
      ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], vx = p[c] - p[a], vy = p[c + 1] - p[a + 1];
    const inverseArea = 1 / (ux * vy - uy * vx);
    const left = Math.ceil(Math.min(p[a], p[b], p[c]));
    const right = Math.max(p[a], p[b], p[c]);
    const top = Math.max(p[a + 1], p[b + 1], p[c + 1]);
    for (let y = Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])); y <= top; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - p[a]) * vy - (y - p[a + 1]) * vx) * inverseArea;
        const v = ((y - p[a + 1]) * ux - (x - p[a]) * uy) * inverseArea;
        if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
        const depth = p[a + 2] + u * (p[b + 2] - p[a + 2]) + v * (p[c + 2] - p[a + 2]);
        const pixel = (y * SIZE + x) | 0;
        front.plot(pixel, depth, first, value, inverseArea < 0);
        back.plot(pixel, -depth, first, value, inverseArea > 0);
      }
    }
  }
  return [front, back];
}

/**
 * Finds the square patches in which every pixel is marked, and returns the width of the largest. A patch of n pixels
 * counts as n - 1 wide, since any change at all may alter one pixel. `visit` gets each patch's center and width.
 */
function findPatches(isMarked: (pixel: number) => boolean, visit?: (center: number, width: number) => void): number {
  // For each pixel of the current row: the side of the largest patch that has its last corner there.
  const sides = new Int32Array(SIZE + 1);
  let largest = 0;
  for (let y = 0; y < SIZE; y++) {
    for (let x = 0, diagonal = 0; x < SIZE; x++) {
      const above = sides[x + 1];
      const side = isMarked(y * SIZE + x) ? 1 + Math.min(above, sides[x], diagonal) : 0;
      sides[x + 1] = side;
      diagonal = above;
      if (side < 2) continue;
      largest = Math.max(largest, side - 1);
      visit?.((y - (side >> 1)) * SIZE + x - (side >> 1), side - 1);
    }
  }
  return largest;
}

/** How a simplified mesh looks from eight sides. */
export interface Appearance {
  /**
   * The width of the largest patch that looks unlike the full mesh. The simplifier measures only how far a surface
   * moves. That misses a thin layer, such as a sign or a windshield, that sinks into the surface behind it.
   */
  readonly error: number;
  /** The full mesh's triangles that are missing from a patch wider than the tolerance, by the offset of their indices. */
  readonly lostTriangles: ReadonlySet<number>;
  /** Whether its visible back faces are within the error, and so can be culled. Most exported materials are double-sided. */
  readonly hidesBackFaces: boolean;
}

/** Returns a function that renders a simplified mesh, and compares it with the full mesh. */
export function appearanceTestOf(
  positions: Float32Array,
  indices: Uint32Array,
  islands: Uint32Array,
): (simplified: Uint32Array, tolerance: number) => Appearance {
  const views = VIEW_AXES.map((axis) => {
    const projection = project(positions, axis);
    return { ...projection, expected: render(projection.points, indices, islands) };
  });
  return (simplified, tolerance) => {
    const lostTriangles = new Set<number>();
    let error = 0;
    let backFaceError = 0;
    let backFaceShare = 0;
    for (const { points, pixelSize, expected } of views) {
      render(points, simplified, islands).forEach((image, side) => {
        const { islands: expectedIslands, triangles } = expected[side];
        const differs = (pixel: number): boolean => image.islands[pixel] !== expectedIslands[pixel];
        const noteLost = (center: number, width: number): void => {
          if (width * pixelSize > tolerance && triangles[center] !== EMPTY) lostTriangles.add(triangles[center]);
        };
        error = Math.max(error, findPatches(differs, noteLost) * pixelSize);
        backFaceError = Math.max(backFaceError, findPatches((pixel) => image.backFaces[pixel] === 1) * pixelSize);
        backFaceShare = Math.max(backFaceShare, image.backFaceShare);
      });
    }
    const hidesBackFaces = backFaceShare <= MAX_BACK_FACE_SHARE && backFaceError <= Math.max(error, tolerance);
    return { error, lostTriangles, hidesBackFaces };
  };
}
