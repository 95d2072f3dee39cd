import { integer, oneOf } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { memoize } from '../core/memoize.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { BatchRenderer } from '../resources/batch-renderer.js';
import { Material } from '../resources/material.js';
import { Model } from '../resources/model.js';
import { quad } from '../resources/shapes.js';
import { INSTANCE_BUFFER_VARIANT, checkInstanceCount } from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import { INSTANCED_NODE_OPTIONS, InstancedNode, RECORDS } from './instanced-node.js';
import type { InstancedNodeOptions } from './instanced-node.js';
import { ITEMS } from './pickable.js';
import type { StrokeFormat, StrokeList } from './pickable.js';
import { worldOf } from './scene-node.js';

/** The options that {@link Lines} and {@link Points} share. */
export interface PrimitiveListOptions extends InstancedNodeOptions {
  /**
   * The unit of line widths and point sizes. `'pixels'` are CSS pixels. Sizes in `'meters'` shrink with distance, and
   * scale with the node.
   *
   * @defaultValue `'pixels'`
   */
  units?: 'pixels' | 'meters';
}

export const PRIMITIVE_LIST_OPTIONS = [...INSTANCED_NODE_OPTIONS, 'units'] as const;

/** The parts of a `PrimitiveList` that differ between lines and points. */
export interface PrimitiveType<Item> {
  readonly renderer: BatchRenderer;
  readonly measure: Measure;
  readonly format: StrokeFormat;
  /** The fields that an item must have. */
  readonly required: readonly (keyof Item & string)[];
  /** The initial contents of a record, before its item is written. */
  readonly blank: Float32Array;
  /** Writes the fields that an item has into a record. Throws for an invalid value. */
  write(item: Partial<Item>, record: Float32Array): void;
}

export const isInPixels = ({ units = 'pixels' }: PrimitiveListOptions): boolean =>
  oneOf('units', units, ['pixels', 'meters']) === 'pixels';

/** A scene's model for each primitive renderer: a quad, which the vertex shader stretches. */
class PrimitiveListModels {
  readonly of = memoize((renderer: BatchRenderer) => {
    return new Model([{ parts: [{ geometry: quad(), material: new Material({ doubleSided: true }), renderer }] }]);
  });
}

function toRecord<Item>(type: PrimitiveType<Item>, item: Item, record: Float32Array): Float32Array {
  const missing = type.required.find((name) => item?.[name] === undefined);
  if (missing) throw badArgument(`A ${type.renderer.name}`, `an object with "${missing}"`, item);
  record.set(type.blank);
  type.write(item, record);
  return record;
}

/**
 * The base class of {@link Lines} and {@link Points}: a list of items that are rendered together. Only changed items
 * are uploaded, and changes are not interpolated.
 */
export abstract class PrimitiveList<Item> extends InstancedNode {
  /** @internal */
  readonly [ITEMS]: StrokeList;
  readonly #type: PrimitiveType<Item>;
  /** A record is written here first, so that an invalid item changes nothing. */
  readonly #scratch: Float32Array;

  /** @internal */
  constructor(owner: Owner, options: PrimitiveListOptions, type: PrimitiveType<Item>, items: readonly Item[]) {
    const { name } = new.target;
    const stride = type.blank.length;
    const { world, scene } = sceneStateOf(owner, name);
    checkInstanceCount(world, name, items.length, stride);
    const records = new Float32Array(items.length * stride);
    const scratch = new Float32Array(stride);
    items.forEach((item, i) => records.set(toRecord(type, item, scratch), i * stride));
    const model = scene!.use(PrimitiveListModels).of(type.renderer);
    super(owner, options, { model, variant: INSTANCE_BUFFER_VARIANT, stride, measurer: () => type.measure });
    this[ITEMS] = { ...type.format, buffer: this[RECORDS] };
    this.#type = type;
    this.#scratch = scratch;
    this[RECORDS].resize(items.length);
    this[RECORDS].table.data.set(records);
    this[RECORDS].remeasure();
  }

  /** The number of items. Lower it to remove items from the end. It cannot be raised. */
  get count(): number {
    return this[RECORDS].size;
  }

  set count(count: number) {
    const old = this.count;
    const { onChange } = this[ITEMS];
    this[RECORDS].resize(integer('The count', count, 0, old));
    if (onChange) for (let index = count; index < old; index++) onChange(index);
  }

  /**
   * Appends a line or a point.
   *
   * @param item - The new item. Omitted fields take the values in the node's options.
   * @returns The item's index, for `set`.
   * @throws {@link ProsceniumError} `bad-argument` if a field is missing or invalid, or `limit` if the list is full
   *   (4,000,000 items, or fewer on a GPU with small textures).
   */
  add(item: Item): number {
    const buffer = this[RECORDS];
    const index = buffer.size;
    checkInstanceCount(worldOf(this), this.constructor.name, index + 1, buffer.stride);
    toRecord(this.#type, item, this.#scratch);
    buffer.resize(index + 1);
    buffer.table.data.set(this.#scratch, buffer.beginWrite(index));
    this[ITEMS].onChange?.(index);
    return index;
  }

  /**
   * Changes one item. To hide an item, give it a fully transparent color.
   *
   * @param index - The index of the item, from 0 to `count - 1`.
   * @param changes - The fields to change. For a line, a `color` with no `endColor` changes both ends.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the index or a field is invalid.
   */
  set(index: number, changes: Partial<Item>): this {
    const buffer = this[RECORDS];
    if (integer('The index', index, 0) >= buffer.size)
      throw badArgument('The index', `below the count, ${buffer.size}`, index);
    const at = buffer.beginWrite(index);
    for (let i = 0; i < buffer.stride; i++) this.#scratch[i] = buffer.table.data[at + i];
    this.#type.write(changes, this.#scratch);
    buffer.table.data.set(this.#scratch, at);
    this[ITEMS].onChange?.(index);
    return this;
  }

  /**
   * Removes all items.
   *
   * @returns This node, for chaining.
   */
  clear(): this {
    this.count = 0;
    return this;
  }
}
