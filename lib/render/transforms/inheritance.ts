import { length } from '../../core/math/vectors.js';

// Flags for the components of its parent's world transform that a child ignores.
export const NO_POSITION = 1;
export const NO_ROTATION = 2;
export const NO_SCALE = 4;

/**
 * Removes the ignored components from a column-major matrix, splitting it as `decompose` does. It allocates nothing,
 * since a frame may call it for every health bar.
 */
export function removeIgnored(m: Float64Array, ignores: number): void {
  if (ignores & NO_POSITION) {
    m[12] = 0;
    m[13] = 0;
    m[14] = 0;
  }
  if (ignores < NO_ROTATION) return;
  // Y × Z, which is along X unless the matrix mirrors or shears.
  const x = m[5] * m[10] - m[6] * m[9];
  const y = m[6] * m[8] - m[4] * m[10];
  const z = m[4] * m[9] - m[5] * m[8];
  const side = length(x, y, z);
  const depth = length(m[8], m[9], m[10]);
  if (ignores & NO_ROTATION || !(side > 0)) {
    const width = length(m[0], m[1], m[2]) * (x * m[0] + y * m[1] + z * m[2] < 0 ? -1 : 1);
    const height = length(m[4], m[5], m[6]);
    m.fill(0, 0, 12);
    m[0] = ignores & NO_SCALE ? 1 : width;
    m[5] = ignores & NO_SCALE ? 1 : height;
    m[10] = ignores & NO_SCALE ? 1 : depth;
    return;
  }
  m[0] = x / side;
  m[1] = y / side;
  m[2] = z / side;
  for (let i = 8; i < 11; i++) m[i] /= depth;
  m[4] = m[9] * m[2] - m[10] * m[1];
  m[5] = m[10] * m[0] - m[8] * m[2];
  m[6] = m[8] * m[1] - m[9] * m[0];
}
