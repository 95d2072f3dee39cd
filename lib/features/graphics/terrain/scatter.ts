import * as vec3 from 'gl-matrix/vec3';
import { callable, inRange, integer } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { Random } from '../../../core/random.js';
import { Instances } from '../../../scene/instances.js';
import type { Owner } from '../../../engine/owner.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color } from '../../../core/math/color.js';
import { atan2, cos, sin } from '../../../core/math/portable.js';
import { toRange } from '../../../core/math/range.js';
import type { NumberRange } from '../../../core/math/range.js';
import { multiplyNormalized } from '../../../core/math/rotations.js';
import { unit } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { checkOptions } from '../../../core/options.js';
import { toClampedRange, toSlopeRange } from './layers.js';
import { Terrain } from './terrain.js';
import { requireScene } from '../../../engine/extension.js';
import type { InstancesOptions } from '../../../scene/instances.js';

/** How many instances {@link scatter} places on a terrain, where they may stand, and how they vary. */
export interface ScatterOptions extends Pick<InstancesOptions, 'name' | 'layer' | 'visible' | 'sort'> {
  /**
   * The number of instances, up to 4,000,000. Fewer are placed only if less than about 2% of the terrain passes
   * `height`, `slope` and `density`.
   */
  count: number;
  /** The random seed. The same seed gives the same placement. If omitted, it comes from `scene.random`. */
  seed?: number | string;
  /** The allowed range of heightmap heights, in meters. If omitted, every height is allowed. */
  height?: readonly [min: number, max: number];
  /** The allowed range of slopes, in radians, where 0 is level. If omitted, every slope is allowed. */
  slope?: readonly [min: number, max: number];
  /** Returns the probability, from 0 to 1, of accepting a position, given in the heightmap's space. */
  density?: (x: number, z: number) => number;
  /** The uniform scale of an instance: one number, or `[min, max]` for a random scale. @defaultValue 1 */
  scale?: NumberRange;
  /** How far instances tilt with the ground, from 0 (upright) to 1 (along the ground's normal). @defaultValue 0 */
  lean?: number;
  /** How far each instance is sunk into the ground, in meters, multiplied by its scale. @defaultValue 0 */
  sink?: number;
  /** Colors, of which each instance gets one at random as its tint. If omitted, instances are not tinted. */
  tints?: readonly Color[];
}

const SCATTER_OPTIONS = [
  'count',
  'seed',
  'height',
  'slope',
  'density',
  'scale',
  'lean',
  'sink',
  'tints',
  'layer',
  'name',
  'visible',
  'sort',
] as const;

/** Placement attempts per requested instance. */
const MAX_TRIES = 50;

/**
 * Places instances of a model on a terrain at random positions and headings, for trees, grass and rocks. The terrain's
 * scale affects their positions but not their sizes.
 *
 * @param owner - The scene, or an object in the scene. Pass the terrain to destroy the instances with the terrain.
 * @param terrain - The terrain to place the instances on.
 * @param model - The name of a model in the scene's `models`.
 * @param options - The number of instances, where they may stand, and how they vary.
 * @returns One `Instances` node, which is a child of the terrain.
 * @throws {@link ProsceniumError} `bad-argument` if `terrain` is not a `Terrain`, or an option is out of range.
 * @throws {@link ProsceniumError} `unknown-name` if there is no such model.
 * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
 *   destroyed.
 * @example
 * ```ts
 * scatter(this, terrain, 'pine', { count: 5000, slope: [0, 0.5], height: [4, 40], scale: [0.7, 1.3] });
 * ```
 */
export function scatter(owner: Owner, terrain: Terrain, model: string, options: ScatterOptions): Instances {
  checkOptions('scatter', options, SCATTER_OPTIONS, owner);
  const scene = requireScene(owner, 'scatter');
  if (!(terrain instanceof Terrain)) throw badArgument('The terrain to scatter on', 'a Terrain', terrain);
  const { count, seed, density, lean = 0, sink = 0, name, layer, visible, sort } = options ?? {};
  integer('The count option of scatter', count, 0, 4_000_000);
  const [minHeight, maxHeight] = toClampedRange('The height option of scatter', options.height);
  const [minSlope, maxSlope] = toSlopeRange('The slope option of scatter', options.slope);
  const [minScale, maxScale] = toRange('The scale option of scatter', options.scale ?? 1, 0);
  const tints = options.tints?.map((tint) => toLinear('A tint', tint));
  inRange('The lean option of scatter', lean, 0, 1);
  inRange('The sink option of scatter', sink, -Infinity);
  if (density) callable('The density option of scatter', density);
  scene.models.get(model);

  const { heightmap } = terrain;
  const random = new Random(seed ?? scene.random.next());
  const positions: number[] = [];
  // The terrain's scale affects the positions and slopes of the instances, but not their sizes.
  const terrainScale = terrain.getWorldScale();
  const normalAt = (x: number, z: number): Vec3 =>
    unit(vec3.divide([0, 0, 0], heightmap.normalAt(x, z), terrainScale)) ?? [0, 1, 0];
  for (let tries = MAX_TRIES * count + 1000; tries > 0 && positions.length < 2 * count; tries--) {
    const x = Math.fround((random.next() - 0.5) * heightmap.width);
    const z = Math.fround((random.next() - 0.5) * heightmap.depth);
    const y = heightmap.heightAt(x, z);
    if (y < minHeight || y > maxHeight) continue;
    const up = normalAt(x, z)[1];
    const slope = atan2(Math.sqrt(1 - up * up), up);
    if (slope >= minSlope && slope <= maxSlope && (!density || random.next() < density(x, z))) positions.push(x, z);
  }
  const place = (index: number): object => {
    const x = positions[2 * index];
    const z = positions[2 * index + 1];
    const scale = random.range(minScale, maxScale);
    const heading = random.range(0, Math.PI);
    const [nx, ny, nz] = normalAt(x, z);
    const rotation = [0, sin(heading), 0, cos(heading)];
    multiplyNormalized([lean * nz, 0, -lean * nx, 2 + lean * (ny - 1)], rotation, rotation);
    return {
      position: [x * terrainScale[0], heightmap.heightAt(x, z) * terrainScale[1] - sink * scale, z * terrainScale[2]],
      rotation,
      scale,
      tint: tints && random.pick(tints),
    };
  };
  return new Instances(owner, model, {
    count: positions.length / 2,
    place,
    parent: terrain,
    inherit: { scale: false },
    name,
    layer,
    visible,
    sort,
  });
}
