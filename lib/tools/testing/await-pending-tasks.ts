import { setImmediate as nextTurn } from 'node:timers/promises';
import { LIFETIME } from '../../core/lifetime.js';
import type { Engine } from '../../engine/engine.js';
import { PendingTasks } from '../../engine/pending-tasks.js';

export const pendingTasksOf = (engine: Engine): PendingTasks | undefined => engine[LIFETIME].context.find(PendingTasks);

/** Waits for all of an engine's pending tasks, including those that they start. */
export async function awaitPendingTasks(engine: Engine): Promise<void> {
  const running = pendingTasksOf(engine)?.running;
  if (!running) return;
  do await Promise.all(running).then(() => nextTurn());
  while (running.size > 0);
}
