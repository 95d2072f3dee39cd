import earcut from 'earcut';

/** A reusable polygon that computes the normal and the triangulation of one face at a time. */
export class Polygon {
  /** The face normal, with a length of twice the face's area. */
  readonly normal = new Float64Array(3);
  readonly #positions: Float32Array;
  #corners: Int32Array = new Int32Array(0);
  #first = 0;
  #size = 0;

  constructor(positions: Float32Array) {
    this.#positions = positions;
  }

  /** Sets the face to `size` corners from `first`. Its normal is found by Newell's method, which suits any shape. */
  set(corners: Int32Array, first: number, size: number): void {
    this.#corners = corners;
    this.#first = first;
    this.#size = size;
    const p = this.#positions;
    const origin = this.#at(0);
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 1; i + 1 < size; i++) {
      const a = this.#at(i);
      const b = this.#at(i + 1);
      // prettier-ignore
      const ax = p[a] - p[origin], ay = p[a + 1] - p[origin + 1], az = p[a + 2] - p[origin + 2],
        bx = p[b] - p[origin], by = p[b + 1] - p[origin + 1], bz = p[b + 2] - p[origin + 2];
      x += ay * bz - az * by;
      y += az * bx - ax * bz;
      z += ax * by - ay * bx;
    }
    this.normal[0] = x;
    this.normal[1] = y;
    this.normal[2] = z;
  }

  /** Returns the interior angle at a corner, in radians. */
  angle(corner: number): number {
    const p = this.#positions;
    const a = this.#at(corner + this.#size - 1);
    const b = this.#at(corner);
    const c = this.#at(corner + 1);
    let dot = 0;
    let before = 0;
    let after = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = p[a + axis] - p[b + axis];
      const v = p[c + axis] - p[b + axis];
      dot += u * v;
      before += u * u;
      after += v * v;
    }
    const angle = Math.acos(Math.max(-1, Math.min(1, dot / Math.sqrt(before * after)))) || 0;
    return this.#size > 3 && this.#winding(corner + this.#size - 1, corner, corner + 1) < 0
      ? 2 * Math.PI - angle
      : angle;
  }

  /** Returns `size - 2` triangles as corner indices, in the face's winding; or `undefined` if a simple fan will do. */
  triangulate(): number[] | undefined {
    const size = this.#size;
    let isFan = true;
    for (let i = 1; isFan && i + 1 < size; i++) isFan = this.#winding(0, i, i + 1) >= 0;
    if (isFan) return undefined;
    if (size === 4) return [1, 2, 3, 1, 3, 0];

    // Project the face along the axis that is nearest to its normal.
    const extents = Array.from(this.normal, Math.abs);
    const axis = extents.indexOf(Math.max(...extents));
    const flat = new Float64Array(2 * size);
    for (let i = 0; i < flat.length; i++) flat[i] = this.#positions[this.#at(i >> 1) + ((axis + 1 + (i & 1)) % 3)];
    const triangles = earcut(flat);
    if (triangles.length === 0) return undefined;
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = triangles.slice(at, at + 3);
      if (this.#winding(a, b, c) < 0) {
        triangles[at + 1] = c;
        triangles[at + 2] = b;
      }
    }
    // A collinear corner yields no triangle. Degenerate triangles keep the count the same as in other OBJ readers.
    while (triangles.length < 3 * (size - 2)) triangles.push(0);
    return triangles;
  }

  #at(corner: number): number {
    return 3 * this.#corners[3 * (this.#first + (corner % this.#size))];
  }

  /** Returns a positive number if three corners have the same winding as the face. */
  #winding(i: number, j: number, k: number): number {
    const p = this.#positions;
    const n = this.normal;
    // prettier-ignore
    const a = this.#at(i), b = this.#at(j), c = this.#at(k),
      ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2],
      vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    return n[0] * (uy * vz - uz * vy) + n[1] * (uz * vx - ux * vz) + n[2] * (ux * vy - uy * vx);
  }
}
