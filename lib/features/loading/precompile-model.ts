import type { GpuCache } from '../../render/gpu-cache.js';
import { precompilePart } from '../../render/programs/programs.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import { cacheOf } from '../../resources/assets/cache.js';
import { DEFORM_VARIANTS, MORPHED, SKINNED } from '../../resources/deformable-model.js';
import type { RiggedPart } from '../../resources/deformable-model.js';

/**
 * A scene does not exist until its files have loaded, so its lighting is a guess. Compiling on a guess is free only
 * while there is a download to wait for, which is checked this many milliseconds after a model has been parsed.
 */
const DELAY_MS = 50;

/** Compiles a model's shaders beside the engine's remaining downloads. `describe` gives parts with the same shaders. */
export function precompileWhileDownloading(job: AssetJob, describe: () => Promise<RiggedPart[]>): void {
  const gpu = job.store.gpu as GpuCache;
  if (!gpu.linking.isEnabled && !gpu.device.startCompiling) return;
  const start = async (): Promise<void> => {
    // A faulty material fails the load itself, which reports it.
    const parts = cacheOf(job).downloads.isBusy ? await describe().catch(() => []) : [];
    for (const part of job.closed ? [] : parts) {
      const flags = (part.joints ? SKINNED : 0) + (part.targets?.length ? MORPHED : 0);
      job.onRelease(precompilePart(gpu, part));
      if (flags) job.onRelease(precompilePart(gpu, part, DEFORM_VARIANTS[flags]));
    }
  };
  const timer = setTimeout(() => void start(), DELAY_MS);
  job.onClose(() => clearTimeout(timer));
}
