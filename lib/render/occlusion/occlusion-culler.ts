import type { Shape } from '../../resources/geometry.js';
import { BOX_SIZE, TRANSPARENT_KEY } from '../batching/batches.js';
import type { DrawGroup } from '../batching/batches.js';
import { AUTO_LOD, OCCLUDEE, OCCLUDER } from '../batching/part-flags.js';
import { DISTANCE, RADIUS, SCALE, SPHERE_SIZE } from '../culling/mesh-distances.js';
import type { GpuCache } from '../gpu-cache.js';
import type { RenderWorld } from '../render-world.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import type { View } from '../view.js';
import { buildOccluderMesh } from './occluder-mesh.js';
import type { OccluderMesh } from './occluder-mesh.js';
import { DEPTH, OccluderRasterizer, POINT_SIZE, W, X, Y } from './occluder-rasterizer.js';
import { OcclusionBuffer } from './occlusion-buffer.js';
import { OcclusionSchedule } from './occlusion-schedule.js';

/** The buffer has about this many cells, whatever the size of the view. */
const CELLS = 192 * 108;
/** A mesh is an occluder if the diameter of its bounding sphere is at least this fraction of the view's height. */
const MIN_OCCLUDER_SIZE = 0.1;
/** The time to spend on occluders in one frame, in units of the time to fill one cell. */
const MAX_WORK = 200_000;
const WORK_PER_TRIANGLE = 16;
/** No more occluder meshes are built in a frame once this many triangles have been read. */
const MAX_BUILD_TRIANGLES = 4096;
/** Meshes of up to this many triangles have a budget of their own, so that a statue does not delay the wall behind it. */
const MAX_SIMPLE_TRIANGLES = 256;
/** A mesh must be this fraction farther away than its occluder, which is more than a depth buffer's rounding. */
const DEPTH_MARGIN = 0.002;

/**
 * Software occlusion culling for one camera. The nearest large meshes are drawn to a small depth buffer on the CPU, and
 * the bounding boxes of the others are tested against it. It uses only the current frame, so nothing is ever missing
 * after a camera cut, as it would be with WebGL2's occlusion queries, whose results arrive frames later.
 */
export class OcclusionCuller {
  /** The argument of `isBoxHidden`: a world AABB, min then max. */
  readonly box = new Float64Array(6);

  readonly #world: RenderWorld;
  readonly #view: View;
  readonly #schedule = new OcclusionSchedule();
  readonly #buffer = new OcclusionBuffer();
  readonly #rasterizer = new OccluderRasterizer(this.#buffer);
  readonly #meshes = new WeakMap<Shape, OccluderMesh | null>();
  /** From eye-relative world space to a projected point: four rows of four numbers. */
  readonly #projection = new Float64Array(16);
  /** The box to test, as projected vectors: its center, and then its three half axes. */
  readonly #projectedBox = new Float64Array(4 * POINT_SIZE);
  #hasOccluders = false;
  readonly #builtTriangles = { simple: 0, complex: 0 };

  constructor(world: RenderWorld, view: View) {
    this.#world = world;
    this.#view = view;
  }

  /** Whether a view that has not changed should be culled again, because the last `cull` left work undone. */
  get isDue(): boolean {
    return this.#schedule.isDue(this.#world.matrices.frame);
  }

  /** Forgets the occluders, so that nothing is hidden. */
  reset(): void {
    this.#hasOccluders = false;
    this.#schedule.hasWorkLeft = false;
  }

  /** Removes the hidden slots from the first `count` of `slots`, and returns how many are left. They must be sorted. */
  cull(slots: Int32Array, count: number): number {
    const schedule = this.#schedule;
    this.reset();
    if (schedule.deferIfPaused(this.#world.matrices.frame)) return count;
    const triangles = this.#countTriangles(slots, count);
    if (!schedule.begin(triangles)) return count;

    this.#drawOccluders(slots, count);
    const kept = this.#hasOccluders ? this.#removeHidden(slots, count) : count;
    if (kept < count) schedule.hiddenTriangles += triangles - this.#countTriangles(slots, kept);
    return kept;
  }

  /** Call it once the drawables have been tested too. */
  endFrame(): void {
    this.#schedule.endFrame(this.#world.matrices.frame);
  }

  /** Returns whether `box` is hidden. It is for a drawable, which would draw `triangles` in the box. */
  isBoxHidden(triangles: number): boolean {
    this.#schedule.drawableTriangles += triangles;
    if (!this.#hasOccluders) return false;
    const { box } = this;
    const { eye } = this.#view;
    const p = this.#projection;
    const projected = this.#projectedBox;
    for (let row = 0; row < POINT_SIZE; row++) {
      projected[row] = p[4 * row + 3];
      for (let axis = 0; axis < 3; axis++) {
        projected[row] += p[4 * row + axis] * ((box[axis] + box[axis + 3]) / 2 - eye[axis]);
        projected[(axis + 1) * POINT_SIZE + row] = (p[4 * row + axis] * (box[axis + 3] - box[axis])) / 2;
      }
    }
    const isHidden = this.#isProjectedBoxHidden();
    if (isHidden) this.#schedule.hiddenTriangles += triangles;
    return isHidden;
  }

  #countTriangles(slots: Int32Array, count: number): number {
    const { partFlags, partGroups } = this.#world.batches;
    const { parts } = this.#world.culler;
    const { levels } = this.#view.autoLod;
    let triangles = 0;
    for (let i = 0; i < count; i++) {
      const part = parts[slots[i]];
      const level = partFlags[part] & AUTO_LOD ? levels[slots[i]] : 0;
      if (partFlags[part] & OCCLUDEE) triangles += (partGroups[part] as DrawGroup).geometry.levels[level].triangles;
    }
    return triangles;
  }

  #drawOccluders(slots: Int32Array, count: number): void {
    const { batches, culler, distances, instanceState, matrices } = this.#world;
    const { camera, halfExtents } = this.#view;
    const { spheres } = distances;
    const isOrthographic = camera.projection === 'orthographic';
    const outputTexture = camera.output?.target?.textures[0];
    let work = 0;
    this.#builtTriangles.simple = 0;
    this.#builtTriangles.complex = 0;
    for (let i = 0; i < count && work < MAX_WORK; i++) {
      const slot = slots[i];
      const halfHeight = halfExtents[1] * (isOrthographic ? 1 : spheres[slot * SPHERE_SIZE + DISTANCE]);
      if (spheres[slot * SPHERE_SIZE + RADIUS] < MIN_OCCLUDER_SIZE * halfHeight) continue;
      const part = culler.parts[slot];
      const isOpaque = batches.partKeys[part] !== TRANSPARENT_KEY && !instanceState.translucent[slot];
      if (!isOpaque || !(batches.partFlags[part] & OCCLUDER)) continue;
      const { batch, geometry } = batches.partGroups[part] as DrawGroup;
      // A mesh is not drawn to a render target that it shows.
      if (outputTexture && Object.values(batch.maps).includes(outputTexture)) continue;
      const mesh = this.#meshOf(geometry.source.shape);
      if (!mesh || (this.#hasOccluders && this.#isSlotHidden(slot))) continue;

      if (!this.#hasOccluders) this.#begin();
      const workBefore = this.#buffer.work;
      const backWinding = matrices.mirrored[slot] ? 1 : -1;
      this.#setMatrix(slot);
      this.#rasterizer.draw(mesh, batch.states[0].cullBack ? backWinding : 0);
      work += this.#buffer.work - workBefore + (WORK_PER_TRIANGLE * mesh.corners.length) / 3;
    }
  }

  #meshOf(shape: Shape): OccluderMesh | null {
    const known = this.#meshes.get(shape);
    if (known !== undefined) return known;
    const triangles = shape.indices.length / 3;
    const budget = triangles <= MAX_SIMPLE_TRIANGLES ? 'simple' : 'complex';
    if (this.#builtTriangles[budget] >= MAX_BUILD_TRIANGLES) {
      this.#schedule.hasWorkLeft = true;
      return null;
    }
    const mesh = buildOccluderMesh(shape);
    this.#builtTriangles[budget] += triangles;
    this.#meshes.set(shape, mesh);
    return mesh;
  }

  /** Clears the buffer, and computes the projection to its cells. */
  #begin(): void {
    const { viewProjection, halfExtents, axes, camera } = this.#view;
    const aspect = halfExtents[0] / halfExtents[1];
    const height = Math.min(Math.ceil(Math.sqrt(CELLS / aspect)), CELLS);
    const width = Math.ceil(CELLS / height);
    const projection = this.#projection;
    this.#buffer.clear(width, height);
    for (let column = 0; column < 4; column++) {
      const w = viewProjection[4 * column + 3];
      projection[4 * X + column] = ((viewProjection[4 * column] + w) * width) / 2;
      projection[4 * Y + column] = ((viewProjection[4 * column + 1] + w) * height) / 2;
      projection[4 * W + column] = w;
      projection[4 * DEPTH + column] = column < 3 ? -axes[2][column] : -camera.near;
    }
    this.#hasOccluders = true;
  }

  /** Sets the rasterizer's matrix to the projection times a slot's world matrix. */
  #setMatrix(slot: number): void {
    const { matrices: m, translations } = this.#world.matrices;
    const { eye } = this.#view;
    const { matrix } = this.#rasterizer;
    const p = this.#projection;
    const at = slot * MATRIX_SIZE;
    const x = translations[3 * slot] - eye[0];
    const y = translations[3 * slot + 1] - eye[1];
    const z = translations[3 * slot + 2] - eye[2];
    for (let row = 0; row < 16; row += 4) {
      for (let k = 0; k < 3; k++)
        matrix[row + k] = p[row] * m[at + k] + p[row + 1] * m[at + 4 + k] + p[row + 2] * m[at + 8 + k];
      matrix[row + 3] = p[row] * x + p[row + 1] * y + p[row + 2] * z + p[row + 3];
    }
  }

  #removeHidden(slots: Int32Array, count: number): number {
    const { partFlags } = this.#world.batches;
    const { parts } = this.#world.culler;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      if (!(partFlags[parts[slot]] & OCCLUDEE) || !this.#isSlotHidden(slot)) slots[kept++] = slot;
    }
    return kept;
  }

  #isSlotHidden(slot: number): boolean {
    const boxes = this.#world.batches.partBoxes;
    const b = this.#world.culler.parts[slot] * BOX_SIZE;
    const { matrix: m } = this.#rasterizer;
    const projected = this.#projectedBox;
    // A margin is a distance in any direction, which a box with the mesh's own axes bounds only at a uniform scale.
    if (boxes[b + 6] * this.#world.distances.spheres[slot * SPHERE_SIZE + SCALE] > 0) return false;
    this.#setMatrix(slot);
    for (let row = 0; row < POINT_SIZE; row++) {
      const at = 4 * row;
      projected[row] = m[at] * boxes[b] + m[at + 1] * boxes[b + 1] + m[at + 2] * boxes[b + 2] + m[at + 3];
      for (let axis = 0; axis < 3; axis++)
        projected[(axis + 1) * POINT_SIZE + row] = m[at + axis] * boxes[b + 3 + axis];
    }
    return this.#isProjectedBoxHidden();
  }

  #isProjectedBoxHidden(): boolean {
    const p = this.#projectedBox;
    const a = POINT_SIZE;
    const b = 2 * POINT_SIZE;
    const c = 3 * POINT_SIZE;
    const nearest = p[DEPTH] - Math.abs(p[a + DEPTH]) - Math.abs(p[b + DEPTH]) - Math.abs(p[c + DEPTH]);
    if (!(nearest > 0)) return false;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let corner = 0; corner < 8; corner++) {
      const i = ((corner << 1) & 2) - 1;
      const j = (corner & 2) - 1;
      const k = ((corner >> 1) & 2) - 1;
      const inverseW = 1 / (p[W] + i * p[a + W] + j * p[b + W] + k * p[c + W]);
      const x = (p[X] + i * p[a + X] + j * p[b + X] + k * p[c + X]) * inverseW;
      const y = (p[Y] + i * p[a + Y] + j * p[b + Y] + k * p[c + Y]) * inverseW;
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    }
    const { rectangle } = this.#buffer;
    rectangle[0] = minX;
    rectangle[1] = minY;
    rectangle[2] = maxX;
    rectangle[3] = maxY;
    rectangle[4] = nearest * (1 - DEPTH_MARGIN);
    return this.#buffer.isHidden();
  }
}

/** Makes occlusion culling available to an engine's cameras. */
export function enableOcclusionCulling(cache: GpuCache): void {
  cache.createOcclusionCuller ??= (world, view) => new OcclusionCuller(world, view);
}
