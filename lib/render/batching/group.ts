import type { Arrays } from '../../core/job-scheduler.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BLENDED } from './batches.js';
import type { Batches } from './batches.js';
import type { Culler } from '../culling/culler.js';
import { LIST_WIDTH } from '../buffers/data-table.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawList } from './draw-list.js';
import type { InstanceStateTable } from '../buffers/instance-state-table.js';

// The two kernels of a counting sort. Each share has a row of `cursors` to itself, a number for each key.

export interface GroupStores {
  world: Arrays<WorldMatrices>;
  batches: Arrays<Batches>;
  looks: Arrays<InstanceStateTable>;
  culler: Arrays<Culler>;
  list: Arrays<DrawList>;
  table: Arrays<DataTable<Uint32Array>>;
}

/** Gives each visible slot its key, and counts them. */
export function count(stores: GroupStores, start: number, end: number, share: number): void {
  const { visible, keys, cursors, keyCount } = stores.list;
  const { parts } = stores.culler;
  const { partKeys } = stores.batches;
  const { translucent } = stores.looks;
  const { mirrored } = stores.world;
  const row = share * keyCount[0];
  for (let i = start; i < end; i++) {
    const slot = visible[i];
    const key = partKeys[parts[slot]];
    cursors[row + (keys[i] = key === BLENDED || translucent[slot] ? BLENDED : key + mirrored[slot])]++;
  }
}

/** Writes each visible slot where its key's cursor has got to. */
export function place({ list, table }: GroupStores, start: number, end: number, share: number): void {
  const { visible, keys, cursors, keyCount } = list;
  const { data, dirtyRows } = table;
  const row = share * keyCount[0];
  for (let i = start; i < end; i++) {
    const at = cursors[row + keys[i]]++;
    if (data[at] === visible[i]) continue;
    data[at] = visible[i];
    dirtyRows[(at / LIST_WIDTH) | 0] = 1;
  }
}
