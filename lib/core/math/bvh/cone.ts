import type { Vec3 } from '../vectors.js';

/** The distances along a ray that a search covers. A search for the nearest hit lowers `far` as it goes. */
export interface RayRange {
  readonly near: number;
  readonly far: number;
}

/** A factor on the far end of a range. It keeps a flat box, a hit on an edge or a tie from being lost to rounding. */
export const SLACK = 1 + 1e-9;

/**
 * A ray with a radius that grows linearly with distance, for testing many boxes. A plain ray has no radius and no
 * spread. The direction may have any length, and distances are in multiples of it.
 */
export class Cone {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly #range: RayRange;
  /** For each axis: where the cone's upper side starts, one over its slope, and then the same for its lower side. */
  readonly #sides: number[] = [];

  /** The radius at a distance is `radius + spread * distance`. */
  constructor(origin: Vec3, direction: Vec3, range: RayRange, radius = 0, spread = 0) {
    this.origin = origin;
    this.direction = direction;
    this.#range = range;
    for (let axis = 0; axis < 3; axis++) {
      this.#sides.push(origin[axis] + radius, 1 / (direction[axis] + spread));
      this.#sides.push(origin[axis] - radius, 1 / (direction[axis] - spread));
    }
  }

  /** Returns whether a distance is within the far end of the range. A miss from `enter` never is. */
  reaches(distance: number): boolean {
    return distance <= this.#range.far * SLACK;
  }

  /**
   * Returns the distance at which the cone enters the box at `at`, or NaN for a miss. It is the slab test (Kay and
   * Kajiya 1986) with a slope for each side, so the cone's cross section is taken as a cube.
   */
  enter(boxes: Float32Array, at: number): number {
    const sides = this.#sides;
    let enter = this.#range.near;
    let exit = this.#range.far;
    for (let axis = 0, i = 0; axis < 3; axis++, i += 4) {
      // A side that lies in a face of the box gives NaN, which fails every comparison and so limits nothing.
      const low = (boxes[at + axis] - sides[i]) * sides[i + 1];
      const high = (boxes[at + axis + 3] - sides[i + 2]) * sides[i + 3];
      if (sides[i + 1] > 0) {
        if (low > enter) enter = low;
      } else if (low < exit) exit = low;
      if (sides[i + 3] < 0) {
        if (high > enter) enter = high;
      } else if (high < exit) exit = high;
      if (enter > exit * SLACK) return NaN;
    }
    return enter < Infinity ? enter : NaN;
  }
}
