import type { ImageTasks } from './images.worker.js';
import { IMAGE_WORKER } from './scripts.js';
import type { ResultOf, TaskRunner } from './task-runner.js';
import { MIN_IMAGE_PIXELS } from './thresholds.js';

/** Calls `task`, or for an image of many pixels, the worker's function of the same `name`. */
export async function runImageTask<Name extends keyof ImageTasks>(
  runner: TaskRunner,
  pixels: number,
  name: Name,
  task: (...args: Parameters<ImageTasks[Name]>) => ResultOf<ImageTasks[Name]>,
  args: Parameters<ImageTasks[Name]>,
): Promise<ResultOf<ImageTasks[Name]>> {
  const offloaded = pixels >= MIN_IMAGE_PIXELS ? await runner.offload(IMAGE_WORKER, name, args) : undefined;
  return offloaded ?? runner.run(() => task(...args));
}
