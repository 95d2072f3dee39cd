import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawGroup } from '../batching/batches.js';
import { AUTO_LOD, STATIC_SHADOW } from '../batching/part-flags.js';
import { RECORD } from '../buffers/instance-state-table.js';
import type { Drawable, RenderWorld } from '../render-world.js';
import type { View } from '../view.js';

/** A caster is static once it has not changed for this many frames, or if it has not changed since the first. */
const FRAMES_UNTIL_STATIC = 30;
/** An opacity is hashed as a whole number of these steps. */
const OPACITY_STEPS = 1 << 16;

const mix = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/** Some of the shadow casters in a view, and a checksum of everything about them that shapes their shadows. */
export class CasterList {
  slots = new Int32Array(0);
  count = 0;
  readonly drawables: Drawable[] = [];
  /** A sum of hashes, so it does not depend on the order, and the checksums of two lists can be added. */
  checksum = 0;

  clear(capacity: number): void {
    this.slots = ensureCapacity(this.slots, capacity);
    this.count = 0;
    this.drawables.length = 0;
    this.checksum = 0;
  }
}

/** Divides the shadow casters of a view into static casters, whose shadows can be cached, and dynamic casters. */
export class ShadowCasters {
  readonly staticCasters = new CasterList();
  readonly dynamicCasters = new CasterList();
  /** Whether `dynamicCasters` has a mesh whose shadow can change in a way that the checksum misses, as a custom shader's can. */
  hasAnimatedMeshes = false;
  readonly #world: RenderWorld;
  #staticMeshChecksum = 0;
  #dynamicMeshChecksum = 0;

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Divides the meshes that the culler has just found for a view. */
  divideMeshes({ autoLod }: View): void {
    const { culler, batches, programs, matrices } = this.#world;
    const { found, foundCount, parts } = culler;
    const { staticCasters, dynamicCasters } = this;
    staticCasters.clear(foundCount);
    dynamicCasters.clear(foundCount);
    this.hasAnimatedMeshes = false;
    let staticChecksum = 0;
    let dynamicChecksum = 0;
    for (let i = 0; i < foundCount; i++) {
      const slot = found[i];
      const part = parts[slot];
      if (!programs.materialKeys[(batches.partGroups[part] as DrawGroup).batch.programIndex].casts) continue;
      const flags = batches.partFlags[part];
      const level = flags & AUTO_LOD ? autoLod.levels[slot] : 0;
      const hash = this.#hashOf(slot, matrices.movedAt[slot], part, level);
      if (flags & STATIC_SHADOW && this.#isStaticSince(matrices.movedAt[slot])) {
        staticCasters.slots[staticCasters.count++] = slot;
        staticChecksum += hash;
      } else {
        dynamicCasters.slots[dynamicCasters.count++] = slot;
        dynamicChecksum += hash;
        if (!(flags & STATIC_SHADOW)) this.hasAnimatedMeshes = true;
      }
    }
    this.#staticMeshChecksum = staticChecksum;
    this.#dynamicMeshChecksum = dynamicChecksum;
  }

  /** Divides the scene's drawables. Those in `dynamicCasters` are not in its checksum, and may or may not draw anything. */
  divideDrawables(): void {
    const { drawables, batches, instanceState, matrices } = this.#world;
    const { staticCasters, dynamicCasters } = this;
    staticCasters.drawables.length = 0;
    dynamicCasters.drawables.length = 0;
    staticCasters.checksum = this.#staticMeshChecksum;
    dynamicCasters.checksum = this.#dynamicMeshChecksum;
    if (drawables.size === 0) return;
    for (const drawable of drawables) {
      const { slot, shadowState } = drawable;
      const changedAt = Math.max(shadowState?.changedAt ?? Infinity, matrices.movedAt[slot]);
      const isStatic =
        shadowState &&
        this.#isStaticSince(changedAt) &&
        shadowState.parts.every((part) => batches.partFlags[part] & STATIC_SHADOW);
      (isStatic ? staticCasters : dynamicCasters).drawables.push(drawable);
      for (const part of isStatic ? shadowState.parts : []) {
        const levelCount = (batches.partGroups[part] as DrawGroup).idCount;
        staticCasters.checksum += mix(this.#hashOf(slot, changedAt, part, levelCount), instanceState.visibility[slot]);
      }
    }
  }

  #isStaticSince(changedAt: number): boolean {
    return changedAt <= 1 || this.#world.matrices.frame - changedAt >= FRAMES_UNTIL_STATIC;
  }

  #hashOf(slot: number, changedAt: number, part: number, level: number): number {
    const { batches, instanceState } = this.#world;
    const record = instanceState.get(slot, RECORD);
    const opacity = record > 0 ? instanceState.records.data[4 * record + 3] : 1;
    const alpha = batches.materials.table.data[4 * batches.partMaterials[part] + 3];
    const placement = mix(mix(mix(mix(0, slot), changedAt), part), level);
    return mix(mix(placement, (opacity * OPACITY_STEPS) | 0), (alpha * OPACITY_STEPS) | 0);
  }
}
