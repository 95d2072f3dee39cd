import { copy3, dot3 } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { MARGIN } from './broadphase.js';
import { Collisions } from './collide.js';
import { DISTANCE, GAP } from './gjk.js';
import type { Placed } from './gjk.js';
import { Manifold } from './manifold.js';
import type { Pair } from './pair.js';
import { PATCH, POINT, reduce } from './patch.js';
import { SLOP } from './separation.js';

/** Manifolds are kept until their bodies have moved this share of the thinner's half width, or this many metres. */
const KEPT_SHARE = 0.03;
const KEPT_DISTANCE = 0.01;
/** Patches within these cosines are of one flat stretch, and of one contact from step to step. */
const SAME_PLANE = 0.9999;
const SAME_CONTACT = 0.9;

/** Patches that lie in one plane, as those of a floor's triangles do. They become one manifold. */
interface CoplanarPatchGroup {
  readonly normal: Float64Array;
  readonly points: Float64Array;
  level: number;
  count: number;
  key: number;
}

/** Keeps each pair's manifolds up to date. */
export class Manifolds {
  readonly #collisions = new Collisions((count) => this.#addPatch(count));
  readonly #stretches: CoplanarPatchGroup[] = [];
  #stretchCount = 0;
  #key = 0;
  readonly #spare: Manifold[] = [];
  readonly #list: Manifold[] = [];

  /** How far B will move in the step, as A sees it. Set it before `update`. */
  get motion(): Float64Array {
    return this.#collisions.motion;
  }

  clear(pair: Pair): void {
    while (pair.manifolds.length > 0) this.#spare.push(pair.manifolds.pop() as Manifold);
    pair.expiry = -1;
  }

  /** `sway` is how far turning may take any point of the two in the step. */
  update(pair: Pair, sway: number): void {
    const { a, b } = pair;
    const collisions = this.#collisions;
    let leeway = Math.min(KEPT_DISTANCE, KEPT_SHARE * Math.min(a.inner, b.inner));
    // What is found ahead of a fast body is of no use if it then stops.
    if (a.stride + b.stride > leeway) leeway = 0;
    collisions.margin = MARGIN + sway + a.skin + b.skin;

    this.#stretchCount = 0;
    const isSimple = a.colliders.length + b.colliders.length === 2;
    for (let i = 0; i < a.colliders.length; i++) {
      for (let j = 0; j < b.colliders.length; j++) {
        if (!isSimple && !this.#mayMeet(a.colliders[i], b.colliders[j])) continue;
        this.#key = i * b.colliders.length + j;
        const hasGuess = isSimple && pair.manifolds.length > 0;
        if (hasGuess) pair.manifolds[0].normalIn(a.frame, GAP, 0);
        const areApart = collisions.collide(a.colliders[i], b.colliders[j] as Placed, hasGuess);
        if (areApart && isSimple) leeway = Math.max(0, Math.min(GAP[DISTANCE], 1) - KEPT_DISTANCE - a.skin - b.skin);
      }
    }
    pair.expiry = a.mileage + b.mileage + leeway;
    this.#replace(pair);
  }

  #mayMeet({ box: a }: Collider, { box: b }: Collider): boolean {
    const { motion, margin } = this.#collisions;
    for (let axis = 0; axis < 3; axis++) {
      if (b[axis] + Math.min(motion[axis], 0) - margin > a[axis + 3]) return false;
      if (b[axis + 3] + Math.max(motion[axis], 0) + margin < a[axis]) return false;
    }
    return true;
  }

  #addPatch(count: number): void {
    const stretches = this.#stretches;
    let index = 0;
    for (; index < this.#stretchCount; index++) {
      const { normal, level, key } = stretches[index];
      const isInPlane = Math.abs(dot3(PATCH, 0, normal, 0) - PATCH[3] - level) < SLOP;
      if (key === this.#key && isInPlane && dot3(normal, 0, GAP, 0) > SAME_PLANE) break;
    }
    const stretch = (stretches[index] ??= {
      normal: new Float64Array(3),
      points: new Float64Array(2 * PATCH.length),
      level: 0,
      count: 0,
      key: 0,
    });
    if (index === this.#stretchCount) {
      this.#stretchCount++;
      copy3(GAP, 0, stretch.normal, 0);
      stretch.level = dot3(PATCH, 0, GAP, 0) - PATCH[3];
      stretch.key = this.#key;
      stretch.count = 0;
    }
    const { points, normal } = stretch;
    if (POINT * (stretch.count + count) > points.length) stretch.count = reduce(points, stretch.count, normal);
    for (let i = 0; i < POINT * count; i++) points[POINT * stretch.count + i] = PATCH[i];
    stretch.count += count;
  }

  #replace(pair: Pair): void {
    const old = pair.manifolds;
    const fresh = this.#list;
    for (let i = 0; i < this.#stretchCount; i++) {
      const { normal, points, count, key } = this.#stretches[i];
      const manifold = this.#spare.pop() ?? new Manifold();
      manifold.set(pair.a.frame, pair.b.frame, normal, points, count);
      manifold.key = key;
      fresh.push(manifold);
    }
    while (old.length > 0) {
      const last = old.pop() as Manifold;
      let heir: Manifold | undefined;
      let best = SAME_CONTACT;
      for (let i = 0; i < fresh.length; i++) {
        if (fresh[i].key !== last.key || fresh[i].facing(last) <= best) continue;
        heir = fresh[i];
        best = heir.facing(last);
      }
      heir?.inherit(last);
      this.#spare.push(last);
    }
    while (fresh.length > 0) old.push(fresh.pop() as Manifold);
  }
}
