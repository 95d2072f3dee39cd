import { integer, positive, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { lifetimeOf, sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { ClusteredLights } from './clustered-lights.js';

const MAX_CELLS = 65_536;

/**
 * The settings of clustered lighting, which lets a scene have 1,024 point and spot lights. Each camera's view is
 * divided into cells, and a pixel is lit only by the lights that reach its cell. The first such light creates the
 * grid, which needs no setup.
 *
 * @example this.use(LightGrid).extent = 60;
 */
export class LightGrid {
  /** @internal */
  readonly clusteredLights: ClusteredLights;

  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'LightGrid');
    const { runtime } = lifetimeOf(owner).context;
    this.clusteredLights = new ClusteredLights(world, (message) => runtime.warn(message));
  }

  /** The number of cells across, down and into the view. Default `[32, 18, 32]`, and at most 65,536 in total. */
  get cells(): Vec3Like {
    return this.clusteredLights.cells;
  }

  set cells(cells: Vec3Like) {
    const counts = Array.from(vector("A light grid's cells", cells), (count) =>
      integer("Each of a light grid's cells", count, 1),
    );
    if (counts[0] * counts[1] * counts[2] > MAX_CELLS)
      throw badArgument("A light grid's cells", `at most ${MAX_CELLS} in all`, cells);
    this.clusteredLights.cells = Object.freeze(counts);
  }

  /**
   * How far in front of a camera point and spot lights have an effect, in meters. Default `Infinity`. The cells cover
   * only the depth range that is lit.
   */
  get extent(): number {
    return this.clusteredLights.extent;
  }

  set extent(meters: number) {
    this.clusteredLights.extent = meters === Infinity ? meters : positive("A light grid's extent", meters);
  }
}
