import { vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { toLinear } from '../core/math/color.js';
import type { Color } from '../core/math/color.js';
import { quatLength, toScale } from '../core/math/vectors.js';
import type { QuatLike, Vec3Like } from '../core/math/vectors.js';
import { checkSpelling } from '../core/options.js';
import type { Attributes } from '../resources/batch-renderer.js';
import type { Model } from '../resources/model.js';
import {
  EXTENT_FLAGS,
  MARGIN_METERS,
  MIRRORED,
  MARGIN_PIXELS,
  UNMIRRORED,
} from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import { MATRIX_SIZE } from '../render/transforms/compose.js';

/** The values of one instance of an {@link Instances} node. An omitted field keeps its current value. */
export interface Instance {
  /** The position in the space of the `Instances` node, in meters. It starts as `[0, 0, 0]`. */
  position?: Vec3Like;
  /** The rotation, as a quaternion. It starts as `[0, 0, 0, 1]`. */
  rotation?: QuatLike;
  /** The scale factors along x, y and z, or one number for a uniform scale. It starts as 1. */
  scale?: Vec3Like | number;
  /** A color that multiplies the material's colors. Its alpha is the instance's opacity. It starts as white. */
  tint?: Color;
  /** Values for the attributes that the model's renderer declares. They start as the model's `attributes`. */
  attributes?: Attributes;
}

const INSTANCE_FIELDS = ['position', 'rotation', 'scale', 'tint', 'attributes'] as const;

function filled(count: number, values: readonly number[]): Float32Array {
  const array = new Float32Array(count * values.length);
  if (values.some(Boolean)) for (let i = 0; i < array.length; i++) array[i] = values[i % values.length];
  return array;
}

/** The game-facing arrays of an `Instances`, and their conversion to GPU records: tint, attributes, then matrix. */
export class InstanceArrays {
  readonly positions: Float32Array;
  readonly rotations: Float32Array;
  readonly scales: Float32Array;
  readonly #model: Model;
  readonly #capacity: number;
  /** The tint and attribute arrays that have been requested, by their offset in a record. */
  readonly #fields = new Map<number, { name: string; size: number; values: Float32Array }>();

  constructor(model: Model, capacity: number) {
    this.#model = model;
    this.#capacity = capacity;
    this.positions = new Float32Array(capacity * 3);
    this.rotations = filled(capacity, [0, 0, 0, 1]);
    this.scales = new Float32Array(capacity * 3).fill(1);
  }

  /** Returns the array for the tint or for an attribute. It is created on first use. */
  field(name: string, offset: number, size: number): Float32Array {
    let field = this.#fields.get(offset);
    field ??= { name, size, values: filled(this.#capacity, this.#model.record.slice(offset, offset + size)) };
    this.#fields.set(offset, field);
    return field.values;
  }

  /** Validates all fields of an instance, and then writes them. */
  set(index: number, instance: Instance): void {
    if (typeof instance !== 'object' || !instance || 'length' in instance) {
      throw badArgument('An instance', 'an object such as { position: [x, y, z] }', instance);
    }
    checkSpelling('An instance', instance, INSTANCE_FIELDS);
    const { position, rotation, scale, tint, attributes } = instance;
    const packing = this.#model.attributeRenderer?.packing;
    if (position !== undefined) vector("An instance's position", position);
    if (rotation !== undefined) quatLength("An instance's rotation", rotation);
    const size = scale === undefined ? undefined : toScale(scale);
    const color = tint === undefined ? undefined : toLinear("An instance's tint", tint);
    if (attributes) {
      if (!packing) throw badArgument("An instance's attributes", 'omitted, because its renderer has none', attributes);
      const record: number[] = [];
      packing.write(attributes, record, 0);
      for (const name in attributes) {
        const [offset, floats] = packing.locate(name);
        if (offset in record)
          this.field(name, offset, floats).set(record.slice(offset, offset + floats), index * floats);
      }
    }
    if (position) for (let i = 0; i < 3; i++) this.positions[index * 3 + i] = position[i];
    if (rotation) for (let i = 0; i < 4; i++) this.rotations[index * 4 + i] = rotation[i];
    if (size) this.scales.set(size, index * 3);
    if (color) this.field('tints', 0, 4).set(color, index * 4);
  }

  /** Throws for the first invalid value in a range of instances. */
  check(start: number, end: number): void {
    const { positions, rotations, scales } = this;
    const poses = Object.entries({ positions, rotations, scales });
    const all = poses.map(([name, values]) => ({ name, values, size: values.length / this.#capacity }));
    for (const { name, values, size } of [...all, ...this.#fields.values()]) {
      for (let i = start * size; i < end * size; i++) {
        if (!Number.isFinite(values[i]))
          throw badArgument(`The instances' ${name}[${i}]`, 'a finite number', values[i]);
      }
    }
    for (let at = start * 4; at < end * 4; at += 4) {
      if (rotations[at] || rotations[at + 1] || rotations[at + 2] || rotations[at + 3]) continue;
      quatLength(`The rotation of instance ${at / 4}`, rotations.subarray(at, at + 4));
    }
  }

  /** Returns a function that writes an instance's record into `m`, starting at `at`. */
  writer(m: Float32Array): (index: number, at: number) => void {
    const { positions: p, rotations: q, scales: s } = this;
    const { record } = this.#model;
    const offsets = [...this.#fields.keys()];
    const fields = [...this.#fields.values()];
    // prettier-ignore
    return (index, at) => {
      for (let i = 0; i < record.length; i++) m[at + i] = record[i];
      for (let f = 0; f < fields.length; f++) {
        const { size, values } = fields[f];
        for (let i = 0; i < size; i++) m[at + offsets[f] + i] = values[index * size + i];
      }
      m[at + 3] = Math.min(m[at + 3], 1);
      at += record.length;
      const x = q[index * 4], y = q[index * 4 + 1], z = q[index * 4 + 2], w = q[index * 4 + 3];
      const sx = s[index * 3], sy = s[index * 3 + 1], sz = s[index * 3 + 2];
      const k = 2 / (x * x + y * y + z * z + w * w);
      m[at]     = (1 - k * (y * y + z * z)) * sx; m[at + 1] = k * (x * y - w * z) * sy;       m[at + 2]  = k * (x * z + w * y) * sz;
      m[at + 4] = k * (x * y + w * z) * sx;       m[at + 5] = (1 - k * (x * x + z * z)) * sy; m[at + 6]  = k * (y * z - w * x) * sz;
      m[at + 8] = k * (x * z - w * y) * sx;       m[at + 9] = k * (y * z + w * x) * sy;       m[at + 10] = (1 - k * (x * x + y * y)) * sz;
      for (let row = 0; row < 3; row++) m[at + row * 4 + 3] = p[index * 3 + row];
    };
  }
}

/** Returns the number of floats in an instance's record. */
export const strideOf = (model: Model): number => model.record.length + MATRIX_SIZE;

/** Returns a function that computes the extent of an instance of a flattened model. */
export function instanceMeasurer(model: Model): Measure {
  const { parts, record } = model;
  return (m, at, extent) => {
    at += record.length;
    let maxScaleSquared = 0;
    let determinant = 0;
    for (let k = 0; k < 3; k++) {
      maxScaleSquared = Math.max(maxScaleSquared, m[at + k] ** 2 + m[at + 4 + k] ** 2 + m[at + 8 + k] ** 2);
      const next = (k + 1) % 3;
      const last = (k + 2) % 3;
      determinant += m[at + k] * (m[at + 4 + next] * m[at + 8 + last] - m[at + 4 + last] * m[at + 8 + next]);
      extent[k] = Infinity;
      extent[k + 3] = -Infinity;
    }
    extent[MARGIN_METERS] = 0;
    extent[MARGIN_PIXELS] = 0;
    extent[EXTENT_FLAGS] = determinant < 0 ? MIRRORED : UNMIRRORED;
    for (let part = 0; part < parts.length; part++) {
      const { min, max } = parts[part].geometry.bounds;
      extent[MARGIN_METERS] = Math.max(extent[MARGIN_METERS], (parts[part].margin ?? 0) * Math.sqrt(maxScaleSquared));
      for (let row = 0; row < 3; row++) {
        let low = m[at + row * 4 + 3];
        let high = low;
        for (let k = 0; k < 3; k++) {
          const element = m[at + row * 4 + k];
          low += element * (element < 0 ? max[k] : min[k]);
          high += element * (element < 0 ? min[k] : max[k]);
        }
        extent[row] = Math.min(extent[row], low);
        extent[row + 3] = Math.max(extent[row + 3], high);
      }
    }
  };
}
