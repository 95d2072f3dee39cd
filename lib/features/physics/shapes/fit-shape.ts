import { oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { identity, transformPoint } from '../../../core/math/pose.js';
import { length, toScale } from '../../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { Geometry } from '../../../resources/geometry.js';
import { Model } from '../../../resources/model.js';
import type { Shape } from './shape.js';

/** The shapes that `fitShape` can make. */
export type FitType = 'box' | 'sphere' | 'capsule' | 'cylinder' | 'hull' | 'mesh';

/** In metres. A flat model's box is given this much depth. */
const THINNEST = 0.02;

/** So that a model which is fitted for each of many bodies is merged, and its hull or tree made, once. */
const merged = /* @__PURE__ */ new WeakMap<Model, { arrays: object[]; geometry: Geometry }>();

/** All of a model's triangles, where its nodes put them. */
function merge(model: Model): Geometry {
  const placements = model.placements.filter(([{ geometry }]) => geometry.topology === 'triangles');
  if (placements.length === 0) throw badArgument('A model to fit a shape to', 'one with triangles', model);
  const arrays = placements.map(([{ geometry }]) => geometry.shape);
  const known = merged.get(model);
  if (known?.arrays.every((each, i) => each === arrays[i])) return known.geometry;
  const [positions, indices]: number[][] = [[], []];
  for (const [{ geometry }, matrix] of placements) {
    const first = positions.length / 3;
    for (const index of geometry.indices) indices.push(first + index);
    for (let at = 0; at < geometry.positions.length; at += 3)
      positions.push(...transformPoint(matrix, geometry.positions.subarray(at, at + 3)));
  }
  const geometry = new Geometry({ positions, indices });
  merged.set(model, { arrays, geometry });
  return geometry;
}

/**
 * A shape that fits a model or a geometry, in its own space. A box, a sphere, a cylinder and a hull hold all of it; a
 * capsule is as long as it is, along its longest side.
 *
 * @example new Body(this, { shape: fitShape('hull', this.scene.models.get('rock')) })
 */
export function fitShape(type: FitType, source: Model | Geometry, scale: Vec3Like | number = 1): Shape {
  oneOf('The type of shape to fit', type, ['box', 'sphere', 'capsule', 'cylinder', 'hull', 'mesh']);
  if (!(source instanceof Model || source instanceof Geometry))
    throw badArgument('What to fit', 'a Model or a Geometry', source);
  const geometry = source instanceof Model ? merge(source) : source;
  const factors = toScale(scale);
  if (type === 'hull' || type === 'mesh') return { type, geometry, scale: factors };

  const { min, max } = geometry.bounds;
  const offset = factors.map((factor, axis) => (factor * (min[axis] + max[axis])) / 2);
  const size = factors.map((factor, axis) => Math.max(Math.abs(factor) * (max[axis] - min[axis]), THINNEST));
  if (type === 'box') return { type, size, offset };

  const toCentre = identity();
  factors.forEach((factor, axis) => ([toCentre[5 * axis], toCentre[12 + axis]] = [factor, -offset[axis]]));
  /** How far its vertices reach from the centre, or from the line through that along an axis. */
  const reachFrom = (axis: number): number =>
    geometry.indices.reduce((most, index) => {
      const point = transformPoint(toCentre, geometry.positions.subarray(3 * index, 3 * index + 3));
      return Math.max(most, length(...(point.map((value, i) => (i === axis ? 0 : value)) as Vec3)));
    }, THINNEST / 2);
  if (type === 'sphere') return { type, radius: reachFrom(-1), offset };

  const radii = [0, 1, 2].map(reachFrom);
  const costs = radii.map((radius, axis) => (type === 'capsule' ? -size[axis] : radius * radius * size[axis]));
  const axis = [1, 0, 2].reduce((best, each) => (costs[each] < costs[best] ? each : best));
  const height = type === 'capsule' ? Math.max(size[axis], 2 * radii[axis]) : size[axis];
  return { type, radius: radii[axis], height, axis: (['x', 'y', 'z'] as const)[axis], offset };
}
