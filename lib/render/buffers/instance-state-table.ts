import { resized } from '../../core/ensure-capacity.js';
import type { Device } from '../../gpu/device.js';
import { NONE, SLOTS_PER_ROW } from '../transforms/transform-store.js';
import type { TransformStore } from '../transforms/transform-store.js';
import { DataTable } from './data-table.js';
import { RecordTable } from './record-table.js';

// The four fields of a slot's texel in `table`.
export const MATERIAL = 0;
/** The first texel of the slot's record, or 0 if it has none. */
export const RECORD = 1;
/** For a dithered fade. If positive, the fraction of pixels to discard. If negative, minus the fraction to keep. */
export const FADE = 2;
/** Another record to read the attributes from, though not the tint, or 0 for none. */
export const ATTRIBUTES_FROM = 3;

export const LAYER_COUNT = 32;

// A slot's byte in `visibility` is its render layer, plus these flags.
const HIDDEN = 32;
const ANCESTOR_HIDDEN = 64;

/** Returns whether a slot with this visibility byte is not hidden and is in one of the layers in `mask`. */
export const matchesLayerMask = (mask: number, visibility: number): boolean =>
  visibility < HIDDEN && ((mask >> visibility) & 1) === 1;

/**
 * The per-mesh state other than the transform: material, tint, attributes, layer and visibility. None splits a batch.
 */
export class InstanceStateTable {
  readonly table: DataTable;
  /** A record is one texel of tint and opacity, followed by the attributes that the mesh's renderer declares. */
  readonly records: RecordTable;
  visibility = new Uint8Array(0);
  /** 1 for each slot whose opacity is below 1. */
  translucent = new Uint8Array(0);
  /** The slots that have opted out of automatic levels of detail. */
  readonly fullDetail = new Set<number>();
  /** Incremented whenever `visibility`, `translucent` or `fullDetail` changes. */
  version = 0;

  readonly #store: TransformStore;

  constructor(device: Device, store: TransformStore) {
    this.#store = store;
    this.table = new DataTable(device, Float32Array, SLOTS_PER_ROW);
    this.records = new RecordTable(device);
  }

  reserve(capacity: number): void {
    this.table.reserve(capacity * 4);
    this.visibility = resized(this.visibility, capacity);
    this.translucent = resized(this.translucent, capacity);
  }

  get(slot: number, field: number): number {
    return this.table.data[slot * 4 + field];
  }

  set(slot: number, field: number, value: number): void {
    if (this.get(slot, field) === value) return;
    this.table.data[slot * 4 + field] = value;
    this.table.markDirty(slot * 4);
  }

  /** Copies a mesh's state to one of its inner slots. */
  copy(root: number, slot: number): void {
    const visibility = this.visibility[root];
    this.set(slot, RECORD, this.get(root, RECORD));
    this.visibility[slot] = (visibility % LAYER_COUNT) | (visibility < HIDDEN ? 0 : ANCESTOR_HIDDEN);
    this.translucent[slot] = this.translucent[root];
    if (this.fullDetail.has(root)) this.fullDetail.add(slot);
    else this.fullDetail.delete(slot);
    this.version++;
  }

  /** Resets a slot, so that it can be reused for another node. */
  clear(slot: number): void {
    this.set(slot, RECORD, 0);
    this.set(slot, ATTRIBUTES_FROM, 0);
    this.translucent[slot] = 0;
    this.visibility[slot] = 0;
    if (this.fullDetail.size > 0) this.fullDetail.delete(slot);
  }

  setLayer(slot: number, layer: number): void {
    this.visibility[slot] += layer - (this.visibility[slot] % LAYER_COUNT);
  }

  /** Returns whether a slot is itself hidden or, with `includeAncestors`, whether any of its ancestors is. */
  isHidden(slot: number, includeAncestors: boolean): boolean {
    return (this.visibility[slot] & (includeAncestors ? HIDDEN | ANCESTOR_HIDDEN : HIDDEN)) !== 0;
  }

  setHidden(slot: number, hidden: boolean): void {
    if (hidden === this.isHidden(slot, false)) return;
    this.visibility[slot] ^= HIDDEN;
    this.#propagateVisibility(slot);
  }

  /** Updates the inherited visibility of a slot and its descendants. Call it when the slot has a new parent. */
  inherit(slot: number): void {
    if (this.#ancestorHidden(slot) !== (this.visibility[slot] & ANCESTOR_HIDDEN)) this.#propagateVisibility(slot);
  }

  release(): void {
    this.table.release();
    this.records.release();
  }

  #ancestorHidden(slot: number): number {
    const parent = this.#store.parents[slot];
    return parent !== NONE && this.isHidden(parent, true) ? ANCESTOR_HIDDEN : 0;
  }

  #propagateVisibility(root: number): void {
    const { visibility } = this;
    for (const slot of this.#store.subtree(root))
      visibility[slot] = (visibility[slot] & ~ANCESTOR_HIDDEN) | this.#ancestorHidden(slot);
    this.version++;
  }
}
