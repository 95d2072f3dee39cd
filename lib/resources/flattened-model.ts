import * as vec3 from 'gl-matrix/vec3';
import { newMatrix, transformPoint } from '../core/math/pose.js';
import { cross, unit } from '../core/math/vectors.js';
import { pickDefined } from '../core/pick-defined.js';
import { Geometry, GEOMETRY_ARRAYS } from './geometry.js';
import type { GeometryOptions, Shape } from './geometry.js';
import { Model } from './model.js';

/** Returns a geometry's arrays, transformed by a matrix. */
function bake({ shape, topology }: Geometry, m: Float64Array): GeometryOptions {
  const x = m.subarray(0, 3);
  const y = m.subarray(4, 7);
  const z = m.subarray(8, 11);
  const cofactors = [...cross(y, z), 0, ...cross(z, x), 0, ...cross(x, y), 0, 0, 0, 0, 1];
  const sign = vec3.dot(x, cofactors) < 0 ? -1 : 1;
  const mapVertices = (values: Float32Array, transform: (value: Float32Array) => number[], width = 3): Float32Array => {
    const transformed = new Float32Array(values.length);
    for (let at = 0; at < values.length; at += width) transformed.set(transform(values.subarray(at, at + width)), at);
    return transformed;
  };
  const transformNormal = (normal: Float32Array): number[] =>
    (unit(transformPoint(cofactors, normal)) ?? [0, 1, 0]).map((value) => sign * value);
  const rewind = sign < 0 && topology === 'triangles';
  return {
    ...pickDefined(shape, GEOMETRY_ARRAYS),
    positions: mapVertices(shape.positions, (position) => transformPoint(m, position)),
    normals: shape.normals && mapVertices(shape.normals, transformNormal),
    tangents:
      shape.tangents &&
      mapVertices(shape.tangents, (t) => [...(unit(transformPoint(m, t, 0)) ?? [1, 0, 0]), sign * t[3]], 4),
    indices: rewind ? shape.indices.map((_, i, all) => all[i + 2 - 2 * (i % 3)]) : shape.indices,
  };
}

/** A model reduced to one node, with the transforms of the original's nodes baked into copies of its geometries. */
export class FlattenedModel extends Model {
  /** Incremented whenever `refresh` finds a change. */
  version = 0;
  readonly #source: Model;
  readonly #shapes: Shape[];

  constructor(source: Model) {
    const identity = newMatrix();
    const parts = source.placements.map(([part, matrix]) => {
      if (matrix.every((value, i) => value === identity[i])) return { ...part };
      const baked = new Geometry({ ...bake(part.geometry, matrix), topology: part.geometry.topology });
      return { ...part, geometry: baked.derivedFrom(part.geometry) };
    });
    super([{ parts }]);
    this.#source = source;
    this.#shapes = source.placements.map(([{ geometry }]) => geometry.shape);
  }

  /** Applies any updates to the original's geometries. */
  refresh(): void {
    this.#source.placements.forEach(([{ geometry }, matrix], i) => {
      if (geometry.shape === this.#shapes[i]) return;
      this.#shapes[i] = geometry.shape;
      if (this.parts[i].geometry !== geometry) this.parts[i].geometry.update(bake(geometry, matrix));
      this.version++;
    });
  }
}
