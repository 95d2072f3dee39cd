import { length } from './vectors.js';
import type { Vec3Like } from './vectors.js';

export const OUTSIDE = -1;
/** A bit for each of the six planes. */
export const ALL_PLANES = 0b111111;
/** Where the near plane starts in a frustum's `planes`. The four sides are before it, and the far plane is after it. */
export const NEAR_PLANE = 16;

/** A volume with which a spatial index can be queried. */
export interface Volume {
  /**
   * Returns `OUTSIDE`, or 0 if the volume contains the whole box. Any other value is the `mask` for the box's contents.
   */
  classify(box: ArrayLike<number>, mask: number): number;
}

/** The six planes of a camera's view frustum, in world space, with normals pointing in. */
export class Frustum implements Volume {
  /** Four numbers per plane, n and d. A point p is n · p + d meters inside the plane. */
  readonly planes = new Float64Array(24);

  /** Extracts the planes from a matrix that maps eye-relative points to clip space (Gribb and Hartmann 2001). */
  set(matrix: ArrayLike<number>, eye: Vec3Like): void {
    const { planes } = this;
    for (let plane = 0; plane < 6; plane++) {
      const at = plane * 4;
      const sign = plane & 1 ? -1 : 1;
      for (let i = 0; i < 4; i++) planes[at + i] = matrix[i * 4 + 3] + sign * matrix[i * 4 + (plane >> 1)];
      planes[at + 3] -= planes[at] * eye[0] + planes[at + 1] * eye[1] + planes[at + 2] * eye[2];
      const size = length(planes[at], planes[at + 1], planes[at + 2]);
      for (let i = 0; i < 4; i++) planes[at + i] /= size;
    }
  }

  /**
   * Tests an AABB, stored at `from` as min then max, against the planes in `mask`. Returns `OUTSIDE`, or the mask of
   * the planes that intersect it. The box's contents need to be tested against only those planes.
   */
  classify(box: ArrayLike<number>, mask: number, from = 0): number {
    const { planes } = this;
    for (let bit = 1, at = 0; at < 24; bit <<= 1, at += 4) {
      if (!(mask & bit)) continue;
      let nearest = planes[at + 3];
      let farthest = nearest;
      for (let axis = 0; axis < 3; axis++) {
        const low = planes[at + axis] * box[from + axis];
        const high = planes[at + axis] * box[from + axis + 3];
        nearest += low < high ? low : high;
        farthest += low < high ? high : low;
      }
      if (farthest < 0) return OUTSIDE;
      if (nearest >= 0) mask ^= bit;
    }
    return mask;
  }
}
