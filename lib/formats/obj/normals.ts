import { length } from '../../core/math/vectors.js';
import type { NumberList } from '../number-list.js';
import { PairTable } from './pair-table.js';
import { Polygon } from './polygons.js';
import type { Elements, ObjStatements } from './statements.js';

/** Brings normals to length 1, from the one at `start`. One with no length is left so. */
function normalize({ data, length: end }: NumberList<Float32Array>, start: number): void {
  for (let at = start; at < end; at += 3) {
    const scale = 1 / (length(data[at], data[at + 1], data[at + 2]) || 1);
    for (let axis = 0; axis < 3; axis++) data[at + axis] *= scale;
  }
}

/** Drops each use of a normal that is not there or has no direction. Returns how many corners are left with one. */
function dropUseless({ corners }: Elements, normals: NumberList<Float32Array>): number {
  const { data, length: end } = corners;
  const n = normals.data;
  let kept = 0;
  for (let at = 2; at < end; at += 3) {
    const first = 3 * data[at];
    if (first >= 0 && first < normals.length && (n[first] !== 0 || n[first + 1] !== 0 || n[first + 2] !== 0)) kept++;
    else data[at] = -1;
  }
  return kept;
}

function hasSmoothing({ sizes }: Elements): boolean {
  for (let at = 1; at < sizes.length; at += 2) if (sizes.data[at] !== 0) return true;
  return false;
}

/**
 * Gives a normal to each corner of a face that has none: across a smoothing group, the mean of the faces at its position,
 * weighted by their angles there (Thürmer and Wüthrich 1998); outside one, its face's. A part that would be flat all over
 * is left with none, since the shader then finds them, and its vertices need no splitting.
 */
export function completeNormals({ positions, normals }: ObjStatements, parts: readonly Elements[]): void {
  normalize(normals, 0);
  const given = normals.length;
  const wanting = parts.filter((part) => {
    const kept = dropUseless(part, normals);
    return part.topology === 'triangles' && kept < part.corners.length / 3 && (kept > 0 || hasSmoothing(part));
  });
  if (wanting.length === 0) return;

  const polygon = new Polygon(positions.data);
  const made = new PairTable(positions.length / 3);
  let flatFaces = 0;
  for (const { corners, sizes } of wanting) {
    for (let face = 0, first = 0; face < sizes.length; first += sizes.data[face], face += 2) {
      const size = sizes.data[face];
      const group = sizes.data[face + 1] || -++flatFaces;
      polygon.set(corners.data, first, size);
      const { normal } = polygon;
      const area = length(normal[0], normal[1], normal[2]) || 1;
      for (let corner = 0; corner < size; corner++) {
        const at = 3 * (first + corner);
        if (corners.data[at + 2] >= 0) continue;
        const sum = given + 3 * made.numberOf(corners.data[at], group, 0);
        if (sum === normals.length) normals.push3(0, 0, 0);
        const weight = (group < 0 ? 1 : polygon.angle(corner)) / area;
        for (let axis = 0; axis < 3; axis++) normals.data[sum + axis] += normal[axis] * weight;
        corners.data[at + 2] = sum / 3;
      }
    }
  }
  normalize(normals, given);
  // Faces of no area, or back to back, add up to nothing, and a shader cannot normalize that.
  const { data } = normals;
  for (let at = given; at < normals.length; at += 3) if (!data[at] && !data[at + 1] && !data[at + 2]) data[at + 1] = 1;
}
