/** A box swept along a direction, for tree queries. With no distance it is a plain box, and with no size a ray. */
export class SweptAabb {
  readonly center = new Float64Array(3);
  readonly halfExtents = new Float64Array(3);
  readonly direction = new Float64Array(3);
  /** In multiples of `direction`. A query may shorten it as it runs. */
  maxDistance = 0;

  /** Tests against the box at offset `at` (min, then max) with the slab test (Kay and Kajiya 1986). */
  intersects(boxes: Float64Array, at: number): boolean {
    const { center, halfExtents, direction } = this;
    let enter = 0;
    let leave = this.maxDistance;
    for (let axis = 0; axis < 3; axis++) {
      const low = boxes[at + axis] - halfExtents[axis] - center[axis];
      const high = boxes[at + axis + 3] + halfExtents[axis] - center[axis];
      const speed = direction[axis];
      if (speed === 0) {
        if (low > 0 || high < 0) return false;
      } else {
        enter = Math.max(enter, (speed > 0 ? low : high) / speed);
        leave = Math.min(leave, (speed > 0 ? high : low) / speed);
      }
    }
    return enter <= leave;
  }
}

/** Returns whether two boxes overlap. Each is stored as min, then max. */
// prettier-ignore
export function overlaps(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  return a[i] <= b[j + 3] && b[j] <= a[i + 3] && a[i + 2] <= b[j + 5] && b[j + 2] <= a[i + 5] && a[i + 1] <= b[j + 4] && b[j + 1] <= a[i + 4];
}
