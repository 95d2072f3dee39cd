import { oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { newMatrix, transformPoint } from '../../../core/math/pose.js';
import { length, toScale } from '../../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { Geometry } from '../../../resources/geometry.js';
import { Model } from '../../../resources/model.js';
import type { Shape } from './shape.js';

/** The shapes that `fitShape` can create. */
export type FitType = 'box' | 'sphere' | 'capsule' | 'cylinder' | 'hull' | 'mesh';

/** In meters. The box of a flat model gets this thickness. */
const MIN_THICKNESS = 0.02;

/** Lets a model that is fitted for many bodies be merged only once, and so share one hull or tree. */
const merged = /* @__PURE__ */ new WeakMap<Model, { arrays: object[]; geometry: Geometry }>();

/** Merges all of a model's triangles, transformed by their nodes. */
function merge(model: Model): Geometry {
  const placements = model.placements.filter(([{ geometry }]) => geometry.topology === 'triangles');
  if (placements.length === 0) throw badArgument('The source of fitShape', 'a model that has triangles', model);
  const arrays = placements.map(([{ geometry }]) => geometry.shape);
  const known = merged.get(model);
  if (known?.arrays.every((each, i) => each === arrays[i])) return known.geometry;
  const positions: number[] = [];
  const indices: number[] = [];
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
 * Creates a collider shape that fits a model or a geometry. A box, a sphere, a cylinder and a convex hull enclose all
 * of the source. A capsule lies along the longest side of the source and matches its length.
 *
 * @param type - The type of shape to create. A `'mesh'` needs a static body.
 * @param source - The model or the geometry. All of a model's triangles are merged into one shape.
 * @param scale - The scale of the source, as one factor or a factor for each axis. The default is 1.
 * @returns A shape in the local space of the source, for the `shape` option of a {@link Body}.
 * @throws {@link ProsceniumError} `bad-argument` if an argument is invalid, or if the model has no triangles.
 * @example
 * ```ts
 * new Body(this, { shape: fitShape('hull', this.scene.models.get('rock')) });
 * ```
 */
export function fitShape(type: FitType, source: Model | Geometry, scale: Vec3Like | number = 1): Shape {
  oneOf('The type of shape to fit', type, ['box', 'sphere', 'capsule', 'cylinder', 'hull', 'mesh']);
  if (!(source instanceof Model || source instanceof Geometry))
    throw badArgument('The source of fitShape', 'a Model or a Geometry', source);
  const geometry = source instanceof Model ? merge(source) : source;
  const factors = toScale(scale);
  if (type === 'hull' || type === 'mesh') return { type, geometry, scale: factors };

  const { min, max } = geometry.bounds;
  const offset = factors.map((factor, axis) => (factor * (min[axis] + max[axis])) / 2);
  const size = factors.map((factor, axis) => Math.max(Math.abs(factor) * (max[axis] - min[axis]), MIN_THICKNESS));
  if (type === 'box') return { type, size, offset };

  const toCenter = newMatrix();
  factors.forEach((factor, axis) => {
    toCenter[5 * axis] = factor;
    toCenter[12 + axis] = -offset[axis];
  });
  /** Returns the maximum distance of a vertex from the center, or from the line through the center along an axis. */
  const radiusAround = (axis: number): number =>
    geometry.indices.reduce((max, index) => {
      const point = transformPoint(toCenter, geometry.positions.subarray(3 * index, 3 * index + 3));
      return Math.max(max, length(...(point.map((value, i) => (i === axis ? 0 : value)) as Vec3)));
    }, MIN_THICKNESS / 2);
  if (type === 'sphere') return { type, radius: radiusAround(-1), offset };

  const radii = [0, 1, 2].map(radiusAround);
  const costs = radii.map((radius, axis) => (type === 'capsule' ? -size[axis] : radius * radius * size[axis]));
  const axis = [1, 0, 2].reduce((best, each) => (costs[each] < costs[best] ? each : best));
  const height = type === 'capsule' ? Math.max(size[axis], 2 * radii[axis]) : size[axis];
  return { type, radius: radii[axis], height, axis: (['x', 'y', 'z'] as const)[axis], offset };
}
