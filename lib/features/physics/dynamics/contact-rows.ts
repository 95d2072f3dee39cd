import { ensureCapacity } from '../../../core/ensure-capacity.js';
import * as Stored from '../collision/manifold-layout.js';
import { touchingDistance } from '../collision/narrowphase.js';
import type { Pair } from '../collision/pair.js';
import { completeBasis } from '../frame.js';
import {
  ARM_A,
  ARM_B,
  CLOSING,
  DISTANCE,
  ENTRY,
  FRICTION,
  GRIP,
  HEADER,
  IMPACT,
  IMPACT_SPEED,
  IMPULSE,
  LEVER,
  MASS,
  POINT,
  RESTITUTION,
  ROW,
  SLIDING_MASS,
  SMALL,
  SPIN_A,
  SPIN_B,
  TANGENT_MASS,
  TANGENT_ROWS,
  TOTAL,
  TWIST_MASS,
  TWIST_SPINS,
} from './contact-layout.js';
import { INERTIA, LIGHTNESS, SHIFT, SPIN, STATE, TURN } from './state-layout.js';

// As in contact-passes.ts, `c` is the contacts and `s` the states, of which `a` and `b` are the two bodies'.

const BASIS = /* @__PURE__ */ new Float64Array(9);

/** Until a row is written, it holds the arms from the two centres to its point. Returns the speed that a unit of impulse gives along it. */
// prettier-ignore
function finishRow(c: Float32Array, row: number, direction: number, s: Float64Array, a: number, b: number): number {
  row &= SMALL; a &= SMALL; b &= SMALL;
  const dx = c[direction], dy = c[direction + 1], dz = c[direction + 2];
  let lightness = 0;
  for (let arm = row, body = a; arm <= row + ARM_B; arm += ARM_B, body = b) {
    const rx = c[arm], ry = c[arm + 1], rz = c[arm + 2], i = body + INERTIA;
    const x = (c[arm] = ry * dz - rz * dy), y = (c[arm + 1] = rz * dx - rx * dz), z = (c[arm + 2] = rx * dy - ry * dx);
    const xy = s[i + 3], xz = s[i + 4], yz = s[i + 5];
    lightness += x * (c[arm + SPIN_A] = s[i] * x + xy * y + xz * z) + y * (c[arm + SPIN_A + 1] = xy * x + s[i + 1] * y + yz * z) + z * (c[arm + SPIN_A + 2] = xz * x + yz * y + s[i + 2] * z);
    lightness += dx * dx * s[body + LIGHTNESS] + dy * dy * s[body + LIGHTNESS + 1] + dz * dz * s[body + LIGHTNESS + 2];
  }
  return lightness;
}

/** Writes the normal, and each point's distance and arms, as the bodies now stand. Each is pushed at its own surface. */
// prettier-ignore
function placePoints(c: Float32Array, at: number, last: number, m: Float64Array, fa: Float64Array, fb: Float64Array): void {
  const nx = (c[at] = fa[0] * m[0] + fa[3] * m[1] + fa[6] * m[2]), ny = (c[at + 1] = fa[1] * m[0] + fa[4] * m[1] + fa[7] * m[2]), nz = (c[at + 2] = fa[2] * m[0] + fa[5] * m[1] + fa[8] * m[2]);
  for (let p = at + HEADER, from = Stored.POINTS; p < last; p += POINT, from += Stored.STRIDE) {
    const u = m[from], v = m[from + 1], w = m[from + 2];
    const x = (c[p + ARM_B] = fb[0] * u + fb[3] * v + fb[6] * w) + (fb[9] - fa[9]);
    const y = (c[p + ARM_B + 1] = fb[1] * u + fb[4] * v + fb[7] * w) + (fb[10] - fa[10]);
    const z = (c[p + ARM_B + 2] = fb[2] * u + fb[5] * v + fb[8] * w) + (fb[11] - fa[11]);
    const distance = (c[p + DISTANCE] = nx * x + ny * y + nz * z - m[from + Stored.LEVEL]);
    c[p + ARM_A] = x - distance * nx; c[p + ARM_A + 1] = y - distance * ny; c[p + ARM_A + 2] = z - distance * nz;
    c[p + IMPULSE] = m[from + Stored.IMPULSE];
    c[p + TOTAL] = m[from + Stored.TOTAL];
    c[p + LEVER] = 0;
  }
}

/** Puts the arms to the middle of the points in both tangents' rows. It leans to the points nearest to touching, which bear the load. */
// prettier-ignore
function placeMiddle(c: Float32Array, at: number, last: number): void {
  const u = at + TANGENT_ROWS, first = at + HEADER;
  if (last === first + POINT) {
    for (let k = 0; k < SPIN_A; k++) c[u + k] = c[u + ROW + k] = c[first + k];
    return;
  }
  let nearest = Infinity, sum = 0, ax = 0, ay = 0, az = 0, bx = 0, by = 0, bz = 0;
  for (let p = first; p < last; p += POINT) if (c[p + DISTANCE] < nearest) nearest = c[p + DISTANCE];
  for (let p = first; p < last; p += POINT) {
    // All of it within 2.5 mm, and none beyond 5.
    const fading = 2 - 400 * (c[p + DISTANCE] - nearest), weight = fading > 1 ? 1 : fading > 0 ? fading : 0;
    ax += weight * c[p]; ay += weight * c[p + 1]; az += weight * c[p + 2];
    bx += weight * c[p + ARM_B]; by += weight * c[p + ARM_B + 1]; bz += weight * c[p + ARM_B + 2];
    sum += weight;
  }
  ax /= sum; ay /= sum; az /= sum; bx /= sum; by /= sum; bz /= sum;
  for (let row = u; row <= u + ROW; row += ROW) {
    c[row] = ax; c[row + 1] = ay; c[row + 2] = az; c[row + ARM_B] = bx; c[row + ARM_B + 1] = by; c[row + ARM_B + 2] = bz;
  }
  for (let p = first; p < last; p += POINT) {
    const x = c[p + ARM_B] - bx, y = c[p + ARM_B + 1] - by, z = c[p + ARM_B + 2] - bz;
    c[p + LEVER] = Math.sqrt(x * x + y * y + z * z);
  }
}

// prettier-ignore
function finishPoints(c: Float32Array, at: number, last: number, s: Float64Array, a: number, b: number): void {
  const parting = c[at] * (s[b] - s[a]) + c[at + 1] * (s[b + 1] - s[a + 1]) + c[at + 2] * (s[b + 2] - s[a + 2]);
  let impact = 0;
  for (let p = at + HEADER; p < last; p += POINT) {
    const lightness = finishRow(c, p, at, s, a, b);
    const closing = c[p + ARM_A] * s[a + SPIN] + c[p + ARM_A + 1] * s[a + SPIN + 1] + c[p + ARM_A + 2] * s[a + SPIN + 2]
      - c[p + ARM_B] * s[b + SPIN] - c[p + ARM_B + 1] * s[b + SPIN + 1] - c[p + ARM_B + 2] * s[b + SPIN + 2] - parting;
    c[p + MASS] = lightness > 1e-18 ? 1 / lightness : 0;
    c[p + CLOSING] = closing;
    if (closing > (c[p + TOTAL] === 0 ? IMPACT_SPEED : 20 * IMPACT_SPEED)) impact = 1;
    c[p + TOTAL] = 0;
  }
  c[at + IMPACT] = impact;
}

// prettier-ignore
function finishFriction(c: Float32Array, at: number, last: number, m: Float64Array, s: Float64Array, a: number, b: number): void {
  const u = at + TANGENT_ROWS, v = u + ROW;
  for (let k = 0; k < 3; k++) BASIS[k] = c[at + k];
  completeBasis(BASIS, 0);
  for (let k = 3; k < 9; k++) c[at + k] = BASIS[k];
  let uu = finishRow(c, u, at + 3, s, a, b), vv = finishRow(c, v, at + 6, s, a, b), uv = 0, first = 0, second = 0, twist = 0;
  for (let k = 0; k < 3; k++) {
    uv += c[u + SPIN_A + k] * c[v + ARM_A + k] + c[u + SPIN_B + k] * c[v + ARM_B + k] + c[at + 3 + k] * c[at + 6 + k] * (s[a + LIGHTNESS + k] + s[b + LIGHTNESS + k]);
    first += m[Stored.FRICTION + k] * c[at + 3 + k];
    second += m[Stored.FRICTION + k] * c[at + 6 + k];
  }
  // A body that is locked along one tangent would leave the matrix with no inverse.
  const slack = 1e-9 * (uu + vv) + 1e-24, scale = 1 / ((uu += slack) * (vv += slack) - uv * uv);
  c[at + TANGENT_MASS] = vv * scale; c[at + TANGENT_MASS + 1] = -uv * scale; c[at + TANGENT_MASS + 2] = uu * scale;
  c[at + SLIDING_MASS] = 1 / ((uu > vv ? uu : vv) + Math.abs(uv));
  c[at + GRIP] = first; c[at + GRIP + 1] = second;

  // One point has no grip against twisting.
  const x = c[at], y = c[at + 1], z = c[at + 2];
  for (let to = at + TWIST_SPINS, i = a + INERTIA; to < at + TWIST_MASS && last > at + HEADER + POINT; to += 3, i = b + INERTIA) {
    twist += x * (c[to] = s[i] * x + s[i + 3] * y + s[i + 4] * z) + y * (c[to + 1] = s[i + 3] * x + s[i + 1] * y + s[i + 5] * z) + z * (c[to + 2] = s[i + 4] * x + s[i + 5] * y + s[i + 2] * z);
  }
  c[at + TWIST_MASS] = twist > 1e-24 ? 1 / twist : 0;
  c[at + GRIP + 2] = twist > 1e-24 ? m[Stored.TWIST] : 0;
}

/** Some contacts: the numbers of all, and the entries of these up to `end`. */
export interface ContactList {
  data: Float32Array;
  entries: Int32Array;
  end: number;
}

/** Packs manifolds for the solver, and takes its results back to them. contact-layout.ts says where each number is. */
export class ContactRows implements ContactList {
  data = new Float32Array(0);
  entries = new Int32Array(0);
  end = 0;
  /** For each entry, its pair and its manifold's numbers. Reaching those through the pair again would miss the cache thrice. */
  readonly #pairs: Pair[] = [];
  readonly #stored: Float64Array[] = [];

  // prettier-ignore
  load(pairs: readonly Pair[], s: Float64Array): void {
    let c = this.data, entries = this.entries, entry = 0, at = 0;
    for (let i = 0; i < pairs.length; i++) {
      const { a: first, b: second, manifolds } = pairs[i];
      const a = (first.index + 1) * STATE, b = (second.index + 1) * STATE;
      for (let k = 0; k < manifolds.length; k++, entry += ENTRY) {
        const { data, count } = manifolds[k], last = at + HEADER + count * POINT;
        if (last > c.length) c = this.data = ensureCapacity(c, last);
        if (entry + ENTRY > entries.length) entries = this.entries = ensureCapacity(entries, entry + ENTRY);
        this.#pairs[entry / ENTRY] = pairs[i];
        this.#stored[entry / ENTRY] = data;
        placePoints(c, at, last, data, first.frame, second.frame);
        placeMiddle(c, at, last);
        finishPoints(c, at, last, s, a, b);
        finishFriction(c, at, last, data, s, a, b);
        c[at + FRICTION] = Math.sqrt(first.friction * second.friction);
        c[at + RESTITUTION] = c[at + IMPACT] > 0 ? Math.max(first.restitution, second.restitution) : 0;
        entries[entry] = a; entries[entry + 1] = b; entries[entry + 2] = at; entries[entry + 3] = at = last;
      }
    }
    this.#pairs.length = this.#stored.length = (this.end = entry) / ENTRY;
  }

  /** Gives each manifold its impulses, and its distance at the end of the step. Lists the pairs that have met or parted. */
  // prettier-ignore
  store(s: Float64Array, changed: Pair[]): void {
    const { data: c, entries } = this, pairs = this.#pairs;
    for (let i = 0, entry = 0, nearest = Infinity; i < pairs.length; i++, entry += ENTRY) {
      const m = this.#stored[i], pair = pairs[i], a = entries[entry], b = entries[entry + 1], at = entries[entry + 2], last = entries[entry + 3];
      const parted = c[at] * (s[b + SHIFT] - s[a + SHIFT]) + c[at + 1] * (s[b + SHIFT + 1] - s[a + SHIFT + 1]) + c[at + 2] * (s[b + SHIFT + 2] - s[a + SHIFT + 2]);
      for (let n = 0; n < 3; n++) m[Stored.FRICTION + n] = c[at + GRIP] * c[at + 3 + n] + c[at + GRIP + 1] * c[at + 6 + n];
      m[Stored.TWIST] = c[at + GRIP + 2];
      let distance = Infinity, speed = 0;
      for (let p = at + HEADER, to = Stored.POINTS; p < last; p += POINT, to += Stored.STRIDE) {
        m[to + Stored.IMPULSE] = c[p + IMPULSE];
        let now = c[p + DISTANCE] + parted;
        for (let n = 0; n < 3; n++) now += c[p + ARM_B + n] * s[b + TURN + n] - c[p + ARM_A + n] * s[a + TURN + n];
        if ((m[to + Stored.TOTAL] = c[p + TOTAL]) > 0 && now > 0) now = 0;
        if (now < distance) distance = now;
        if (c[p + CLOSING] > speed) speed = c[p + CLOSING];
      }
      m[Stored.SPEED] = speed;
      if ((m[Stored.DISTANCE] = distance) < nearest) nearest = distance;
      if (i + 1 < pairs.length && pairs[i + 1] === pair) continue;
      if (!(pair.isTouching && nearest <= 0) && nearest < touchingDistance(pair) !== pair.isTouching) changed.push(pair);
      nearest = Infinity;
    }
  }
}
