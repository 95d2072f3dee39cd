import * as mat4 from 'gl-matrix/mat4';
import { formatValue } from '../../core/errors.js';
import { cos, sin } from '../../core/math/portable.js';
import { newMatrix } from '../../core/math/pose.js';
import type { DecodeBudget } from '../file-errors.js';
import type { ModelAnimation, ModelSkin, ModelTrack, NodeData } from '../model-data.js';
import type { Scanner } from '../scanner.js';

/** The format stores no frame rate. Valve's compiler assumes this rate. */
const FRAME_RATE = 30;
const MAX_BONES = 65_535;

interface Bone {
  readonly name: string;
  readonly parentId: number;
  readonly line: number;
  /** The bone's index in parents-first order. */
  index: number;
  /** The frames that pose it, and its position and rotation in each. */
  readonly frames: number[];
  readonly positions: number[];
  readonly rotations: number[];
}

/** Converts Euler angles, which rotate about the parent's X axis, then its Y axis, then its Z axis. */
function toQuaternion(x: number, y: number, z: number): number[] {
  const [sx, sy, sz] = [x, y, z].map((angle) => sin(angle / 2));
  const [cx, cy, cz] = [x, y, z].map((angle) => cos(angle / 2));
  return [
    sx * cy * cz - cx * sy * sz,
    cx * sy * cz + sx * cy * sz,
    cx * cy * sz - sx * sy * cz,
    cx * cy * cz + sx * sy * sz,
  ];
}

/** Parses the `nodes` and `skeleton` blocks of an SMD file, one line at a time. */
export class Skeleton {
  /** The number of each frame. */
  readonly times: number[] = [];
  readonly #text: Scanner;
  readonly #budget: DecodeBudget;
  readonly #bones = new Map<number, Bone>();
  readonly #ordered: Bone[] = [];

  constructor(text: Scanner, budget: DecodeBudget) {
    this.#text = text;
    this.#budget = budget;
  }

  readBone(): void {
    const text = this.#text;
    const id = text.integer("A bone's number");
    const name = text.name();
    const parentId = text.integer("A bone's parent");
    if (this.#bones.has(id)) throw text.error(`Bone ${id} is defined twice.`);
    if (this.#bones.size === MAX_BONES) throw text.error(`It has over ${MAX_BONES} bones.`);
    this.#bones.set(id, { name, parentId, line: text.line, index: -1, frames: [], positions: [], rotations: [] });
  }

  /** Sorts the bones parents first, as a file may list a child before its parent. Call it after the last bone. */
  order(): void {
    for (const first of this.#bones.values()) {
      const chain = new Set<Bone>();
      for (let bone: Bone | undefined = first; bone && bone.index < 0; bone = this.#parentOf(bone)) {
        if (chain.has(bone))
          throw this.#text.error(`The bone ${formatValue(bone.name)} is its own ancestor.`, bone.line);
        chain.add(bone);
      }
      for (const bone of [...chain].reverse()) bone.index = this.#ordered.push(bone) - 1;
    }
  }

  readTime(): void {
    const time = this.#text.integer("A frame's time");
    if (time <= (this.times.at(-1) ?? -Infinity)) throw this.#text.error(`Time ${time} is not after the one before.`);
    this.times.push(time);
  }

  readPose(): void {
    const text = this.#text;
    if (this.times.length === 0) throw text.error('A pose comes before any "time".');
    const { frames, positions, rotations } = this.#bone(text.integer("A pose's bone"));
    const [x, y, z, ...angles] = Array.from({ length: 6 }, () => text.finite('Part of a pose'));
    frames.push(this.times.length - 1);
    positions.push(x, y, z);
    rotations.push(...toQuaternion(angles[0], angles[1], angles[2]));
  }

  /** Returns a bone's joint index, from its number in the file. */
  indexOf(id: number): number {
    return this.#bone(id).index;
  }

  get isEmpty(): boolean {
    return this.#bones.size === 0;
  }

  /** Returns a node for each bone, in its first pose. */
  nodes(): NodeData[] {
    return this.#ordered.map((bone) => ({
      id: bone.index,
      name: bone.name,
      parent: this.#parentOf(bone)?.index ?? -1,
      position: bone.frames.length > 0 ? bone.positions.slice(0, 3) : [0, 0, 0],
      rotation: bone.frames.length > 0 ? bone.rotations.slice(0, 4) : [0, 0, 0, 1],
      parts: [],
    }));
  }

  /** Returns the skin. Vertices are stored in model space, and the first pose is the bind pose. */
  skin(): ModelSkin {
    const worlds: Float64Array[] = [];
    const inverseBindMatrices = new Float32Array(16 * this.#ordered.length);
    for (const { parent, position, rotation } of this.nodes()) {
      const world = newMatrix();
      mat4.fromRotationTranslationScale(world, rotation as number[], position as number[], [1, 1, 1]);
      if (parent >= 0) mat4.multiply(world, worlds[parent], world);
      mat4.invert(inverseBindMatrices.subarray(16 * worlds.length), world);
      worlds.push(world);
    }
    return { name: '', joints: [...worlds.keys()], inverseBindMatrices };
  }

  /** Returns the animation. A bone that a frame omits keeps its previous pose. */
  animation(name: string): ModelAnimation {
    const times = Float32Array.from(this.times, (time) => (time - this.times[0]) / FRAME_RATE);
    const tracks = this.#ordered.flatMap(({ index, frames, positions, rotations }): ModelTrack[] => {
      if (frames.length === 0) return [];
      this.#budget.spend(7 * times.length);
      const positionKeys = new Float32Array(3 * times.length);
      const rotationKeys = new Float32Array(4 * times.length);
      for (let frame = 0, key = 0; frame < times.length; frame++) {
        while (frames[key + 1] <= frame) key++;
        positionKeys.set(positions.slice(3 * key, 3 * key + 3), 3 * frame);
        rotationKeys.set(rotations.slice(4 * key, 4 * key + 4), 4 * frame);
      }
      const shared = { node: index, interpolation: 'linear', times } as const;
      return [
        { ...shared, property: 'position', values: positionKeys },
        { ...shared, property: 'rotation', values: rotationKeys },
      ];
    });
    return { name, duration: times[times.length - 1], tracks };
  }

  #bone(id: number, line?: number): Bone {
    const bone = this.#bones.get(id);
    if (bone) return bone;
    throw this.#text.error(`There is no bone ${id} among its ${this.#bones.size} nodes.`, line);
  }

  #parentOf({ parentId, line }: Bone): Bone | undefined {
    return parentId < 0 ? undefined : this.#bone(parentId, line);
  }
}
