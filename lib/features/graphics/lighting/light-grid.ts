import { integer, positive, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { lifetimeOf, stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { ClusteredLights } from './clustered-lights.js';

const MAX_CELLS = 65_536;

/**
 * What lets a scene have 1,024 lamps: each camera's view is cut into cells, and a pixel is lit only by the lamps that
 * reach its cell. The first lamp makes it, and it needs no setting up.
 *
 * @example this.use(LightGrid).extent = 60;
 */
export class LightGrid {
  /** @internal */
  readonly field: ClusteredLights;

  constructor(owner: Owner) {
    const { world } = stageOf(owner, 'LightGrid');
    const { runtime } = lifetimeOf(owner).context;
    this.field = new ClusteredLights(world, (message) => runtime.warn(message));
  }

  /** How many there are across the view, down it, and into it. Default `[32, 18, 32]`, and at most 65,536 in all. */
  get cells(): Vec3Like {
    return this.field.cells;
  }

  set cells(cells: Vec3Like) {
    const counts = Array.from(vector("A light grid's cells", cells), (count) =>
      integer("Each of a light grid's cells", count, 1),
    );
    if (counts[0] * counts[1] * counts[2] > MAX_CELLS)
      throw badArgument("A light grid's cells", `at most ${MAX_CELLS} in all`, cells);
    this.field.cells = Object.freeze(counts);
  }

  /** How far in front of a camera lamps light things, in metres. Default `Infinity`. The cells cover only what is lit. */
  get extent(): number {
    return this.field.extent;
  }

  set extent(meters: number) {
    this.field.extent = meters === Infinity ? meters : positive("A light grid's extent", meters);
  }
}
