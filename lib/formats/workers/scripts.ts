import type { BasisTasks } from './basis.worker.js';
import type { DracoTasks } from './draco.worker.js';
import type { ImageTasks } from './images.worker.js';
import type { MeshoptTasks } from './meshopt.worker.js';
import type { TangentTasks } from './tangents.worker.js';
import type { ScriptSource, WorkerScript } from './task-runner.js';
import type { TextTasks } from './text.worker.js';

async function withWasm(script: Promise<ScriptSource>, decoder: Promise<{ wasm: string }>): Promise<ScriptSource> {
  const [{ source }, { wasm }] = await Promise.all([script, decoder]);
  return { source, wasm };
}

export const TEXT_WORKER: WorkerScript<TextTasks> = { load: () => import('./text-worker.js') };
export const IMAGE_WORKER: WorkerScript<ImageTasks> = { load: () => import('./images-worker.js') };
export const TANGENT_WORKER: WorkerScript<TangentTasks> = { load: () => import('./tangents-worker.js') };
export const MESHOPT_WORKER: WorkerScript<MeshoptTasks> = { load: () => import('./meshopt-worker.js') };
export const DRACO_WORKER: WorkerScript<DracoTasks> = {
  load: () => withWasm(import('./draco-worker.js'), import('../decoders/draco.js')),
};
export const BASIS_WORKER: WorkerScript<BasisTasks> = {
  load: () => withWasm(import('./basis-worker.js'), import('../decoders/basis.js')),
};
