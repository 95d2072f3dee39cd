import { length } from './vectors.js';
import type { Vec3Like } from './vectors.js';

export const OUTSIDE = -1;
/** A bit for each of the six planes. */
export const ALL_PLANES = 0b111111;

/** Something that a spatial index can be searched with. */
export interface Volume {
  /** `OUTSIDE`, or 0 if it holds the whole box. Anything else is handed back as `mask` for what is in the box. */
  classify(box: ArrayLike<number>, mask: number): number;
}

/** The six planes around what a camera sees, in world space, with normals pointing in. */
export class Frustum implements Volume {
  /** Four numbers a plane: a point p is n · p + d metres to the inner side. */
  readonly planes = new Float64Array(24);

  /** Takes the planes from a matrix that maps eye-relative points to clip space (Gribb and Hartmann 2001). */
  set(matrix: ArrayLike<number>, eye: Vec3Like): void {
    const { planes } = this;
    for (let plane = 0, at = 0; plane < 6; plane++, at += 4) {
      const sign = plane & 1 ? -1 : 1;
      for (let i = 0; i < 4; i++) planes[at + i] = matrix[i * 4 + 3] + sign * matrix[i * 4 + (plane >> 1)];
      planes[at + 3] -= planes[at] * eye[0] + planes[at + 1] * eye[1] + planes[at + 2] * eye[2];
      const size = length(planes[at], planes[at + 1], planes[at + 2]);
      for (let i = 0; i < 4; i++) planes[at + i] /= size;
    }
  }

  /**
   * Tests a box, min then max from `from`, against the planes in `mask`. Returns `OUTSIDE`, or the mask of the planes that
   * cut it, which are all that its contents need be tested against.
   */
  classify(box: ArrayLike<number>, mask: number, from = 0): number {
    const { planes } = this;
    for (let bit = 1, at = 0; at < 24; bit <<= 1, at += 4) {
      if (!(mask & bit)) continue;
      let least = planes[at + 3];
      let most = least;
      for (let axis = 0; axis < 3; axis++) {
        const low = planes[at + axis] * box[from + axis];
        const high = planes[at + axis] * box[from + axis + 3];
        least += low < high ? low : high;
        most += low < high ? high : low;
      }
      if (most < 0) return OUTSIDE;
      if (least >= 0) mask ^= bit;
    }
    return mask;
  }
}
