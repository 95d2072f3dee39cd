import { callable, integer } from '../core/checks.js';
import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { mortonRanks } from '../core/math/morton.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { BatchRenderer, InstanceLayout } from '../resources/batch-renderer.js';
import type { FlattenedModel } from '../resources/flattened-model.js';
import { Model } from '../resources/model.js';
import { INSTANCE_MATRIX_VARIANT, checkInstanceCount } from '../render/batching/instance-buffer.js';
import { checkAutoLod, hasAutoLod, setAutoLod } from './auto-lod.js';
import { INSTANCED_NODE_OPTIONS, GPU_MODEL, InstancedNode, RECORDS } from './instanced-node.js';
import type { InstancedNodeOptions } from './instanced-node.js';
import { InstanceArrays, instanceMeasurer, strideOf } from './instance-arrays.js';
import type { Instance } from './instance-arrays.js';
import { packingOf } from './mesh.js';
import { ITEMS } from './pickable.js';
import type { InstanceList } from './pickable.js';
import { worldOf } from './scene-node.js';

/** The number and the initial placement of the instances in an {@link Instances} node. */
export interface InstancesOptions extends InstancedNodeOptions {
  /** The number of instances, from 0 to 4,000,000. It sets both the `capacity` and the initial `count`. */
  count: number;
  /**
   * Returns the initial values of the instance at an index. If omitted, all instances start at the origin: fill the
   * arrays, and then call `update`.
   */
  place?: (index: number) => Instance;
  /** Whether the instances use the automatic levels of detail of a loaded model. @defaultValue `true` */
  autoLod?: boolean;
}

const INSTANCES_OPTIONS = [...INSTANCED_NODE_OPTIONS, 'count', 'place', 'autoLod'] as const;

/**
 * An instanced mesh: many copies of a model with no object for each, such as grass, gravel or a forest. The instances
 * are frustum-culled in chunks of 256, and stay on the GPU until they change.
 *
 * The node moves like any other node, but a change to an instance is not interpolated.
 *
 * @example
 * ```ts
 * new Instances(this, 'blade', { count: 10_000, place: (i) => ({ position: [i % 100, 0, Math.floor(i / 100)] }) });
 * ```
 */
export class Instances extends InstancedNode {
  static override readonly [OPTION_NAMES]: readonly string[] = INSTANCES_OPTIONS;

  /** The model that every instance renders. */
  readonly model: Model;
  /** The number of instances that the arrays hold. It cannot change. */
  readonly capacity: number;
  /** @internal */
  readonly [ITEMS]: InstanceList;
  readonly #arrays: InstanceArrays;
  /** Each instance's record index, in Morton order. Unset until all instances have been positioned. */
  #ranks: Uint32Array | undefined;
  /** The inverse of `#ranks`, which only picking needs. */
  #indices: Uint32Array | undefined;
  #count: number;

  /**
   * Creates the instances in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param nameOrModel - The name of a model in `scene.models`, or a model.
   * @param options - The number of instances, their placement, and the node's own transform and appearance.
   * @throws {@link ProsceniumError} `unknown-name` if no model has that name, `limit` if there are too many instances,
   *   `bad-argument` if an option or an instance is invalid, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, nameOrModel: string | Model, options: InstancesOptions) {
    checkConstructorOptions(new.target, options, INSTANCES_OPTIONS, owner);
    const { world, assets } = sceneStateOf(owner, 'Instances');
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    const name = nameOrModel instanceof Model ? undefined : nameOrModel;
    const count = integer('The count of instances', options?.count, 0);
    const autoLod = checkAutoLod(options.autoLod ?? true);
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
    if (!autoLod) setAutoLod(this, false);
    if (place) this.#ranks = mortonRanks(arrays.positions);

    const drawn = this[GPU_MODEL].model as FlattenedModel;
    let { version } = drawn;
    const syncModel = (): void => {
      drawn.refresh();
      if (version === drawn.version) return;
      version = drawn.version;
      this[RECORDS].remeasure();
    };
    world.beforeUpdate.add(syncModel);
    this[ITEMS] = { type: 'instance', buffer: this[RECORDS], indexOf: (record) => this.#indexOf(record), syncModel };
    this.#write(0, count);
  }

  /** The positions in the node's space, as x, y and z for each instance. After changing them, call `update`. */
  get positions(): Float32Array {
    return this.#arrays.positions;
  }

  /** The rotations, as a quaternion (x, y, z, w) for each instance. After changing them, call `update`. */
  get rotations(): Float32Array {
    return this.#arrays.rotations;
  }

  /** The scale factors, as x, y and z for each instance. After changing them, call `update`. */
  get scales(): Float32Array {
    return this.#arrays.scales;
  }

  /** The tints, as linear red, green, blue and opacity for each instance. After changing them, call `update`. */
  get tints(): Float32Array {
    return this.#arrays.field('tints', 0, 4);
  }

  /** How many instances are rendered, starting from index 0. It can be set from 0 to `capacity`. */
  get count(): number {
    return this.#count;
  }

  set count(count: number) {
    const old = this.#count;
    this.#arrays.check(old, integer('The count of instances', count, 0, this.capacity));
    this.#count = count;
    this.#write(Math.min(old, count), Math.max(old, count));
  }

  /**
   * Whether each instance is drawn with simplified geometry at a distance, if the model was loaded with automatic levels of
   * detail. Set it to `false` to always draw every triangle.
   *
   * @throws {@link ProsceniumError} `bad-argument` if the value is not a boolean.
   */
  get autoLod(): boolean {
    return hasAutoLod(this);
  }

  set autoLod(autoLod: boolean) {
    setAutoLod(this, autoLod);
  }

  /**
   * Returns the per-instance values of an attribute of a custom renderer. After changing them, call `update`.
   *
   * @param renderer - The renderer of the model.
   * @param name - The name of an attribute in the renderer's layout.
   * @returns The live array, with one to four numbers for each instance, depending on the attribute's type.
   * @throws {@link ProsceniumError} `bad-argument` if the model does not use that renderer, or `unknown-name` if the
   *   renderer has no such attribute.
   */
  attribute<Layout extends InstanceLayout>(renderer: BatchRenderer<Layout>, name: keyof Layout & string): Float32Array {
    const [offset, size] = packingOf(this.model, renderer).locate(name);
    return this.#arrays.field(name, offset, size);
  }

  /**
   * Changes one instance. There is no need to call `update` afterward.
   *
   * @param index - The index of the instance, from 0 to `capacity - 1`.
   * @param instance - The fields to change.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the index or a value is invalid, or `unknown-name` if the
   *   renderer has no such attribute.
   */
  set(index: number, instance: Instance): this {
    this.#arrays.set(integer('The index of an instance', index, 0, this.capacity - 1), instance);
    return this.update(index, index + 1);
  }

  /**
   * Applies the current contents of the arrays to a range of instances, which are uploaded before the next frame.
   *
   * @param start - The index of the first instance. The default is 0.
   * @param end - The index after the last instance. The default is `capacity`.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the range is invalid, a value is not finite, or a rotation is all
   *   zeros. No instance changes in that case.
   */
  update(start = 0, end = this.capacity): this {
    integer('The end of an update', end, integer('The start of an update', start, 0, this.capacity), this.capacity);
    this.#arrays.check(start, end);
    // Instances are sorted spatially only once. If they scatter later, culling stays correct but rejects fewer.
    if (end - start === this.capacity) this.#ranks ??= mortonRanks(this.positions);
    this.#write(start, end);
    return this;
  }

  override [RELEASE](): void {
    worldOf(this).beforeUpdate.delete(this[ITEMS].syncModel);
    super[RELEASE]();
  }

  #indexOf(record: number): number {
    const ranks = this.#ranks;
    if (!ranks) return record;
    if (!this.#indices) {
      this.#indices = new Uint32Array(ranks.length);
      for (let index = 0; index < ranks.length; index++) this.#indices[ranks[index]] = index;
    }
    return this.#indices[record];
  }

  #write(start: number, end: number): void {
    const buffer = this[RECORDS];
    const { data } = buffer.table;
    const write = this.#arrays.writer(data);
    const { onChange } = this[ITEMS];
    for (let index = start; index < end; index++) {
      const record = this.#ranks ? this.#ranks[index] : index;
      const at = buffer.beginWrite(record);
      onChange?.(record);
      if (index < this.#count) write(index, at);
      else data[at + 3] = 0;
    }
  }
}
