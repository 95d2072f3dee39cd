import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { RiggedNode } from '../../resources/deformable-model.js';
import type { Model } from '../../resources/model.js';
import type { Track } from './clip.js';

// A pose is ten numbers for each bone, followed by all morph weights.
export const POSITION = 0;
export const ROTATION = 3;
export const SCALE = 7;
export const BONE_SIZE = 10;

export interface Bone {
  readonly name: string;
  /** The index of an earlier bone, or -1 for the first bone, which is the root of the animated object. */
  readonly parent: number;
  /** The bone's ten numbers in the rest pose, followed by its morph weights. */
  readonly rest: readonly number[];
  /** The names of its morph targets. */
  readonly morphs: readonly string[];
  /** The model's node, if the bone stands for one. */
  readonly node?: object;
}

/** The bones that clips animate, or a subset of them with their ancestors, so that only needed bones are posed. */
export class Skeleton {
  readonly bones: readonly Bone[];
  readonly parents: Int32Array;
  readonly rest: Float64Array;
  /** The offset in a pose at which each bone's morph weights start, followed by the end offset. */
  readonly firstWeights: Int32Array;
  /** The full skeleton that this is a subset of (or this skeleton itself), and each bone's index in it. */
  readonly full: Skeleton;
  readonly fullIndices: readonly number[];

  readonly #indexByFullIndex = new Map<number, number>();
  readonly #indexByKey = new Map<object | string, number>();
  readonly #subsets = new Map<string, Skeleton>();

  constructor(bones: readonly Bone[], whole?: Skeleton, fullIndices = bones.map((_, i) => i)) {
    this.bones = bones;
    this.full = whole ?? this;
    this.fullIndices = fullIndices;
    this.parents = Int32Array.from(bones, ({ parent }) => parent);
    this.firstWeights = new Int32Array(bones.length + 1).fill(BONE_SIZE * bones.length);
    bones.forEach(({ morphs }, i) => {
      this.firstWeights[i + 1] = this.firstWeights[i] + morphs.length;
    });
    this.rest = new Float64Array(this.firstWeights[bones.length]);
    bones.forEach(({ name, node, rest }, i) => {
      this.rest.set(rest.slice(0, BONE_SIZE), i * BONE_SIZE);
      this.rest.set(rest.slice(BONE_SIZE), this.firstWeights[i]);
      this.#indexByFullIndex.set(fullIndices[i], i);
      for (const key of whole ? [] : [node, name]) if (key && !this.#indexByKey.has(key)) this.#indexByKey.set(key, i);
    });
  }

  get names(): string[] {
    return this.bones.map(({ name }) => name).filter(Boolean);
  }

  /** Returns the first bone with a name, or -1. */
  find(name: string): number {
    return this.fromFullIndex(this.full.#indexByKey.get(name) ?? -1);
  }

  /** Like `find`, but throws for an unknown name, with suggestions. */
  get(name: string): number {
    const bone = this.find(name);
    if (bone >= 0) return bone;
    throw new ProsceniumError('unknown-name', `No bone is named ${formatValue(name)}. ${suggest(name, this.names)}`);
  }

  /** Returns the bone that a track animates, or -1. */
  targetOf({ target, node }: Track): number {
    if (target === undefined) return 0;
    const own = node && this.full.#indexByKey.get(node);
    return own ? this.fromFullIndex(own) : this.find(target);
  }

  /** Converts a bone index in the full skeleton to an index in this skeleton, or -1. */
  fromFullIndex(fullIndex: number): number {
    return this.#indexByFullIndex.get(fullIndex) ?? -1;
  }

  /** Returns the subset with some bones and all their ancestors. */
  select(wanted: Iterable<number>): Skeleton {
    const kept = new Set([0]);
    for (let bone of wanted) for (; !kept.has(bone); bone = this.parents[bone]) kept.add(bone);
    const fullIndices = [...kept].sort((a, b) => a - b);
    const key = fullIndices.join();
    if (!this.#subsets.has(key)) {
      const indices = new Map(fullIndices.map((fullIndex, i) => [fullIndex, i]));
      const bones = fullIndices.map((i) => ({ ...this.bones[i], parent: indices.get(this.parents[i]) ?? -1 }));
      this.#subsets.set(key, new Skeleton(bones, this, fullIndices));
    }
    return this.#subsets.get(key) as Skeleton;
  }
}

function boneOf(node: RiggedNode): Bone {
  const { name, parent, position, rotation, scale, parts, weights } = node;
  const morphs: string[] = [];
  for (const { targets = [] } of parts) {
    targets.forEach((target, i) => {
      morphs[i] ||= target.name;
    });
  }
  const rest = [...position, ...rotation, ...scale, ...morphs.map((_, i) => weights?.[i] ?? 0)];
  return { name, parent: parent + 1, rest, morphs, node };
}

const skeletons = /* @__PURE__ */ new WeakMap<Model, Skeleton>();

/** Returns a model's skeleton: a root bone for the whole model, followed by a bone for each node. */
export function skeletonOf(model: Model): Skeleton {
  const whole = { name: '', parent: -1, rest: [0, 0, 0, 0, 0, 0, 1, 1, 1, 1], morphs: [] };
  if (!skeletons.has(model)) skeletons.set(model, new Skeleton([whole, ...model.nodes.map(boneOf)]));
  return skeletons.get(model) as Skeleton;
}

/** Writes each bone's matrix, in the space of the root bone's parent, as three rows of four. */
// prettier-ignore
export function composeBones(parents: Int32Array, pose: Float64Array, m: Float64Array): void {
  for (let bone = 0, p = 0, at = 0; bone < parents.length; bone++, p += BONE_SIZE, at += 12) {
    const px = pose[p], py = pose[p + 1], pz = pose[p + 2];
    const x = pose[p + 3], y = pose[p + 4], z = pose[p + 5], w = pose[p + 6];
    const sx = pose[p + 7], sy = pose[p + 8], sz = pose[p + 9];
    const a = (1 - 2 * (y * y + z * z)) * sx, b = 2 * (x * y - w * z) * sy,       c = 2 * (x * z + w * y) * sz,
          d = 2 * (x * y + w * z) * sx,       e = (1 - 2 * (x * x + z * z)) * sy, f = 2 * (y * z - w * x) * sz,
          g = 2 * (x * z - w * y) * sx,       h = 2 * (y * z + w * x) * sy,       i = (1 - 2 * (x * x + y * y)) * sz;
    if (bone === 0) {
      m[0] = a; m[1] = b; m[2] = c;  m[3] = px;
      m[4] = d; m[5] = e; m[6] = f;  m[7] = py;
      m[8] = g; m[9] = h; m[10] = i; m[11] = pz;
      continue;
    }
    for (let to = at, from = 12 * parents[bone]; to < at + 12; to += 4, from += 4) {
      const u = m[from], v = m[from + 1], t = m[from + 2];
      m[to] = u * a + v * d + t * g;
      m[to + 1] = u * b + v * e + t * h;
      m[to + 2] = u * c + v * f + t * i;
      m[to + 3] = u * px + v * py + t * pz + m[from + 3];
    }
  }
}

/** Returns the matrices of `composeBones` as column-major 4×4 matrices. */
export function boneMatrices({ parents }: Skeleton, pose: Float64Array): Float64Array[] {
  const rows = new Float64Array(12 * parents.length);
  composeBones(parents, pose, rows);
  const entry = (bone: number, i: number): number =>
    i % 4 < 3 ? rows[12 * bone + 4 * (i % 4) + (i >> 2)] : Number(i === 15);
  return Array.from(parents, (_, bone) => new Float64Array(16).map((_, i) => entry(bone, i)));
}
