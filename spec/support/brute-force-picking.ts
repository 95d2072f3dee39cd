import { mat4, vec3 } from 'gl-matrix';
import { Geometry } from 'proscenium';

const subtract = (a, b) => vec3.subtract([], a, b);

export const randomPoint = (random, reach) => [0, 1, 2].map(() => random.range(-reach, reach));

/** A ray from a random place toward a point. */
export function rayToward(random, target, reach) {
  const origin = vec3.add([], target, randomPoint(random, reach));
  return { origin, direction: vec3.normalize([], subtract(target, origin)) };
}

/** The positions of unconnected primitives of the given size, scattered through a cube. */
export const scatteredPositions = (random, count, corners, reach, size) =>
  Array.from({ length: count }, () => {
    const center = randomPoint(random, reach);
    return Array.from({ length: corners }, () => vec3.add([], center, randomPoint(random, size)));
  }).flat(2);

export const triangleSoup = (random, count, reach, size) =>
  new Geometry({ positions: scatteredPositions(random, count, 3, reach, size) });

export const matrixOf = ({ position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] }) =>
  mat4.fromRotationTranslationScale([], rotation, position, scale);

/** The corners of each triangle, segment or point of a geometry, in world space. */
export function primitivesOf({ positions, indices, topology }, matrix) {
  const size = { triangles: 3, lines: 2, points: 1 }[topology];
  const corners = Array.from(indices, (i) => vec3.transformMat4([], positions.subarray(3 * i, 3 * i + 3), matrix));
  return Array.from({ length: corners.length / size }, (_, i) => corners.slice(i * size, (i + 1) * size));
}

/** The distance to either side of a triangle, from its plane and its three edges, or Infinity. */
export function distanceToTriangle({ origin, direction }, corners) {
  const normal = vec3.cross([], subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
  const distance = vec3.dot(normal, subtract(corners[0], origin)) / vec3.dot(normal, direction);
  const point = vec3.scaleAndAdd([], origin, direction, distance);
  const isInside = corners.every(
    (corner, i) =>
      vec3.dot(vec3.cross([], subtract(corners[(i + 1) % 3], corner), subtract(point, corner)), normal) >= 0,
  );
  return isInside && distance >= 0 ? distance : Infinity;
}

/** The item with the lowest finite distance, and that distance. */
export function nearestOf(items, distanceOf) {
  let nearest;
  for (const [index, item] of items.entries()) {
    const distance = distanceOf(item);
    if (distance < (nearest?.distance ?? Infinity)) nearest = { item, index, distance };
  }
  return nearest;
}
