import { transformPoint } from '../../core/math/pose.js';
import { cross, emptyBounds, unit } from '../../core/math/vectors.js';
import type { Geometry } from '../../resources/geometry.js';
import type { Model } from '../../resources/model.js';

/** Two planes are the same if their normals agree to this, and their distances to this fraction of the model's size. */
const TOLERANCE = 1e-3;

/** One side of the bounding box of one use of a geometry, as a plane in the model's space. */
interface Side {
  readonly geometry: Geometry;
  /** `2 * axis`, plus 1 for the side with the greater coordinate. */
  readonly index: number;
  readonly normal: readonly number[];
  readonly distance: number;
}

function sidesOf(geometry: Geometry, matrix: Float64Array): Side[] {
  const { min, max } = geometry.bounds;
  const column = (axis: number): Float64Array => matrix.subarray(4 * (axis % 3), 4 * (axis % 3) + 3);
  return [0, 1, 2, 3, 4, 5].map((index) => {
    const axis = index >> 1;
    const across = unit(cross(column(axis + 1), column(axis + 2))) ?? [0, 0, 0];
    const alongAxis = across.reduce((sum, value, i) => sum + value * column(axis)[i], 0);
    const normal = across.map((value) => (alongAxis > 0 === (index % 2 === 1) ? value : -value));
    const point = transformPoint(matrix, index % 2 === 1 ? max : min);
    return { geometry, index, normal, distance: normal.reduce((sum, value, i) => sum + value * point[i], 0) };
  });
}

/**
 * Finds where a model's geometries may join the pieces of a modular kit. That is a side of a geometry's bounding box
 * that is also a side of the whole model, or that faces a side of another geometry in the same plane.
 *
 * @returns For each geometry, a bit for each such side: -x, +x, -y, +y, -z and +z.
 */
export function findJoinSides({ nodes, nodeMatrices }: Model): Map<Geometry, number> {
  const sides: Side[] = [];
  const { min, max } = emptyBounds();
  nodes.forEach(({ parts }, node) => {
    for (const { geometry } of parts) {
      const { bounds } = geometry;
      sides.push(...sidesOf(geometry, nodeMatrices[node]));
      for (let corner = 0; corner < 8; corner++) {
        const local = [0, 1, 2].map((axis) => (corner & (1 << axis) ? bounds.max : bounds.min)[axis]);
        transformPoint(nodeMatrices[node], local).forEach((value, axis) => {
          min[axis] = Math.min(min[axis], value);
          max[axis] = Math.max(max[axis], value);
        });
      }
    }
  });

  const size = Math.max(...max.map((value, axis) => value - min[axis]));
  const keyOf = (normal: readonly number[], distance: number, sign: number): string =>
    [...normal, distance / size]
      .map((value) => Math.round(Math.abs(value) / TOLERANCE) * Math.sign(sign * value))
      .join();
  const planes = new Set(sides.map(({ normal, distance }) => keyOf(normal, distance, 1)));
  // Whatever is placed against the model has a side that faces it.
  for (let axis = 0; axis < 3; axis++) {
    const normal = [0, 1, 2].map((i) => (i === axis ? 1 : 0));
    planes.add(keyOf(normal, min[axis], 1)).add(keyOf(normal, max[axis], -1));
  }

  const joinSides = new Map<Geometry, number>();
  for (const { geometry, index, normal, distance } of sides) {
    if (planes.has(keyOf(normal, distance, -1))) joinSides.set(geometry, (joinSides.get(geometry) ?? 0) | (1 << index));
  }
  return joinSides;
}
