import { resized } from '../../core/ensure-capacity.js';
import type { Device } from '../../gpu/device.js';
import { NONE, SLOTS_PER_ROW } from '../transforms/transform-store.js';
import type { TransformStore } from '../transforms/transform-store.js';
import { DataTable } from './data-table.js';
import { RecordTable } from './record-table.js';

// A slot's numbers in `table`.
export const MATERIAL = 0;
/** The first texel of its record; 0 for none. */
export const RECORD = 1;
/** For a dithered fade: above 0, the share of pixels to drop; below 0, the opposite of the share to keep. */
export const FADE = 2;
/** Another record to take attributes from, though not the tint; 0 for none. */
export const ATTRIBUTES_FROM = 3;

export const LAYER_COUNT = 32;

// A slot's byte in `sight` is its layer, and these.
const HIDDEN = 32;
const HIDDEN_ABOVE = 64;

/** Whether a camera that sees the layers in `mask` sees a slot with this byte. */
export const matchesLayerMask = (mask: number, sight: number): boolean => sight < HIDDEN && ((mask >> sight) & 1) === 1;

/** What sets one mesh apart from another of its batch, other than its place. None of it splits a batch. */
export class InstanceStateTable {
  readonly table: DataTable;
  /** A record is a texel of tint and opacity, then the attributes that its renderer declares. */
  readonly records: RecordTable;
  sight = new Uint8Array(0);
  /** By slot: 1 where its opacity is below 1. */
  translucent = new Uint8Array(0);
  /** Rises whenever one of those two changes. */
  version = 0;

  readonly #store: TransformStore;

  constructor(device: Device, store: TransformStore) {
    this.#store = store;
    this.table = new DataTable(device, Float32Array, SLOTS_PER_ROW);
    this.records = new RecordTable(device);
  }

  reserve(capacity: number): void {
    this.table.reserve(capacity * 4);
    this.sight = resized(this.sight, capacity);
    this.translucent = resized(this.translucent, capacity);
  }

  get(slot: number, field: number): number {
    return this.table.data[slot * 4 + field];
  }

  set(slot: number, field: number, value: number): void {
    if (this.get(slot, field) === value) return;
    this.table.data[slot * 4 + field] = value;
    this.table.touch(slot * 4);
  }

  /** Gives an inner node of a mesh the looks of the mesh. */
  copy(root: number, slot: number): void {
    const sight = this.sight[root];
    this.set(slot, RECORD, this.get(root, RECORD));
    this.sight[slot] = (sight % LAYER_COUNT) | (sight < HIDDEN ? 0 : HIDDEN_ABOVE);
    this.translucent[slot] = this.translucent[root];
    this.version++;
  }

  /** Readies a slot for its next node. */
  clear(slot: number): void {
    this.set(slot, RECORD, 0);
    this.set(slot, ATTRIBUTES_FROM, 0);
    this.sight[slot] = this.translucent[slot] = 0;
  }

  setLayer(slot: number, layer: number): void {
    this.sight[slot] += layer - (this.sight[slot] % LAYER_COUNT);
  }

  /** By its own choice, or with `anywhere`, by an ancestor's too. */
  isHidden(slot: number, anywhere: boolean): boolean {
    return (this.sight[slot] & (anywhere ? HIDDEN | HIDDEN_ABOVE : HIDDEN)) !== 0;
  }

  setHidden(slot: number, hidden: boolean): void {
    if (hidden === this.isHidden(slot, false)) return;
    this.sight[slot] ^= HIDDEN;
    this.#spread(slot);
  }

  /** Call it when a slot has a new parent. */
  inherit(slot: number): void {
    if (this.#hiddenAbove(slot) !== (this.sight[slot] & HIDDEN_ABOVE)) this.#spread(slot);
  }

  release(): void {
    this.table.release();
    this.records.release();
  }

  #hiddenAbove(slot: number): number {
    const parent = this.#store.parents[slot];
    return parent !== NONE && this.isHidden(parent, true) ? HIDDEN_ABOVE : 0;
  }

  #spread(root: number): void {
    const { sight } = this;
    for (const slot of this.#store.subtree(root)) sight[slot] = (sight[slot] & ~HIDDEN_ABOVE) | this.#hiddenAbove(slot);
    this.version++;
  }
}
