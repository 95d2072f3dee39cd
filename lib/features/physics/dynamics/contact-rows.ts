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
  FRICTION_IMPULSE,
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
  OFFSET_MASK,
  ANGULAR_A,
  ANGULAR_B,
  TANGENT_MASS,
  TANGENT_ROWS,
  TOTAL_IMPULSE,
  TWIST_MASS,
  TWIST_RESPONSE,
} from './contact-layout.js';
import {
  INVERSE_INERTIA,
  INVERSE_MASS,
  DELTA_POSITION,
  ANGULAR_VELOCITY,
  STATE_SIZE,
  DELTA_ROTATION,
} from './state-layout.js';

// As in contact-passes.ts, `c` is the contacts, `s` is the body states, and `a` and `b` are the two bodies' offsets.

const BASIS = /* @__PURE__ */ new Float64Array(9);

/** Completes a row, which on entry holds the arms from the two centers to its point. Returns its inverse mass. */
// prettier-ignore
function finishRow(c: Float32Array, row: number, direction: number, s: Float64Array, a: number, b: number): number {
  row &= OFFSET_MASK; a &= OFFSET_MASK; b &= OFFSET_MASK;
  const dx = c[direction], dy = c[direction + 1], dz = c[direction + 2];
  let inverseMass = 0;
  for (let arm = row, body = a; arm <= row + ARM_B; arm += ARM_B, body = b) {
    const rx = c[arm], ry = c[arm + 1], rz = c[arm + 2], i = body + INVERSE_INERTIA;
    const x = ry * dz - rz * dy, y = rz * dx - rx * dz, z = rx * dy - ry * dx;
    c[arm] = x; c[arm + 1] = y; c[arm + 2] = z;
    const xy = s[i + 3], xz = s[i + 4], yz = s[i + 5];
    const wx = s[i] * x + xy * y + xz * z, wy = xy * x + s[i + 1] * y + yz * z, wz = xz * x + yz * y + s[i + 2] * z;
    c[arm + ANGULAR_A] = wx; c[arm + ANGULAR_A + 1] = wy; c[arm + ANGULAR_A + 2] = wz;
    inverseMass += x * wx + y * wy + z * wz;
    inverseMass += dx * dx * s[body + INVERSE_MASS] + dy * dy * s[body + INVERSE_MASS + 1] + dz * dz * s[body + INVERSE_MASS + 2];
  }
  return inverseMass;
}

/** Writes the normal, and each point's distance and arms, at the current poses. Each arm ends on its body's surface. */
// prettier-ignore
function writePoints(c: Float32Array, at: number, last: number, m: Float64Array, fa: Float64Array, fb: Float64Array): void {
  const nx = fa[0] * m[0] + fa[3] * m[1] + fa[6] * m[2];
  const ny = fa[1] * m[0] + fa[4] * m[1] + fa[7] * m[2];
  const nz = fa[2] * m[0] + fa[5] * m[1] + fa[8] * m[2];
  c[at] = nx; c[at + 1] = ny; c[at + 2] = nz;
  for (let p = at + HEADER, from = Stored.POINTS; p < last; p += POINT, from += Stored.STRIDE) {
    const u = m[from], v = m[from + 1], w = m[from + 2];
    const rx = fb[0] * u + fb[3] * v + fb[6] * w;
    const ry = fb[1] * u + fb[4] * v + fb[7] * w;
    const rz = fb[2] * u + fb[5] * v + fb[8] * w;
    c[p + ARM_B] = rx; c[p + ARM_B + 1] = ry; c[p + ARM_B + 2] = rz;
    const x = rx + (fb[9] - fa[9]), y = ry + (fb[10] - fa[10]), z = rz + (fb[11] - fa[11]);
    const distance = nx * x + ny * y + nz * z - m[from + Stored.PLANE_OFFSET];
    c[p + DISTANCE] = distance;
    c[p + ARM_A] = x - distance * nx; c[p + ARM_A + 1] = y - distance * ny; c[p + ARM_A + 2] = z - distance * nz;
    c[p + IMPULSE] = m[from + Stored.IMPULSE];
    c[p + TOTAL_IMPULSE] = m[from + Stored.TOTAL_IMPULSE];
    c[p + LEVER] = 0;
  }
}

/** Writes the arms to the friction center in both tangent rows. It favors the closest points, which bear the load. */
// prettier-ignore
function writeFrictionCenter(c: Float32Array, at: number, last: number): void {
  const u = at + TANGENT_ROWS, first = at + HEADER;
  if (last === first + POINT) {
    for (let k = 0; k < ANGULAR_A; k++) {
      c[u + k] = c[first + k];
      c[u + ROW + k] = c[first + k];
    }
    return;
  }
  let nearest = Infinity, sum = 0, ax = 0, ay = 0, az = 0, bx = 0, by = 0, bz = 0;
  for (let p = first; p < last; p += POINT) if (c[p + DISTANCE] < nearest) nearest = c[p + DISTANCE];
  for (let p = first; p < last; p += POINT) {
    // Full weight within 2.5 mm of the closest point, and no weight beyond 5 mm.
    const fading = 2 - 400 * (c[p + DISTANCE] - nearest);
    let weight = fading > 0 ? fading : 0;
    if (weight > 1) weight = 1;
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
  const separatingSpeed = c[at] * (s[b] - s[a]) + c[at + 1] * (s[b + 1] - s[a + 1]) + c[at + 2] * (s[b + 2] - s[a + 2]);
  let impact = 0;
  for (let p = at + HEADER; p < last; p += POINT) {
    const inverseMass = finishRow(c, p, at, s, a, b);
    const closing = c[p + ARM_A] * s[a + ANGULAR_VELOCITY] + c[p + ARM_A + 1] * s[a + ANGULAR_VELOCITY + 1] + c[p + ARM_A + 2] * s[a + ANGULAR_VELOCITY + 2]
      - c[p + ARM_B] * s[b + ANGULAR_VELOCITY] - c[p + ARM_B + 1] * s[b + ANGULAR_VELOCITY + 1] - c[p + ARM_B + 2] * s[b + ANGULAR_VELOCITY + 2] - separatingSpeed;
    c[p + MASS] = inverseMass > 1e-18 ? 1 / inverseMass : 0;
    c[p + CLOSING] = closing;
    if (closing > (c[p + TOTAL_IMPULSE] === 0 ? IMPACT_SPEED : 20 * IMPACT_SPEED)) impact = 1;
    c[p + TOTAL_IMPULSE] = 0;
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
    uv += c[u + ANGULAR_A + k] * c[v + ARM_A + k] + c[u + ANGULAR_B + k] * c[v + ARM_B + k] + c[at + 3 + k] * c[at + 6 + k] * (s[a + INVERSE_MASS + k] + s[b + INVERSE_MASS + k]);
    first += m[Stored.FRICTION + k] * c[at + 3 + k];
    second += m[Stored.FRICTION + k] * c[at + 6 + k];
  }
  // A body that is locked along one tangent would make the matrix singular, so it is regularized.
  const epsilon = 1e-9 * (uu + vv) + 1e-24;
  uu += epsilon;
  vv += epsilon;
  const scale = 1 / (uu * vv - uv * uv);
  c[at + TANGENT_MASS] = vv * scale; c[at + TANGENT_MASS + 1] = -uv * scale; c[at + TANGENT_MASS + 2] = uu * scale;
  c[at + SLIDING_MASS] = 1 / ((uu > vv ? uu : vv) + Math.abs(uv));
  c[at + FRICTION_IMPULSE] = first; c[at + FRICTION_IMPULSE + 1] = second;

  // A single point has no twist friction.
  const x = c[at], y = c[at + 1], z = c[at + 2];
  for (let to = at + TWIST_RESPONSE, i = a + INVERSE_INERTIA; to < at + TWIST_MASS && last > at + HEADER + POINT; to += 3, i = b + INVERSE_INERTIA) {
    const wx = s[i] * x + s[i + 3] * y + s[i + 4] * z;
    const wy = s[i + 3] * x + s[i + 1] * y + s[i + 5] * z;
    const wz = s[i + 4] * x + s[i + 5] * y + s[i + 2] * z;
    c[to] = wx; c[to + 1] = wy; c[to + 2] = wz;
    twist += x * wx + y * wy + z * wz;
  }
  c[at + TWIST_MASS] = twist > 1e-24 ? 1 / twist : 0;
  c[at + FRICTION_IMPULSE + 2] = twist > 1e-24 ? m[Stored.TWIST] : 0;
}

/** A subset of the contacts: the packed data of all contacts, and the subset's entries up to `end`. */
export interface ContactList {
  data: Float32Array;
  entries: Int32Array;
  end: number;
}

/** Packs manifolds for the solver, and copies its results back to them. contact-layout.ts defines the layout. */
export class ContactRows implements ContactList {
  data = new Float32Array(0);
  entries = new Int32Array(0);
  end = 0;
  /** Each entry's pair and manifold data. Reaching the data through the pair again would cost three cache misses. */
  readonly #pairs: Pair[] = [];
  readonly #manifoldData: Float64Array[] = [];

  // prettier-ignore
  load(pairs: readonly Pair[], s: Float64Array): void {
    let c = this.data, entries = this.entries, entry = 0, at = 0;
    for (let i = 0; i < pairs.length; i++) {
      const { a: first, b: second, manifolds } = pairs[i];
      const a = (first.index + 1) * STATE_SIZE, b = (second.index + 1) * STATE_SIZE;
      for (let k = 0; k < manifolds.length; k++, entry += ENTRY) {
        const { data, count } = manifolds[k], last = at + HEADER + count * POINT;
        if (last > c.length) {
          c = ensureCapacity(c, last);
          this.data = c;
        }
        if (entry + ENTRY > entries.length) {
          entries = ensureCapacity(entries, entry + ENTRY);
          this.entries = entries;
        }
        this.#pairs[entry / ENTRY] = pairs[i];
        this.#manifoldData[entry / ENTRY] = data;
        writePoints(c, at, last, data, first.frame, second.frame);
        writeFrictionCenter(c, at, last);
        finishPoints(c, at, last, s, a, b);
        finishFriction(c, at, last, data, s, a, b);
        c[at + FRICTION] = Math.sqrt(first.friction * second.friction);
        c[at + RESTITUTION] = c[at + IMPACT] > 0 ? Math.max(first.restitution, second.restitution) : 0;
        entries[entry] = a; entries[entry + 1] = b; entries[entry + 2] = at; entries[entry + 3] = last;
        at = last;
      }
    }
    this.end = entry;
    this.#manifoldData.length = entry / ENTRY;
    this.#pairs.length = entry / ENTRY;
  }

  /** Stores each manifold's impulses and final distance, and lists the pairs that started or stopped touching. */
  // prettier-ignore
  store(s: Float64Array, changed: Pair[]): void {
    const { data: c, entries } = this, pairs = this.#pairs;
    for (let i = 0, entry = 0, nearest = Infinity; i < pairs.length; i++, entry += ENTRY) {
      const m = this.#manifoldData[i], pair = pairs[i], a = entries[entry], b = entries[entry + 1], at = entries[entry + 2], last = entries[entry + 3];
      const separation = c[at] * (s[b + DELTA_POSITION] - s[a + DELTA_POSITION]) + c[at + 1] * (s[b + DELTA_POSITION + 1] - s[a + DELTA_POSITION + 1]) + c[at + 2] * (s[b + DELTA_POSITION + 2] - s[a + DELTA_POSITION + 2]);
      for (let n = 0; n < 3; n++) m[Stored.FRICTION + n] = c[at + FRICTION_IMPULSE] * c[at + 3 + n] + c[at + FRICTION_IMPULSE + 1] * c[at + 6 + n];
      m[Stored.TWIST] = c[at + FRICTION_IMPULSE + 2];
      let distance = Infinity, speed = 0;
      for (let p = at + HEADER, to = Stored.POINTS; p < last; p += POINT, to += Stored.STRIDE) {
        m[to + Stored.IMPULSE] = c[p + IMPULSE];
        let now = c[p + DISTANCE] + separation;
        for (let n = 0; n < 3; n++) now += c[p + ARM_B + n] * s[b + DELTA_ROTATION + n] - c[p + ARM_A + n] * s[a + DELTA_ROTATION + n];
        m[to + Stored.TOTAL_IMPULSE] = c[p + TOTAL_IMPULSE];
        if (c[p + TOTAL_IMPULSE] > 0 && now > 0) now = 0;
        if (now < distance) distance = now;
        if (c[p + CLOSING] > speed) speed = c[p + CLOSING];
      }
      m[Stored.SPEED] = speed;
      m[Stored.DISTANCE] = distance;
      if (distance < nearest) nearest = distance;
      if (i + 1 < pairs.length && pairs[i + 1] === pair) continue;
      if (!(pair.isTouching && nearest <= 0) && nearest < touchingDistance(pair) !== pair.isTouching) changed.push(pair);
      nearest = Infinity;
    }
  }
}
