import { integer, positive, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { lifetimeOf, sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { ClusteredLights } from './clustered-lights.js';

const MAX_CELLS = 65_536;

/**
 * The settings of clustered lighting, which lets a scene have 1,024 point and spot lights. Each camera's view is
 * divided into cells, and a pixel is lit only by the lights that reach its cell. The first point or spot light creates
 * the grid, which needs no setup.
 *
 * @example
 * ```ts
 * scene.use(LightGrid).extent = 60;
 * ```
 */
export class LightGrid {
  /** @internal */
  readonly clusteredLights: ClusteredLights;

  /**
   * Creates a scene's light grid. Call `scene.use(LightGrid)` instead, so that the scene has only one.
   *
   * @param owner - The scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'LightGrid');
    const { runtime } = lifetimeOf(owner).context;
    this.clusteredLights = new ClusteredLights(world, (message) => runtime.warn(message));
  }

  /**
   * The number of cells across, down and into the view. Each is a whole number of 1 or more, and their product is at
   * most 65,536.
   *
   * @defaultValue `[32, 18, 32]`
   */
  get cells(): Vec3Like {
    return this.clusteredLights.cells;
  }

  set cells(cells: Vec3Like) {
    const counts = Array.from(vector("A light grid's cells", cells), (count) =>
      integer('Each cell count of a light grid', count, 1),
    );
    if (counts[0] * counts[1] * counts[2] > MAX_CELLS)
      throw badArgument("A light grid's cells", `at most ${MAX_CELLS} in total`, cells);
    this.clusteredLights.cells = Object.freeze(counts);
  }

  /**
   * How far in front of a camera point and spot lights have an effect, in meters. Greater than 0. The cells cover only
   * the depth range that is lit.
   *
   * @defaultValue `Infinity`
   */
  get extent(): number {
    return this.clusteredLights.extent;
  }

  set extent(meters: number) {
    this.clusteredLights.extent = meters === Infinity ? meters : positive("A light grid's extent", meters);
  }
}
