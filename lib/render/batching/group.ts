import type { TypedArraysOf } from '../../core/job-scheduler.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { TRANSPARENT_KEY } from './batches.js';
import type { Batches } from './batches.js';
import type { AutoLodSelector } from '../culling/auto-lod-selector.js';
import type { Culler } from '../culling/culler.js';
import { LIST_WIDTH } from '../buffers/data-table.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawList } from './draw-list.js';
import { AUTO_LOD } from './part-flags.js';
import type { InstanceStateTable } from '../buffers/instance-state-table.js';

// The two kernels of a counting sort. Each chunk has its own row of `cursors`, with one element for each sort key.

export interface GroupStores {
  world: TypedArraysOf<WorldMatrices>;
  batches: TypedArraysOf<Batches>;
  instanceState: TypedArraysOf<InstanceStateTable>;
  culler: TypedArraysOf<Culler>;
  autoLod: TypedArraysOf<AutoLodSelector>;
  list: TypedArraysOf<DrawList>;
  table: TypedArraysOf<DataTable<Uint32Array>>;
}

/** Assigns each visible slot its sort key, and counts the slots of each key. */
export function countKeys(stores: GroupStores, start: number, end: number, chunk: number): void {
  const { visible, keys, cursors, keyCount } = stores.list;
  const { parts } = stores.culler;
  const { partKeys, partFlags } = stores.batches;
  const { levels } = stores.autoLod;
  const hasLevels = levels.length > 0;
  const { translucent } = stores.instanceState;
  const { mirrored } = stores.world;
  const row = chunk * keyCount[0];
  for (let i = start; i < end; i++) {
    const slot = visible[i];
    const part = parts[slot];
    const key = partKeys[part];
    const level = hasLevels && partFlags[part] & AUTO_LOD ? levels[slot] : 0;
    const sortKey = key === TRANSPARENT_KEY || translucent[slot] ? TRANSPARENT_KEY : key + 2 * level + mirrored[slot];
    keys[i] = sortKey;
    cursors[row + sortKey]++;
  }
}

/** Writes each visible slot into the draw list at its key's cursor, and advances that cursor. */
export function scatterSlots({ list, table }: GroupStores, start: number, end: number, chunk: number): void {
  const { visible, keys, cursors, keyCount } = list;
  const { data, dirtyRows } = table;
  const row = chunk * keyCount[0];
  for (let i = start; i < end; i++) {
    const at = cursors[row + keys[i]]++;
    if (data[at] === visible[i]) continue;
    data[at] = visible[i];
    dirtyRows[(at / LIST_WIDTH) | 0] = 1;
  }
}
