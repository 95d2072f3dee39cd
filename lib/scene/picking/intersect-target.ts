import * as vec3 from 'gl-matrix/vec3';
import { inRange } from '../../core/checks.js';
import { SLACK } from '../../core/math/bvh/cone.js';
import { newMatrix, orthonormalBasis, transformPoint } from '../../core/math/pose.js';
import { cross, length, toDirection, unit } from '../../core/math/vectors.js';
import type { RaycastTarget } from '../extension/raycast-target.js';
import type { Visual } from '../visual.js';
import type { RayQuery } from './ray-query.js';

/** Tests a surface that does its own ray tests. It gets the part of the ray that is left, in its node's space. */
export function intersectTarget(query: RayQuery, node: Visual, target: RaycastTarget): void {
  const matrix = node.getWorldMatrix(newMatrix());
  const local = query.toLocal(matrix);
  const direction = local && unit(local.direction);
  if (!local || !direction) return;
  const unitsPerMeter = length(...local.direction);
  const origin = vec3.scaleAndAdd([0, 0, 0], local.origin, local.direction, query.near);
  const hit = target.raycast({ origin, direction }, (query.far * SLACK - query.near) * unitsPerMeter);
  if (!hit) return;
  const distance = query.near + inRange("The distance of a raycast target's hit", hit.distance, 0) / unitsPerMeter;
  // Tangents are transformed instead of the normal, which a non-uniform scale would tilt.
  const [tangent, bitangent] = orthonormalBasis(
    toDirection("The normal of a raycast target's hit", hit.normal),
    [0, 1, 0],
  );
  if (!query.claim(distance, { node }, 0)) return;
  const normal = unit(cross(transformPoint(matrix, tangent, 0), transformPoint(matrix, bitangent, 0))) ?? [0, 1, 0];
  query.hit = {
    type: target.type ?? 'custom',
    node,
    distance,
    point: query.pointAt(distance),
    normal: query.facingRay(normal),
  };
}
