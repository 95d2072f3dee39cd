import { identity, transformPoint } from '../core/math/pose.js';
import { cross, dot, unit } from '../core/math/vectors.js';
import { Geometry } from './geometry.js';
import type { GeometryOptions, Shape } from './geometry.js';
import { Model } from './model.js';

/** A geometry's arrays, moved by a matrix. */
function bake({ shape, topology }: Geometry, m: Float64Array): GeometryOptions {
  const [x, y, z] = [0, 4, 8].map((at) => m.subarray(at, at + 3));
  const cofactors = [...cross(y, z), 0, ...cross(z, x), 0, ...cross(x, y), 0, 0, 0, 0, 1];
  const sign = dot(x, cofactors) < 0 ? -1 : 1;
  const each = (values: Float32Array, move: (value: Float32Array) => number[], width = 3): Float32Array => {
    const moved = new Float32Array(values.length);
    for (let at = 0; at < values.length; at += width) moved.set(move(values.subarray(at, at + width)), at);
    return moved;
  };
  const turn = (normal: Float32Array): number[] =>
    (unit(transformPoint(cofactors, normal)) ?? [0, 1, 0]).map((value) => sign * value);
  const rewind = sign < 0 && topology === 'triangles';
  return {
    ...shape,
    topology,
    positions: each(shape.positions, (position) => transformPoint(m, position)),
    normals: shape.normals && each(shape.normals, turn),
    tangents:
      shape.tangents && each(shape.tangents, (t) => [...(unit(transformPoint(m, t, 0)) ?? [1, 0, 0]), sign * t[3]], 4),
    indices: rewind ? shape.indices.map((_, i, all) => all[i + 2 - 2 * (i % 3)]) : shape.indices,
  };
}

/** A model as one node, with the poses of the original's nodes worked into copies of its geometries. */
export class FlattenedModel extends Model {
  /** Rises whenever `refresh` finds a change. */
  version = 0;
  readonly #source: Model;
  readonly #shapes: Shape[];

  constructor(source: Model) {
    const rest = identity();
    const parts = source.placements.map(([part, matrix]) => {
      const moved = matrix.some((value, i) => value !== rest[i]);
      return { ...part, geometry: moved ? new Geometry(bake(part.geometry, matrix)) : part.geometry };
    });
    super([{ parts }]);
    this.#source = source;
    this.#shapes = source.placements.map(([{ geometry }]) => geometry.shape);
  }

  /** Catches up with the original's geometries. */
  refresh(): void {
    this.#source.placements.forEach(([{ geometry }, matrix], i) => {
      if (geometry.shape === this.#shapes[i]) return;
      this.#shapes[i] = geometry.shape;
      if (this.parts[i].geometry !== geometry) this.parts[i].geometry.update(bake(geometry, matrix));
      this.version++;
    });
  }
}
