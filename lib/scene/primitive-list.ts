import { integer, oneOf } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { once } from '../core/once.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { BatchRenderer } from '../resources/batch-renderer.js';
import { Material } from '../resources/material.js';
import { Model } from '../resources/model.js';
import { quad } from '../resources/shapes.js';
import { BULK, checkBulkSize } from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import { InstancedNode, RECORDS } from './instanced-node.js';
import type { BulkOptions } from './instanced-node.js';
import { worldOf } from './scene-node.js';

export interface StrokeOptions extends BulkOptions {
  /** Of widths and sizes: CSS pixels, the default, or metres, which shrink with distance and scale with the node. */
  units?: 'pixels' | 'meters';
}

/** What tells lines from points. */
export interface StrokeKind<Item> {
  readonly renderer: BatchRenderer;
  readonly measure: Measure;
  /** What an item must give. */
  readonly required: readonly (keyof Item & string)[];
  /** What a record is before its item is written. */
  readonly blank: Float32Array;
  /** Writes what is given of an item, or throws. */
  write(item: Partial<Item>, record: Float32Array): void;
}

export const isInPixels = ({ units = 'pixels' }: StrokeOptions): number =>
  Number(oneOf('units', units, ['pixels', 'meters']) === 'pixels');

/** A scene's model for each kind: a square, which the vertex shader stretches. */
class PrimitiveListModels {
  readonly of = once((renderer: BatchRenderer) => {
    return new Model([{ parts: [{ geometry: quad(), material: new Material({ doubleSided: true }), renderer }] }]);
  });
}

function toRecord<Item>(kind: StrokeKind<Item>, item: Item, record: Float32Array): Float32Array {
  const missing = kind.required.find((name) => item?.[name] === undefined);
  if (missing) throw badArgument(`A ${kind.renderer.name}`, `an object with "${missing}"`, item);
  record.set(kind.blank);
  kind.write(item, record);
  return record;
}

/** A list of lines or points that is one draw, however long. Only what changes is uploaded, and it shows at once. */
export abstract class PrimitiveList<Item> extends InstancedNode {
  readonly #kind: StrokeKind<Item>;
  /** A record is written here first, so that one that is refused changes nothing. */
  readonly #draft: Float32Array;

  /** @internal */
  constructor(owner: Owner, options: StrokeOptions, kind: StrokeKind<Item>, items: readonly Item[]) {
    const { name } = new.target;
    const stride = kind.blank.length;
    const { world, scene } = stageOf(owner, name);
    checkBulkSize(world, name, items.length, stride);
    const records = new Float32Array(items.length * stride);
    const draft = new Float32Array(stride);
    items.forEach((item, i) => records.set(toRecord(kind, item, draft), i * stride));
    const model = scene!.use(PrimitiveListModels).of(kind.renderer);
    super(owner, options, { model, variant: BULK, stride, measurer: () => kind.measure });
    this.#kind = kind;
    this.#draft = draft;
    this[RECORDS].resize(items.length);
    this[RECORDS].table.data.set(records);
    this[RECORDS].remeasure();
  }

  /** Lower it to drop those at the end. */
  get count(): number {
    return this[RECORDS].size;
  }

  set count(count: number) {
    this[RECORDS].resize(integer('The count', count, 0, this.count));
  }

  /** Returns its index. */
  add(item: Item): number {
    const bulk = this[RECORDS];
    const index = bulk.size;
    checkBulkSize(worldOf(this), this.constructor.name, index + 1, bulk.stride);
    toRecord(this.#kind, item, this.#draft);
    bulk.resize(index + 1);
    bulk.table.data.set(this.#draft, bulk.open(index));
    return index;
  }

  /** Changes what is given of one. A transparent colour hides it. */
  set(index: number, changes: Partial<Item>): this {
    const bulk = this[RECORDS];
    if (integer('The index', index, 0) >= bulk.size)
      throw badArgument('The index', `below the count, ${bulk.size}`, index);
    const at = bulk.open(index);
    for (let i = 0; i < bulk.stride; i++) this.#draft[i] = bulk.table.data[at + i];
    this.#kind.write(changes, this.#draft);
    bulk.table.data.set(this.#draft, at);
    return this;
  }

  clear(): this {
    this.count = 0;
    return this;
  }
}
