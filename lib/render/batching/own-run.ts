import type { GpuTexture } from '../../gpu/device.js';
import type { DrawGroup } from './batches.js';
import type { DrawGeometry } from './draw-calls.js';

/** A run that is drawn with some textures beyond its material's, which may be changed in the `maps` of its batch. */
export function withOwnMaps({
  batch,
  geometry,
}: DrawGroup): DrawGeometry & { batch: { maps: Record<string, GpuTexture> } } {
  return { batch: { ...batch, maps: { ...batch.maps } }, geometry };
}
