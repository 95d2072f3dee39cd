import * as vec3 from 'gl-matrix/vec3';
import * as mat4 from 'gl-matrix/mat4';
import { badArgument } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { memoize } from '../core/memoize.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { OUTSIDE } from '../core/math/frustum.js';
import { orthonormalBasis, newMatrix, transformPoint } from '../core/math/pose.js';
import { rayHitsBox, intersectTriangle } from '../core/math/ray.js';
import type { Ray, RayLike } from '../core/math/ray.js';
import { copyOut, cross, length, toDirection, toVec3, unit } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import { checkOptions } from '../core/options.js';
import type { Model, ModelPart } from '../resources/model.js';
import { RECORD, matchesLayerMask } from '../render/buffers/instance-state-table.js';
import type { RenderWorld } from '../render/render-world.js';
import { Camera, toMask } from './camera.js';
import type { Instances } from './instances.js';
import type { Mesh } from './mesh.js';
import { VISIT_INSTANCES, ORIENT, POSED } from './pickable.js';
import type { InstanceVisitor, InstancePicking, BillboardPicking, SkinnedPicking } from './pickable.js';
import { SLOT } from './transform-node.js';
import { Visual } from './visual.js';

/** The nearest intersection of a ray with a mesh, from {@link pick} or {@link raycastMeshes}. */
export interface MeshHit {
  /** The node that was hit. Its `owner` is usually the entity that you are looking for. */
  mesh: Mesh | Instances;
  /** The index of the instance that was hit, if `mesh` is an {@link Instances} node. */
  instance?: number;
  /** The part of the model that was hit, with its geometry and material. */
  part: ModelPart;
  /** The index of the triangle in the part's geometry. */
  triangle: number;
  /** The distance from the ray's origin, in meters. */
  distance: number;
  /** The point that was hit, in world space. */
  point: Vec3;
  /** The triangle's unit normal in world space, on the side that the ray came from. */
  normal: Vec3;
}

/** Filters the meshes that {@link pick} and {@link raycastMeshes} can hit. */
export interface PickOptions {
  /** The render layers to test. If omitted, `pick` tests the camera's layers, and `raycastMeshes` tests all layers. */
  layers?: readonly number[];
  /** Receives each candidate, and returns `false` to let the ray pass through it. */
  filter?: (mesh: Mesh | Instances) => boolean;
}

const PICK_OPTIONS = ['layers', 'filter'] as const;

type Pickable = (Mesh | Instances) & InstancePicking & SkinnedPicking;

/** Returns the nodes that the ray may hit. The index dates from the last frame, so nodes moved since are added too. */
function candidatesOf(
  { culler, transforms, drawables, overriddenSlots }: RenderWorld,
  { origin, direction }: Ray,
  far: number,
): Set<Visual> {
  const { handles, parents, firstChildren, active, activeCount } = transforms;
  const found = new Set<Visual>();
  const add = (slot: number): void => {
    while (slot && !handles[slot]) slot = parents[slot];
    if (handles[slot] instanceof Visual) found.add(handles[slot] as Visual);
  };
  const volume = {
    classify: (box: ArrayLike<number>): number => (rayHitsBox(origin, direction, far, box) ? 1 : OUTSIDE),
  };
  culler.index.query(volume, (slots, count) => {
    for (let i = 0; i < count; i++) if (volume.classify(culler.boxOf(slots[i])) !== OUTSIDE) add(slots[i]);
  });
  for (let i = 0; i < culler.dynamicCount; i++) add(culler.dynamicSlots[i]);
  const enterOnce = (slot: number): boolean => {
    if (walked.has(slot)) return false;
    walked.add(slot);
    return true;
  };
  const walked = new Set<number>();
  for (const root of active.subarray(0, activeCount)) {
    if (!firstChildren[root]) add(root);
    else for (const slot of transforms.subtree(root, enterOnce)) add(slot);
  }
  for (const { slot } of drawables) add(slot);
  for (const slot of overriddenSlots) add(slot);
  return found;
}

/** Returns the radius of a sphere around a model's origin that contains the model, however a shader rotates it. */
function boundingRadiusOf(model: Model): number {
  return model.placements.reduce((most, [{ geometry, margin = 0 }, m]) => {
    const { min, max } = geometry.bounds;
    const [x, y, z] = min.map((low, axis) => Math.max(-low, max[axis]));
    return Math.max(most, length(m[12], m[13], m[14]) + scaleBound(m) * (length(x, y, z) + margin));
  }, 0);
}

/** Returns an upper bound on how much a matrix scales any vector, including shear: its Frobenius norm. */
const scaleBound = (m: Float64Array): number =>
  length(length(m[0], m[1], m[2]), length(m[4], m[5], m[6]), length(m[8], m[9], m[10]));

/** Tests a ray's line against a sphere of local `radius` at a matrix's origin. It avoids inverting most matrices. */
function passesNear({ origin, direction }: Ray, m: Float64Array, radius: number): boolean {
  const offset = cross([m[12] - origin[0], m[13] - origin[1], m[14] - origin[2]], direction);
  return length(offset[0], offset[1], offset[2]) <= radius * scaleBound(m);
}

/** Finds the nearest hit along a ray. `#far` shrinks with each hit. */
class RayQuery {
  hit: MeshHit | undefined;
  readonly #ray: Ray;
  readonly #near: number;
  #far: number;
  readonly #inverse = newMatrix();

  constructor(ray: Ray, near: number, far: number) {
    this.#ray = ray;
    this.#near = near;
    this.#far = far;
  }

  /** The ray is transformed into the geometry's space without normalizing, so distances stay in world units. */
  test(mesh: Pickable, part: ModelPart, matrix: Float64Array, index?: () => number): void {
    const { positions, indices, topology, bounds } = part.geometry;
    const inverse = this.#inverse;
    if (topology !== 'triangles' || !mat4.invert(inverse, matrix)) return;
    const origin = transformPoint(inverse, this.#ray.origin);
    const direction = transformPoint(inverse, this.#ray.direction, 0);
    if (!rayHitsBox(origin, direction, this.#far, [...bounds.min, ...bounds.max])) return;
    let nearest = -1;
    for (let i = 0; i < indices.length; i += 3) {
      // prettier-ignore
      const distance = intersectTriangle(origin, direction, positions, indices[i] * 3, indices[i + 1] * 3, indices[i + 2] * 3, part.material.doubleSided);
      if (!(distance >= this.#near && distance < this.#far)) continue;
      this.#far = distance;
      nearest = i;
    }
    if (nearest < 0) return;

    const cornerAt = (corner: number): Vec3 => copyOut(positions, indices[nearest + corner] * 3, 3);
    const a = cornerAt(0);
    const b = cornerAt(1);
    const c = cornerAt(2);
    const edge = (to: Vec3): Vec3 => transformPoint(matrix, vec3.subtract([0, 0, 0], to, a), 0);
    const normal = unit(cross(edge(b), edge(c))) ?? [0, 1, 0];
    const side = vec3.dot(normal, this.#ray.direction) > 0 ? -1 : 1;
    this.hit = {
      mesh,
      instance: index?.(),
      part,
      triangle: nearest / 3,
      distance: this.#far,
      point: vec3.scaleAndAdd([0, 0, 0], this.#ray.origin, this.#ray.direction, this.#far),
      // Adding 0 turns -0 into 0.
      normal: normal.map((value) => side * value + 0) as Vec3,
    };
  }
}

function nearestHit(
  world: RenderWorld,
  ray: Ray,
  [near, far]: number[],
  axes: Vec3[],
  options: PickOptions,
): MeshHit | undefined {
  const { instanceState } = world;
  const mask = options.layers === undefined ? -1 : toMask(options.layers);
  const query = new RayQuery(ray, near, far);
  const radiusOf = memoize(boundingRadiusOf);
  const root = newMatrix();
  const partMatrix = newMatrix();
  for (const mesh of candidatesOf(world, ray, far) as Set<Pickable>) {
    const model = mesh.model as (Model & BillboardPicking) | undefined;
    if (!model || !mesh[LIFETIME].alive || !matchesLayerMask(mask, instanceState.visibility[mesh[SLOT]])) continue;
    if (options.filter?.(mesh) === false) continue;
    const visit: InstanceVisitor = (matrix, record, index) => {
      if (!passesNear(ray, matrix, mesh[POSED]?.reach ?? radiusOf(model))) return;
      model[ORIENT]?.(matrix, record, axes);
      for (const [part, local] of (mesh[POSED] ?? model).placements) {
        mat4.multiply(partMatrix, matrix, local);
        query.test(mesh, part, partMatrix, index);
      }
    };
    const record = model.attributeRenderer
      ? instanceState.records.data.subarray(instanceState.get(mesh[SLOT], RECORD) * 4)
      : model.record;
    if (mesh[VISIT_INSTANCES]) mesh[VISIT_INSTANCES](ray, visit);
    else visit(mesh.getWorldMatrix(root), record);
  }
  return query.hit;
}

const RAYCAST_MESHES_OPTIONS = [...PICK_OPTIONS, 'maxDistance'] as const;

/**
 * Casts a ray against the triangles of the visible meshes, sprites and instances, in their current poses. It needs no
 * physics. Back faces count only with a double-sided material, and transparent pixels count like opaque pixels.
 *
 * @param scene - The scene, or any object in it.
 * @param ray - The origin and direction, in world space. The direction can have any length except 0.
 * @param options - Filters and a distance limit.
 * @param options.maxDistance - The length of the ray, in meters. By default there is no limit.
 * @returns The nearest hit, or `undefined` if the ray hits nothing.
 * @throws {@link ProsceniumError} `bad-argument` if the ray or an option is invalid, or `no-scene` if `scene` is not in
 *   a scene.
 * @example
 * ```ts
 * const ground = raycastMeshes(this, { origin: [0, 10, 0], direction: [0, -1, 0] }, { maxDistance: 20 });
 * ```
 */
export function raycastMeshes(
  scene: Owner,
  ray: RayLike,
  options: PickOptions & { maxDistance?: number } = {},
): MeshHit | undefined {
  checkOptions('raycastMeshes', options, RAYCAST_MESHES_OPTIONS, scene);
  const { maxDistance = Infinity, ...rest } = options;
  const origin = toVec3("A ray's origin", ray?.origin);
  const direction = toDirection("A ray's direction", ray.direction);
  if (!(maxDistance >= 0)) throw badArgument('maxDistance', 'a number of 0 or more', maxDistance);
  const axes = orthonormalBasis(
    direction.map((value) => -value),
    [0, 1, 0],
  );
  return nearestHit(sceneStateOf(scene, 'ray').world, { origin, direction }, [0, maxDistance], axes, rest);
}

/**
 * Finds the mesh under a point on the screen (mouse picking). It is a raycast through the camera, from its near plane
 * to its far plane, with the rules of {@link raycastMeshes}.
 *
 * @param camera - The camera whose image the point is in.
 * @param x - The distance from the canvas's left edge, in CSS pixels.
 * @param y - The distance from the canvas's top edge, in CSS pixels.
 * @param options - Filters for the meshes.
 * @returns The nearest hit, or `undefined` if there is none or the point is outside the camera's viewport.
 * @throws {@link ProsceniumError} `bad-argument` if `camera` is not a `Camera`, a coordinate is not finite, or a layer
 *   is invalid.
 * @example
 * ```ts
 * const click = this.input.popPointer('click');
 * if (click) pick(this.camera, click.x, click.y)?.mesh.destroy();
 * ```
 */
export function pick(camera: Camera, x: number, y: number, options: PickOptions = {}): MeshHit | undefined {
  checkOptions('pick', options, PICK_OPTIONS, camera);
  if (!(camera instanceof Camera)) throw badArgument('The first argument of pick', 'a Camera', camera);
  const ray = camera.screenToRay(x, y);
  if (!camera.covers(x, y)) return undefined;
  const axes = orthonormalBasis(camera.getWorldAxis('z'), camera.getWorldAxis('y'));
  const range = [camera.near, camera.far].map((depth) => depth / -vec3.dot(ray.direction, axes[2]));
  // An orthographic camera may see behind itself, so the search starts from its near plane.
  const startOffset = Math.min(range[0], 0);
  const start = { ...ray, origin: vec3.scaleAndAdd([0, 0, 0], ray.origin, ray.direction, startOffset) };
  const { world } = sceneStateOf(camera, 'ray');
  const hit = nearestHit(
    world,
    start,
    range.map((end) => end - startOffset),
    axes,
    { ...options, layers: options.layers ?? camera.layers },
  );
  return hit && { ...hit, distance: hit.distance + startOffset };
}
