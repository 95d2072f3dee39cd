import * as vec3 from 'gl-matrix/vec3';
import { BOX_SIZE } from '../../core/math/bvh/boxes.js';
import { Cone } from '../../core/math/bvh/cone.js';
import { transformPoint } from '../../core/math/pose.js';
import { intersectTriangle } from '../../core/math/ray.js';
import { copyOut, cross, length, unit } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { Geometry } from '../../resources/geometry.js';
import type { ModelPart } from '../../resources/model.js';
import { CORNER_COUNTS, queryGeometry } from './geometry-bvh.js';
import { HIT_TYPE_OF } from './hits.js';
import type { TriangleHit } from './hits.js';
import type { HitSource, RayQuery } from './ray-query.js';
import { HAIRLINE_RADIUS, StrokeTest } from './stroke-test.js';

type PartSource = HitSource & { readonly part: ModelPart };

// How far rounding may put a hit outside its triangle, relative to the geometry's size and to the ray's distance.
const SIZE_TOLERANCE = 1e-8;
const DISTANCE_TOLERANCE = 1e-10;

// Scratch space. Nothing in it outlasts a call.
const BOX = /* @__PURE__ */ new Float32Array(BOX_SIZE);

function entersBounds(cone: Cone, { bounds: { min, max } }: Geometry): boolean {
  for (let axis = 0; axis < 3; axis++) {
    BOX[axis] = min[axis];
    BOX[axis + 3] = max[axis];
  }
  return cone.enter(BOX, 0) >= 0;
}

/**
 * Returns whether the point at a distance is in a triangle's box. For a ray in the triangle's plane, rounding can give
 * a hit anywhere. A tree would skip that hit, so it must not count without a tree either.
 */
function isInBox(ray: Cone, distance: number, geometry: Geometry, triangle: number, tolerance: number): boolean {
  const { positions, indices } = geometry;
  for (let axis = 0; axis < 3; axis++) {
    const value = ray.origin[axis] + distance * ray.direction[axis];
    const a = positions[3 * indices[3 * triangle] + axis];
    const b = positions[3 * indices[3 * triangle + 1] + axis];
    const c = positions[3 * indices[3 * triangle + 2] + axis];
    if (value < Math.min(a, b, c) - tolerance || value > Math.max(a, b, c) + tolerance) return false;
  }
  return true;
}

function normalOf({ positions, indices }: Geometry, triangle: number, matrix: Float64Array): Vec3 {
  const cornerAt = (corner: number): Vec3 => copyOut(positions, 3 * indices[3 * triangle + corner], 3);
  const first = cornerAt(0);
  const edgeTo = (corner: number): Vec3 => transformPoint(matrix, vec3.subtract([0, 0, 0], cornerAt(corner), first), 0);
  return unit(cross(edgeTo(1), edgeTo(2))) ?? [0, 1, 0];
}

function intersectTriangles(query: RayQuery, source: PartSource, matrix: Float64Array): void {
  const { geometry, material } = source.part;
  const local = query.toLocal(matrix);
  if (!local) return;
  const { origin, direction } = local;
  const { positions, indices, bounds } = geometry;
  const size = length(bounds.max[0] - bounds.min[0], bounds.max[1] - bounds.min[1], bounds.max[2] - bounds.min[2]);
  const tolerance = SIZE_TOLERANCE * size + DISTANCE_TOLERANCE * length(origin[0], origin[1], origin[2]);
  const cone = new Cone(origin, direction, query, 2 * tolerance);
  if (!entersBounds(cone, geometry)) return;

  const { doubleSided } = material;
  let triangle = -1;
  queryGeometry(geometry, cone, (index) => {
    const a = 3 * indices[3 * index];
    const b = 3 * indices[3 * index + 1];
    const c = 3 * indices[3 * index + 2];
    const distance = intersectTriangle(origin, direction, positions, a, b, c, doubleSided);
    const isHit = distance <= query.far && isInBox(cone, distance, geometry, index, tolerance);
    if (isHit && query.claim(distance, source, index)) triangle = index;
  });
  if (triangle < 0) return;
  const node = source.node as TriangleHit['node'];
  query.hit = {
    type: 'triangle',
    node,
    mesh: node,
    instance: source.instance,
    part: source.part,
    triangle,
    distance: query.far,
    point: query.pointAt(query.far),
    normal: query.facingRay(normalOf(geometry, triangle, matrix)),
  };
}

function intersectStrokes(query: RayQuery, type: 'line' | 'point', source: PartSource, matrix: Float64Array): void {
  const { geometry } = source.part;
  const cone = query.coneIn(matrix, 0, HAIRLINE_RADIUS);
  if (!entersBounds(cone, geometry)) return;
  const { positions, indices, topology } = geometry;
  const corners = CORNER_COUNTS[topology];
  const strokes = new StrokeTest(query, type, source, matrix);
  queryGeometry(geometry, cone, (index) =>
    strokes.test(positions, 3 * indices[index * corners], 3 * indices[(index + 1) * corners - 1], index),
  );
}

/** Tests the geometry of one part, given the matrix from its space to world space. */
export function intersectPart(query: RayQuery, source: PartSource, matrix: Float64Array): void {
  const type = HIT_TYPE_OF[source.part.geometry.topology];
  if (!query.types.includes(type)) return;
  if (type === 'triangle') intersectTriangles(query, source, matrix);
  else intersectStrokes(query, type, source, matrix);
}
