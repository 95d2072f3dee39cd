import { length } from '../../core/math/vectors.js';
import { kindOf, SKINNED } from '../../resources/deformable.js';
import type { Deformable, RiggedPart } from '../../resources/deformable.js';
import type { Model } from '../../resources/model.js';
import { bind } from './binding.js';
import type { Clip } from './clip.js';
import { BONE_SIZE, POSITION, SCALE, skeletonOf } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** The vertices that one bone carries. A skinned vertex is a mix of where its bones take it, so it lies among their hulls. */
export class BoneBounds {
  bone: number;
  /** From the vertices' space to the bone's, as three rows. */
  readonly inverseBind: readonly number[];
  /** In the bone's space: min, then max. */
  readonly box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  /** How far beyond that the morph targets can take a vertex, with every weight at 1. */
  morphReach = 0;
  readonly #stretch: number;

  constructor(bone: number, m: readonly number[]) {
    this.bone = bone;
    this.inverseBind = m;
    this.#stretch = length(length(m[0], m[1], m[2]), length(m[4], m[5], m[6]), length(m[8], m[9], m[10]));
  }

  add({ geometry: { positions: p } }: RiggedPart, vertex: number, morphReach: number): void {
    const { inverseBind: m, box } = this;
    for (let axis = 0, at = 0; axis < 3; axis++, at += 4) {
      const value = m[at] * p[3 * vertex] + m[at + 1] * p[3 * vertex + 1] + m[at + 2] * p[3 * vertex + 2] + m[at + 3];
      box[axis] = Math.min(box[axis], value);
      box[axis + 3] = Math.max(box[axis + 3], value);
    }
    this.morphReach = Math.max(this.morphReach, morphReach * this.#stretch);
  }
}

/** One use of a part. */
export interface RigPart {
  readonly part: RiggedPart;
  readonly kind: number;
  /** That of its node. */
  bone: number;
  readonly hulls: readonly BoneBounds[];
  /** If it is skinned: by joint of the skin, its place in the palette. */
  readonly entries: number[] | undefined;
}

function morphReachOf({ targets = [] }: RiggedPart, vertex: number): number {
  let sum = 0;
  for (const { positions: p } of targets) if (p) sum += length(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
  return sum;
}

/** A model as drawing in a pose sees it. It has just the bones that move something. */
export class Rig {
  readonly skeleton: Skeleton;
  readonly pieces: readonly RigPart[];
  /** The joints of all of its skins that any vertex uses, each once. */
  readonly palette: BoneBounds[] = [];
  /** No pose of the clips that it has been told of, however they are mixed, gets further than this from its origin. */
  reach = 0;
  /** The greatest size of each number of a pose, among those clips. */
  readonly #extremes: Float64Array;
  readonly #clips = new WeakSet<Clip>();

  constructor(model: Model) {
    const { nodes, skins } = model as Deformable;
    const known = new Map<string, number>();
    const entryOf = (skin: number, joint: number): number => {
      const { joints, inverseBindMatrices } = skins[skin];
      const rows = IDENTITY.map((_, i) => inverseBindMatrices[16 * joint + 4 * (i % 4) + (i >> 2)]);
      const key = [joints[joint], rows].join();
      if (!known.has(key)) known.set(key, this.palette.push(new BoneBounds(joints[joint] + 1, rows)) - 1);
      return known.get(key) as number;
    };
    this.pieces = nodes.flatMap((node, index) =>
      node.parts.map((part): RigPart => {
        const kind = kindOf(node, part);
        const { joints, weights, geometry } = part;
        const entries: number[] | undefined = kind & SKINNED ? [] : undefined;
        const hulls = entries ? this.palette : [new BoneBounds(index + 1, IDENTITY)];
        const width = entries ? joints!.length / geometry.vertexCount : 0;
        for (let vertex = 0; vertex < geometry.vertexCount; vertex++) {
          const morphReach = morphReachOf(part, vertex);
          if (!entries) hulls[0].add(part, vertex, morphReach);
          for (let at = vertex * width; at < (vertex + 1) * width; at++) {
            if (weights![at] > 0)
              hulls[(entries![joints![at]] ??= entryOf(node.skin!, joints![at]))].add(part, vertex, morphReach);
          }
        }
        return { part, kind, bone: index + 1, hulls, entries };
      }),
    );
    const boned = new Set([...this.pieces, ...this.pieces.flatMap(({ hulls }) => hulls)]);
    this.skeleton = skeletonOf(model).select(Array.from(boned, ({ bone }) => bone));
    for (const each of boned) each.bone = this.skeleton.placeOf(each.bone);
    this.#extremes = this.skeleton.rest.map(Math.abs);
    this.#measure();
  }

  allow(clip: Clip): void {
    if (this.#clips.has(clip)) return;
    this.#clips.add(clip);
    for (const { channel, at, count } of bind(this.skeleton, clip).links)
      channel.extremes.slice(0, count).forEach((most, i) => this.#raise(at + i, most));
    this.#measure();
  }

  allowMorph(weight: number): void {
    let rose = false;
    for (let at = this.skeleton.firstWeights[0]; at < this.#extremes.length; at++)
      rose = this.#raise(at, Math.abs(weight)) || rose;
    if (rose) this.#measure();
  }

  #raise(at: number, most: number): boolean {
    return this.#extremes[at] < (this.#extremes[at] = Math.max(this.#extremes[at], most));
  }

  /** Whatever the rotations, a bone is no further out than all of its ancestors laid end to end. */
  #measure(): void {
    const { parents, firstWeights } = this.skeleton;
    const most = this.#extremes;
    const [reaches, scales]: number[][] = [[], []];
    parents.forEach((parent, bone) => {
      const p = bone * BONE_SIZE + POSITION;
      const s = bone * BONE_SIZE + SCALE;
      const above = scales[parent] ?? 1;
      reaches[bone] = (reaches[parent] ?? 0) + above * length(most[p], most[p + 1], most[p + 2]);
      scales[bone] = above * Math.max(most[s], most[s + 1], most[s + 2]);
    });
    const weight = most.subarray(firstWeights[0]).reduce((a, b) => Math.max(a, b), 0);
    for (const { part, hulls, entries } of this.pieces) {
      for (const { bone, box, morphReach } of hulls) {
        const [x, y, z] = [0, 1, 2].map((axis) => Math.max(-box[axis], box[axis + 3]));
        const margin = (part.margin ?? 0) * (entries ? 1 : scales[bone]);
        this.reach = Math.max(
          this.reach,
          reaches[bone] + scales[bone] * (length(x, y, z) + weight * morphReach) + margin,
        );
      }
    }
  }
}

const rigs = /* @__PURE__ */ new WeakMap<Model, Rig>();

export function rigOf(model: Model): Rig {
  if (!rigs.has(model)) rigs.set(model, new Rig(model));
  return rigs.get(model) as Rig;
}
