import { setImmediate as nextTurn } from 'node:timers/promises';
import { LIFETIME } from '../../core/lifetime.js';
import type { Engine } from '../../engine/engine.js';
import { PendingTasks } from '../../engine/pending-tasks.js';

export const errandsIn = (engine: Engine): PendingTasks | undefined => engine[LIFETIME].context.find(PendingTasks);

/** Waits for them all, and for those that they lead to. */
export async function awaitErrands(engine: Engine): Promise<void> {
  const running = errandsIn(engine)?.running;
  if (!running) return;
  do await Promise.all(running).then(() => nextTurn());
  while (running.size > 0);
}
