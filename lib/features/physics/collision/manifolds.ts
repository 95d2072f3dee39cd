import { copy3, dot3 } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { MARGIN } from './broadphase.js';
import { ContactGenerator } from './collide.js';
import { DISTANCE, GAP } from './gjk.js';
import type { ConvexCollider } from './gjk.js';
import { Manifold } from './manifold.js';
import type { Pair } from './pair.js';
import { PATCH, POINT, reducePatch } from './patch.js';
import { SLOP } from './separation.js';

/** Manifolds are reused until the bodies have moved this fraction of the smaller inner radius, or this many meters. */
const REUSE_FRACTION = 0.03;
const REUSE_DISTANCE = 0.01;
/** The cosines above which two patches count as coplanar, and as the same contact from step to step. */
const SAME_PLANE = 0.9999;
const SAME_CONTACT = 0.9;

/** Coplanar contact patches, such as those of a floor's triangles, which are merged into one manifold. */
interface CoplanarPatchGroup {
  readonly normal: Float64Array;
  readonly points: Float64Array;
  planeOffset: number;
  count: number;
  key: number;
}

/** Keeps each pair's manifolds up to date. */
export class ManifoldUpdater {
  readonly #generator = new ContactGenerator((count) => this.#addPatch(count));
  readonly #groups: CoplanarPatchGroup[] = [];
  #groupCount = 0;
  #key = 0;
  readonly #pool: Manifold[] = [];
  readonly #list: Manifold[] = [];

  /** B's motion during the step, relative to A. Set it before `update`. */
  get motion(): Float64Array {
    return this.#generator.motion;
  }

  clear(pair: Pair): void {
    while (pair.manifolds.length > 0) this.#pool.push(pair.manifolds.pop() as Manifold);
    pair.expiry = -1;
  }

  /** `rotationBound` is how far rotation may move any point of the two bodies during the step. */
  update(pair: Pair, rotationBound: number): void {
    const { a, b } = pair;
    const generator = this.#generator;
    let reuseDistance = Math.min(REUSE_DISTANCE, REUSE_FRACTION * Math.min(a.innerRadius, b.innerRadius));
    // Contacts found ahead of a fast body are of no use if it then stops, so they are not reused.
    if (a.stepBound + b.stepBound > reuseDistance) reuseDistance = 0;
    generator.margin = MARGIN + rotationBound + a.skin + b.skin;

    this.#groupCount = 0;
    const isSimple = a.colliders.length + b.colliders.length === 2;
    for (let i = 0; i < a.colliders.length; i++) {
      for (let j = 0; j < b.colliders.length; j++) {
        if (!isSimple && !this.#mayCollide(a.colliders[i], b.colliders[j])) continue;
        this.#key = i * b.colliders.length + j;
        const hasGuess = isSimple && pair.manifolds.length > 0;
        if (hasGuess) pair.manifolds[0].worldNormal(a.frame, GAP, 0);
        const areApart = generator.collide(a.colliders[i], b.colliders[j] as ConvexCollider, hasGuess);
        if (areApart && isSimple)
          reuseDistance = Math.max(0, Math.min(GAP[DISTANCE], 1) - REUSE_DISTANCE - a.skin - b.skin);
      }
    }
    pair.expiry = a.travelBound + b.travelBound + reuseDistance;
    this.#replace(pair);
  }

  #mayCollide({ box: a }: Collider, { box: b }: Collider): boolean {
    const { motion, margin } = this.#generator;
    for (let axis = 0; axis < 3; axis++) {
      if (b[axis] + Math.min(motion[axis], 0) - margin > a[axis + 3]) return false;
      if (b[axis + 3] + Math.max(motion[axis], 0) + margin < a[axis]) return false;
    }
    return true;
  }

  #addPatch(count: number): void {
    const groups = this.#groups;
    let index = 0;
    for (; index < this.#groupCount; index++) {
      const { normal, planeOffset, key } = groups[index];
      const isInPlane = Math.abs(dot3(PATCH, 0, normal, 0) - PATCH[3] - planeOffset) < SLOP;
      if (key === this.#key && isInPlane && dot3(normal, 0, GAP, 0) > SAME_PLANE) break;
    }
    groups[index] ??= {
      normal: new Float64Array(3),
      points: new Float64Array(2 * PATCH.length),
      planeOffset: 0,
      count: 0,
      key: 0,
    };
    const group = groups[index];
    if (index === this.#groupCount) {
      this.#groupCount++;
      copy3(GAP, 0, group.normal, 0);
      group.planeOffset = dot3(PATCH, 0, GAP, 0) - PATCH[3];
      group.key = this.#key;
      group.count = 0;
    }
    const { points, normal } = group;
    if (POINT * (group.count + count) > points.length) group.count = reducePatch(points, group.count, normal);
    for (let i = 0; i < POINT * count; i++) points[POINT * group.count + i] = PATCH[i];
    group.count += count;
  }

  #replace(pair: Pair): void {
    const old = pair.manifolds;
    const fresh = this.#list;
    for (let i = 0; i < this.#groupCount; i++) {
      const { normal, points, count, key } = this.#groups[i];
      const manifold = this.#pool.pop() ?? new Manifold();
      manifold.set(pair.a.frame, pair.b.frame, normal, points, count);
      manifold.key = key;
      fresh.push(manifold);
    }
    while (old.length > 0) {
      const last = old.pop() as Manifold;
      let successor: Manifold | undefined;
      let best = SAME_CONTACT;
      for (let i = 0; i < fresh.length; i++) {
        if (fresh[i].key !== last.key || fresh[i].normalDot(last) <= best) continue;
        successor = fresh[i];
        best = successor.normalDot(last);
      }
      successor?.inheritImpulses(last);
      this.#pool.push(last);
    }
    while (fresh.length > 0) old.push(fresh.pop() as Manifold);
  }
}
