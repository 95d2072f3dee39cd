import * as vec3 from 'gl-matrix/vec3';
import { cross, length, unit } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { ShapeCaster, ShapeCastHit } from './collision/shape-caster.js';
import { ORIGIN } from './frame.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';

/** The skin width, in meters: the gap kept around the capsule, so that a sweep along a surface never starts in it. */
export const SKIN = 0.01;
const MAX_ITERATIONS = 4;
const EPSILON = 1e-7;
/** In kilograms. A lighter body is pushed, and never climbed. */
const MIN_CLIMBABLE_MASS = 10;
const DOWN: Vec3 = [0, -1, 0];

const addScaled = (from: Vec3, direction: Vec3, scale: number): Vec3 =>
  vec3.scaleAndAdd([0, 0, 0], from, direction, scale);
const clipAgainst = (v: Vec3, normal: Vec3): Vec3 => addScaled(v, normal, -Math.min(vec3.dot(v, normal), 0));

export interface CapsuleConfig {
  readonly radius: number;
  readonly height: number;
  stepHeight: number;
  /** The cosine of the slope limit. */
  minGroundCosine: number;
}

/** The end position of a move, and the hits that blocked it. */
export interface MoveResult {
  readonly feet: Vec3;
  readonly blockers: ShapeCastHit[];
}

/**
 * Moves an upright capsule through a world by collide and slide (Fauerby 2003). It is stateless, and each position is
 * that of the capsule's feet.
 */
export class CapsuleMover {
  readonly #caster: ShapeCaster;
  readonly #config: CapsuleConfig;
  readonly #blocks: (rigid: RigidBodyState) => boolean;
  readonly #capsule: Collider<Capsule>;
  readonly #point = new Collider(new Capsule(0));

  constructor(caster: ShapeCaster, config: CapsuleConfig, blocks: (rigid: RigidBodyState) => boolean) {
    this.#caster = caster;
    this.#config = config;
    this.#blocks = blocks;
    this.#capsule = new Collider(new Capsule(config.radius, config.height / 2 - config.radius));
  }

  /** Pushes the capsule out of any bodies that it overlaps. The solver moves dynamic bodies out of the way instead. */
  depenetrate(start: Vec3): Vec3 {
    let feet = start;
    for (let i = 0; i < MAX_ITERATIONS; i++) {
      const near = this.#caster.overlap(
        this.#capsuleAt(feet),
        SKIN / 2,
        (rigid) => !rigid.isDynamic && this.#blocks(rigid),
      );
      if (near.length === 0) break;
      const { rigid, normal, distance } = near.reduce((a, b) => (b.distance < a.distance ? b : a));
      const push = addScaled([0, 0, 0], normal, SKIN - distance);
      // A moving body cannot push the capsule through another body, and passes through the capsule instead.
      feet = rigid.isStatic ? addScaled(feet, push, 1) : this.slide(feet, push, rigid).feet;
    }
    return feet;
  }

  /** Moves the capsule, sliding along obstacles. `ignored` is the platform that it rides, which does not block it. */
  slide(feet: Vec3, move: Vec3, ignored?: RigidBodyState): MoveResult {
    return this.#collideAndSlide(feet, move, ignored, (hit) => hit.normal);
  }

  /** Moves horizontally. The horizontal speed is kept on a walkable slope, and a steeper slope acts as a wall. */
  walk(feet: Vec3, move: Vec3): MoveResult {
    return this.#collideAndSlide(feet, move, undefined, ({ normal }) =>
      normal[1] > 0 && normal[1] < this.#config.minGroundCosine ? (unit([normal[0], 0, normal[2]]) ?? normal) : normal,
    );
  }

  /** Walks from the ground at `groundHeight`. If the move is blocked, it tries stepping up, forward and down again. */
  walkWithSteps(feet: Vec3, move: Vec3, groundHeight: number): MoveResult {
    const { stepHeight } = this.#config;
    const direct = this.walk(feet, move);
    const walls = direct.blockers.filter(({ normal }) => normal[1] < this.#config.minGroundCosine);
    if (
      stepHeight === 0 ||
      walls.length === 0 ||
      walls.every(({ rigid }) => rigid.isDynamic && rigid.mass < MIN_CLIMBABLE_MASS)
    )
      return direct;
    const rise = this.#sweep(feet, [0, 1, 0], stepHeight + SKIN)?.distance ?? stepHeight + SKIN;
    const raised = this.walk(addScaled(feet, DOWN, -rise), move);
    const progress = ({ feet: end }: MoveResult): number => (end[0] - feet[0]) * move[0] + (end[2] - feet[2]) * move[2];
    if (progress(raised) <= progress(direct) + EPSILON * EPSILON) return direct;
    const landing = this.findGround(raised.feet, rise + SKIN);
    if (!landing || landing.point[1] - groundHeight > stepHeight + 1e-4) return direct;
    return { feet: addScaled(raised.feet, DOWN, landing.distance), blockers: raised.blockers };
  }

  /**
   * Finds walkable ground within `maxDistance` below, with the normal of its surface. On an edge the capsule's contact
   * normal is steep whatever the ground, so a ray just beyond the edge finds the surface normal.
   */
  findGround(feet: Vec3, maxDistance: number): ShapeCastHit | undefined {
    const { minGroundCosine } = this.#config;
    const hit = this.#sweep(feet, DOWN, maxDistance);
    if (!hit) return undefined;
    const inward = unit([-hit.normal[0], 0, -hit.normal[2]]);
    if (!inward || hit.normal[1] > 1 - EPSILON) return hit;
    this.#point.frame.set(addScaled(addScaled(hit.point, inward, SKIN / 2), DOWN, -2 * SKIN), ORIGIN);
    const top = this.#caster.cast(this.#point, DOWN, 4 * SKIN, 0, this.#blocks).at(-1);
    if (top && top.normal[1] >= minGroundCosine && hit.normal[1] > 0.1) return { ...hit, normal: top.normal };
    if (hit.normal[1] >= minGroundCosine) return hit;
    // At the foot of a steep slope, the capsule touches both the slope and the floor, and stands on the floor.
    const floor = this.#sweep(addScaled(feet, inward, -SKIN), DOWN, hit.distance + SKIN / 2);
    return floor && floor.normal[1] >= minGroundCosine
      ? { ...floor, distance: Math.min(floor.distance, hit.distance) }
      : undefined;
  }

  #collideAndSlide(
    start: Vec3,
    wanted: Vec3,
    ignored: RigidBodyState | undefined,
    planeOf: (hit: ShapeCastHit) => Vec3,
  ): MoveResult {
    const blockers: ShapeCastHit[] = [];
    let feet = start;
    let move = wanted;
    let lastPlane = undefined as Vec3 | undefined;
    for (let i = 0; i < MAX_ITERATIONS; i++) {
      const direction = unit(move);
      const distance = length(...move);
      if (!direction || distance < EPSILON) break;
      const hit = this.#sweep(feet, direction, distance, ignored);
      feet = addScaled(feet, direction, hit?.distance ?? distance);
      if (!hit) break;
      blockers.push(hit);
      const plane = planeOf(hit);
      const remaining = addScaled([0, 0, 0], direction, distance - hit.distance);
      const isRamp = wanted[1] === 0 && plane[1] >= this.#config.minGroundCosine;
      move = isRamp
        ? [remaining[0], -(remaining[0] * plane[0] + remaining[2] * plane[2]) / plane[1], remaining[2]]
        : clipAgainst(remaining, plane);
      // Between two surfaces, the capsule can move only along their crease.
      const crease =
        lastPlane && vec3.dot(move, lastPlane) < -EPSILON * EPSILON ? unit(cross(lastPlane, plane)) : undefined;
      if (crease) move = addScaled([0, 0, 0], crease, vec3.dot(remaining, crease));
      if (vec3.dot(move, wanted) <= 0) break;
      // Aim slightly off the surface, so that rounding errors do not hit it again.
      move = addScaled(move, plane, 1e-6 * length(...move));
      lastPlane = plane;
    }
    return { feet, blockers };
  }

  #sweep(feet: Vec3, direction: Vec3, maxDistance: number, ignored?: RigidBodyState): ShapeCastHit | undefined {
    return this.#caster
      .cast(this.#capsuleAt(feet), direction, maxDistance, SKIN, (rigid) => rigid !== ignored && this.#blocks(rigid))
      .at(-1);
  }

  /** Positions the capsule one skin width above a foot position. */
  #capsuleAt(feet: Vec3): Collider<Capsule> {
    this.#capsule.frame.set([feet[0], feet[1] + SKIN + this.#config.height / 2, feet[2]], ORIGIN);
    return this.#capsule;
  }
}
