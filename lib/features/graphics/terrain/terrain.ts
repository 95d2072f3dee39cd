import * as mat4 from 'gl-matrix/mat4';
import { finite, inRange, integer, oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { Visual } from '../../../scene/visual.js';
import type { VisualOptions } from '../../../scene/visual.js';
import type { Owner } from '../../../engine/owner.js';
import { newMatrix, transformPoint } from '../../../core/math/pose.js';
import { copyOut, toDirection, toVec3, unit } from '../../../core/math/vectors.js';
import type { RayLike } from '../../../core/math/ray.js';
import type { Out, Vec3 } from '../../../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../../core/options.js';
import type { Shape } from '../../physics/shapes/shape.js';
import { CdlodSelector } from './cdlod-selector.js';
import type { TerrainChunk } from './cdlod-selector.js';
import { TerrainRenderer } from './terrain-renderer.js';
import { Heightmap } from './heightmap.js';
import { SPLAT_OPTIONS, toSplatUniforms } from './layers.js';
import type { TerrainSplatOptions } from './layers.js';
import * as vec3 from 'gl-matrix/vec3';
import { destroyOnThrow } from '../../../engine/rollback-on-throw.js';
import { addDrawable } from '../../../scene/extension/drawable.js';
import { addRaycastTarget } from '../../../scene/extension/raycast-target.js';
import type { RaycastTarget } from '../../../scene/extension/raycast-target.js';

/** The heightmap, level of detail and texture layers of a {@link Terrain}. */
export interface TerrainOptions extends VisualOptions, TerrainSplatOptions {
  /** The heights of the ground. If omitted, the terrain is flat and 256 meters square. */
  heightmap?: Heightmap;
  /** The number of vertices along a chunk's side: 9, 17, 33, 65, 129 or 257. @defaultValue 33 */
  chunkSize?: number;
  /**
   * The maximum number of levels of detail, from 1 to 16. Each level has half the resolution of the previous level.
   * If omitted, there are as many as it takes for one chunk to cover the terrain.
   */
  levels?: number;
  /**
   * How far each level of detail reaches, in diagonals of its chunks, from 1.25 to 16. The triangle count grows with
   * its square.
   *
   * @defaultValue 2
   */
  detail?: number;
  /** Whether the terrain casts shadows. It always receives them. @defaultValue `true` */
  castShadows?: boolean;
}

const TERRAIN_OPTIONS = [
  ...Visual[OPTION_NAMES],
  ...SPLAT_OPTIONS,
  'heightmap',
  'chunkSize',
  'levels',
  'detail',
  'castShadows',
] as const;

/** The intersection of a ray with a terrain, as returned by {@link Terrain.raycast}. */
export interface TerrainHit {
  /** The point that the ray hit, in world space. */
  point: Vec3;
  /** The unit normal of the triangle that the ray hit, in world space. */
  normal: Vec3;
  /** The distance from the ray's origin to the point, in meters. */
  distance: number;
}

/** @internal The key of the options that a terrain was created with, for scene files. */
export const TERRAIN_SOURCE = /* @__PURE__ */ Symbol('terrain source');

const CHUNK_SIZES = [9, 17, 33, 65, 129, 257];

const RAYCAST_OPTIONS = ['maxDistance'] as const;

/** Lets `pick` and `raycastMeshes` hit the upper side of a heightmap, at full detail. */
const raycastTargetOf = (heightmap: Heightmap): RaycastTarget => ({
  type: 'terrain',
  raycast({ origin, direction }, maxDistance) {
    const distance = heightmap.intersectRay(origin, direction, maxDistance);
    if (distance === Infinity) return undefined;
    const [x, , z] = vec3.scaleAndAdd([0, 0, 0], origin, direction, distance);
    return { distance, normal: heightmap.normalAt(x, z) };
  },
});

/**
 * A heightmap terrain with continuous level of detail (LOD) and up to four texture layers. It may be moved, scaled, and
 * rotated about +Y. Its methods take and return world coordinates.
 *
 * @example
 * ```ts
 * const terrain = new Terrain(this, {
 *   heightmap: new Heightmap({ heights: fractalNoise() }),
 *   layers: [{ color: 'olive' }],
 * });
 * new Body(this, { type: 'static', shape: terrain.shape });
 * ```
 */
export class Terrain extends Visual {
  static override readonly [OPTION_NAMES]: readonly string[] = TERRAIN_OPTIONS;

  /** @internal */
  readonly [TERRAIN_SOURCE]: TerrainOptions;
  /** The heights of the ground, in the terrain's local space. */
  readonly heightmap: Heightmap;
  readonly #renderer: TerrainRenderer;
  readonly #matrix = newMatrix();

  /**
   * Adds a terrain to the owner's scene. It has no collider: pass {@link Terrain.shape} to a static `Body`.
   *
   * @param owner - The scene, or an object in the scene. The terrain is destroyed with its owner.
   * @param options - The heightmap, level of detail, texture layers and transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `limit` if the heightmap has more points along a side than the GPU's largest
   *   texture.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: TerrainOptions = {}) {
    checkConstructorOptions(new.target, options, TERRAIN_OPTIONS, owner);
    const { heightmap = new Heightmap(), chunkSize = 33, levels = 16, detail = 2, castShadows = true } = options;
    if (!(heightmap instanceof Heightmap)) throw badArgument("A terrain's heightmap", 'a Heightmap', heightmap);
    if (!CHUNK_SIZES.includes(chunkSize))
      throw badArgument("A terrain's chunkSize", `one more than a power of two: ${CHUNK_SIZES.join(', ')}`, chunkSize);
    integer("A terrain's levels", levels, 1, 16);
    const chunks = new CdlodSelector(
      heightmap.heightField,
      chunkSize - 1,
      levels,
      inRange("A terrain's detail", detail, 1.25, 16),
    );
    const casts = oneOf("A terrain's castShadows", castShadows, [true, false]);
    const splat = toSplatUniforms(options);
    super(owner, options);
    this[TERRAIN_SOURCE] = { ...options };
    this.heightmap = heightmap;
    this.#renderer = destroyOnThrow(
      this,
      () => new TerrainRenderer(this, heightmap, chunks, splat, chunkSize - 1, casts),
    );
    addDrawable(this, this.#renderer);
    addRaycastTarget(this, raycastTargetOf(heightmap));
  }

  /**
   * A heightfield collider for a static `Body` at the origin. It has the terrain's triangles at the terrain's current
   * world transform, and does not follow later changes.
   *
   * @throws {@link ProsceniumError} `bad-argument` if the terrain's world scale is zero or negative along an axis.
   */
  get shape(): Shape {
    const { heights, columns, width, depth } = this.heightmap;
    const scale = this.getWorldScale();
    if (scale.some((factor) => factor <= 0)) throw badArgument('The scale of a terrain with a body', 'above 0', scale);
    return {
      type: 'heightfield',
      heights: scale[1] === 1 ? heights : heights.map((height) => height * scale[1]),
      columns,
      width: width * scale[0],
      depth: depth * scale[2],
      offset: this.getWorldPosition(),
      rotation: this.getWorldRotation(),
    };
  }

  /** The chunks that the main camera drew in the last frame, for debugging the level of detail. */
  get chunks(): TerrainChunk[] {
    return this.#renderer.visibleChunks;
  }

  /**
   * Tests whether a horizontal position is within the terrain's edges.
   *
   * @param x - The world X coordinate, in meters.
   * @param z - The world Z coordinate, in meters.
   * @returns True if the position is over or under the terrain.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite, or the terrain is tilted or has a
   *   scale of zero.
   */
  covers(x: number, z: number): boolean {
    const [localX, , localZ] = this.#groundPointToLocal(x, z);
    return Math.abs(localX) <= this.heightmap.width / 2 && Math.abs(localZ) <= this.heightmap.depth / 2;
  }

  /**
   * Returns the height of the ground at a position. Outside the terrain, it uses the nearest point on the edge.
   *
   * @param x - The world X coordinate, in meters.
   * @param z - The world Z coordinate, in meters.
   * @returns The world Y coordinate of the ground, in meters.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite, or the terrain is tilted or has a
   *   scale of zero.
   */
  heightAt(x: number, z: number): number {
    const [localX, localY, localZ] = this.#groundPointToLocal(x, z);
    return (this.heightmap.heightAt(localX, localZ) - localY) / this.#matrix[5];
  }

  /**
   * Returns the normal of the triangle at a position. Outside the terrain, it uses the nearest point on the edge.
   *
   * @param x - The world X coordinate, in meters.
   * @param z - The world Z coordinate, in meters.
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The unit normal, in world space.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite, or the terrain is tilted or has a
   *   scale of zero.
   */
  normalAt<T extends Out = Vec3>(x: number, z: number, out?: T): T {
    const [localX, , localZ] = this.#groundPointToLocal(x, z);
    const local = this.heightmap.normalAt(localX, localZ);
    return copyOut(unit([0, 4, 8].map((at) => vec3.dot(this.#matrix.subarray(at), local)))!, 0, 3, out);
  }

  /**
   * Finds the first point at which a ray hits the upper side of the terrain. To test other objects too, use
   * {@link pick} or {@link raycastMeshes} with `'terrain'` among the `types`.
   *
   * @param ray - The ray, in world space.
   * @param options - The limits of the search.
   * @param options.maxDistance - The length of the ray, in meters. The default is `Infinity`.
   * @returns The hit, or `undefined` if the ray misses.
   * @throws {@link ProsceniumError} `bad-argument` if the ray or `maxDistance` is invalid, or the terrain is tilted
   *   or has a scale of zero.
   * @example
   * ```ts
   * const hit = terrain.raycast(camera.screenToRay(click.x, click.y));
   * ```
   */
  raycast(ray: RayLike, options: { maxDistance?: number } = {}): TerrainHit | undefined {
    checkOptions('Terrain.raycast', options, RAYCAST_OPTIONS, this);
    const { maxDistance = Infinity } = options;
    const origin = toVec3("A ray's origin", ray?.origin);
    const direction = toDirection("A ray's direction", ray.direction);
    if (!(maxDistance >= 0)) throw badArgument('maxDistance', 'a number of 0 or more', maxDistance);
    const distance = this.heightmap.intersectRay(
      this.#toLocal(origin),
      transformPoint(this.#matrix, direction, 0),
      maxDistance,
    );
    if (distance === Infinity) return undefined;
    const point = vec3.scaleAndAdd([0, 0, 0], origin, direction, distance);
    return { point, normal: this.normalAt(point[0], point[2]), distance };
  }

  /** Transforms the world point (x, 0, z) to local space. */
  #groundPointToLocal(x: number, z: number): Vec3 {
    const local = this.#toLocal([finite('x', x), 0, finite('z', z)]);
    const m = this.#matrix;
    if (Math.abs(m[4]) + Math.abs(m[6]) < 1e-6 * Math.abs(m[5])) return local;
    throw badArgument("A terrain's local Y axis", 'vertical (rotate a terrain only about Y)', this.getWorldAxis('y'));
  }

  /** Transforms a point to local space, and leaves the inverse world matrix in `#matrix`. */
  #toLocal(point: Vec3): Vec3 {
    const matrix = this.getWorldMatrix(this.#matrix);
    if (!mat4.invert(matrix, matrix)) throw badArgument("A terrain's scale", 'other than 0', this.getWorldScale());
    return transformPoint(this.#matrix, point);
  }
}
