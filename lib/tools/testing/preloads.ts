import type { Engine } from '../../engine/engine.js';
import { assetsOf } from '../../engine/owner.js';

/** A preload that makes no progress for this many milliseconds is being held open by the test. */
const STALL_TIMEOUT = 1000;

export const hasPreloads = (engine: Engine): boolean => !!assetsOf(engine).store.cache?.preloads.size;

/** Waits for each new preload, so that a test is deterministic and leaves nothing running. */
export async function awaitPreloads(engine: Engine): Promise<void> {
  const preloads = assetsOf(engine).store.cache?.preloads;
  for (const preload of preloads ?? []) {
    preloads?.delete(preload);
    let timer: ReturnType<typeof setInterval> | undefined;
    const stalled = new Promise<void>((resolve) => {
      let seen = JSON.stringify(preload.progress);
      timer = setInterval(() => {
        const progress = JSON.stringify(preload.progress);
        if (progress === seen) resolve();
        seen = progress;
      }, STALL_TIMEOUT);
    });
    await Promise.race([preload.ready, stalled]);
    clearInterval(timer);
  }
}
