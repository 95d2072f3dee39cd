import { triangleAreasOf } from '../../core/math/triangle-areas.js';
import { emptyBounds } from '../../core/math/vectors.js';
import type { Bounds } from '../../core/math/vectors.js';
import { deformFlagsOf } from '../../resources/deformable-model.js';
import type { Geometry } from '../../resources/geometry.js';
import type { Model } from '../../resources/model.js';

/** The statistics that {@link measureModel} returns. A part is counted once for each node that uses it. */
export interface ModelStats {
  /** The total number of vertices in the parts' geometries. */
  readonly vertices: number;
  /** The total number of triangles, also called the polygon count. */
  readonly triangles: number;
  /** The number of line segments. */
  readonly lines: number;
  /** The number of point primitives. */
  readonly points: number;
  /** The total surface area of the triangles, in square meters. */
  readonly area: number;
  /** The bounding box in model space, without skinning or morphing. It is absent if the model has no vertices. */
  readonly bounds?: Bounds;
  /**
   * The bounding box with skins in their rest pose and the default morph weights applied. It is absent if the model has
   * no skins and no morph targets.
   */
  readonly deformedBounds?: Bounds;
}

const INDICES_PER_PRIMITIVE = { triangles: 3, lines: 2, points: 1 };

function transformPositions(positions: Float32Array, m: Float64Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let at = 0; at < result.length; at += 3) {
    for (let i = 0; i < 3; i++)
      result[at + i] = m[i] * positions[at] + m[i + 4] * positions[at + 1] + m[i + 8] * positions[at + 2] + m[i + 12];
  }
  return result;
}

function expandBounds({ min, max }: Bounds, { indices }: Geometry, positions: Float64Array): void {
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[3 * indices[i] + axis]);
      max[axis] = Math.max(max[axis], positions[3 * indices[i] + axis]);
    }
  }
}

function areaOf({ indices, topology }: Geometry, positions: Float64Array): number {
  return topology === 'triangles' ? triangleAreasOf(positions, indices).reduce((sum, area) => sum + area, 0) : 0;
}

/**
 * Counts a model's vertices and triangles, and computes its surface area and bounding box. It visits every vertex of
 * every use of a part, so do not call it in every frame.
 *
 * @param model - Any model, whether it was loaded or created in code.
 * @returns The statistics.
 * @example
 * ```ts
 * const { triangles, bounds } = measureModel(await loadModel(assets, 'crate', 'crate.glb'));
 * ```
 */
export function measureModel(model: Model): ModelStats {
  const { nodes, nodeMatrices } = model;
  const deforms = nodes.some((node) => node.parts.some((part) => deformFlagsOf(node, part)));
  const stats = { vertices: 0, triangles: 0, lines: 0, points: 0, area: 0 };
  const bounds = emptyBounds();
  const deformedBounds = emptyBounds();
  nodes.forEach((node, index) => {
    for (const { geometry } of node.parts) {
      const positions = transformPositions(geometry.positions, nodeMatrices[index]);
      stats.vertices += geometry.vertexCount;
      stats[geometry.topology] += geometry.indices.length / INDICES_PER_PRIMITIVE[geometry.topology];
      stats.area += areaOf(geometry, positions);
      expandBounds(bounds, geometry, positions);
    }
  });
  if (deforms) {
    for (const [{ geometry }, matrix] of model.placements)
      expandBounds(deformedBounds, geometry, transformPositions(geometry.positions, matrix));
  }
  return { ...stats, ...(stats.vertices > 0 && { bounds }), ...(deforms && { deformedBounds }) };
}
