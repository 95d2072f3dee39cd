import { triangleAreasOf } from '../../core/math/triangle-areas.js';
import type { Shape } from '../../resources/geometry.js';

const MAX_TRIANGLES = 1024;
/** A triangle is large if it has this many times the mean area. */
const LARGE_AREA = 2;
/** A subset of the triangles must have this share of the area. A finely curved mesh has no such subset. */
const MIN_AREA_SHARE = 0.65;
/** Finding the large triangles of a mesh with more than this many would cause a hitch. */
const MAX_SOURCE_TRIANGLES = 100_000;

/** Some of a geometry's own triangles, welded by position. Any subset hides only what the whole geometry hides. */
export interface OccluderMesh {
  readonly positions: Float32Array;
  /** Three vertices for each triangle. */
  readonly corners: Uint16Array;
  /** Two vertices for each edge, the lower first. */
  readonly edges: Uint16Array;
  /** For the side that starts at each corner: `2 * edge`, plus 1 if the side runs from the higher vertex. */
  readonly sides: Uint16Array;
}

/**
 * Returns the indices of the triangles to keep, which may be none. The large triangles of a building are its walls.
 * Its trim would take most of the time, and its many short edges would only make the result more conservative.
 */
function chooseTriangles({ positions, indices }: Shape): number[] {
  const areas = triangleAreasOf(positions, indices);
  const total = areas.reduce((sum, area) => sum + area, 0);
  const smallestAllowed = areas.length > MAX_TRIANGLES ? total / MAX_TRIANGLES : 0;
  for (const minArea of [Math.max((LARGE_AREA * total) / areas.length, smallestAllowed), smallestAllowed]) {
    const chosen = [...areas.keys()].filter((triangle) => areas[triangle] > minArea);
    if (chosen.reduce((sum, triangle) => sum + areas[triangle], 0) >= MIN_AREA_SHARE * total) return chosen;
  }
  return [];
}

/** Returns the number of a key, and gives a new key the next number. */
function numberOf<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

/** Builds the occluder of a shape. Returns `null` if the shape would make a poor one. */
export function buildOccluderMesh(shape: Shape): OccluderMesh | null {
  const triangles = shape.indices.length <= 3 * MAX_SOURCE_TRIANGLES ? chooseTriangles(shape) : [];
  if (triangles.length === 0) return null;
  const corners = new Uint16Array(3 * triangles.length);
  const positions = new Float32Array(3 * corners.length);
  const vertexNumbers = new Map<string, number>();
  for (let corner = 0; corner < corners.length; corner++) {
    const from = 3 * shape.indices[3 * triangles[Math.floor(corner / 3)] + (corner % 3)];
    const position = shape.positions.subarray(from, from + 3);
    corners[corner] = numberOf(vertexNumbers, position.join());
    positions.set(position, 3 * corners[corner]);
  }

  const sides = new Uint16Array(corners.length);
  const edges = new Uint16Array(2 * corners.length);
  const edgeNumbers = new Map<number, number>();
  corners.forEach((start, corner) => {
    const end = corners[corner % 3 === 2 ? corner - 2 : corner + 1];
    const low = Math.min(start, end);
    const high = Math.max(start, end);
    const edge = numberOf(edgeNumbers, low * corners.length + high);
    edges[2 * edge] = low;
    edges[2 * edge + 1] = high;
    sides[corner] = 2 * edge + (start === high ? 1 : 0);
  });
  return {
    positions: positions.slice(0, 3 * vertexNumbers.size),
    corners,
    edges: edges.slice(0, 2 * edgeNumbers.size),
    sides,
  };
}
