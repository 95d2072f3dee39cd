import type { DrawState, GpuTexture } from '../../gpu/device.js';
import type { DrawGroup } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawSource } from './draw-calls.js';
import { RECORD } from '../buffers/instance-state-table.js';
import { withOwnMaps } from './with-own-maps.js';
import type { RenderWorld } from '../render-world.js';

/**
 * Draws instances that a vertex shader generates from their indices, under one slot. The vertex variant must define
 * `INSTANCE_BUFFER_`, which gives each instance the node's matrix and tint. Each also reads the first texel of `table`
 * as its own tint, so that texel must be white.
 */
export class ProceduralDrawSource implements DrawSource {
  readonly group: DrawSource['group'];
  readonly table: DataTable;
  readonly uniforms: readonly Float32Array[];
  /** Its textures, by sampler name. */
  readonly maps: Record<string, GpuTexture>;
  state = 0;
  /** The number of instances that its one entry stands for. If unset, each entry is one instance. */
  instanceCount: number | undefined;
  readonly #world: RenderWorld;

  /** `uniforms` are the values of the variant's uniforms that follow `uInstanceBuffer` and `uTint`. */
  constructor(
    world: RenderWorld,
    slot: number,
    part: number,
    table: DataTable,
    uniforms: readonly Float32Array[],
    isAdditive: boolean,
  ) {
    const group = withOwnMaps(world.batches.partGroups[part] as DrawGroup);
    const states = group.batch.states.map((state): DrawState => (isAdditive ? { ...state, blend: 'add' } : state));
    this.#world = world;
    this.group = { ...group, batch: { ...group.batch, states } };
    this.maps = group.batch.maps;
    this.table = table;
    this.uniforms = [Float32Array.of(slot, world.batches.partMaterials[part], 1, 0), new Float32Array(4), ...uniforms];
  }

  instanceCountOf(entries: number): number {
    return this.instanceCount ?? entries;
  }

  /** Copies the node's current tint into the uniforms, and returns its opacity. */
  updateTint(): number {
    const { instanceState } = this.#world;
    const { uniforms } = this;
    const record = instanceState.get(uniforms[0][0], RECORD);
    for (let i = 0; i < 4; i++) uniforms[1][i] = record ? instanceState.records.data[record * 4 + i] : 1;
    return uniforms[1][3];
  }
}
