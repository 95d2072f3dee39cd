import * as vec3 from 'gl-matrix/vec3';
import quickhull from 'quickhull3d';
import { badArgument } from '../../../core/errors.js';
import { cross, length, unit } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { dot3 } from '../frame.js';
import { Convex, MAX_CORNERS } from './convex.js';
import type { MassProperties } from './convex.js';

/** A convex polyhedron. With three corners and two faces, it represents a mesh's triangle. */
export class Hull extends Convex {
  /** The center of mass, in the space of the points that the hull was built from. */
  center: Vec3 = [0, 0, 0];
  readonly corners: Float64Array;
  /** Each face lists the offsets of its corners, counterclockwise. */
  readonly #faces: readonly (readonly number[])[];
  /** The faces adjacent to each corner. */
  readonly #adjacentFaces: number[][];

  constructor(corners: Float64Array, faces: readonly (readonly number[])[]) {
    super();
    this.corners = corners;
    this.#faces = faces.map((face) => face.map((corner) => 3 * corner));
    this.#adjacentFaces = Array.from({ length: corners.length / 3 }, (): number[] => []);
    faces.forEach((face, index) => face.forEach((corner) => this.#adjacentFaces[corner].push(index)));
    this.normals = new Float64Array(3 * faces.length);
  }

  massProperties(): MassProperties {
    const { volume, second } = this.#integrate();
    const [xx, yy, zz, xy, xz, yz] = second;
    return { volume, inertia: [yy + zz, xx + zz, xx + yy, -xy, -xz, -yz] };
  }

  support(v: Float64Array, at: number): void {
    const best = this.#supportCorner(v, at);
    for (let axis = 0; axis < 3; axis++) v[at + axis] = this.corners[best + axis];
  }

  face(direction: Float64Array, out: Float64Array): number {
    const { normals, corners } = this;
    const adjacent = this.#adjacentFaces[this.#supportCorner(direction, 0) / 3];
    let best = adjacent[0];
    for (let i = 1; i < adjacent.length; i++) {
      if (dot3(normals, 3 * adjacent[i], direction, 0) > dot3(normals, 3 * best, direction, 0)) best = adjacent[i];
    }
    const face = this.#faces[best];
    const count = Math.min(face.length, MAX_CORNERS);
    for (let i = 0; i < count; i++) {
      const from = face[Math.floor((i * face.length) / count)];
      for (let axis = 0; axis < 3; axis++) out[3 * i + axis] = corners[from + axis];
    }
    return count;
  }

  /** Moves the center of mass to the origin, and computes the extents, normals and radii. */
  finalize(): this {
    const { volume, first } = this.#integrate();
    const { corners, half, normals } = this;
    this.center = first.map((moment) => moment / volume) as Vec3;
    for (let i = 0; i < corners.length; i++) {
      corners[i] -= this.center[i % 3];
      half[i % 3] = Math.max(half[i % 3], Math.abs(corners[i]));
    }
    this.innerRadius = Infinity;
    this.#faces.forEach((face, index) => {
      const points = face.map((at) => corners.subarray(at, at + 3));
      const area = points.reduce(
        (sum, p, i) => vec3.add([0, 0, 0], cross(p, points[(i + 1) % points.length]), sum),
        [0, 0, 0],
      );
      normals.set(unit(area) ?? unit(points[0]) ?? [0, 1, 0], 3 * index);
      this.innerRadius = Math.min(this.innerRadius, dot3(normals, 3 * index, corners, face[0]));
      for (const point of points)
        this.boundingSphereRadius = Math.max(this.boundingSphereRadius, Math.sqrt(vec3.dot(point, point)));
    });
    return this;
  }

  #supportCorner(v: Float64Array, at: number): number {
    const { corners } = this;
    let best = 0;
    let max = -Infinity;
    for (let corner = 0; corner < corners.length; corner += 3) {
      const projection = corners[corner] * v[at] + corners[corner + 1] * v[at + 1] + corners[corner + 2] * v[at + 2];
      if (projection <= max) continue;
      best = corner;
      max = projection;
    }
    return best;
  }

  /** Returns the moments about the origin, summed over the tetrahedra between the origin and each surface triangle. */
  #integrate(): { volume: number; first: number[]; second: number[] } {
    const moments = { volume: 0, first: [0, 0, 0], second: [0, 0, 0, 0, 0, 0] };
    for (const face of this.#faces) {
      for (let i = 2; i < face.length; i++) {
        const [a, b, c] = [face[0], face[i - 1], face[i]].map((at) => this.corners.subarray(at, at + 3));
        const volume = vec3.dot(a, cross(b, c)) / 6;
        const sum = [0, 1, 2].map((axis) => a[axis] + b[axis] + c[axis]);
        moments.volume += volume;
        sum.forEach((value, axis) => {
          moments.first[axis] += (volume * value) / 4;
        });
        TENSOR_INDICES.forEach(([j, k], n) => {
          moments.second[n] += (volume * (a[j] * a[k] + b[j] * b[k] + c[j] * c[k] + sum[j] * sum[k])) / 20;
        });
      }
    }
    return moments;
  }
}

/** The rows and columns of the six distinct numbers of a symmetric tensor. */
// prettier-ignore
export const TENSOR_INDICES = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

const MAX_HULL_CORNERS = 256;
/** A hull that is thinner than this fraction of its length counts as flat. */
const MIN_THICKNESS_RATIO = 1e-5;

const subtract = (a: Vec3, b: Vec3): Vec3 => vec3.subtract([0, 0, 0], a, b);

function furthestBy(points: Vec3[], measure: (point: Vec3) => number): Vec3 {
  let best = points[0];
  let max = -Infinity;
  for (const point of points) {
    const value = measure(point);
    if (value > max) {
      best = point;
      max = value;
    }
  }
  return best;
}

function isFlat(points: Vec3[]): boolean {
  const [first] = points;
  const along = subtract(
    furthestBy(points, (p) => length(...subtract(p, first))),
    first,
  );
  const normal = unit(
    cross(
      along,
      subtract(
        furthestBy(points, (p) => length(...cross(along, subtract(p, first)))),
        first,
      ),
    ),
  );
  return (
    !normal ||
    !points.some((p) => Math.abs(vec3.dot(normal, subtract(p, first))) > MIN_THICKNESS_RATIO * length(...along))
  );
}

/** Keeps the extreme points in a set of directions, spread over the faces of a box with the points' proportions. */
function simplify(points: Vec3[]): Vec3[] {
  const spans = [0, 1, 2].map(
    (axis) => furthestBy(points, (p) => p[axis])[axis] - furthestBy(points, (p) => -p[axis])[axis],
  );
  const kept = new Set<Vec3>();
  for (let i = 0; i < 7 * 7 * 7; i++) {
    const cell = [i % 7, Math.floor(i / 7) % 7, Math.floor(i / 49)].map((step) => step - 3);
    const direction = cell.map((step, axis) => step / spans[axis]);
    if (cell.some((step) => Math.abs(step) === 3)) kept.add(furthestBy(points, (p) => vec3.dot(p, direction)));
  }
  return [...kept];
}

/** Returns the convex hull of some points. A hull with over 256 corners is simplified to at most 218. */
export function convexHullOf(given: Vec3[]): Hull {
  if (given.length < 4 || isFlat(given))
    throw badArgument("A hull's points", 'four or more, and not all in one plane', given.flat());
  // Center the points on their mean, since the library's tolerance grows with distance from the origin.
  const mean = [0, 1, 2].map((axis) => given.reduce((sum, point) => sum + point[axis], 0) / given.length) as Vec3;
  const build = (points: Vec3[]): Hull => {
    const faces = quickhull(points, { skipTriangulation: true });
    const used = new Map([...new Set(faces.flat())].map((point, corner) => [point, corner]));
    const corners = Array.from(used.keys(), (point) => points[point]);
    if (used.size > MAX_HULL_CORNERS) return build(simplify(corners));
    return new Hull(
      Float64Array.from(corners.flat()),
      faces.map((face) => face.map((point) => used.get(point) as number)),
    ).finalize();
  };
  const hull = build([...new Map(given.map((point) => [point.join(), subtract(point, mean)])).values()]);
  hull.center = vec3.add([0, 0, 0], hull.center, mean);
  return hull;
}
