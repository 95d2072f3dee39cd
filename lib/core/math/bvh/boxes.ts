// An axis-aligned bounding box (AABB) is six numbers in an array: its minimum corner, then its maximum corner.

export const BOX_SIZE = 6;

/** Four times the relative error of rounding to a 32-bit float. */
const ROUNDING = 1 / 4_194_304;

type Boxes = Float32Array | Float64Array;

/** Makes the box at `at` empty, so that it can be grown with `growBox`. */
export function clearBox(boxes: Boxes, at = 0): void {
  for (let i = at; i < at + 3; i++) {
    boxes[i] = Infinity;
    boxes[i + 3] = -Infinity;
  }
}

/** Grows the box at `at` to contain the box at `from` in `others`. */
export function growBox(boxes: Boxes, at: number, others: Boxes, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (others[from + axis] < boxes[at + axis]) boxes[at + axis] = others[from + axis];
    if (others[from + axis + 3] > boxes[at + axis + 3]) boxes[at + axis + 3] = others[from + axis + 3];
  }
}

/** Writes, at `at` in `out`, the box around the boxes between two offsets. */
// prettier-ignore
export function encloseBoxes(boxes: Float32Array, start: number, end: number, out: Float32Array, at: number): void {
  let minX = Infinity, minY = Infinity, minZ = Infinity, maxX = -Infinity, maxY = -Infinity, maxZ = -Infinity;
  for (let i = start; i < end; i += BOX_SIZE) {
    if (boxes[i] < minX) minX = boxes[i];
    if (boxes[i + 1] < minY) minY = boxes[i + 1];
    if (boxes[i + 2] < minZ) minZ = boxes[i + 2];
    if (boxes[i + 3] > maxX) maxX = boxes[i + 3];
    if (boxes[i + 4] > maxY) maxY = boxes[i + 4];
    if (boxes[i + 5] > maxZ) maxZ = boxes[i + 5];
  }
  out[at] = minX;
  out[at + 1] = minY;
  out[at + 2] = minZ;
  out[at + 3] = maxX;
  out[at + 4] = maxY;
  out[at + 5] = maxZ;
}

/**
 * Returns an upper bound on how much a matrix scales any vector. It is Gershgorin's bound on the eigenvalues of MᵀM,
 * which is exact for a matrix with no shear.
 */
export function maxStretchOf(m: Float64Array): number {
  const xy = Math.abs(m[0] * m[4] + m[1] * m[5] + m[2] * m[6]);
  const xz = Math.abs(m[0] * m[8] + m[1] * m[9] + m[2] * m[10]);
  const yz = Math.abs(m[4] * m[8] + m[5] * m[9] + m[6] * m[10]);
  const x = m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + xy + xz;
  const y = m[4] * m[4] + m[5] * m[5] + m[6] * m[6] + xy + yz;
  const z = m[8] * m[8] + m[9] * m[9] + m[10] * m[10] + xz + yz;
  return Math.sqrt(Math.max(x, y, z));
}

/**
 * Writes the AABB of a transformed box (Arvo 1990). It is padded, so that it still contains that box after it has been
 * rounded to 32-bit floats.
 *
 * @param margin - A distance around the box to include, before the transform, however it is then rotated.
 */
export function transformBox(m: Float64Array, box: Float64Array, margin: number, out: Float32Array, at: number): void {
  const centerX = (box[3] + box[0]) / 2;
  const centerY = (box[4] + box[1]) / 2;
  const centerZ = (box[5] + box[2]) / 2;
  const halfX = (box[3] - box[0]) / 2;
  const halfY = (box[4] - box[1]) / 2;
  const halfZ = (box[5] - box[2]) / 2;
  const radius = margin > 0 ? margin * maxStretchOf(m) : 0;
  for (let row = 0; row < 3; row++) {
    const center = m[row] * centerX + m[row + 4] * centerY + m[row + 8] * centerZ + m[row + 12];
    const half = Math.abs(m[row]) * halfX + Math.abs(m[row + 4]) * halfY + Math.abs(m[row + 8]) * halfZ + radius;
    const padded = half + (Math.abs(center) + half) * ROUNDING;
    out[at + row] = center - padded;
    out[at + row + 3] = center + padded;
  }
}
