import { DETAILED } from '../batching/part-flags.js';
import type { OcclusionCuller } from '../occlusion/occlusion-culler.js';
import type { RenderWorld } from '../render-world.js';
import type { View } from '../view.js';

/**
 * Up to this many meshes in view, all of them are sorted. Beyond it, sorting a cube costs the CPU more than it saves
 * the GPU, so only the detailed meshes are. The limit is higher if there are any, since a cube may hide them.
 */
const MAX_SORTED = 1024;
const MAX_SORTED_AMONG_DETAILED = 8192;

/** Decides which meshes a view draws, in which order, and at which level of detail. */
export class VisibleSet {
  /** Whether the meshes are in order from front to back. */
  isSorted = false;
  /** Unset while occlusion culling is off, or has nothing to save. */
  occlusion: OcclusionCuller | undefined;

  readonly #world: RenderWorld;
  readonly #view: View;
  #quality: object | undefined;
  #couldOcclude = false;

  constructor(world: RenderWorld, view: View) {
    this.#world = world;
    this.#view = view;
  }

  /** Whether the result may be out of date even though the camera and the meshes have not changed. */
  get isStale(): boolean {
    const hasNewSettings = this.#quality !== this.#world.cache.quality || this.#couldOcclude !== this.#canOcclude();
    return hasNewSettings || this.occlusion?.isDue === true;
  }

  /** Leaves the meshes to draw in the culler's `found`. */
  find(): void {
    const { cache, culler, batches, distances, scheduler } = this.#world;
    const view = this.#view;
    const isShadow = view.camera.slot === 0;
    culler.cull(view.frustum, view.camera.mask, scheduler);
    this.#quality = cache.quality;
    this.#couldOcclude = this.#canOcclude();
    if (this.#couldOcclude) this.occlusion ??= cache.createOcclusionCuller?.(this.#world, view);
    else this.occlusion = undefined;
    this.occlusion?.reset();

    const { found, foundCount } = culler;
    const count = isShadow && batches.autoLodParts === 0 ? 0 : this.#chooseMeasured();
    this.isSorted = !isShadow && count > 0;
    if (count === 0) return;
    distances.measure(view, found, count);
    if (batches.autoLodParts > 0) view.autoLod.selectAll(found, count);
    if (isShadow) return;
    distances.sort(found, count);
    if (!this.occlusion) return;
    const kept = this.occlusion.cull(found, count);
    found.copyWithin(kept, count, foundCount);
    culler.foundCount -= count - kept;
  }

  /** Moves the meshes that are worth measuring to the start of `found`, and returns how many there are. */
  #chooseMeasured(): number {
    const { found, foundCount, parts } = this.#world.culler;
    const { detailedParts, partFlags } = this.#world.batches;
    if (foundCount <= (detailedParts > 0 ? MAX_SORTED_AMONG_DETAILED : MAX_SORTED)) return foundCount;
    let count = 0;
    for (let i = 0; detailedParts > 0 && i < foundCount; i++) {
      const slot = found[i];
      if (!(partFlags[parts[slot]] & DETAILED)) continue;
      found[i] = found[count];
      found[count++] = slot;
    }
    return count;
  }

  /** Returns whether the opaque meshes are sure to be drawn, as their geometry says, with one depth buffer. */
  #canOcclude(): boolean {
    const { cache, batches, config } = this.#world;
    if (batches.detailedParts === 0 || this.#view.camera.slot === 0) return false;
    if (!cache.createOcclusionCuller || !cache.reducesDetail || !cache.quality.occlusionCulling) return false;
    // A mesh whose shader is still compiling is not drawn.
    if (cache.linking.mode === 'skip' && cache.linking.isBusy) return false;
    const { passKey, composition } = config.current;
    for (let i = 0; i < passKey.chunks.length; i++)
      if (passKey.chunks[i].movesVertices || passKey.chunks[i].discards) return false;
    return !composition?.hasUserPasses;
  }
}
