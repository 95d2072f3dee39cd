import { cross, dot, length, unit } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { ShapeCaster, ShapeCastHit } from './collision/shape-caster.js';
import { ORIGIN } from './frame.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';

/** In metres: the gap that a walker keeps from everything, so that a sweep along a surface never starts in it. */
export const SKIN = 0.01;
const MAX_BOUNCES = 4;
const TINY = 1e-7;
/** In kilograms. A lighter body is pushed, and never climbed. */
const LIGHT = 10;
const DOWN: Vec3 = [0, -1, 0];

const along = (from: Vec3, way: Vec3, by: number): Vec3 => [
  from[0] + way[0] * by,
  from[1] + way[1] * by,
  from[2] + way[2] * by,
];
const without = (v: Vec3, normal: Vec3): Vec3 => along(v, normal, -Math.min(dot(v, normal), 0));

export interface CapsuleConfig {
  readonly radius: number;
  readonly height: number;
  stepHeight: number;
  /** The cosine of the slope limit. */
  steepest: number;
}

/** Where a move ended, and what stood in its way. */
export interface Outcome {
  readonly feet: Vec3;
  readonly blockers: ShapeCastHit[];
}

/** Moves an upright capsule through a world by sweeping and sliding (Fauerby 2003). It has no state: a place is its feet. */
export class CapsuleMover {
  readonly #casts: ShapeCaster;
  readonly #build: CapsuleConfig;
  readonly #blocks: (rigid: RigidBodyState) => boolean;
  readonly #capsule: Collider<Capsule>;
  readonly #point = new Collider(new Capsule(0));

  constructor(casts: ShapeCaster, build: CapsuleConfig, blocks: (rigid: RigidBodyState) => boolean) {
    this.#casts = casts;
    this.#build = build;
    this.#blocks = blocks;
    this.#capsule = new Collider(new Capsule(build.radius, build.height / 2 - build.radius));
  }

  /** Out of whatever has moved into it, or that it was put in. The solver clears dynamic bodies out of its way. */
  escape(start: Vec3): Vec3 {
    let feet = start;
    for (let i = 0; i < MAX_BOUNCES; i++) {
      const near = this.#casts.near(this.#at(feet), SKIN / 2, (rigid) => !rigid.isDynamic && this.#blocks(rigid));
      if (near.length === 0) break;
      const { rigid, normal, distance } = near.reduce((a, b) => (b.distance < a.distance ? b : a));
      const push = along([0, 0, 0], normal, SKIN - distance);
      // What moves cannot push it through anything else, and goes through it instead.
      feet = rigid.isStatic ? along(feet, push, 1) : this.slide(feet, push, rigid).feet;
    }
    return feet;
  }

  /** Moves, sliding along all that it meets. What rides on `ignored` is not stopped by it. */
  slide(feet: Vec3, move: Vec3, ignored?: RigidBodyState): Outcome {
    return this.#bounce(feet, move, ignored, (hit) => hit.normal);
  }

  /** Walks a level move. It keeps its pace up a slope that it can stand on, and takes a steeper one for a wall. */
  walk(feet: Vec3, move: Vec3): Outcome {
    return this.#bounce(feet, move, undefined, ({ normal }) =>
      normal[1] > 0 && normal[1] < this.#build.steepest ? (unit([normal[0], 0, normal[2]]) ?? normal) : normal,
    );
  }

  /** Walks from the ground at height `level`. If that is blocked, it tries going up, along and down again. */
  stride(feet: Vec3, move: Vec3, level: number): Outcome {
    const { stepHeight } = this.#build;
    const plain = this.walk(feet, move);
    const walls = plain.blockers.filter(({ normal }) => normal[1] < this.#build.steepest);
    if (stepHeight === 0 || walls.length === 0 || walls.every(({ rigid }) => rigid.isDynamic && rigid.mass < LIGHT))
      return plain;
    const rise = this.#sweep(feet, [0, 1, 0], stepHeight + SKIN)?.distance ?? stepHeight + SKIN;
    const raised = this.walk(along(feet, DOWN, -rise), move);
    const progress = ({ feet: end }: Outcome): number => (end[0] - feet[0]) * move[0] + (end[2] - feet[2]) * move[2];
    if (progress(raised) <= progress(plain) + TINY * TINY) return plain;
    const landing = this.footing(raised.feet, rise + SKIN);
    if (!landing || landing.point[1] - level > stepHeight + 1e-4) return plain;
    return { feet: along(raised.feet, DOWN, landing.distance), blockers: raised.blockers };
  }

  /**
   * What it can stand on within `reach` below, with the normal of that surface. On an edge the capsule's own normal is
   * steep, whatever the ground, so a ray just beyond the edge says.
   */
  footing(feet: Vec3, reach: number): ShapeCastHit | undefined {
    const { steepest } = this.#build;
    const hit = this.#sweep(feet, DOWN, reach);
    if (!hit) return undefined;
    const inward = unit([-hit.normal[0], 0, -hit.normal[2]]);
    if (!inward || hit.normal[1] > 1 - TINY) return hit;
    this.#point.frame.set(along(along(hit.point, inward, SKIN / 2), DOWN, -2 * SKIN), ORIGIN);
    const top = this.#casts.cast(this.#point, DOWN, 4 * SKIN, 0, this.#blocks).at(-1);
    if (top && top.normal[1] >= steepest && hit.normal[1] > 0.1) return { ...hit, normal: top.normal };
    if (hit.normal[1] >= steepest) return hit;
    // At the foot of a steep slope it touches both, and stands on the floor.
    const floor = this.#sweep(along(feet, inward, -SKIN), DOWN, hit.distance + SKIN / 2);
    return floor && floor.normal[1] >= steepest
      ? { ...floor, distance: Math.min(floor.distance, hit.distance) }
      : undefined;
  }

  #bounce(
    start: Vec3,
    wanted: Vec3,
    ignored: RigidBodyState | undefined,
    planeOf: (hit: ShapeCastHit) => Vec3,
  ): Outcome {
    const blockers: ShapeCastHit[] = [];
    let feet = start;
    let move = wanted;
    let last = undefined as Vec3 | undefined;
    for (let i = 0; i < MAX_BOUNCES; i++) {
      const way = unit(move);
      const distance = length(...move);
      if (!way || distance < TINY) break;
      const hit = this.#sweep(feet, way, distance, ignored);
      feet = along(feet, way, hit?.distance ?? distance);
      if (!hit) break;
      blockers.push(hit);
      const plane = planeOf(hit);
      const left = along([0, 0, 0], way, distance - hit.distance);
      const isRamp = wanted[1] === 0 && plane[1] >= this.#build.steepest;
      move = isRamp ? [left[0], -(left[0] * plane[0] + left[2] * plane[2]) / plane[1], left[2]] : without(left, plane);
      // Between two surfaces it can go only along their crease.
      const crease = last && dot(move, last) < -TINY * TINY ? unit(cross(last, plane)) : undefined;
      if (crease) move = along([0, 0, 0], crease, dot(left, crease));
      if (dot(move, wanted) <= 0) break;
      // A hair off the surface, so that rounding does not meet it again.
      move = along(move, plane, 1e-6 * length(...move));
      last = plane;
    }
    return { feet, blockers };
  }

  #sweep(feet: Vec3, way: Vec3, reach: number, ignored?: RigidBodyState): ShapeCastHit | undefined {
    return this.#casts
      .cast(this.#at(feet), way, reach, SKIN, (rigid) => rigid !== ignored && this.#blocks(rigid))
      .at(-1);
  }

  /** Its feet are on the ground, and the capsule is a skin above them. */
  #at(feet: Vec3): Collider<Capsule> {
    this.#capsule.frame.set([feet[0], feet[1] + SKIN + this.#build.height / 2, feet[2]], ORIGIN);
    return this.#capsule;
  }
}
