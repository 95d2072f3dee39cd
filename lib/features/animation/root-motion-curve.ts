import * as vec3 from 'gl-matrix/vec3';
import * as mat4 from 'gl-matrix/mat4';
import { atan2, cos, sin } from '../../core/math/portable.js';
import { newMatrix, transformPoint } from '../../core/math/pose.js';
import { multiplyNormalized, rotated } from '../../core/math/rotations.js';
import { copyOut, unit } from '../../core/math/vectors.js';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import { bind } from './binding.js';
import type { Clip } from './clip.js';
import { boneMatrices, BONE_SIZE, POSITION, ROTATION } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

export interface RootMotionSettings {
  /** The root bone, as an index in the full skeleton. If unset, it is chosen for each clip. */
  readonly bone: number | undefined;
  readonly up: Vec3;
  readonly vertical: boolean;
  readonly turn: boolean;
}

/** A translation in the mesh's local space, followed by a rotation about the up axis. */
export interface RootMotionDelta {
  offset: Vec3;
  angle: number;
}

export const axisAngle = (up: Vec3, angle: number): Quat =>
  [...up.map((value) => value * sin(angle / 2)), cos(angle / 2)] as Quat;
const addScaled = (a: Vec3, b: Vec3, times = 1): Vec3 => vec3.scaleAndAdd([0, 0, 0], a, b, times);

/** Returns the topmost bone that a clip translates or, if it translates none, the topmost bone that it rotates. */
function findRootBone(skeleton: Skeleton, clip: Clip, turn: boolean): number {
  const topmost = (property: string): number =>
    bind(skeleton, clip).channels.reduce(
      (top, { channel, bone }) =>
        channel.track.property === property && !channel.isConstant ? Math.min(top, bone) : top,
      Infinity,
    );
  const bone = turn && topmost('position') === Infinity ? topmost('rotation') : topmost('position');
  return bone < Infinity ? bone : 0;
}

/** The root motion of one clip. The root bone's ancestors are assumed to stay as they are at the start of the clip. */
export class RootMotionCurve {
  readonly #clip: Clip;
  readonly #settings: RootMotionSettings;
  /** The bones from the top of the skeleton down to the root bone. */
  readonly #chain: Skeleton;
  readonly #pose: Float64Array;
  readonly #clock = new Float64Array(1);
  /** The transform from the space of the bone's parent to the mesh's space, and the up axis in the parent's space. */
  readonly #parentMatrix: Float64Array;
  readonly #up: Vec3;
  /** The bone's position at the start of the clip, and the inverse of its rotation there. */
  readonly #start: Vec3;
  readonly #inverseStartRotation: Quat;

  constructor(skeleton: Skeleton, clip: Clip, settings: RootMotionSettings) {
    this.#clip = clip;
    this.#settings = settings;
    this.#chain = skeleton.select([settings.bone ?? findRootBone(skeleton, clip, settings.turn)]);
    this.#pose = this.#chain.rest.slice();
    const at = this.#sample(0);
    const [x, y, z, w] = this.#pose.subarray(at + ROTATION);
    this.#start = copyOut(this.#pose, at + POSITION, 3);
    this.#inverseStartRotation = [-x, -y, -z, w];
    this.#parentMatrix = boneMatrices(this.#chain, this.#pose).at(-2) ?? newMatrix();
    const inverse = newMatrix();
    mat4.invert(inverse, this.#parentMatrix);
    this.#up = unit(transformPoint(inverse, settings.up, 0)) ?? settings.up;
  }

  /** Removes the root motion from a pose: moves the bone back over its start position, with its start heading. */
  removeFrom(skeleton: Skeleton, pose: Float64Array): void {
    const { vertical, turn } = this.#settings;
    const origin = this.#chain.fullIndices[this.#chain.bones.length - 1];
    const { name } = this.#chain.full.bones[origin];
    const bone = skeleton.full === this.#chain.full ? skeleton.fromFullIndex(origin) : origin && skeleton.find(name);
    if (bone < 0) return;
    const at = bone * BONE_SIZE;
    const start = this.#start;
    const up = this.#up;
    let rise = 0;
    for (let i = 0; !vertical && i < 3; i++) rise += (pose[at + POSITION + i] - start[i]) * up[i];
    for (let i = 0; i < 3; i++) pose[at + POSITION + i] = start[i] + rise * up[i];
    if (turn)
      multiplyNormalized(axisAngle(up, -this.#angleOf(pose, at)), pose.subarray(at + ROTATION), pose, at + ROTATION);
  }

  /** Adds the root motion between two normalized times to `total`. The times may lie outside 0 to 1. */
  addDelta(from: number, to: number, weight: number, total: RootMotionDelta): void {
    if (this.#settings.turn) {
      const { offset, angle } = this.#deltaWithRotation(from, to);
      total.offset = addScaled(total.offset, offset, weight);
      total.angle += weight * angle;
      return;
    }
    const cycles = Math.floor(to) - Math.floor(from);
    this.#addPosition(to - Math.floor(to), weight, total.offset);
    this.#addPosition(from - Math.floor(from), -weight, total.offset);
    if (cycles === 0) return;
    this.#addPosition(1, weight * cycles, total.offset);
    this.#addPosition(0, -weight * cycles, total.offset);
  }

  #deltaWithRotation(from: number, to: number): RootMotionDelta {
    const { up } = this.#settings;
    const total: RootMotionDelta = { offset: [0, 0, 0], angle: 0 };
    const pivot = this.#rootPoseAt(0).offset;
    const direction = Math.sign(to - from);
    for (let at = from; (to - at) * direction > 0;) {
      const cycle = direction > 0 ? Math.floor(at) : Math.ceil(at) - 1;
      const end = direction > 0 ? Math.min(to, cycle + 1) : Math.max(to, cycle);
      const a = this.#rootPoseAt(at - cycle);
      const b = this.#rootPoseAt(end - cycle);
      const angle = atan2(sin(b.angle - a.angle), cos(b.angle - a.angle));
      // The mesh rotates about its origin, but the bone is held above the pivot, which may be elsewhere.
      const swing = addScaled(pivot, rotated(axisAngle(up, angle), pivot), -1);
      const step = addScaled(rotated(axisAngle(up, -a.angle), addScaled(b.offset, a.offset, -1)), swing);
      total.offset = addScaled(total.offset, rotated(axisAngle(up, total.angle), step));
      total.angle += angle;
      at = end;
    }
    return total;
  }

  /** Samples the clip into `#pose`, and returns the root bone's offset there. */
  #sample(phase: number): number {
    this.#clock[0] = phase * this.#clip.duration;
    bind(this.#chain, this.#clip).sample(this.#clock, this.#pose);
    return (this.#chain.bones.length - 1) * BONE_SIZE;
  }

  /** Returns the twist about the up axis of the bone's rotation since the start. */
  #angleOf(pose: Float64Array, at: number): number {
    const turn: Quat = [0, 0, 0, 1];
    multiplyNormalized(pose.subarray(at + ROTATION), this.#inverseStartRotation, turn);
    return 2 * atan2(vec3.dot(turn, this.#up), turn[3]);
  }

  /** Adds the bone's position in mesh space, less any height that stays in the pose. Returns its offset in `#pose`. */
  #addPosition(phase: number, weight: number, out: Vec3): number {
    const { up, vertical } = this.#settings;
    const m = this.#parentMatrix;
    const p = this.#pose;
    const at = this.#sample(phase);
    let rise = 0;
    for (let i = 0; i < 3; i++) {
      const position = weight * (m[i] * p[at] + m[i + 4] * p[at + 1] + m[i + 8] * p[at + 2] + m[i + 12]);
      out[i] += position;
      rise += position * up[i];
    }
    for (let i = 0; !vertical && i < 3; i++) out[i] -= rise * up[i];
    return at;
  }

  #rootPoseAt(phase: number): RootMotionDelta {
    const offset: Vec3 = [0, 0, 0];
    return { offset, angle: this.#angleOf(this.#pose, this.#addPosition(phase, 1, offset)) };
  }
}
