import { length } from '../../core/math/vectors.js';
import type { NumberList } from '../number-list.js';
import { PairTable } from './pair-table.js';
import { Polygon } from './polygons.js';
import type { Elements, ObjStatements } from './statements.js';

/** Normalizes the normals from offset `start` on. A zero vector stays zero. */
function normalize({ data, length: end }: NumberList<Float32Array>, start: number): void {
  for (let at = start; at < end; at += 3) {
    const scale = 1 / (length(data[at], data[at + 1], data[at + 2]) || 1);
    for (let axis = 0; axis < 3; axis++) data[at + axis] *= scale;
  }
}

/** Clears each corner's normal index if that normal is missing or zero. Returns how many corners keep a normal. */
function dropInvalidNormals({ corners }: Elements, normals: NumberList<Float32Array>): number {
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
 * Generates a normal for each face corner that has none. In a smoothing group, it is the mean of the faces at that
 * position, weighted by their angles there (Thürmer and Wüthrich 1998). Otherwise it is the face normal. A part that
 * would be entirely flat shaded gets no normals, since the shader then derives them and no vertices need splitting.
 */
export function completeNormals({ positions, normals }: ObjStatements, parts: readonly Elements[]): void {
  normalize(normals, 0);
  const given = normals.length;
  const incomplete = parts.filter((part) => {
    const kept = dropInvalidNormals(part, normals);
    return part.topology === 'triangles' && kept < part.corners.length / 3 && (kept > 0 || hasSmoothing(part));
  });
  if (incomplete.length === 0) return;

  const polygon = new Polygon(positions.data);
  const generated = new PairTable(positions.length / 3);
  let flatFaces = 0;
  for (const { corners, sizes } of incomplete) {
    for (let face = 0, first = 0; face < sizes.length; first += sizes.data[face], face += 2) {
      const size = sizes.data[face];
      let group = sizes.data[face + 1];
      if (group === 0) {
        // A flat face gets a unique negative group, so that it shares no normals.
        flatFaces++;
        group = -flatFaces;
      }
      polygon.set(corners.data, first, size);
      const { normal } = polygon;
      const area = length(normal[0], normal[1], normal[2]) || 1;
      for (let corner = 0; corner < size; corner++) {
        const at = 3 * (first + corner);
        if (corners.data[at + 2] >= 0) continue;
        const sum = given + 3 * generated.indexOf(corners.data[at], group, 0);
        if (sum === normals.length) normals.push3(0, 0, 0);
        const weight = (group < 0 ? 1 : polygon.angle(corner)) / area;
        for (let axis = 0; axis < 3; axis++) normals.data[sum + axis] += normal[axis] * weight;
        corners.data[at + 2] = sum / 3;
      }
    }
  }
  normalize(normals, given);
  // The normals of degenerate or back-to-back faces sum to zero, which a shader cannot normalize.
  const { data } = normals;
  for (let at = given; at < normals.length; at += 3) if (!data[at] && !data[at + 1] && !data[at + 2]) data[at + 1] = 1;
}
