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
import type { SplatOptions } from './layers.js';
import * as vec3 from 'gl-matrix/vec3';
import { destroyOnThrow } from '../../../engine/rollback-on-throw.js';
import { addDrawable } from '../../../scene/extension/drawable.js';

/** Options of {@link Terrain}. */
export interface TerrainOptions extends VisualOptions, SplatOptions {
  /** Default: flat, and 256 m square. */
  heightmap?: Heightmap;
  /** The vertices along a chunk's side: 9, 17, 33, 65, 129 or 257. Default 33. */
  chunkSize?: number;
  /**
   * The maximum number of levels of detail. Each level has half as many vertices per side as the previous level.
   * Default: as many as it takes for one chunk to cover the terrain.
   */
  levels?: number;
  /** The range of a level, in chunk diagonals, from 1.25 to 16. The triangle count grows as its square. Default 2. */
  detail?: number;
  /** Default true. */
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

/** The intersection of a ray with a terrain. */
export interface TerrainHit {
  point: Vec3;
  normal: Vec3;
  distance: number;
}

/** @internal The key of the options that a terrain was created with, for scene files. */
export const TERRAIN_SOURCE = /* @__PURE__ */ Symbol('terrain source');

const CHUNK_SIZES = [9, 17, 33, 65, 129, 257];

const RAYCAST_OPTIONS = ['maxDistance'] as const;

/**
 * A heightmap terrain with continuous level of detail, whose triangle count is bounded whatever its size. It may be
 * moved, scaled, and rotated about +Y. Its methods take and return world coordinates.
 *
 * @example
 * readonly terrain = new Terrain(this, {
 *   heightmap: new Heightmap({ heights: fractalNoise() }),
 *   layers: [{ color: 'olive' }],
 * });
 * readonly floor = new Body(this, { type: 'static', shape: this.terrain.shape });
 */
export class Terrain extends Visual {
  static override readonly [OPTION_NAMES]: readonly string[] = TERRAIN_OPTIONS;

  /** @internal */
  readonly [TERRAIN_SOURCE]: TerrainOptions;
  readonly heightmap: Heightmap;
  readonly #renderer: TerrainRenderer;
  readonly #matrix = newMatrix();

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
  }

  /** A collision shape for a static `Body` at the origin: the same triangles, at the terrain's current transform. */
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

  /** The chunks that the main camera drew in the last frame. */
  get chunks(): TerrainChunk[] {
    return this.#renderer.visibleChunks;
  }

  /** Returns whether a point is over or under the terrain. */
  covers(x: number, z: number): boolean {
    const [localX, , localZ] = this.#groundPointToLocal(x, z);
    return Math.abs(localX) <= this.heightmap.width / 2 && Math.abs(localZ) <= this.heightmap.depth / 2;
  }

  /** Returns the height at a point. Outside the terrain, returns the height of the nearest point on its edge. */
  heightAt(x: number, z: number): number {
    const [localX, localY, localZ] = this.#groundPointToLocal(x, z);
    return (this.heightmap.heightAt(localX, localZ) - localY) / this.#matrix[5];
  }

  /** Returns the unit normal of the triangle at a point. */
  normalAt<T extends Out = Vec3>(x: number, z: number, out?: T): T {
    const [localX, , localZ] = this.#groundPointToLocal(x, z);
    const local = this.heightmap.normalAt(localX, localZ);
    return copyOut(unit([0, 4, 8].map((at) => vec3.dot(this.#matrix.subarray(at), local)))!, 0, 3, out);
  }

  /**
   * Returns the first point at which a ray hits the terrain from above.
   *
   * @example const hit = this.terrain.raycast(this.camera.screenToRay(click.x, click.y));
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
    throw badArgument("A terrain's own +Y", 'straight up, for it to have heights', this.getWorldAxis('y'));
  }

  /** Transforms a point to local space, and leaves the inverse world matrix in `#matrix`. */
  #toLocal(point: Vec3): Vec3 {
    const matrix = this.getWorldMatrix(this.#matrix);
    if (!mat4.invert(matrix, matrix)) throw badArgument("A terrain's scale", 'other than 0', this.getWorldScale());
    return transformPoint(this.#matrix, point);
  }
}
