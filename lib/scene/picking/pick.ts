import * as vec3 from 'gl-matrix/vec3';
import { inRange, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { orthonormalBasis } from '../../core/math/pose.js';
import type { RayLike } from '../../core/math/ray.js';
import { toDirection, toVec3 } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { checkOptions } from '../../core/options.js';
import { warn } from '../../engine/extension.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Camera, toMask } from '../camera.js';
import type { Instances } from '../instances.js';
import type { Mesh } from '../mesh.js';
import type { Visual } from '../visual.js';
import { HIT_TYPES } from './hits.js';
import type { HitType, MeshHit, PickHit, TriangleHit } from './hits.js';
import { nearestHit } from './nearest-hit.js';
import type { NodeFilter } from './nearest-hit.js';

/** Filters the meshes that {@link pick} and {@link raycastMeshes} can hit. */
export interface PickOptions {
  /** The render layers to test. If omitted, `pick` tests the camera's layers, and `raycastMeshes` tests all layers. */
  layers?: readonly number[];
  /** Receives each candidate, and returns `false` to let the ray pass through it. */
  filter?: (mesh: Mesh | Instances) => boolean;
}

/** The options with which {@link pick} and {@link raycastMeshes} can also hit lines, points and terrain. */
export interface TypedPickOptions<Type extends HitType = HitType> {
  /** The types of object to test. The ray passes through all others. */
  types: readonly Type[];
  /**
   * How far the ray may pass from the drawn edge of a line or a point and still hit it. It is in CSS pixels for `pick`,
   * and in meters for `raycastMeshes`, where a width in pixels counts as 0.
   *
   * @defaultValue 2 for `pick`, and 0.1 for `raycastMeshes`
   */
  threshold?: number;
  /** The render layers to test. If omitted, `pick` tests the camera's layers, and `raycastMeshes` tests all layers. */
  layers?: readonly number[];
  /** Receives each candidate, and returns `false` to let the ray pass through it. */
  filter?: (node: Visual) => boolean;
}

type AnyPickOptions = PickOptions & Partial<Omit<TypedPickOptions, 'filter'>>;

const PICK_OPTIONS = ['layers', 'filter', 'types', 'threshold'] as const;
const RAYCAST_MESHES_OPTIONS = [...PICK_OPTIONS, 'maxDistance'] as const;

const DEFAULT_TYPES: readonly HitType[] = ['triangle'];
const DEFAULT_PIXEL_THRESHOLD = 2;
const DEFAULT_METER_THRESHOLD = 0.1;

function toNodeFilter(owner: Owner, options: AnyPickOptions, layers: readonly number[] | undefined): NodeFilter {
  const { types = DEFAULT_TYPES, threshold } = options;
  if (!Array.isArray(types) || types.length === 0)
    throw badArgument('The types to hit', "a list of one or more types, such as ['triangle', 'terrain']", types);
  for (const type of types) oneOf('A type to hit', type, HIT_TYPES);
  if (threshold !== undefined && options.types) inRange('threshold', threshold, 0);
  else if (threshold !== undefined)
    warn(owner, "A pick's threshold has no effect on triangles. Add types: ['line', 'point'] to hit lines and points.");
  const filter = options.filter?.bind(options) as NodeFilter['filter'];
  return { types, layerMask: layers === undefined ? -1 : toMask(layers), filter };
}

/** Returns the size of a CSS pixel, in meters, at a depth of 1 m. `axes` are the camera's. */
function pixelSizeOf(camera: Camera, [right, , back]: readonly Vec3[]): number {
  const ahead = vec3.subtract([0, 0, 0], camera.getWorldPosition(), back);
  const beside = vec3.add([0, 0, 0], ahead, right);
  return 1 / (camera.worldToScreen(beside)[0] - camera.worldToScreen(ahead)[0]);
}

/** Without the `types` option, a hit has only the fields of a `MeshHit`. */
function toResult(hit: PickHit | undefined, { types }: AnyPickOptions): PickHit | MeshHit | undefined {
  if (!hit || types) return hit;
  const { mesh, instance, part, triangle, distance, point, normal } = hit as TriangleHit;
  return { mesh, instance, part, triangle, distance, point, normal };
}

/**
 * Casts a ray against the given types of visible object, in their current poses and at full detail: triangles, lines,
 * points and terrain. It needs no physics.
 *
 * @param scene - The scene, or any object in it.
 * @param ray - The origin and direction, in world space. The direction can have any length except 0.
 * @param options - The types to hit, filters and a distance limit.
 * @param options.maxDistance - The length of the ray, in meters. By default there is no limit.
 * @returns The nearest hit, or `undefined` if the ray hits nothing.
 * @throws {@link ProsceniumError} `bad-argument` if the ray or an option is invalid, or `no-scene` if `scene` is not in
 *   a scene.
 * @example
 * ```ts
 * const wire = raycastMeshes(this, { origin: [0, 1, 0], direction: [0, 0, -1] }, { types: ['line'], threshold: 0.5 });
 * ```
 */
export function raycastMeshes<Type extends HitType>(
  scene: Owner,
  ray: RayLike,
  options: TypedPickOptions<Type> & { maxDistance?: number },
): (PickHit & { type: Type }) | undefined;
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
  options?: PickOptions & { maxDistance?: number },
): MeshHit | undefined;
export function raycastMeshes(
  scene: Owner,
  ray: RayLike,
  options: AnyPickOptions & { maxDistance?: number } = {},
): PickHit | MeshHit | undefined {
  checkOptions('raycastMeshes', options, RAYCAST_MESHES_OPTIONS, scene);
  const { maxDistance = Infinity, threshold = DEFAULT_METER_THRESHOLD } = options;
  const origin = toVec3("A ray's origin", ray?.origin);
  const direction = toDirection("A ray's direction", ray.direction);
  if (!(maxDistance >= 0)) throw badArgument('maxDistance', 'a number of 0 or more', maxDistance);
  const back = direction.map((value) => -value);
  const viewRay = {
    origin,
    direction,
    near: 0,
    far: maxDistance,
    axes: orthonormalBasis(back, [0, 1, 0]),
    pixelSize: 0,
    pixelSpread: 0,
    meterThreshold: threshold,
    pixelThreshold: 0,
  };
  const { world } = sceneStateOf(scene, 'ray');
  return toResult(nearestHit(world, viewRay, toNodeFilter(scene, options, options.layers)), options);
}

/**
 * Finds the object under a point on the screen, among the given types: triangles, lines, points and terrain. A line or
 * a point is hit where it is drawn, and up to `threshold` pixels around that.
 *
 * @param camera - The camera whose image the point is in.
 * @param x - The distance from the canvas's left edge, in CSS pixels.
 * @param y - The distance from the canvas's top edge, in CSS pixels.
 * @param options - The types to hit, and filters.
 * @returns The nearest hit, or `undefined` if there is none or the point is outside the camera's viewport.
 * @throws {@link ProsceniumError} `bad-argument` if `camera` is not a `Camera`, a coordinate is not finite, or an
 *   option is invalid.
 * @example
 * ```ts
 * const hit = pick(this.camera, click.x, click.y, { types: ['triangle', 'terrain'] });
 * if (hit?.type === 'terrain') mesh.setPosition(hit.point);
 * ```
 */
export function pick<Type extends HitType>(
  camera: Camera,
  x: number,
  y: number,
  options: TypedPickOptions<Type>,
): (PickHit & { type: Type }) | undefined;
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
export function pick(camera: Camera, x: number, y: number, options?: PickOptions): MeshHit | undefined;
export function pick(
  camera: Camera,
  x: number,
  y: number,
  options: AnyPickOptions = {},
): PickHit | MeshHit | undefined {
  checkOptions('pick', options, PICK_OPTIONS, camera);
  if (!(camera instanceof Camera)) throw badArgument('The first argument of pick', 'a Camera', camera);
  const { origin, direction } = camera.screenToRay(x, y);
  if (!camera.covers(x, y)) return undefined;
  const axes = orthonormalBasis(camera.getWorldAxis('z'), camera.getWorldAxis('y'));
  const depthPerMeter = -vec3.dot(direction, axes[2]);
  const near = camera.near / depthPerMeter;
  // An orthographic camera may see behind itself, so the search starts from its near plane.
  const startOffset = Math.min(near, 0);
  const isPerspective = camera.projection === 'perspective';
  const pixelSize = options.types ? pixelSizeOf(camera, axes) : 0;
  const viewRay = {
    origin: vec3.scaleAndAdd([0, 0, 0], origin, direction, startOffset),
    direction,
    near: near - startOffset,
    far: camera.far / depthPerMeter - startOffset,
    axes,
    pixelSize: isPerspective ? 0 : pixelSize,
    pixelSpread: isPerspective ? pixelSize * depthPerMeter : 0,
    meterThreshold: 0,
    pixelThreshold: options.threshold ?? DEFAULT_PIXEL_THRESHOLD,
  };
  const { world } = sceneStateOf(camera, 'ray');
  const hit = nearestHit(world, viewRay, toNodeFilter(camera, options, options.layers ?? camera.layers));
  if (hit) hit.distance += startOffset;
  return toResult(hit, options);
}
