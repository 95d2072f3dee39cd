import { atan2 } from '../../core/math/portable.js';
import type { Track } from './clip.js';

/** The position of a time among keyframes. A clip's channels share a cursor if they have the same key times. */
export class KeyframeCursor {
  readonly times: Float32Array;
  /** The last key at or before the time, or else the first key. */
  key = 0;
  /** The fraction of the way to the next key, from 0 up to 1, and the seconds between the two keys. */
  fraction = 0;
  span = 0;

  constructor(times: Float32Array) {
    this.times = times;
  }

  /** The time is passed in an array, so that it is not boxed. */
  seek(clock: Float64Array): void {
    const { times } = this;
    const last = times.length - 1;
    // Key times are single precision, and 0.1 s must land on the key that was written as 0.1.
    const time = Math.fround(clock[0]);
    this.fraction = 0;
    if (time >= times[last]) this.key = last;
    else if (time <= times[0] && times[1] > time) this.key = 0;
    else {
      // Most clips are baked at a uniform rate, so try the proportional key before a binary search.
      let key = Math.max(0, Math.floor((last * (time - times[0])) / (times[last] - times[0]) || 0));
      if (!(times[key] <= time && time < times[key + 1])) {
        key = 0;
        for (let end = last; end - key > 1;) {
          const middle = (key + end) >> 1;
          if (times[middle] <= time) key = middle;
          else end = middle;
        }
      }
      this.key = key;
      this.span = times[key + 1] - times[key];
      if (clock[0] > times[key]) this.fraction = (clock[0] - times[key]) / this.span;
    }
  }
}

/** Returns sin(x) / x, given x² for an x of up to π/2. It is accurate to 1e-9, and the same in every runtime. */
const sinc = (xx: number): number =>
  1 + xx * (-1 / 6 + xx * (1 / 120 + xx * (-1 / 5040 + xx * (1 / 362880 + xx * (-1 / 39916800 + xx / 6227020800)))));

/** Normalizes a quaternion. A zero quaternion, which can come from a file or a blend, becomes the identity. */
export function normalize(q: Float64Array, at: number): void {
  const size = Math.sqrt(q[at] * q[at] + q[at + 1] * q[at + 1] + q[at + 2] * q[at + 2] + q[at + 3] * q[at + 3]);
  if (size > 0) for (let i = at; i < at + 4; i++) q[i] /= size;
  else q[at + 3] = 1;
}

/** Returns the dot product of two quaternions, which is negative if they lie in opposite hemispheres. */
export const quatDot = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3];

/** A track, ready to be sampled by the formulas of glTF 2.0, appendix C. */
export class Channel {
  readonly track: Track;
  readonly cursor: KeyframeCursor;
  /** The number of components in a value. */
  readonly width: number;
  readonly isConstant: boolean;
  readonly #values: Float64Array;
  readonly #isCubic: boolean;
  readonly #isStepped: boolean;
  /** For slerp, two numbers per key: the squared angle to the next key, and that angle divided by its sine. */
  readonly #arcs: Float64Array | undefined;

  constructor(track: Track, cursor: KeyframeCursor) {
    const { times, property, interpolation } = track;
    const values = Float64Array.from(track.values);
    this.track = track;
    this.#values = values;
    this.cursor = cursor;
    this.#isCubic = interpolation === 'cubic';
    this.#isStepped = interpolation === 'step';
    const width = values.length / times.length / (this.#isCubic ? 3 : 1);
    this.width = width;
    this.isConstant = !this.#isCubic && values.every((value, i) => value === values[i % width]);
    if (property !== 'rotation' || this.#isCubic) return;
    for (let at = 0; at < values.length; at += 4) normalize(values, at);
    if (this.#isStepped || this.isConstant) return;
    const arcs = new Float64Array(2 * times.length);
    this.#arcs = arcs;
    for (let at = 0; at + 4 < values.length; at += 4) {
      const cosine = quatDot(values, at, values, at + 4);
      if (cosine < 0) for (let i = at + 4; i < at + 8; i++) values[i] = -values[i];
      const angle = atan2(Math.sqrt(Math.max(0, 1 - cosine * cosine)), Math.abs(cosine));
      arcs[at / 2] = angle * angle;
      arcs[at / 2 + 1] = 1 / sinc(angle * angle);
    }
  }

  /** An upper bound on the magnitude of each component, at any time. A cubic lies within its Bézier control points. */
  get maxMagnitudes(): number[] {
    const { width, track } = this;
    const { times, values } = track;
    const maxima = Array<number>(width).fill(0);
    times.forEach((time, key) => {
      for (let i = 0; i < width; i++) {
        const value = values[this.#isCubic ? (3 * key + 1) * width + i : key * width + i];
        maxima[i] = Math.max(maxima[i], Math.abs(value));
        if (!this.#isCubic) continue;
        const before = value - (values[3 * key * width + i] * (time - (times[key - 1] ?? time))) / 3;
        const after = value + (values[(3 * key + 2) * width + i] * ((times[key + 1] ?? time) - time)) / 3;
        maxima[i] = Math.max(maxima[i], Math.abs(before), Math.abs(after));
      }
    });
    return maxima;
  }

  /** Writes the first `count` components of the value at the cursor. */
  sample(out: Float64Array, at: number, count: number): void {
    const values = this.#values;
    const arcs = this.#arcs;
    const { width, cursor } = this;
    const { key, fraction: t } = cursor;
    const from = key * width;
    if (this.#isCubic) this.#sampleCubic(out, at, count);
    else if (t === 0 || this.#isStepped) for (let i = 0; i < count; i++) out[at + i] = values[from + i];
    else if (arcs) {
      const a = (1 - t) * sinc((1 - t) * (1 - t) * arcs[2 * key]) * arcs[2 * key + 1];
      const b = t * sinc(t * t * arcs[2 * key]) * arcs[2 * key + 1];
      out[at] = a * values[from] + b * values[from + 4];
      out[at + 1] = a * values[from + 1] + b * values[from + 5];
      out[at + 2] = a * values[from + 2] + b * values[from + 6];
      out[at + 3] = a * values[from + 3] + b * values[from + 7];
    } else for (let i = 0; i < count; i++) out[at + i] = (1 - t) * values[from + i] + t * values[from + width + i];
  }

  #sampleCubic(out: Float64Array, at: number, count: number): void {
    const values = this.#values;
    const { width, cursor } = this;
    const { key, fraction: t, span } = cursor;
    const u = 1 - t;
    for (let i = 0, from = (3 * key + 1) * width; i < count; i++, from++) {
      out[at + i] = u * u * (1 + 2 * t) * values[from];
      if (t === 0) continue;
      const tangents = span * t * u * (u * values[from + width] - t * values[from + 2 * width]);
      out[at + i] += tangents + t * t * (3 - 2 * t) * values[from + 3 * width];
    }
    if (this.track.property === 'rotation') normalize(out, at);
  }
}

const channelCache = /* @__PURE__ */ new WeakMap<object, Channel[]>();

/** Returns a channel for each of a clip's tracks. */
export function channelsOf(clip: { readonly tracks: readonly Track[] }): readonly Channel[] {
  let channels = channelCache.get(clip);
  if (channels) return channels;
  const byLength = new Map<number, KeyframeCursor[]>();
  channels = clip.tracks.map((track) => {
    const { times } = track;
    const candidates = byLength.get(times.length) ?? [];
    const cursor = candidates.find((each) => each.times === times || each.times.every((time, i) => time === times[i]));
    // Only the first few cursors are searched, or a clip with different times in every track would take quadratic time.
    const own = cursor ?? new KeyframeCursor(times);
    if (!cursor && candidates.length < 8) byLength.set(times.length, [...candidates, own]);
    return new Channel(track, own);
  });
  channelCache.set(clip, channels);
  return channels;
}
