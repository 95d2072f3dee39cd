import { resized } from '../../core/ensure-capacity.js';
import type { Geometry } from '../../resources/geometry.js';
import { AUTO_LOD } from '../batching/part-flags.js';
import type { DrawGroup } from '../batching/batches.js';
import type { GpuGeometry, GpuLevel } from '../gpu-geometry.js';
import type { RenderWorld } from '../render-world.js';
import type { View } from '../view.js';
import { DISTANCE, RADIUS, SCALE, SPHERE_SIZE } from './mesh-distances.js';

/** A mesh keeps its level until the error is off by this fraction, so that it does not flicker between two. */
const HYSTERESIS = 0.1;
/** Levels are generated once a view has this many triangles that could use them. */
const MIN_TRIANGLES_TO_SIMPLIFY = 2000;

/** Returns the coarsest level whose error is allowed, or `current` if that is close enough to it. */
export function chooseLevel(levels: readonly GpuLevel[], current: number, allowedError: number): number {
  let level = allowedError > 0 ? Math.min(current, levels.length - 1) : 0;
  while (level > 0 && levels[level].error > allowedError * (1 + HYSTERESIS)) level--;
  while (level < levels.length - 1 && levels[level + 1].error < allowedError * (1 - HYSTERESIS)) level++;
  return level;
}

/**
 * Chooses the automatic levels of detail of one view: for each mesh, the coarsest level whose error is within the
 * allowed number of pixels. The pixels of a shadow view are its texels, so far cascades get coarser levels.
 */
export class AutoLodSelector {
  /** By slot: its level in this view. It is empty until a mesh has levels. */
  levels = new Uint8Array(0);
  /** Incremented whenever a slot's level changes. */
  version = 0;
  /** The allowed error in meters is `errorAtEye + errorPerMeter * distance`. */
  errorAtEye = 0;
  errorPerMeter = 0;

  readonly #world: RenderWorld;
  /** The geometries in view that have not requested their levels, and the number of triangles that they draw. */
  readonly #unsimplified = new Set<Geometry>();
  #unsimplifiedTriangles = 0;

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Starts a frame. */
  begin({ camera, halfExtents, heightInPixels }: View): void {
    const error = (this.#world.cache.quality.lodError * 2 * halfExtents[1]) / heightInPixels;
    const isOrthographic = camera.projection === 'orthographic';
    this.errorAtEye = isOrthographic ? error : 0;
    this.errorPerMeter = isOrthographic ? 0 : error;
  }

  /** Chooses the levels of the first `count` of `slots`, which have been measured. */
  selectAll(slots: Int32Array, count: number): void {
    const { batches, culler } = this.#world;
    const { partFlags, partGroups } = batches;
    const { parts } = culler;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const part = parts[slot];
      if (partFlags[part] & AUTO_LOD) this.select(slot, (partGroups[part] as DrawGroup).geometry);
    }
  }

  /** Chooses and returns the level of a slot that has been measured. */
  select(slot: number, geometry: GpuGeometry): number {
    const { distances, instanceState } = this.#world;
    const { spheres } = distances;
    const { levels } = geometry;
    const isFullDetail = instanceState.fullDetail.size > 0 && instanceState.fullDetail.has(slot);
    if (levels.length === 1 && !isFullDetail) this.note(geometry, 1);
    if (slot >= this.levels.length) this.levels = resized(this.levels, this.#world.transforms.capacity);

    const at = slot * SPHERE_SIZE;
    const distance = Math.max(0, spheres[at + DISTANCE] - spheres[at + RADIUS]);
    const allowed = isFullDetail ? 0 : (this.errorAtEye + this.errorPerMeter * distance) / spheres[at + SCALE];
    const level = chooseLevel(levels, this.levels[slot], allowed);
    if (level !== this.levels[slot]) this.version++;
    this.levels[slot] = level;
    return level;
  }

  /** Notes that a geometry is drawn `count` times, in case it has yet to request its levels. */
  note({ source, triangles }: GpuGeometry, count: number): void {
    if (!source.wantsLods || this.errorAtEye + this.errorPerMeter === 0) return;
    this.#unsimplified.add(source);
    this.#unsimplifiedTriangles += count * triangles;
  }

  /** Ends a frame, and requests levels if enough triangles could use them. */
  end(): void {
    if (this.#unsimplified.size === 0) return;
    if (this.#unsimplifiedTriangles >= MIN_TRIANGLES_TO_SIMPLIFY)
      for (const geometry of this.#unsimplified) geometry.requestLods();
    this.#unsimplified.clear();
    this.#unsimplifiedTriangles = 0;
  }
}
