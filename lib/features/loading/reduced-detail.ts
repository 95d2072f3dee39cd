import type { GpuCache } from '../../render/gpu-cache.js';
import { enableOcclusionCulling } from '../../render/occlusion/occlusion-culler.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import type { Model } from '../../resources/model.js';
import { enableAutoLod } from './auto-lod.js';

/** Turns on automatic levels of detail for a file's models, and occlusion culling for the engine that loads them. */
export function enableReducedDetail(job: AssetJob, models: readonly Model[]): void {
  enableAutoLod(job, models);
  enableOcclusionCulling(job.store.gpu as GpuCache);
}
