import type { Engine } from '../../engine/engine.js';
import { assetsOf } from '../../engine/owner.js';

/** A preload that makes no progress for this many milliseconds is being held open by the test. */
const PATIENCE = 1000;

export const hasPreloads = (engine: Engine): boolean => !!assetsOf(engine).store.cache?.preloads.size;

/** Lets each new preload finish, so that a test sees the same every time, and leaves nothing running behind it. */
export async function awaitPreloads(engine: Engine): Promise<void> {
  const preloads = assetsOf(engine).store.cache?.preloads;
  for (const preload of preloads ?? []) {
    preloads?.delete(preload);
    let timer: ReturnType<typeof setInterval> | undefined;
    const stalled = new Promise<void>((resolve) => {
      let seen = JSON.stringify(preload.progress);
      timer = setInterval(() => seen === (seen = JSON.stringify(preload.progress)) && resolve(), PATIENCE);
    });
    await Promise.race([preload.ready, stalled]);
    clearInterval(timer);
  }
}
