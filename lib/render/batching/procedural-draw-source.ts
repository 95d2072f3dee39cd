import type { GpuTexture } from '../../gpu/device.js';
import type { DrawGroup } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawSource } from './draw-calls.js';
import { RECORD } from '../buffers/instance-state-table.js';
import { withOwnMaps } from './own-run.js';
import type { RenderWorld } from '../render-world.js';

/**
 * Things at one slot that their vertex shader makes from their numbers, in a variant that has `BULK`. That gives each the
 * node's matrix and tint, and the first texel of `table`, which must be white.
 */
export class ProceduralDrawSource implements DrawSource {
  readonly run: DrawSource['run'];
  readonly table: DataTable;
  readonly uniforms: readonly Float32Array[];
  /** Its textures, by the names of their samplers. */
  readonly maps: Record<string, GpuTexture>;
  state = 0;
  sizeOf = (entries: number): number => entries;
  readonly #world: RenderWorld;

  /** `uniforms` are those that its variant has after `uBulk` and `uTint`. */
  constructor(world: RenderWorld, slot: number, part: number, table: DataTable, uniforms: readonly Float32Array[]) {
    const run = withOwnMaps(world.batches.partRuns[part] as DrawGroup);
    this.#world = world;
    this.run = run;
    this.maps = run.batch.maps;
    this.table = table;
    this.uniforms = [Float32Array.of(slot, world.batches.partMaterials[part], 1, 0), new Float32Array(4), ...uniforms];
  }

  /** Catches up with the node's tint, and returns its opacity. */
  paint(): number {
    const { looks } = this.#world;
    const { uniforms } = this;
    const record = looks.get(uniforms[0][0], RECORD);
    for (let i = 0; i < 4; i++) uniforms[1][i] = record ? looks.records.data[record * 4 + i] : 1;
    return uniforms[1][3];
  }
}
