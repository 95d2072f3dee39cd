// A frame is a rigid transform in 12 doubles: its x, y and z axes, then its origin. Vectors are passed by array and
// offset, since passing a double to a function that is not inlined costs an allocation.

export type Frame = Float64Array;
export const ORIGIN = 9;

export const newFrame = (): Frame => Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);

/** Sets a frame's axes from the unit quaternion at `at`. */
// prettier-ignore
export function setAxes(frame: Frame, q: ArrayLike<number>, at = 0): void {
  const x = q[at], y = q[at + 1], z = q[at + 2], w = q[at + 3];
  frame[0] = 1 - 2 * (y * y + z * z); frame[1] = 2 * (x * y + z * w);     frame[2] = 2 * (x * z - y * w);
  frame[3] = 2 * (x * y - z * w);     frame[4] = 1 - 2 * (x * x + z * z); frame[5] = 2 * (y * z + x * w);
  frame[6] = 2 * (x * z + y * w);     frame[7] = 2 * (y * z - x * w);     frame[8] = 1 - 2 * (x * x + y * y);
}

export function frameAt(position: ArrayLike<number>, rotation: ArrayLike<number>): Frame {
  const frame = newFrame();
  setAxes(frame, rotation);
  frame.set(position, ORIGIN);
  return frame;
}

/** Rotates a direction from a frame's local space to its parent space. `out` may be `v`. */
// prettier-ignore
export function rotateToWorld(frame: Frame, v: Float64Array, at: number, out: Float64Array, to: number): void {
  const x = v[at], y = v[at + 1], z = v[at + 2];
  out[to] = frame[0] * x + frame[3] * y + frame[6] * z;
  out[to + 1] = frame[1] * x + frame[4] * y + frame[7] * z;
  out[to + 2] = frame[2] * x + frame[5] * y + frame[8] * z;
}

/** Rotates a direction into a frame's local space. */
// prettier-ignore
export function rotateToLocal(frame: Frame, v: Float64Array, at: number, out: Float64Array, to: number): void {
  const x = v[at], y = v[at + 1], z = v[at + 2];
  out[to] = frame[0] * x + frame[1] * y + frame[2] * z;
  out[to + 1] = frame[3] * x + frame[4] * y + frame[5] * z;
  out[to + 2] = frame[6] * x + frame[7] * y + frame[8] * z;
}

export function transformToWorld(frame: Frame, point: Float64Array, at: number, out: Float64Array, to: number): void {
  rotateToWorld(frame, point, at, out, to);
  for (let axis = 0; axis < 3; axis++) out[to + axis] += frame[ORIGIN + axis];
}

export function transformToLocal(frame: Frame, point: Float64Array, at: number, out: Float64Array, to: number): void {
  for (let axis = 0; axis < 3; axis++) out[to + axis] = point[at + axis] - frame[ORIGIN + axis];
  rotateToLocal(frame, out, to, out, to);
}

/** Transforms `inner` from the local space of `outer` to the parent space of `outer`. */
export function compose(outer: Frame, inner: Frame, out: Frame): void {
  for (let at = 0; at < ORIGIN; at += 3) rotateToWorld(outer, inner, at, out, at);
  transformToWorld(outer, inner, ORIGIN, out, ORIGIN);
}

/** Transforms `other` into the local space of `frame`. */
export function relativeFrame(frame: Frame, other: Frame, out: Frame): void {
  for (let at = 0; at < ORIGIN; at += 3) rotateToLocal(frame, other, at, out, at);
  transformToLocal(frame, other, ORIGIN, out, ORIGIN);
}

export function dot3(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

export function copy3(from: Float64Array, at: number, out: Float64Array, to: number): void {
  out[to] = from[at];
  out[to + 1] = from[at + 1];
  out[to + 2] = from[at + 2];
}

// prettier-ignore
export function cross3(a: Float64Array, i: number, b: Float64Array, j: number, out: Float64Array, to: number): void {
  const x = a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1], y = a[i + 2] * b[j] - a[i] * b[j + 2];
  out[to + 2] = a[i] * b[j + 1] - a[i + 1] * b[j];
  out[to] = x;
  out[to + 1] = y;
}

/** Writes two tangents after the unit vector at `at`, forming a right-handed orthonormal basis (Duff et al. 2017). */
// prettier-ignore
export function completeBasis(v: Float64Array, at: number): void {
  // The construction has a discontinuity. It is placed at y = -0.6, since no floor or wall has its normal there.
  const x = v[at], y = v[at + 1], z = v[at + 2], sign = y < -0.6 ? -1 : 1, a = -1 / (sign + y), b = z * x * a;
  v[at + 3] = sign * b; v[at + 4] = -sign * z; v[at + 5] = 1 + sign * z * z * a;
  v[at + 6] = sign + x * x * a; v[at + 7] = -x; v[at + 8] = b;
}
