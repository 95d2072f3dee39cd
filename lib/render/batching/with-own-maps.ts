import type { GpuTexture } from '../../gpu/device.js';
import type { DrawGroup } from './batches.js';
import type { DrawGeometry } from './draw-calls.js';

/** Copies a draw group so that it can have textures beyond its material's. Set them in the copy's `batch.maps`. */
export function withOwnMaps({
  batch,
  geometry,
}: DrawGroup): DrawGeometry & { batch: { maps: Record<string, GpuTexture> } } {
  return { batch: { ...batch, maps: { ...batch.maps } }, geometry };
}
