import { mat4 } from 'gl-matrix';
import { finite, inRange, integer, oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { RELEASE } from '../../../core/lifetime.js';
import { SLOT, STORE } from '../../../scene/transform-node.js';
import { worldOf } from '../../../scene/scene-node.js';
import { checkVisualOptions, Visual } from '../../../scene/visual.js';
import type { VisualOptions } from '../../../scene/visual.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneOf, stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { identity, transformPoint } from '../../../core/math/pose.js';
import { copyOut, dot, toDirection, toVec3, unit } from '../../../core/math/vectors.js';
import type { RayLike } from '../../../core/math/ray.js';
import type { Out, Vec3 } from '../../../core/math/vectors.js';
import type { Shape } from '../../physics/shapes/shape.js';
import { worldMatrix } from '../../../render/transforms/world-pose.js';
import { CdlodSelector } from './cdlod-selector.js';
import type { TerrainChunk } from './cdlod-selector.js';
import { TerrainRenderer, TerrainRenderSystem } from './terrain-renderer.js';
import { Heightmap } from './heightmap.js';
import { toPaints } from './layers.js';
import type { SplatOptions } from './layers.js';

/** What `new Terrain` takes. */
export interface TerrainOptions extends VisualOptions, SplatOptions {
  /** Default: flat, and 256 m square. */
  heightmap?: Heightmap;
  /** The vertices along a chunk's side: 9, 17, 33, 65, 129 or 257. Default 33. */
  chunkSize?: number;
  /** The most levels of detail, each with half the vertices a side of the one before. Default: until one chunk covers it. */
  levels?: number;
  /** How far a level reaches, in diagonals of its chunks, from 1.25 to 16. Triangles go as its square. Default 2. */
  detail?: number;
  /** Default true. */
  castShadows?: boolean;
}

/** Where a ray meets a terrain. */
export interface TerrainHit {
  point: Vec3;
  normal: Vec3;
  distance: number;
}

const CHUNK_SIZES = [9, 17, 33, 65, 129, 257];

/**
 * Ground from a heightmap, at a bounded number of triangles however large it is. It may be moved, scaled, and turned about
 * +Y. Its methods take and give places in the world.
 *
 * @example
 * readonly terrain = new Terrain(this, { heightmap: new Heightmap({ heights: fractalNoise() }), layers: [{ color: 'olive' }] });
 * readonly floor = new Body(this, { type: 'static', shape: this.terrain.shape });
 */
export class Terrain extends Visual {
  /** @internal */
  readonly [SOURCE_OPTIONS]: TerrainOptions;
  readonly heightmap: Heightmap;
  readonly #ground: TerrainRenderer;
  readonly #matrix = identity();

  constructor(owner: Owner, options: TerrainOptions = {}) {
    const { world } = stageOf(owner, 'Terrain');
    const { heightmap = new Heightmap(), chunkSize = 33, levels = 16, detail = 2, castShadows = true } = options;
    if (!(heightmap instanceof Heightmap)) throw badArgument("A terrain's heightmap", 'a Heightmap', heightmap);
    if (!CHUNK_SIZES.includes(chunkSize))
      throw badArgument("A terrain's chunkSize", `one more than a power of two: ${CHUNK_SIZES.join(', ')}`, chunkSize);
    integer("A terrain's levels", levels, 1, 16);
    const chunks = new CdlodSelector(
      heightmap.relief,
      chunkSize - 1,
      levels,
      inRange("A terrain's detail", detail, 1.25, 16),
    );
    const casts = oneOf("A terrain's castShadows", castShadows, [true, false]);
    checkVisualOptions(world, options);
    const ground = new TerrainRenderer(
      sceneOf(owner).use(TerrainRenderSystem),
      heightmap,
      chunks,
      toPaints(options),
      chunkSize - 1,
      casts,
    );
    super(owner, options);
    this[SOURCE_OPTIONS] = { ...options };
    this.heightmap = heightmap;
    this.#ground = ground;
    ground.slot = this[SLOT];
    world.drawables.add(ground);
  }

  /** For a static `Body` at the origin: the same triangles, where the terrain is now. */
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

  /** What the main camera drew in the last frame. */
  get chunks(): TerrainChunk[] {
    return this.#ground.seen;
  }

  /** Whether a point is over or under it. */
  covers(x: number, z: number): boolean {
    const [across, , down] = this.#below(x, z);
    return Math.abs(across) <= this.heightmap.width / 2 && Math.abs(down) <= this.heightmap.depth / 2;
  }

  /** Beyond its edge, that of the nearest point on it. */
  heightAt(x: number, z: number): number {
    const [across, zero, down] = this.#below(x, z);
    return (this.heightmap.heightAt(across, down) - zero) / this.#matrix[5];
  }

  /** That of the triangle there, at length 1. */
  normalAt<T extends Out = Vec3>(x: number, z: number, out?: T): T {
    const [across, , down] = this.#below(x, z);
    const own = this.heightmap.normalAt(across, down);
    return copyOut(unit([0, 4, 8].map((at) => dot(this.#matrix.subarray(at), own)))!, 0, 3, out);
  }

  /**
   * Where a ray first meets it from above.
   *
   * @example const hit = this.terrain.raycast(this.camera.screenToRay(click.x, click.y));
   */
  raycast(ray: RayLike, { maxDistance = Infinity } = {}): TerrainHit | undefined {
    const origin = toVec3("A ray's origin", ray?.origin);
    const direction = toDirection("A ray's direction", ray.direction);
    if (!(maxDistance >= 0)) throw badArgument('maxDistance', 'a number of 0 or more', maxDistance);
    const distance = this.heightmap.meet(this.#toOwn(origin), transformPoint(this.#matrix, direction, 0), maxDistance);
    if (distance === Infinity) return undefined;
    const point = origin.map((value, axis) => value + distance * direction[axis]) as Vec3;
    return { point, normal: this.normalAt(point[0], point[2]), distance };
  }

  override [RELEASE](): void {
    worldOf(this).drawables.delete(this.#ground);
    this.#ground.release();
    super[RELEASE]();
  }

  /** The point at x, 0, z in its own space. */
  #below(x: number, z: number): Vec3 {
    const own = this.#toOwn([finite('x', x), 0, finite('z', z)]);
    const m = this.#matrix;
    if (Math.abs(m[4]) + Math.abs(m[6]) < 1e-6 * Math.abs(m[5])) return own;
    throw badArgument("A terrain's own +Y", 'straight up, for it to have heights', this.getWorldAxis('y'));
  }

  /** It leaves the inverse of the world matrix in `#matrix`. */
  #toOwn(point: Vec3): Vec3 {
    const matrix = worldMatrix(this[STORE], this[SLOT], this.#matrix);
    if (!mat4.invert(matrix, matrix)) throw badArgument("A terrain's scale", 'other than 0', this.getWorldScale());
    return transformPoint(this.#matrix, point);
  }
}
