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
import type { ContactList } from './contact-rows.js';
import {
  CONVERGENCE_SPEED,
  DELTA_VELOCITY,
  INVERSE_MASS,
  UNCONVERGED,
  DELTA_POSITION,
  ANGULAR_VELOCITY,
  DELTA_ROTATION,
} from './state-layout.js';
import type { Softness } from './solver-bodies.js';

// The loops that take most of a step. Each is plain arithmetic on the layout of contact-layout.ts, with the two bodies'
// velocities held in locals. `c` is the contacts and `s` the body states. `a` and `b` are the offsets of the two
// bodies, `at` is the offset of a manifold, and `p` the offset of one of its points.

/** In meters per second: the maximum speed at which an overlap is pushed apart. */
const MAX_PUSH_SPEED = 3;
/** An impact cannot be warm started, so it is solved repeatedly: this many times, or until it converges. */
const IMPACT_ROUNDS = 16;
const IMPACT_TOLERANCE = 1e-3;

/** Applies the impulses of the last substep again, as the initial guess for this substep. */
// prettier-ignore
export function warmStart({ data: c, entries, end }: ContactList, s: Float64Array): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const a = entries[entry] & OFFSET_MASK, b = entries[entry + 1] & OFFSET_MASK, at = entries[entry + 2] & OFFSET_MASK, last = entries[entry + 3];
    const u = at + TANGENT_ROWS, v = u + ROW, t = at + TWIST_RESPONSE;
    const first = c[at + FRICTION_IMPULSE], second = c[at + FRICTION_IMPULSE + 1], twist = c[at + FRICTION_IMPULSE + 2];
    let ax = first * c[u + ANGULAR_A] + second * c[v + ANGULAR_A], bx = first * c[u + ANGULAR_B] + second * c[v + ANGULAR_B];
    let ay = first * c[u + ANGULAR_A + 1] + second * c[v + ANGULAR_A + 1], by = first * c[u + ANGULAR_B + 1] + second * c[v + ANGULAR_B + 1];
    let az = first * c[u + ANGULAR_A + 2] + second * c[v + ANGULAR_A + 2], bz = first * c[u + ANGULAR_B + 2] + second * c[v + ANGULAR_B + 2];
    if (twist !== 0) {
      ax += twist * c[t]; ay += twist * c[t + 1]; az += twist * c[t + 2];
      bx += twist * c[t + 3]; by += twist * c[t + 4]; bz += twist * c[t + 5];
    }
    let push = 0;
    for (let p = at + HEADER; p < last; p += POINT) {
      const impulse = c[p + IMPULSE];
      push += impulse;
      ax += impulse * c[p + ANGULAR_A]; ay += impulse * c[p + ANGULAR_A + 1]; az += impulse * c[p + ANGULAR_A + 2];
      bx += impulse * c[p + ANGULAR_B]; by += impulse * c[p + ANGULAR_B + 1]; bz += impulse * c[p + ANGULAR_B + 2];
    }
    const x = push * c[at] + first * c[at + 3] + second * c[at + 6];
    const y = push * c[at + 1] + first * c[at + 4] + second * c[at + 7];
    const z = push * c[at + 2] + first * c[at + 5] + second * c[at + 8];
    s[a] -= x * s[a + INVERSE_MASS]; s[a + 1] -= y * s[a + INVERSE_MASS + 1]; s[a + 2] -= z * s[a + INVERSE_MASS + 2];
    s[b] += x * s[b + INVERSE_MASS]; s[b + 1] += y * s[b + INVERSE_MASS + 1]; s[b + 2] += z * s[b + INVERSE_MASS + 2];
    s[a + ANGULAR_VELOCITY] -= ax; s[a + ANGULAR_VELOCITY + 1] -= ay; s[a + ANGULAR_VELOCITY + 2] -= az;
    s[b + ANGULAR_VELOCITY] += bx; s[b + ANGULAR_VELOCITY + 1] += by; s[b + ANGULAR_VELOCITY + 2] += bz;
  }
}

/**
 * Runs one sweep of sequential impulses (Catto 2005). With a `softness`, overlaps are pushed apart. Without it, the
 * sweep relaxes the velocity that this push added. Sweeps alternate between forward and backward, since two in the same
 * direction would favor one corner of each box and make a stack jitter.
 */
// prettier-ignore
export function solveContacts({ data: c, entries, end }: ContactList, s: Float64Array, rate: number, isForward: boolean, softness?: Softness): void {
  const isPushing = softness !== undefined;
  const biasRate = softness?.biasRate ?? 0, softImpulseScale = softness?.impulseScale ?? 0;
  const nextEntry = isForward ? ENTRY : -ENTRY, nextPoint = isForward ? POINT : -POINT;
  for (let entry = isForward ? 0 : end - ENTRY; entry >= 0 && entry < end; entry += nextEntry) {
    const a = entries[entry] & OFFSET_MASK, b = entries[entry + 1] & OFFSET_MASK, at = entries[entry + 2] & OFFSET_MASK, last = entries[entry + 3];
    const nx = c[at], ny = c[at + 1], nz = c[at + 2];
    // Only the relative velocity matters, so the linear impulse is accumulated and applied to the bodies at the end.
    const lx = s[a + INVERSE_MASS] + s[b + INVERSE_MASS], ly = s[a + INVERSE_MASS + 1] + s[b + INVERSE_MASS + 1], lz = s[a + INVERSE_MASS + 2] + s[b + INVERSE_MASS + 2];
    const vx = s[b] - s[a], vy = s[b + 1] - s[a + 1], vz = s[b + 2] - s[a + 2];
    let ax = s[a + ANGULAR_VELOCITY], ay = s[a + ANGULAR_VELOCITY + 1], az = s[a + ANGULAR_VELOCITY + 2], bx = s[b + ANGULAR_VELOCITY], by = s[b + ANGULAR_VELOCITY + 1], bz = s[b + ANGULAR_VELOCITY + 2];
    let x = 0, y = 0, z = 0;
    const separation = nx * (s[b + DELTA_POSITION] - s[a + DELTA_POSITION]) + ny * (s[b + DELTA_POSITION + 1] - s[a + DELTA_POSITION + 1]) + nz * (s[b + DELTA_POSITION + 2] - s[a + DELTA_POSITION + 2]);
    const tax = s[a + DELTA_ROTATION], tay = s[a + DELTA_ROTATION + 1], taz = s[a + DELTA_ROTATION + 2], tbx = s[b + DELTA_ROTATION], tby = s[b + DELTA_ROTATION + 1], tbz = s[b + DELTA_ROTATION + 2];
    const isImpact = c[at + IMPACT] > 0, inverseMass = nx * nx * lx + ny * ny * ly + nz * nz * lz;
    // An impact is rigid, or a bullet would sink through what it hits.
    const impulseScale = isImpact ? 0 : softImpulseScale, massScale = 1 - impulseScale;
    let residual = 0;

    const rounds = isImpact && last > at + HEADER + POINT ? IMPACT_ROUNDS : 1;
    for (let round = rounds, isFirst = true; round > 0; round--, isFirst = false) {
      let separatingSpeed = nx * (vx + x * lx) + ny * (vy + y * ly) + nz * (vz + z * lz), push = 0, load = 0, leverage = 0;
      residual = 0;
      if (isImpact && isPushing && isFirst) {
        for (let p = at + HEADER; p < last; p += POINT) {
          const closing = c[p + ARM_A] * ax + c[p + ARM_A + 1] * ay + c[p + ARM_A + 2] * az - c[p + ARM_B] * bx - c[p + ARM_B + 1] * by - c[p + ARM_B + 2] * bz - separatingSpeed;
          if (c[p + TOTAL_IMPULSE] === 0) c[p + CLOSING] = Math.max(c[p + CLOSING], closing);
        }
      }
      for (let p = isForward ? at + HEADER : last - POINT; p >= at + HEADER && p < last; p += nextPoint) {
        p &= OFFSET_MASK;
        const rax = c[p + ARM_A], ray = c[p + ARM_A + 1], raz = c[p + ARM_A + 2], rbx = c[p + ARM_B], rby = c[p + ARM_B + 1], rbz = c[p + ARM_B + 2];
        const distance = c[p + DISTANCE] + separation + rbx * tbx + rby * tby + rbz * tbz - rax * tax - ray * tay - raz * taz;
        const old = c[p + IMPULSE];
        if (distance > 0 && old === 0 && !isPushing) continue;
        const speed = separatingSpeed + rbx * bx + rby * by + rbz * bz - rax * ax - ray * ay - raz * az;
        // A speculative contact lets the bodies approach just fast enough to close the gap.
        let impulse = distance > 0
          ? old - c[p + MASS] * (speed + distance * rate)
          : old - c[p + MASS] * massScale * (speed + (biasRate * distance < -MAX_PUSH_SPEED ? -MAX_PUSH_SPEED : biasRate * distance)) - impulseScale * old;
        impulse = (impulse + Math.abs(impulse)) / 2; // clamps to 0 without a branch to mispredict
        c[p + IMPULSE] = impulse;
        load += impulse;
        leverage += impulse * c[p + LEVER];
        const change = impulse - old;
        push += change;
        residual += Math.abs(change);
        separatingSpeed += change * inverseMass;
        ax -= change * c[p + ANGULAR_A]; ay -= change * c[p + ANGULAR_A + 1]; az -= change * c[p + ANGULAR_A + 2];
        bx += change * c[p + ANGULAR_B]; by += change * c[p + ANGULAR_B + 1]; bz += change * c[p + ANGULAR_B + 2];
      }
      x += push * nx; y += push * ny; z += push * nz;
      if (residual <= IMPACT_TOLERANCE * load) round = 0;

      // Friction would react to the push-out velocity as if it were real, and a stack would creep.
      if (isPushing && !isImpact) break;
      const oldFirst = c[at + FRICTION_IMPULSE], oldSecond = c[at + FRICTION_IMPULSE + 1], oldTwist = c[at + FRICTION_IMPULSE + 2];
      if (load === 0 && oldFirst === 0 && oldSecond === 0 && oldTwist === 0) break;
      const t = at + TWIST_RESPONSE, u = at + TANGENT_ROWS, v = u + ROW, maxFriction = c[at + FRICTION] * load;
      if (c[at + TWIST_MASS] > 0) {
        const wanted = oldTwist - c[at + TWIST_MASS] * (nx * (bx - ax) + ny * (by - ay) + nz * (bz - az)), limit = c[at + FRICTION] * leverage;
        let twist = wanted;
        if (wanted > limit) twist = limit;
        else if (wanted < -limit) twist = -limit;
        c[at + FRICTION_IMPULSE + 2] = twist;
        const change = twist - oldTwist;
        ax -= change * c[t]; ay -= change * c[t + 1]; az -= change * c[t + 2];
        bx += change * c[t + 3]; by += change * c[t + 4]; bz += change * c[t + 5];
      }

      const sx = vx + x * lx, sy = vy + y * ly, sz = vz + z * lz;
      const slipU = sx * c[at + 3] + sy * c[at + 4] + sz * c[at + 5] + c[u + ARM_B] * bx + c[u + ARM_B + 1] * by + c[u + ARM_B + 2] * bz - c[u + ARM_A] * ax - c[u + ARM_A + 1] * ay - c[u + ARM_A + 2] * az;
      const slipV = sx * c[at + 6] + sy * c[at + 7] + sz * c[at + 8] + c[v + ARM_B] * bx + c[v + ARM_B + 1] * by + c[v + ARM_B + 2] * bz - c[v + ARM_A] * ax - c[v + ARM_A + 1] * ay - c[v + ARM_A + 2] * az;
      let first = oldFirst - c[at + TANGENT_MASS] * slipU - c[at + TANGENT_MASS + 1] * slipV;
      let second = oldSecond - c[at + TANGENT_MASS + 1] * slipU - c[at + TANGENT_MASS + 2] * slipV;
      if (first * first + second * second > maxFriction * maxFriction) {
        // The contact slides, so by Coulomb's law friction directly opposes the slip.
        first = oldFirst - c[at + SLIDING_MASS] * slipU;
        second = oldSecond - c[at + SLIDING_MASS] * slipV;
        const size = Math.sqrt(first * first + second * second);
        if (size > maxFriction) { first *= maxFriction / size; second *= maxFriction / size; }
      }
      c[at + FRICTION_IMPULSE] = first;
      c[at + FRICTION_IMPULSE + 1] = second;
      const du = first - oldFirst, dv = second - oldSecond;
      x += du * c[at + 3] + dv * c[at + 6]; y += du * c[at + 4] + dv * c[at + 7]; z += du * c[at + 5] + dv * c[at + 8];
      ax -= du * c[u + ANGULAR_A] + dv * c[v + ANGULAR_A]; ay -= du * c[u + ANGULAR_A + 1] + dv * c[v + ANGULAR_A + 1]; az -= du * c[u + ANGULAR_A + 2] + dv * c[v + ANGULAR_A + 2];
      bx += du * c[u + ANGULAR_B] + dv * c[v + ANGULAR_B]; by += du * c[u + ANGULAR_B + 1] + dv * c[v + ANGULAR_B + 1]; bz += du * c[u + ANGULAR_B + 2] + dv * c[v + ANGULAR_B + 2];
    }

    s[a] -= x * s[a + INVERSE_MASS]; s[a + 1] -= y * s[a + INVERSE_MASS + 1]; s[a + 2] -= z * s[a + INVERSE_MASS + 2];
    s[b] += x * s[b + INVERSE_MASS]; s[b + 1] += y * s[b + INVERSE_MASS + 1]; s[b + 2] += z * s[b + INVERSE_MASS + 2];
    s[a + ANGULAR_VELOCITY] = ax; s[a + ANGULAR_VELOCITY + 1] = ay; s[a + ANGULAR_VELOCITY + 2] = az; s[b + ANGULAR_VELOCITY] = bx; s[b + ANGULAR_VELOCITY + 1] = by; s[b + ANGULAR_VELOCITY + 2] = bz;
    // A heavy body on a light body rocks for a long time, and so slowly that only a finer threshold detects it.
    const first = s[a + INVERSE_MASS + 1], second = s[b + INVERSE_MASS + 1], hasHighMassRatio = first * second > 0 && (first > 8 * second || second > 8 * first);
    if (residual * inverseMass > (hasHighMassRatio ? CONVERGENCE_SPEED / 16 : CONVERGENCE_SPEED)) {
      s[a + UNCONVERGED] = 1;
      s[b + UNCONVERGED] = 1;
    }
  }
}

/** Ends a substep by adding its impulses to the step's totals. An impact's impulses are not kept for warm starting. */
export function accumulateImpulses({ data: c, entries, end }: ContactList): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const at = entries[entry + 2];
    const isImpact = c[at + IMPACT] > 0;
    for (let p = at + HEADER; p < entries[entry + 3]; p += POINT) {
      c[p + TOTAL_IMPULSE] += c[p + IMPULSE];
      if (isImpact) c[p + IMPULSE] = 0;
    }
    if (isImpact) for (let k = 0; k < 3; k++) c[at + FRICTION_IMPULSE + k] = 0;
  }
}

/** Applies restitution: each point that was hit separates at a fraction of its closing speed. */
// prettier-ignore
export function applyRestitution({ data: c, entries, end }: ContactList, s: Float64Array): void {
  for (let entry = 0; entry < end; entry += ENTRY) {
    const a = entries[entry], b = entries[entry + 1], at = entries[entry + 2], last = entries[entry + 3];
    if (c[at + RESTITUTION] === 0) continue;
    // A substep moves a body at its final velocity, so the target speed needs half a substep of acceleration added.
    let fall = 0;
    for (let k = 0; k < 3; k++) fall += (c[at + k] * (s[a + DELTA_VELOCITY + k] - s[b + DELTA_VELOCITY + k])) / 2;
    for (let round = last > at + HEADER + POINT ? IMPACT_ROUNDS : 1; round > 0; round--) {
      for (let p = at + HEADER; p < last; p += POINT) {
        if (c[p + TOTAL_IMPULSE] === 0 || c[p + CLOSING] < IMPACT_SPEED) continue;
        let speed = 0;
        for (let k = 0; k < 3; k++) speed += c[at + k] * (s[b + k] - s[a + k]) + c[p + ARM_B + k] * s[b + ANGULAR_VELOCITY + k] - c[p + ARM_A + k] * s[a + ANGULAR_VELOCITY + k];
        // The impulse of an earlier round may be taken back, but never so far that the contact pulls.
        const change = Math.max(c[p + MASS] * (c[at + RESTITUTION] * c[p + CLOSING] + fall - speed), -c[p + IMPULSE]);
        c[p + IMPULSE] += change;
        for (let k = 0; k < 3; k++) {
          s[a + k] -= change * c[at + k] * s[a + INVERSE_MASS + k]; s[a + ANGULAR_VELOCITY + k] -= change * c[p + ANGULAR_A + k];
          s[b + k] += change * c[at + k] * s[b + INVERSE_MASS + k]; s[b + ANGULAR_VELOCITY + k] += change * c[p + ANGULAR_B + k];
        }
      }
    }
    for (let p = at + HEADER; p < last; p += POINT) {
      c[p + TOTAL_IMPULSE] += c[p + IMPULSE];
      c[p + IMPULSE] = 0;
    }
  }
}
