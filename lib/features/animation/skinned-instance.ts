import { MORPHED } from '../../resources/deformable.js';
import type { DataTable } from '../../render/buffers/data-table.js';
import { MATERIAL } from '../../render/buffers/instance-state-table.js';
import type { RecordTable } from '../../render/buffers/record-table.js';
import type { RenderWorld } from '../../render/render-world.js';
import { MATRIX_SIZE } from '../../render/transforms/compose.js';
import { SLOTS_PER_ROW } from '../../render/transforms/transform-store.js';
import { maxScaleOf } from '../../render/transforms/world-matrices.js';
import type { SkinnedModelResources } from './skinned-model-resources.js';
import type { AnimationMixer } from './animation-mixer.js';
import type { BoneBounds } from './rig.js';
import { composeBones } from './skeleton.js';

/** What a scene's figures share. */
export interface PoseTextures {
  readonly world: RenderWorld;
  /** A record for each figure: three texels for each entry of its palette, and then the morph list of each piece that has one. */
  readonly poses: RecordTable;
  /** A texel by slot: where in those its palette and its morph list start. */
  readonly poseOf: DataTable;
}

const determinant = (m: Float64Array, at: number): number =>
  m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) -
  m[at + 1] * (m[at + 4] * m[at + 10] - m[at + 6] * m[at + 8]) +
  m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8]);

/**
 * One model in a pose of its own. Its bones are not nodes: each of its pieces has a slot straight below the mesh's, and
 * its pose is worked out only for a frame in which a camera or a light may see it.
 */
export class SkinnedInstance {
  readonly cast: SkinnedModelResources;
  readonly root: number;
  /** By piece. */
  readonly slots: readonly number[];
  readonly #wardrobe: PoseTextures;
  readonly #mixer: AnimationMixer;
  readonly #record: number;
  readonly #texels: number;
  /** By piece: the first texel of its morph list, or 0. */
  readonly #morphLists: readonly number[];
  readonly #pose: Float64Array;
  readonly #bones: Float64Array;
  /** The greatest size of any morph weight in the pose. */
  #weight = 0;
  /** Around all of its skinned pieces, for every view of a frame, once one has asked. */
  readonly #skinBox = new Float64Array(6);
  #isMeasured = false;
  /** What it was last posed for, and the frame in which its pieces were last placed. */
  #version = -1;
  #back = 0;
  #placedAt = -1;

  constructor(wardrobe: PoseTextures, cast: SkinnedModelResources, root: number, mixer: AnimationMixer) {
    const { world, poses, poseOf } = (this.#wardrobe = wardrobe);
    const { pieces, palette, skeleton } = cast.rig;
    this.cast = cast;
    this.root = root;
    this.#mixer = mixer;
    this.#pose = skeleton.rest.slice();
    this.#bones = new Float64Array(MATRIX_SIZE * skeleton.bones.length);
    world.reserve(pieces.length);

    let texels = 3 * palette.length;
    const lists = pieces.map(({ kind, part }) =>
      kind & MORPHED ? (texels += part.targets!.length + 1) - part.targets!.length - 1 : -1,
    );
    this.#texels = texels;
    this.#record = texels > 0 ? poses.add(new Float32Array(4 * texels)) : 0;
    this.#morphLists = lists.map((list) => (list < 0 ? 0 : this.#record + list));
    this.slots = pieces.map(({ kind }, i) => {
      const slot = world.addInner(root);
      world.looks.set(slot, MATERIAL, cast.roles[i].material);
      if (!kind) return slot;
      poseOf.reserve(4 * slot + 4);
      poseOf.data.set([this.#record, this.#morphLists[i]], 4 * slot);
      poseOf.touch(4 * slot);
      return slot;
    });
  }

  /** Whoever calls this frees its slots. */
  release(): void {
    if (this.#record) this.#wardrobe.poses.free(this.#record, this.#texels);
  }

  /** Brings it up to date for a frame that is drawn `back` ticks before the latest. */
  pose(back: number): void {
    const mixer = this.#mixer;
    const { movedAt, frame } = this.#wardrobe.world.matrices;
    const isStale = mixer.version !== this.#version || (mixer.moving && back !== this.#back);
    if (isStale) {
      const { skeleton } = this.cast.rig;
      this.#version = mixer.version;
      this.#back = back;
      composeBones(skeleton.parents, mixer.evaluate(skeleton, back, this.#pose), this.#bones);
      this.#writePalette();
      if (skeleton.rest.length > skeleton.firstWeights[0]) this.#writeMorphs();
    }
    if (isStale || movedAt[this.root] > this.#placedAt) this.#place();
    this.#placedAt = frame;
  }

  /** 1 if a piece is turned inside out. For a skinned one too that goes by its node (glTF 2.0, section 3.7.4). */
  mirrors(piece: number): number {
    const own = determinant(this.#bones, MATRIX_SIZE * this.cast.rig.pieces[piece].bone) < 0 ? 1 : 0;
    return own ^ this.#wardrobe.world.matrices.mirrored[this.root];
  }

  /** Writes a world box around a piece, min and then max. */
  measure(piece: number, out: Float64Array): void {
    const { hulls, part, entries } = this.cast.rig.pieces[piece];
    const margin = part.margin
      ? part.margin * maxScaleOf(this.#wardrobe.world.matrices.matrices, this.slots[piece])
      : 0;
    const box = entries ? this.#skinBox : out;
    if (!entries || !this.#isMeasured) this.#enclose(hulls, box);
    this.#isMeasured ||= entries !== undefined;
    for (let i = 0; i < 6; i++) out[i] = box[i] + (i < 3 ? -margin : margin);
  }

  #enclose(hulls: readonly BoneBounds[], out: Float64Array): void {
    const { matrices: world, translations } = this.#wardrobe.world.matrices;
    const m = this.#bones;
    for (let axis = 0; axis < 3; axis++) {
      const row = this.root * MATRIX_SIZE + 4 * axis;
      // prettier-ignore
      const x = world[row], y = world[row + 1], z = world[row + 2];
      let least = Infinity;
      let most = -Infinity;
      for (let i = 0; i < hulls.length; i++) {
        const { bone, box, morphReach } = hulls[i];
        const at = bone * MATRIX_SIZE;
        const pad = morphReach * this.#weight;
        let low = x * m[at + 3] + y * m[at + 7] + z * m[at + 11];
        let high = low;
        for (let k = 0; k < 3; k++) {
          const along = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
          low += along * (along < 0 ? box[k + 3] + pad : box[k] - pad);
          high += along * (along < 0 ? box[k] - pad : box[k + 3] + pad);
        }
        if (low < least) least = low;
        if (high > most) most = high;
      }
      out[axis] = translations[this.root * 3 + axis] + least;
      out[axis + 3] = translations[this.root * 3 + axis] + most;
    }
  }

  #writePalette(): void {
    const { poses } = this.#wardrobe;
    const { palette } = this.cast.rig;
    const { data } = poses;
    const m = this.#bones;
    for (let i = 0, to = 4 * this.#record; i < palette.length; i++) {
      const { bone, inverseBind: b } = palette[i];
      for (let at = bone * MATRIX_SIZE, end = at + MATRIX_SIZE; at < end; at += 4, to += 4) {
        // prettier-ignore
        const x = m[at], y = m[at + 1], z = m[at + 2];
        data[to] = x * b[0] + y * b[4] + z * b[8];
        data[to + 1] = x * b[1] + y * b[5] + z * b[9];
        data[to + 2] = x * b[2] + y * b[6] + z * b[10];
        data[to + 3] = x * b[3] + y * b[7] + z * b[11] + m[at + 3];
      }
    }
    if (this.#record) poses.touch(4 * this.#record, 4 * (this.#record + this.#texels));
  }

  /** A morph list has a texel for each target with any weight, and then one with none. */
  #writeMorphs(): void {
    const { pieces, skeleton } = this.cast.rig;
    const { data } = this.#wardrobe.poses;
    this.#weight = 0;
    for (let i = 0; i < pieces.length; i++) {
      let to = 4 * this.#morphLists[i];
      if (to === 0) continue;
      for (let target = 0; target < pieces[i].part.targets!.length; target++) {
        const weight = Math.fround(this.#pose[skeleton.firstWeights[pieces[i].bone] + target]);
        this.#weight = Math.max(this.#weight, Math.abs(weight));
        data[to] = target;
        data[to + 1] = weight;
        if (weight !== 0) to += 4;
      }
      data[to + 1] = 0;
    }
  }

  /** A piece with no skin rides on its bone. Its slot has just been given the mesh's matrix, which this replaces. */
  #place(): void {
    const { matrices: world, translations, origin, dirtyRows } = this.#wardrobe.world.matrices;
    const { pieces } = this.cast.rig;
    const m = this.#bones;
    this.#isMeasured = false;
    for (let i = 0; i < pieces.length; i++) {
      if (pieces[i].entries) continue;
      const slot = this.slots[i];
      const at = pieces[i].bone * MATRIX_SIZE;
      for (
        let axis = 0, from = this.root * MATRIX_SIZE, to = slot * MATRIX_SIZE;
        axis < 3;
        axis++, from += 4, to += 4
      ) {
        // prettier-ignore
        const x = world[from], y = world[from + 1], z = world[from + 2];
        for (let k = 0; k < 3; k++) world[to + k] = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
        translations[slot * 3 + axis] =
          translations[this.root * 3 + axis] + x * m[at + 3] + y * m[at + 7] + z * m[at + 11];
        world[to + 3] = translations[slot * 3 + axis] - origin[axis];
      }
      dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
    }
  }
}
