import * as mat4 from 'gl-matrix/mat4';
import { callable, integer } from '../core/checks.js';
import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { mortonRanks } from '../core/math/morton.js';
import { newMatrix, transformPoint } from '../core/math/pose.js';
import { rayHitsBox } from '../core/math/ray.js';
import type { Ray } from '../core/math/ray.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { BatchRenderer, InstanceLayout } from '../resources/batch-renderer.js';
import type { FlattenedModel } from '../resources/flattened-model.js';
import { Model } from '../resources/model.js';
import {
  INSTANCE_MATRIX_VARIANT,
  checkInstanceCount,
  CHUNK_SIZE,
  EXTENT_SIZE,
  MARGIN_METERS,
} from '../render/batching/instance-buffer.js';
import { MATRIX_SIZE } from '../render/transforms/compose.js';
import { INSTANCED_NODE_OPTIONS, GPU_MODEL, InstancedNode, RECORDS } from './instanced-node.js';
import type { BulkOptions } from './instanced-node.js';
import { InstanceArrays, instanceMeasurer, strideOf } from './instance-arrays.js';
import type { Instance } from './instance-arrays.js';
import { packingOf } from './mesh.js';
import { VISIT_INSTANCES } from './pickable.js';
import type { InstanceVisitor } from './pickable.js';
import { worldOf } from './scene-node.js';

/** Options of {@link Instances}. */
export interface InstancesOptions extends BulkOptions {
  /** The capacity, which is also the number of instances drawn at first. */
  count: number;
  /** Called once per instance. Without it, instances start at the origin: fill the arrays and call `update`. */
  place?: (index: number) => Instance;
}

const INSTANCES_OPTIONS = [...INSTANCED_NODE_OPTIONS, 'count', 'place'] as const;

/**
 * An instanced mesh: many copies of a model with no object for each, such as grass, gravel or a forest. The instances
 * are culled in chunks of neighbors, and uploaded to the GPU once. The node can move like any other, but a change to an
 * instance shows immediately, without interpolation.
 *
 * @example new Instances(this, 'blade', { count: 1e6, place: (i) => ({ position: [i % 1000, 0, i / 1000] }) });
 */
export class Instances extends InstancedNode {
  static override readonly [OPTION_NAMES]: readonly string[] = INSTANCES_OPTIONS;

  readonly model: Model;
  readonly capacity: number;
  readonly #arrays: InstanceArrays;
  readonly #syncModel: () => void;
  /** Each instance's record index, in Morton order. Unset until all instances have been positioned. */
  #ranks: Uint32Array | undefined;
  #count: number;

  constructor(owner: Owner, nameOrModel: string | Model, options: InstancesOptions) {
    checkConstructorOptions(new.target, options, INSTANCES_OPTIONS, owner);
    const { world, assets } = sceneStateOf(owner, 'Instances');
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    const name = nameOrModel instanceof Model ? undefined : nameOrModel;
    const count = integer('The count of instances', options?.count, 0);
    const stride = strideOf(model);
    checkInstanceCount(world, 'Instances', count, stride);
    const arrays = new InstanceArrays(model, count);
    const place = options.place && callable('place', options.place);
    if (place) for (let index = 0; index < count; index++) arrays.set(index, place(index));
    arrays.check(0, count);
    super(owner, options, { model, name, variant: INSTANCE_MATRIX_VARIANT, stride, measurer: instanceMeasurer });
    this.model = model;
    this.#arrays = arrays;
    this.capacity = count;
    this.#count = count;
    this[RECORDS].resize(count);
    if (place) this.#ranks = mortonRanks(arrays.positions);
    this.#write(0, count);

    const drawn = this[GPU_MODEL].model as FlattenedModel;
    let { version } = drawn;
    this.#syncModel = () => {
      drawn.refresh();
      if (version === drawn.version) return;
      version = drawn.version;
      this[RECORDS].remeasure();
    };
    world.beforeUpdate.add(this.#syncModel);
  }

  /** x, y, z for each instance. After changing this array or any of the others, call `update`. */
  get positions(): Float32Array {
    return this.#arrays.positions;
  }

  /** A quaternion for each instance. */
  get rotations(): Float32Array {
    return this.#arrays.rotations;
  }

  /** x, y, z for each instance. */
  get scales(): Float32Array {
    return this.#arrays.scales;
  }

  /** Linear r, g, b and opacity for each instance. */
  get tints(): Float32Array {
    return this.#arrays.field('tints', 0, 4);
  }

  /** How many instances are drawn, starting from the first. It is at most `capacity`. */
  get count(): number {
    return this.#count;
  }

  set count(count: number) {
    const old = this.#count;
    this.#arrays.check(old, integer('The count of instances', count, 0, this.capacity));
    this.#count = count;
    this.#write(Math.min(old, count), Math.max(old, count));
  }

  /** Returns the array of per-instance values for an attribute that the model's renderer declares. */
  attribute<Layout extends InstanceLayout>(renderer: BatchRenderer<Layout>, name: keyof Layout & string): Float32Array {
    const [offset, size] = packingOf(this.model, renderer).locate(name);
    return this.#arrays.field(name, offset, size);
  }

  /** Changes the given fields of one instance. There is no need to call `update` afterward. */
  set(index: number, instance: Instance): this {
    this.#arrays.set(integer('The index of an instance', index, 0, this.capacity - 1), instance);
    return this.update(index, index + 1);
  }

  /** Applies the arrays' contents from `start` up to `end`. Throws, and applies nothing, if any value is not finite. */
  update(start = 0, end = this.capacity): this {
    integer('The end of an update', end, integer('The start of an update', start, 0, this.capacity), this.capacity);
    this.#arrays.check(start, end);
    // Instances are sorted spatially only once. If they scatter later, culling stays correct but rejects fewer.
    if (end - start === this.capacity) this.#ranks ??= mortonRanks(this.positions);
    this.#write(start, end);
    return this;
  }

  /** @internal */
  [VISIT_INSTANCES](ray: Ray, visit: InstanceVisitor): void {
    const { extents, stride, table, size } = this[RECORDS];
    const world = this.getWorldMatrix(newMatrix());
    const inverse = newMatrix();
    const matrix = newMatrix();
    if (!mat4.invert(inverse, world)) return;
    const origin = transformPoint(inverse, ray.origin);
    const direction = transformPoint(inverse, ray.direction, 0);
    const scales = this.getWorldScale().map(Math.abs);
    for (let chunk = 0; chunk * CHUNK_SIZE < size; chunk++) {
      const margin = (extents[chunk * EXTENT_SIZE + MARGIN_METERS] * Math.max(...scales)) / Math.min(...scales);
      const box = [0, 1, 2, 3, 4, 5].map((i) => extents[chunk * EXTENT_SIZE + i] + (i < 3 ? -margin : margin));
      if (!rayHitsBox(origin, direction, Infinity, box)) continue;
      for (let rank = chunk * CHUNK_SIZE; rank < Math.min((chunk + 1) * CHUNK_SIZE, size); rank++) {
        const record = table.data.subarray(rank * stride, (rank + 1) * stride);
        if (record[3] <= 0) continue;
        const local = newMatrix();
        for (let i = 0; i < MATRIX_SIZE; i++) local[(i % 4) * 4 + (i >> 2)] = record[stride - MATRIX_SIZE + i];
        mat4.multiply(matrix, world, local);
        visit(matrix, record, () => this.#ranks?.indexOf(rank) ?? rank);
      }
    }
  }

  override [RELEASE](): void {
    worldOf(this).beforeUpdate.delete(this.#syncModel);
    super[RELEASE]();
  }

  #write(start: number, end: number): void {
    const buffer = this[RECORDS];
    const { data } = buffer.table;
    const write = this.#arrays.writer(data);
    for (let index = start; index < end; index++) {
      const at = buffer.beginWrite(this.#ranks ? this.#ranks[index] : index);
      if (index < this.#count) write(index, at);
      else data[at + 3] = 0;
    }
  }
}
