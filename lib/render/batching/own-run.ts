import type { GpuTexture } from '../../gpu/device.js';
import type { Run } from './batches.js';
import type { Drawn } from './draw-calls.js';

/** A run that is drawn with some textures beyond its material's, which may be changed in the `maps` of its batch. */
export function withOwnMaps({ batch, geometry }: Run): Drawn & { batch: { maps: Record<string, GpuTexture> } } {
  return { batch: { ...batch, maps: { ...batch.maps } }, geometry };
}
