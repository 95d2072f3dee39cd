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
import type { ContactList } from './contact-rows.js';
import { CALM, GAIN, LIGHTNESS, RESTLESS, SHIFT, SPIN, TURN } from './state-layout.js';
import type { Softness } from './solver-bodies.js';

// The loops that take most of a step. Each is plain arithmetic on the numbers of contact-layout.ts, with the two bodies'
// velocities held in locals: `a` and `b` are their states, `at` is a manifold and `p` one of its points.

/** In metres a second: the fastest that an overlap is pushed apart. */
const MAX_PUSH = 3;
/** An impact has no last step to start from, so it is solved over and over: this often, or until little changes. */
const IMPACT_ROUNDS = 16;
const SETTLED = 1e-3;

/** Applies the impulses of the last substep again, as the first guess at this one's. */
// prettier-ignore
export function warmStart({ data: c, entries, end }: ContactList, s: Float64Array): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const a = entries[entry] & SMALL, b = entries[entry + 1] & SMALL, at = entries[entry + 2] & SMALL, last = entries[entry + 3];
    const u = at + TANGENT_ROWS, v = u + ROW, t = at + TWIST_SPINS;
    const first = c[at + GRIP], second = c[at + GRIP + 1], twist = c[at + GRIP + 2];
    let ax = first * c[u + SPIN_A] + second * c[v + SPIN_A], bx = first * c[u + SPIN_B] + second * c[v + SPIN_B];
    let ay = first * c[u + SPIN_A + 1] + second * c[v + SPIN_A + 1], by = first * c[u + SPIN_B + 1] + second * c[v + SPIN_B + 1];
    let az = first * c[u + SPIN_A + 2] + second * c[v + SPIN_A + 2], bz = first * c[u + SPIN_B + 2] + second * c[v + SPIN_B + 2];
    if (twist !== 0) {
      ax += twist * c[t]; ay += twist * c[t + 1]; az += twist * c[t + 2];
      bx += twist * c[t + 3]; by += twist * c[t + 4]; bz += twist * c[t + 5];
    }
    let push = 0;
    for (let p = at + HEADER; p < last; p += POINT) {
      const impulse = c[p + IMPULSE];
      push += impulse;
      ax += impulse * c[p + SPIN_A]; ay += impulse * c[p + SPIN_A + 1]; az += impulse * c[p + SPIN_A + 2];
      bx += impulse * c[p + SPIN_B]; by += impulse * c[p + SPIN_B + 1]; bz += impulse * c[p + SPIN_B + 2];
    }
    const x = push * c[at] + first * c[at + 3] + second * c[at + 6];
    const y = push * c[at + 1] + first * c[at + 4] + second * c[at + 7];
    const z = push * c[at + 2] + first * c[at + 5] + second * c[at + 8];
    s[a] -= x * s[a + LIGHTNESS]; s[a + 1] -= y * s[a + LIGHTNESS + 1]; s[a + 2] -= z * s[a + LIGHTNESS + 2];
    s[b] += x * s[b + LIGHTNESS]; s[b + 1] += y * s[b + LIGHTNESS + 1]; s[b + 2] += z * s[b + LIGHTNESS + 2];
    s[a + SPIN] -= ax; s[a + SPIN + 1] -= ay; s[a + SPIN + 2] -= az;
    s[b + SPIN] += bx; s[b + SPIN + 1] += by; s[b + SPIN + 2] += bz;
  }
}

/**
 * One sweep of sequential impulses (Catto 2005). With a `softness`, overlaps are pushed apart. Without, the speed that
 * this gave is taken away again. Sweeps run forward and back by turns, as two the same way
 * would favour one corner of each box, and set a stack trembling.
 */
// prettier-ignore
export function solveContacts({ data: c, entries, end }: ContactList, s: Float64Array, rate: number, isForward: boolean, softness?: Softness): void {
  const isPushing = softness !== undefined;
  const pushRate = softness?.rate ?? 0, softLeak = softness?.leak ?? 0;
  const nextEntry = isForward ? ENTRY : -ENTRY, nextPoint = isForward ? POINT : -POINT;
  for (let entry = isForward ? 0 : end - ENTRY; entry >= 0 && entry < end; entry += nextEntry) {
    const a = entries[entry] & SMALL, b = entries[entry + 1] & SMALL, at = entries[entry + 2] & SMALL, last = entries[entry + 3];
    const nx = c[at], ny = c[at + 1], nz = c[at + 2];
    // Only the difference of their velocities matters, and the impulse that it takes is given to each at the end.
    const lx = s[a + LIGHTNESS] + s[b + LIGHTNESS], ly = s[a + LIGHTNESS + 1] + s[b + LIGHTNESS + 1], lz = s[a + LIGHTNESS + 2] + s[b + LIGHTNESS + 2];
    const vx = s[b] - s[a], vy = s[b + 1] - s[a + 1], vz = s[b + 2] - s[a + 2];
    let ax = s[a + SPIN], ay = s[a + SPIN + 1], az = s[a + SPIN + 2], bx = s[b + SPIN], by = s[b + SPIN + 1], bz = s[b + SPIN + 2];
    let x = 0, y = 0, z = 0;
    const parted = nx * (s[b + SHIFT] - s[a + SHIFT]) + ny * (s[b + SHIFT + 1] - s[a + SHIFT + 1]) + nz * (s[b + SHIFT + 2] - s[a + SHIFT + 2]);
    const tax = s[a + TURN], tay = s[a + TURN + 1], taz = s[a + TURN + 2], tbx = s[b + TURN], tby = s[b + TURN + 1], tbz = s[b + TURN + 2];
    const isImpact = c[at + IMPACT] > 0, lightness = nx * nx * lx + ny * ny * ly + nz * nz * lz;
    // An impact is rigid, or a bullet would sink through what it hits.
    const leak = isImpact ? 0 : softLeak, share = 1 - leak;
    let unrest = 0;

    for (let round = isImpact && last > at + HEADER + POINT ? IMPACT_ROUNDS : 1, isFirst = true; round > 0; round--, isFirst = false) {
      let parting = nx * (vx + x * lx) + ny * (vy + y * ly) + nz * (vz + z * lz), push = 0, load = 0, leverage = 0;
      unrest = 0;
      if (isImpact && isPushing && isFirst) {
        for (let p = at + HEADER; p < last; p += POINT) {
          const closing = c[p + ARM_A] * ax + c[p + ARM_A + 1] * ay + c[p + ARM_A + 2] * az - c[p + ARM_B] * bx - c[p + ARM_B + 1] * by - c[p + ARM_B + 2] * bz - parting;
          if (c[p + TOTAL] === 0) c[p + CLOSING] = Math.max(c[p + CLOSING], closing);
        }
      }
      for (let p = isForward ? at + HEADER : last - POINT; p >= at + HEADER && p < last; p += nextPoint) {
        p &= SMALL;
        const rax = c[p + ARM_A], ray = c[p + ARM_A + 1], raz = c[p + ARM_A + 2], rbx = c[p + ARM_B], rby = c[p + ARM_B + 1], rbz = c[p + ARM_B + 2];
        const distance = c[p + DISTANCE] + parted + rbx * tbx + rby * tby + rbz * tbz - rax * tax - ray * tay - raz * taz;
        const old = c[p + IMPULSE];
        if (distance > 0 && old === 0 && !isPushing) continue;
        const speed = parting + rbx * bx + rby * by + rbz * bz - rax * ax - ray * ay - raz * az;
        // Across a gap, the two may close as fast as would just shut it.
        let impulse = distance > 0
          ? old - c[p + MASS] * (speed + distance * rate)
          : old - c[p + MASS] * share * (speed + (pushRate * distance < -MAX_PUSH ? -MAX_PUSH : pushRate * distance)) - leak * old;
        impulse = (impulse + Math.abs(impulse)) / 2; // no less than 0, with no branch to guess wrong
        c[p + IMPULSE] = impulse;
        load += impulse;
        leverage += impulse * c[p + LEVER];
        const change = impulse - old;
        push += change;
        unrest += Math.abs(change);
        parting += change * lightness;
        ax -= change * c[p + SPIN_A]; ay -= change * c[p + SPIN_A + 1]; az -= change * c[p + SPIN_A + 2];
        bx += change * c[p + SPIN_B]; by += change * c[p + SPIN_B + 1]; bz += change * c[p + SPIN_B + 2];
      }
      x += push * nx; y += push * ny; z += push * nz;
      if (unrest <= SETTLED * load) round = 0;

      // Friction would answer the speed of the push as if it were real, and a stack would creep.
      if (isPushing && !isImpact) break;
      const oldFirst = c[at + GRIP], oldSecond = c[at + GRIP + 1], oldTwist = c[at + GRIP + 2];
      if (load === 0 && oldFirst === 0 && oldSecond === 0 && oldTwist === 0) break;
      const t = at + TWIST_SPINS, u = at + TANGENT_ROWS, v = u + ROW, most = c[at + FRICTION] * load;
      if (c[at + TWIST_MASS] > 0) {
        const wanted = oldTwist - c[at + TWIST_MASS] * (nx * (bx - ax) + ny * (by - ay) + nz * (bz - az)), limit = c[at + FRICTION] * leverage;
        const change = (c[at + GRIP + 2] = wanted > limit ? limit : wanted < -limit ? -limit : wanted) - oldTwist;
        ax -= change * c[t]; ay -= change * c[t + 1]; az -= change * c[t + 2];
        bx += change * c[t + 3]; by += change * c[t + 4]; bz += change * c[t + 5];
      }

      const sx = vx + x * lx, sy = vy + y * ly, sz = vz + z * lz;
      const slipU = sx * c[at + 3] + sy * c[at + 4] + sz * c[at + 5] + c[u + ARM_B] * bx + c[u + ARM_B + 1] * by + c[u + ARM_B + 2] * bz - c[u + ARM_A] * ax - c[u + ARM_A + 1] * ay - c[u + ARM_A + 2] * az;
      const slipV = sx * c[at + 6] + sy * c[at + 7] + sz * c[at + 8] + c[v + ARM_B] * bx + c[v + ARM_B + 1] * by + c[v + ARM_B + 2] * bz - c[v + ARM_A] * ax - c[v + ARM_A + 1] * ay - c[v + ARM_A + 2] * az;
      let first = oldFirst - c[at + TANGENT_MASS] * slipU - c[at + TANGENT_MASS + 1] * slipV;
      let second = oldSecond - c[at + TANGENT_MASS + 1] * slipU - c[at + TANGENT_MASS + 2] * slipV;
      if (first * first + second * second > most * most) {
        // It slides, and by Coulomb's law friction is then straight against the slip, whichever way that is.
        first = oldFirst - c[at + SLIDING_MASS] * slipU;
        second = oldSecond - c[at + SLIDING_MASS] * slipV;
        const size = Math.sqrt(first * first + second * second);
        if (size > most) { first *= most / size; second *= most / size; }
      }
      const du = (c[at + GRIP] = first) - oldFirst, dv = (c[at + GRIP + 1] = second) - oldSecond;
      x += du * c[at + 3] + dv * c[at + 6]; y += du * c[at + 4] + dv * c[at + 7]; z += du * c[at + 5] + dv * c[at + 8];
      ax -= du * c[u + SPIN_A] + dv * c[v + SPIN_A]; ay -= du * c[u + SPIN_A + 1] + dv * c[v + SPIN_A + 1]; az -= du * c[u + SPIN_A + 2] + dv * c[v + SPIN_A + 2];
      bx += du * c[u + SPIN_B] + dv * c[v + SPIN_B]; by += du * c[u + SPIN_B + 1] + dv * c[v + SPIN_B + 1]; bz += du * c[u + SPIN_B + 2] + dv * c[v + SPIN_B + 2];
    }

    s[a] -= x * s[a + LIGHTNESS]; s[a + 1] -= y * s[a + LIGHTNESS + 1]; s[a + 2] -= z * s[a + LIGHTNESS + 2];
    s[b] += x * s[b + LIGHTNESS]; s[b + 1] += y * s[b + LIGHTNESS + 1]; s[b + 2] += z * s[b + LIGHTNESS + 2];
    s[a + SPIN] = ax; s[a + SPIN + 1] = ay; s[a + SPIN + 2] = az; s[b + SPIN] = bx; s[b + SPIN + 1] = by; s[b + SPIN + 2] = bz;
    // A heavy body on a light one rocks for long, and so slowly that only a finer test sees it.
    const first = s[a + LIGHTNESS + 1], second = s[b + LIGHTNESS + 1], isLopsided = first * second > 0 && (first > 8 * second || second > 8 * first);
    if (unrest * lightness > (isLopsided ? CALM / 16 : CALM)) s[a + RESTLESS] = s[b + RESTLESS] = 1;
  }
}

/** Ends a substep, and adds its impulses to those of the step. An impact's are no guess at the next. */
export function tally({ data: c, entries, end }: ContactList): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const at = entries[entry + 2];
    const isImpact = c[at + IMPACT] > 0;
    for (let p = at + HEADER; p < entries[entry + 3]; p += POINT) {
      c[p + TOTAL] += c[p + IMPULSE];
      if (isImpact) c[p + IMPULSE] = 0;
    }
    if (isImpact) c[at + GRIP] = c[at + GRIP + 1] = c[at + GRIP + 2] = 0;
  }
}

/** Sends each point that was hit away at its share of the speed at which it came. */
// prettier-ignore
export function bounce({ data: c, entries, end }: ContactList, s: Float64Array): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const a = entries[entry], b = entries[entry + 1], at = entries[entry + 2], last = entries[entry + 3];
    if (c[at + RESTITUTION] === 0) continue;
    // A substep moves a body at the velocity that it ends with, so to leave at a speed it needs half a substep's fall more.
    let fall = 0;
    for (let k = 0; k < 3; k++) fall += (c[at + k] * (s[a + GAIN + k] - s[b + GAIN + k])) / 2;
    for (let round = last > at + HEADER + POINT ? IMPACT_ROUNDS : 1; round > 0; round--) {
      for (let p = at + HEADER; p < last; p += POINT) {
        if (c[p + TOTAL] === 0 || c[p + CLOSING] < IMPACT_SPEED) continue;
        let speed = 0;
        for (let k = 0; k < 3; k++) speed += c[at + k] * (s[b + k] - s[a + k]) + c[p + ARM_B + k] * s[b + SPIN + k] - c[p + ARM_A + k] * s[a + SPIN + k];
        // What it gave in an earlier round it may take back, but never so much that it pulls.
        const change = Math.max(c[p + MASS] * (c[at + RESTITUTION] * c[p + CLOSING] + fall - speed), -c[p + IMPULSE]);
        c[p + IMPULSE] += change;
        for (let k = 0; k < 3; k++) {
          s[a + k] -= change * c[at + k] * s[a + LIGHTNESS + k]; s[a + SPIN + k] -= change * c[p + SPIN_A + k];
          s[b + k] += change * c[at + k] * s[b + LIGHTNESS + k]; s[b + SPIN + k] += change * c[p + SPIN_B + k];
        }
      }
    }
    for (let p = at + HEADER; p < last; p += POINT) {
      c[p + TOTAL] += c[p + IMPULSE];
      c[p + IMPULSE] = 0;
    }
  }
}
