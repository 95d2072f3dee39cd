import { length } from '../../core/math/vectors.js';
import { deformFlagsOf, SKINNED } from '../../resources/deformable-model.js';
import type { DeformableModel, RiggedPart } from '../../resources/deformable-model.js';
import type { Model } from '../../resources/model.js';
import { bind } from './binding.js';
import type { Clip } from './clip.js';
import { BONE_SIZE, POSITION, SCALE, skeletonOf } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** The bounding box of the vertices that a bone influences. A skinned vertex is a blend of points in such boxes. */
export class BoneBounds {
  bone: number;
  /** From the vertices' space to the bone's, as three rows. */
  readonly inverseBind: readonly number[];
  /** In the bone's space: min, then max. */
  readonly box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  /** How far outside the box the morph targets can move a vertex, with every weight at 1. */
  morphRadius = 0;
  readonly #scale: number;

  constructor(bone: number, m: readonly number[]) {
    this.bone = bone;
    this.inverseBind = m;
    this.#scale = length(length(m[0], m[1], m[2]), length(m[4], m[5], m[6]), length(m[8], m[9], m[10]));
  }

  add({ geometry: { positions: p } }: RiggedPart, vertex: number, morphRadius: number): void {
    const { inverseBind: m, box } = this;
    for (let axis = 0, at = 0; axis < 3; axis++, at += 4) {
      const value = m[at] * p[3 * vertex] + m[at + 1] * p[3 * vertex + 1] + m[at + 2] * p[3 * vertex + 2] + m[at + 3];
      box[axis] = Math.min(box[axis], value);
      box[axis + 3] = Math.max(box[axis + 3], value);
    }
    this.morphRadius = Math.max(this.morphRadius, morphRadius * this.#scale);
  }
}

/** One use of a model's part by a node. */
export interface RigPart {
  readonly part: RiggedPart;
  readonly kind: number;
  /** The bone of the part's node. */
  bone: number;
  readonly bounds: readonly BoneBounds[];
  /** For a skinned part: the palette index of each joint of the skin. */
  readonly paletteIndices: number[] | undefined;
}

function morphRadiusOf({ targets = [] }: RiggedPart, vertex: number): number {
  let sum = 0;
  for (const { positions: p } of targets) if (p) sum += length(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
  return sum;
}

/** The data needed to draw a model in a pose. Its skeleton has only the bones that move some geometry. */
export class Rig {
  readonly skeleton: Skeleton;
  readonly parts: readonly RigPart[];
  /** The joints of all skins that any vertex uses, without duplicates. */
  readonly palette: BoneBounds[] = [];
  /** The radius around the origin that bounds every pose and every blend of the included clips. */
  boundingRadius = 0;
  /** The maximum magnitude of each component of a pose, over the included clips. */
  readonly #maxMagnitudes: Float64Array;
  readonly #clips = new WeakSet<Clip>();

  constructor(model: Model) {
    const { nodes, skins } = model as DeformableModel;
    const known = new Map<string, number>();
    const paletteIndexOf = (skin: number, joint: number): number => {
      const { joints, inverseBindMatrices } = skins[skin];
      const rows = IDENTITY.map((_, i) => inverseBindMatrices[16 * joint + 4 * (i % 4) + (i >> 2)]);
      const key = [joints[joint], rows].join();
      if (!known.has(key)) known.set(key, this.palette.push(new BoneBounds(joints[joint] + 1, rows)) - 1);
      return known.get(key) as number;
    };
    this.parts = nodes.flatMap((node, index) =>
      node.parts.map((part): RigPart => {
        const kind = deformFlagsOf(node, part);
        const { joints, weights, geometry } = part;
        const paletteIndices: number[] | undefined = kind & SKINNED ? [] : undefined;
        const bounds = paletteIndices ? this.palette : [new BoneBounds(index + 1, IDENTITY)];
        const width = paletteIndices ? joints!.length / geometry.vertexCount : 0;
        for (let vertex = 0; vertex < geometry.vertexCount; vertex++) {
          const morphRadius = morphRadiusOf(part, vertex);
          if (!paletteIndices) bounds[0].add(part, vertex, morphRadius);
          for (let at = vertex * width; at < (vertex + 1) * width; at++) {
            if (!(weights![at] > 0)) continue;
            const joint = joints![at];
            paletteIndices![joint] ??= paletteIndexOf(node.skin!, joint);
            bounds[paletteIndices![joint]].add(part, vertex, morphRadius);
          }
        }
        return { part, kind, bone: index + 1, bounds, paletteIndices };
      }),
    );
    const withBones = new Set([...this.parts, ...this.parts.flatMap(({ bounds }) => bounds)]);
    this.skeleton = skeletonOf(model).select(Array.from(withBones, ({ bone }) => bone));
    for (const each of withBones) each.bone = this.skeleton.fromFullIndex(each.bone);
    this.#maxMagnitudes = this.skeleton.rest.map(Math.abs);
    this.#updateBoundingRadius();
  }

  includeClip(clip: Clip): void {
    if (this.#clips.has(clip)) return;
    this.#clips.add(clip);
    for (const { channel, at, count } of bind(this.skeleton, clip).channels)
      channel.maxMagnitudes.slice(0, count).forEach((magnitude, i) => this.#raise(at + i, magnitude));
    this.#updateBoundingRadius();
  }

  includeMorphWeight(weight: number): void {
    let grew = false;
    for (let at = this.skeleton.firstWeights[0]; at < this.#maxMagnitudes.length; at++)
      grew = this.#raise(at, Math.abs(weight)) || grew;
    if (grew) this.#updateBoundingRadius();
  }

  #raise(at: number, magnitude: number): boolean {
    const previous = this.#maxMagnitudes[at];
    this.#maxMagnitudes[at] = Math.max(previous, magnitude);
    return previous < this.#maxMagnitudes[at];
  }

  /** Whatever the rotations, a bone is no farther from the origin than its ancestors' lengths laid end to end. */
  #updateBoundingRadius(): void {
    const { parents, firstWeights } = this.skeleton;
    const magnitude = this.#maxMagnitudes;
    const distances: number[] = [];
    const scales: number[] = [];
    parents.forEach((parent, bone) => {
      const p = bone * BONE_SIZE + POSITION;
      const s = bone * BONE_SIZE + SCALE;
      const parentScale = scales[parent] ?? 1;
      distances[bone] =
        (distances[parent] ?? 0) + parentScale * length(magnitude[p], magnitude[p + 1], magnitude[p + 2]);
      scales[bone] = parentScale * Math.max(magnitude[s], magnitude[s + 1], magnitude[s + 2]);
    });
    const weight = magnitude.subarray(firstWeights[0]).reduce((a, b) => Math.max(a, b), 0);
    for (const { part, bounds, paletteIndices } of this.parts) {
      for (const { bone, box, morphRadius } of bounds) {
        const x = Math.max(-box[0], box[3]);
        const y = Math.max(-box[1], box[4]);
        const z = Math.max(-box[2], box[5]);
        const margin = (part.margin ?? 0) * (paletteIndices ? 1 : scales[bone]);
        this.boundingRadius = Math.max(
          this.boundingRadius,
          distances[bone] + scales[bone] * (length(x, y, z) + weight * morphRadius) + margin,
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
