import * as mat4 from '../math/mat4.js';
import { identity } from '../math/pose.js';
import { emptyBounds, length } from '../math/vectors.js';
import type { Bounds } from '../math/vectors.js';
import type { Geometry } from '../models/geometry.js';
import type { Model } from '../models/model.js';
import type { LoadedModel, LoadedNode, LoadedPart } from './loaded-model.js';

/** Every use of a part counts. */
export interface ModelFigures {
  readonly vertices: number;
  readonly triangles: number;
  /** Segments. */
  readonly lines: number;
  readonly points: number;
  /** Of its triangles. */
  readonly area: number;
  /** Around the vertices in use, with no skin and no morph. Unset if there are none. */
  readonly bounds?: Bounds;
  /** The same with the skins, in their resting pose, and the default morph weights. Unset if it has neither. */
  readonly deformedBounds?: Bounds;
}

/** Adds `weight` of where a matrix takes the point at `at`. */
function addMoved(m: ArrayLike<number>, from: ArrayLike<number>, to: Float64Array, at: number, weight = 1): void {
  for (let axis = 0; axis < 3; axis++) {
    to[at + axis] +=
      weight * (m[axis] * from[at] + m[axis + 4] * from[at + 1] + m[axis + 8] * from[at + 2] + m[axis + 12]);
  }
}

function moved(positions: ArrayLike<number>, matrix: Float64Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let at = 0; at < result.length; at += 3) addMoved(matrix, positions, result, at);
  return result;
}

/** A skinned vertex goes by its joints alone, and not by its node (glTF 2.0, section 3.7.3.2). */
function deformed(part: LoadedPart, node: LoadedNode, matrix: Float64Array, palette?: Float64Array[]): Float64Array {
  const { geometry, joints, weights, targets = [] } = part;
  const morphed = Float64Array.from(geometry.positions);
  targets.forEach(({ positions }, target) => {
    const weight = node.weights?.[target];
    if (weight) positions?.forEach((offset, i) => (morphed[i] += weight * offset));
  });
  if (!palette || !joints || !weights) return moved(morphed, matrix);
  const result = new Float64Array(morphed.length);
  const width = joints.length / geometry.vertexCount;
  weights.forEach(
    (weight, i) => weight > 0 && addMoved(palette[joints[i]], morphed, result, 3 * Math.floor(i / width), weight),
  );
  return result;
}

function enclose({ min, max }: Bounds, { indices }: Geometry, positions: Float64Array): void {
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[3 * indices[i] + axis]);
      max[axis] = Math.max(max[axis], positions[3 * indices[i] + axis]);
    }
  }
}

function areaOf({ indices, triangleCount }: Geometry, p: Float64Array): number {
  let area = 0;
  for (let i = 0; i < 3 * triangleCount; i += 3) {
    // prettier-ignore
    const a = 3 * indices[i], b = 3 * indices[i + 1], c = 3 * indices[i + 2],
      ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2],
      vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    area += length(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx) / 2;
  }
  return area;
}

/** Counts and measures a model. It visits every vertex of every use of a part, so it is for tools, not for frames. */
export function measureModel(model: Model): ModelFigures {
  const { nodes, skins = [], nodeMatrices } = model as LoadedModel;
  const paletteOf = ({ joints, inverseBindMatrices }: LoadedModel['skins'][number]): Float64Array[] =>
    joints.map((joint, i) => {
      const matrix = identity();
      mat4.multiply(matrix, nodeMatrices[joint], inverseBindMatrices.subarray(16 * i, 16 * i + 16));
      return matrix;
    });
  const deforms = nodes.some(({ skin, parts }) =>
    parts.some(({ joints, targets }) => targets ?? (joints && skin !== undefined)),
  );
  const figures = { vertices: 0, triangles: 0, lines: 0, points: 0, area: 0 };
  const [bounds, deformedBounds] = [emptyBounds(), emptyBounds()];
  nodes.forEach((node, index) => {
    const palette = node.skin === undefined ? undefined : paletteOf(skins[node.skin]);
    for (const part of node.parts) {
      const { geometry } = part;
      const positions = moved(geometry.positions, nodeMatrices[index]);
      figures.vertices += geometry.vertexCount;
      figures[geometry.topology] += geometry.indices.length / { triangles: 3, lines: 2, points: 1 }[geometry.topology];
      figures.area += areaOf(geometry, positions);
      enclose(bounds, geometry, positions);
      if (deforms) enclose(deformedBounds, geometry, deformed(part, node, nodeMatrices[index], palette));
    }
  });
  return { ...figures, ...(figures.vertices > 0 && { bounds }), ...(deforms && { deformedBounds }) };
}
