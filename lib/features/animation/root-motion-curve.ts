import { mat4 } from 'gl-matrix';
import { atan2, cos, sin } from '../../core/math/portable.js';
import { identity, transformPoint } from '../../core/math/pose.js';
import { combine, rotated } from '../../core/math/rotations.js';
import { copyOut, dot, unit } from '../../core/math/vectors.js';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import { bind } from './binding.js';
import type { Clip } from './clip.js';
import { boneMatrices, BONE_SIZE, POSITION, ROTATION } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

export interface Extraction {
  /** Of the whole skeleton. Unset for each clip's own choice. */
  readonly bone: number | undefined;
  readonly up: Vec3;
  readonly vertical: boolean;
  readonly turn: boolean;
}

/** A move in the mesh's own space, and then a turn about up. */
export interface RootMotionDelta {
  offset: Vec3;
  angle: number;
}

export const about = (up: Vec3, angle: number): Quat =>
  [...up.map((value) => value * sin(angle / 2)), cos(angle / 2)] as Quat;
const plus = (a: Vec3, b: Vec3, times = 1): Vec3 => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];

/** The topmost bone that a clip carries about or, where it carries none, that it turns. */
function carriedBone(whole: Skeleton, clip: Clip, turn: boolean): number {
  const topmost = (property: string): number =>
    bind(whole, clip).links.reduce(
      (top, { channel, bone }) =>
        channel.track.property === property && !channel.isConstant ? Math.min(top, bone) : top,
      Infinity,
    );
  const bone = turn && topmost('position') === Infinity ? topmost('rotation') : topmost('position');
  return bone < Infinity ? bone : 0;
}

/** How one clip carries its root bone along the ground. The bones above that one are taken to stay as the clip starts. */
export class RootMotionCurve {
  readonly #clip: Clip;
  readonly #extraction: Extraction;
  /** From the top down to the root bone. */
  readonly #chain: Skeleton;
  readonly #pose: Float64Array;
  readonly #clock = new Float64Array(1);
  /** From the space of the bone's parent to the mesh's, and up in the former. */
  readonly #above: Float64Array;
  readonly #up: Vec3;
  /** The bone's position as the clip starts, and the inverse of its rotation. */
  readonly #start: Vec3;
  readonly #unturn: Quat;

  constructor(whole: Skeleton, clip: Clip, extraction: Extraction) {
    this.#clip = clip;
    this.#extraction = extraction;
    this.#chain = whole.select([extraction.bone ?? carriedBone(whole, clip, extraction.turn)]);
    this.#pose = this.#chain.rest.slice();
    const at = this.#sample(0);
    const [x, y, z, w] = this.#pose.subarray(at + ROTATION);
    this.#start = copyOut(this.#pose, at + POSITION, 3);
    this.#unturn = [-x, -y, -z, w];
    this.#above = boneMatrices(this.#chain, this.#pose).at(-2) ?? identity();
    const inverse = identity();
    mat4.invert(inverse, this.#above);
    this.#up = unit(transformPoint(inverse, extraction.up, 0)) ?? extraction.up;
  }

  /** Puts the bone back over where it starts, facing the same way. */
  pin(skeleton: Skeleton, pose: Float64Array): void {
    const { vertical, turn } = this.#extraction;
    const origin = this.#chain.origins[this.#chain.bones.length - 1];
    const { name } = this.#chain.whole.bones[origin];
    const bone = skeleton.whole === this.#chain.whole ? skeleton.placeOf(origin) : origin && skeleton.find(name);
    if (bone < 0) return;
    const at = bone * BONE_SIZE;
    const start = this.#start;
    const up = this.#up;
    let rise = 0;
    for (let i = 0; !vertical && i < 3; i++) rise += (pose[at + POSITION + i] - start[i]) * up[i];
    for (let i = 0; i < 3; i++) pose[at + POSITION + i] = start[i] + rise * up[i];
    if (turn) combine(about(up, -this.#angleOf(pose, at)), pose.subarray(at + ROTATION), pose, at + ROTATION);
  }

  /** Adds to `total` its travel between two shares of its cycle, which may lie beyond its ends. */
  addTravel(from: number, to: number, weight: number, total: RootMotionDelta): void {
    if (this.#extraction.turn) {
      const { offset, angle } = this.#turningTravel(from, to);
      total.offset = plus(total.offset, offset, weight);
      total.angle += weight * angle;
      return;
    }
    const laps = Math.floor(to) - Math.floor(from);
    this.#addPlace(to - Math.floor(to), weight, total.offset);
    this.#addPlace(from - Math.floor(from), -weight, total.offset);
    if (laps === 0) return;
    this.#addPlace(1, weight * laps, total.offset);
    this.#addPlace(0, -weight * laps, total.offset);
  }

  #turningTravel(from: number, to: number): RootMotionDelta {
    const { up } = this.#extraction;
    const total: RootMotionDelta = { offset: [0, 0, 0], angle: 0 };
    const pivot = this.#groundAt(0).offset;
    const way = Math.sign(to - from);
    for (let at = from; (to - at) * way > 0;) {
      const cycle = way > 0 ? Math.floor(at) : Math.ceil(at) - 1;
      const end = way > 0 ? Math.min(to, cycle + 1) : Math.max(to, cycle);
      const a = this.#groundAt(at - cycle);
      const b = this.#groundAt(end - cycle);
      const angle = atan2(sin(b.angle - a.angle), cos(b.angle - a.angle));
      // The mesh turns about its origin, and the bone is held above the pivot, which may be somewhere else.
      const swing = plus(pivot, rotated(about(up, angle), pivot), -1);
      const step = plus(rotated(about(up, -a.angle), plus(b.offset, a.offset, -1)), swing);
      total.offset = plus(total.offset, rotated(about(up, total.angle), step));
      total.angle += angle;
      at = end;
    }
    return total;
  }

  /** Returns where the bone is in the pose. */
  #sample(phase: number): number {
    this.#clock[0] = phase * this.#clip.duration;
    bind(this.#chain, this.#clip).sample(this.#clock, this.#pose);
    return (this.#chain.bones.length - 1) * BONE_SIZE;
  }

  /** The twist about up of the bone's turn since the start. */
  #angleOf(pose: Float64Array, at: number): number {
    const turn: Quat = [0, 0, 0, 1];
    combine(pose.subarray(at + ROTATION), this.#unturn, turn);
    return 2 * atan2(dot(turn, this.#up), turn[3]);
  }

  /** Adds where the bone is in the mesh's space, less any rise that stays in the pose. Returns where it is in `#pose`. */
  #addPlace(phase: number, weight: number, out: Vec3): number {
    const { up, vertical } = this.#extraction;
    const m = this.#above;
    const p = this.#pose;
    const at = this.#sample(phase);
    let rise = 0;
    for (let i = 0; i < 3; i++) {
      const place = weight * (m[i] * p[at] + m[i + 4] * p[at + 1] + m[i + 8] * p[at + 2] + m[i + 12]);
      out[i] += place;
      rise += place * up[i];
    }
    for (let i = 0; !vertical && i < 3; i++) out[i] -= rise * up[i];
    return at;
  }

  #groundAt(phase: number): RootMotionDelta {
    const offset: Vec3 = [0, 0, 0];
    return { offset, angle: this.#angleOf(this.#pose, this.#addPlace(phase, 1, offset)) };
  }
}
