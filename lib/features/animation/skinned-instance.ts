import { MORPHED } from '../../resources/deformable-model.js';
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

/** The data textures that a scene's skinned instances share. */
export interface PoseTextures {
  readonly world: RenderWorld;
  /** A record per instance: three texels for each palette entry, then a morph list for each part that has morphs. */
  readonly poses: RecordTable;
  /** A texel per slot: the offsets in `poses` of the slot's palette and of its morph list. */
  readonly poseOffsets: DataTable;
}

const determinant = (m: Float64Array, at: number): number =>
  m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) -
  m[at + 1] * (m[at + 4] * m[at + 10] - m[at + 6] * m[at + 8]) +
  m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8]);

/**
 * An instance of a model with its own pose. Its bones are not nodes: each part has a slot that is a direct child of the
 * mesh's slot. The pose is evaluated only in frames in which a camera or a light may see the instance.
 */
export class SkinnedInstance {
  readonly resources: SkinnedModelResources;
  readonly root: number;
  /** By part. */
  readonly slots: readonly number[];
  readonly #textures: PoseTextures;
  readonly #mixer: AnimationMixer;
  readonly #record: number;
  readonly #texels: number;
  /** For each part, the first texel of its morph list, or 0. */
  readonly #morphLists: readonly number[];
  readonly #pose: Float64Array;
  readonly #bones: Float64Array;
  /** The maximum magnitude of any morph weight in the pose. */
  #maxMorphWeight = 0;
  /** The bounding box of all skinned parts. It is computed on demand, and shared by all views of a frame. */
  readonly #skinBox = new Float64Array(6);
  #hasSkinBox = false;
  /** The value of `skinScale`, or -1 if it has not been computed for this pose. */
  #skinScale = -1;
  /** The mixer version and time of the last pose, and the frame in which the parts were last positioned. */
  #version = -1;
  #ticksAgo = 0;
  #placedAt = -1;

  constructor(textures: PoseTextures, resources: SkinnedModelResources, root: number, mixer: AnimationMixer) {
    const { world, poses, poseOffsets } = textures;
    this.#textures = textures;
    const { parts, palette, skeleton } = resources.rig;
    this.resources = resources;
    this.root = root;
    this.#mixer = mixer;
    this.#pose = skeleton.rest.slice();
    this.#bones = new Float64Array(MATRIX_SIZE * skeleton.bones.length);
    world.reserve(parts.length);

    let texels = 3 * palette.length;
    const lists = parts.map(({ kind, part }) => {
      if (!(kind & MORPHED)) return -1;
      const first = texels;
      texels += part.targets!.length + 1;
      return first;
    });
    this.#texels = texels;
    this.#record = texels > 0 ? poses.add(new Float32Array(4 * texels)) : 0;
    this.#morphLists = lists.map((list) => (list < 0 ? 0 : this.#record + list));
    this.slots = parts.map(({ kind }, i) => {
      const slot = world.addInnerSlot(root);
      world.instanceState.set(slot, MATERIAL, resources.partDraws[i].material);
      if (!kind) return slot;
      poseOffsets.reserve(4 * slot + 4);
      poseOffsets.data.set([this.#record, this.#morphLists[i]], 4 * slot);
      poseOffsets.markDirty(4 * slot);
      return slot;
    });
  }

  /** The most that any joint enlarges its vertices in the current pose. */
  get skinScale(): number {
    if (this.#skinScale >= 0) return this.#skinScale;
    const { data } = this.#textures.poses;
    let maxSquared = 0;
    for (let at = 4 * this.#record, end = at + MATRIX_SIZE * this.resources.rig.palette.length; at < end; at += 4)
      maxSquared = Math.max(
        maxSquared,
        data[at] * data[at] + data[at + 1] * data[at + 1] + data[at + 2] * data[at + 2],
      );
    this.#skinScale = Math.sqrt(maxSquared);
    return this.#skinScale;
  }

  /** The caller must free the instance's slots. */
  release(): void {
    if (this.#record) this.#textures.poses.free(this.#record, this.#texels);
  }

  /** Updates the pose for a frame that is drawn `ticksAgo` ticks before the latest tick. */
  pose(ticksAgo: number): void {
    const mixer = this.#mixer;
    const { movedAt, frame } = this.#textures.world.matrices;
    const isStale = mixer.version !== this.#version || (mixer.moving && ticksAgo !== this.#ticksAgo);
    if (isStale) {
      const { skeleton } = this.resources.rig;
      this.#version = mixer.version;
      this.#ticksAgo = ticksAgo;
      composeBones(skeleton.parents, mixer.evaluate(skeleton, ticksAgo, this.#pose), this.#bones);
      this.#writePalette();
      this.#skinScale = -1;
      if (skeleton.rest.length > skeleton.firstWeights[0]) this.#writeMorphs();
    }
    if (isStale || movedAt[this.root] > this.#placedAt) this.#positionRigidParts();
    this.#placedAt = frame;
  }

  /** Returns 1 if a part is mirrored. Even for a skinned part, this depends on its node (glTF 2.0, section 3.7.4). */
  mirroredFlag(partIndex: number): number {
    const own = determinant(this.#bones, MATRIX_SIZE * this.resources.rig.parts[partIndex].bone) < 0 ? 1 : 0;
    return own ^ this.#textures.world.matrices.mirrored[this.root];
  }

  /** Writes a part's world-space bounding box: min, then max. */
  writeBounds(partIndex: number, out: Float64Array): void {
    const { bounds, part, paletteIndices } = this.resources.rig.parts[partIndex];
    const margin = part.margin
      ? part.margin * maxScaleOf(this.#textures.world.matrices.matrices, this.slots[partIndex])
      : 0;
    const box = paletteIndices ? this.#skinBox : out;
    if (!paletteIndices || !this.#hasSkinBox) this.#computeBounds(bounds, box);
    this.#hasSkinBox ||= paletteIndices !== undefined;
    for (let i = 0; i < 6; i++) out[i] = box[i] + (i < 3 ? -margin : margin);
  }

  #computeBounds(hulls: readonly BoneBounds[], out: Float64Array): void {
    const { matrices: world, translations } = this.#textures.world.matrices;
    const m = this.#bones;
    for (let axis = 0; axis < 3; axis++) {
      const row = this.root * MATRIX_SIZE + 4 * axis;
      const x = world[row];
      const y = world[row + 1];
      const z = world[row + 2];
      let min = Infinity;
      let max = -Infinity;
      for (let i = 0; i < hulls.length; i++) {
        const { bone, box, morphRadius } = hulls[i];
        const at = bone * MATRIX_SIZE;
        const pad = morphRadius * this.#maxMorphWeight;
        let low = x * m[at + 3] + y * m[at + 7] + z * m[at + 11];
        let high = low;
        for (let k = 0; k < 3; k++) {
          const along = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
          low += along * (along < 0 ? box[k + 3] + pad : box[k] - pad);
          high += along * (along < 0 ? box[k] - pad : box[k + 3] + pad);
        }
        if (low < min) min = low;
        if (high > max) max = high;
      }
      out[axis] = translations[this.root * 3 + axis] + min;
      out[axis + 3] = translations[this.root * 3 + axis] + max;
    }
  }

  #writePalette(): void {
    const { poses } = this.#textures;
    const { palette } = this.resources.rig;
    const { data } = poses;
    const m = this.#bones;
    for (let i = 0, to = 4 * this.#record; i < palette.length; i++) {
      const { bone, inverseBind: b } = palette[i];
      for (let at = bone * MATRIX_SIZE, end = at + MATRIX_SIZE; at < end; at += 4, to += 4) {
        const x = m[at];
        const y = m[at + 1];
        const z = m[at + 2];
        data[to] = x * b[0] + y * b[4] + z * b[8];
        data[to + 1] = x * b[1] + y * b[5] + z * b[9];
        data[to + 2] = x * b[2] + y * b[6] + z * b[10];
        data[to + 3] = x * b[3] + y * b[7] + z * b[11] + m[at + 3];
      }
    }
    if (this.#record) poses.markDirty(4 * this.#record, 4 * (this.#record + this.#texels));
  }

  /** A morph list has a texel for each target with a nonzero weight, and ends with a texel of zero weight. */
  #writeMorphs(): void {
    const { parts, skeleton } = this.resources.rig;
    const { data } = this.#textures.poses;
    this.#maxMorphWeight = 0;
    for (let i = 0; i < parts.length; i++) {
      let to = 4 * this.#morphLists[i];
      if (to === 0) continue;
      for (let target = 0; target < parts[i].part.targets!.length; target++) {
        const weight = Math.fround(this.#pose[skeleton.firstWeights[parts[i].bone] + target]);
        this.#maxMorphWeight = Math.max(this.#maxMorphWeight, Math.abs(weight));
        data[to] = target;
        data[to + 1] = weight;
        if (weight !== 0) to += 4;
      }
      data[to + 1] = 0;
    }
  }

  /** Positions each unskinned part at its bone, replacing the mesh's matrix that its slot has just inherited. */
  #positionRigidParts(): void {
    const { matrices: world, translations, origin, dirtyRows } = this.#textures.world.matrices;
    const { parts } = this.resources.rig;
    const m = this.#bones;
    this.#hasSkinBox = false;
    for (let i = 0; i < parts.length; i++) {
      if (parts[i].paletteIndices) continue;
      const slot = this.slots[i];
      const at = parts[i].bone * MATRIX_SIZE;
      for (
        let axis = 0, from = this.root * MATRIX_SIZE, to = slot * MATRIX_SIZE;
        axis < 3;
        axis++, from += 4, to += 4
      ) {
        const x = world[from];
        const y = world[from + 1];
        const z = world[from + 2];
        for (let k = 0; k < 3; k++) world[to + k] = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
        translations[slot * 3 + axis] =
          translations[this.root * 3 + axis] + x * m[at + 3] + y * m[at + 7] + z * m[at + 11];
        world[to + 3] = translations[slot * 3 + axis] - origin[axis];
      }
      dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
    }
  }
}
