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

/** Options of {@link scatter}. */
export interface ScatterOptions extends Pick<InstancesOptions, 'name' | 'layer' | 'visible' | 'sort'> {
  /** The number of instances. There are fewer only if less than about a fiftieth of the terrain accepts them. */
  count: number;
  /** Default: from `scene.random`. */
  seed?: number | string;
  /** The allowed range of heightmap heights, and of slopes in radians. Default: anywhere. */
  height?: readonly [min: number, max: number];
  slope?: readonly [min: number, max: number];
  /** The probability, from 0 to 1, of placing an instance at a point of the heightmap. */
  density?: (x: number, z: number) => number;
  /** Default 1. */
  scale?: NumberRange;
  /** From 0 (upright) to 1 (aligned with the ground's normal). Default 0. */
  lean?: number;
  /** How far each instance is sunk into the ground, in meters, times its scale. Default 0. */
  sink?: number;
  /** Each instance gets one of these tints at random. */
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
 * Places instances of a model on a terrain at random positions and headings, as one `Instances` child of the terrain.
 *
 * @example scatter(this, this.terrain, 'pine', { count: 5000, slope: [0, 0.5], height: [4, 40], scale: [0.7, 1.3] });
 */
export function scatter(owner: Owner, terrain: Terrain, model: string, options: ScatterOptions): Instances {
  checkOptions('scatter', options, SCATTER_OPTIONS, owner);
  const scene = requireScene(owner, 'scatter');
  if (!(terrain instanceof Terrain)) throw badArgument('What to scatter over', 'a Terrain', terrain);
  const { count, seed, density, lean = 0, sink = 0, name, layer, visible, sort } = options ?? {};
  integer('The count to scatter', count, 0, 4_000_000);
  const [minHeight, maxHeight] = toClampedRange('The heights to scatter between', options.height);
  const [minSlope, maxSlope] = toSlopeRange('The slopes to scatter between', options.slope);
  const [minScale, maxScale] = toRange('The scale to scatter at', options.scale ?? 1, 0);
  const tints = options.tints?.map((tint) => toLinear('A tint', tint));
  inRange('The lean to scatter at', lean, 0, 1);
  inRange('The depth to sink by', sink, -Infinity);
  if (density) callable('The density to scatter at', density);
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
