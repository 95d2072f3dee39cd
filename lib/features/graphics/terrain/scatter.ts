import { callable, inRange, integer } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { Random } from '../../../core/random.js';
import type { BulkOptions } from '../../../scene/instanced-node.js';
import { Instances } from '../../../scene/instances.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color } from '../../../core/math/color.js';
import { atan2, cos, sin } from '../../../core/math/portable.js';
import { toRange } from '../../../core/math/range.js';
import type { NumberRange } from '../../../core/math/range.js';
import { combine } from '../../../core/math/rotations.js';
import { unit } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { toBand, toSlopes } from './layers.js';
import { Terrain } from './terrain.js';

/** What `scatter` takes. */
export interface ScatterOptions extends Pick<BulkOptions, 'name' | 'layer' | 'visible' | 'sort'> {
  /** There are fewer only if less than about a fiftieth of the terrain will take them. */
  count: number;
  /** Default: from `scene.random`. */
  seed?: number | string;
  /** Where they may stand: between these heights of the heightmap, and these radians from level. Default: anywhere. */
  height?: readonly [min: number, max: number];
  slope?: readonly [min: number, max: number];
  /** The chance, from 0 to 1, that one is put at a point of the heightmap. */
  density?: (x: number, z: number) => number;
  /** Default 1. */
  scale?: NumberRange;
  /** From 0, upright, to 1, square to the ground. Default 0. */
  lean?: number;
  /** The metres by which each is sunk, times its scale. Default 0. */
  sink?: number;
  /** Each is given one of these. */
  tints?: readonly Color[];
}

/** For each one that is wanted. */
const MAX_TRIES = 50;

/**
 * Stands copies of a model on a terrain, each at a random place and heading, as one `Instances` below its node.
 *
 * @example scatter(this, this.terrain, 'pine', { count: 5000, slope: [0, 0.5], height: [4, 40], scale: [0.7, 1.3] });
 */
export function scatter(owner: Owner, terrain: Terrain, model: string, options: ScatterOptions): Instances {
  const stage = stageOf(owner, 'scatter');
  if (!(terrain instanceof Terrain)) throw badArgument('What to scatter over', 'a Terrain', terrain);
  const { count, seed, density, lean = 0, sink = 0, name, layer, visible, sort } = options ?? {};
  integer('The count to scatter', count, 0, 4_000_000);
  const [lowest, highest] = toBand('The heights to scatter between', options.height);
  const [flattest, steepest] = toSlopes('The slopes to scatter between', options.slope);
  const [smallest, largest] = toRange('The scale to scatter at', options.scale ?? 1, 0);
  const tints = options.tints?.map((tint) => toLinear('A tint', tint));
  inRange('The lean to scatter at', lean, 0, 1);
  inRange('The depth to sink by', sink, -Infinity);
  if (density) callable('The density to scatter at', density);
  stage.assets.models.get(model);

  const { heightmap } = terrain;
  const random = new Random(seed ?? stage.random.next());
  const places: number[] = [];
  // They take their places and their slopes from the terrain's scale, and not their sizes.
  const stretch = terrain.getWorldScale();
  const normalAt = (x: number, z: number): Vec3 =>
    unit(heightmap.normalAt(x, z).map((value, axis) => value / stretch[axis])) ?? [0, 1, 0];
  for (let tries = MAX_TRIES * count + 1000; tries > 0 && places.length < 2 * count; tries--) {
    const [x, z] = [heightmap.width, heightmap.depth].map((side) => Math.fround((random.next() - 0.5) * side));
    const y = heightmap.heightAt(x, z);
    if (y < lowest || y > highest) continue;
    const up = normalAt(x, z)[1];
    const slope = atan2(Math.sqrt(1 - up * up), up);
    if (slope >= flattest && slope <= steepest && (!density || random.next() < density(x, z))) places.push(x, z);
  }
  const place = (index: number): object => {
    const x = places[2 * index];
    const z = places[2 * index + 1];
    const scale = random.range(smallest, largest);
    const heading = random.range(0, Math.PI);
    const [nx, ny, nz] = normalAt(x, z);
    const rotation = [0, sin(heading), 0, cos(heading)];
    combine([lean * nz, 0, -lean * nx, 2 + lean * (ny - 1)], rotation, rotation);
    return {
      position: [x * stretch[0], heightmap.heightAt(x, z) * stretch[1] - sink * scale, z * stretch[2]],
      rotation,
      scale,
      tint: tints && random.pick(tints),
    };
  };
  return new Instances(owner, model, {
    count: places.length / 2,
    place,
    parent: terrain,
    inherit: { scale: false },
    name,
    layer,
    visible,
    sort,
  });
}
