import { pickDefined } from '../../core/pick-defined.js';
import type { SimplifierInput } from '../../formats/simplify/lod-chain.js';
import { runInBatches } from '../../formats/workers/batches.js';
import type { SimplifierTasks } from '../../formats/workers/simplifier.worker.js';
import type { WorkerScript } from '../../formats/workers/task-runner.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import { JobRunner } from '../../resources/assets/job-runner.js';
import type { RiggedPart } from '../../resources/deformable-model.js';
import { GEOMETRY_ARRAYS } from '../../resources/geometry.js';
import type { Geometry } from '../../resources/geometry.js';

const SIMPLIFIER_WORKER: WorkerScript<SimplifierTasks> = { load: () => import('../../formats/workers/simplifier-worker.js') };

/** The work starts this many milliseconds after the frame that asked for it, so that the frame reaches the screen first. */
const START_DELAY_MS = 100;
/** The geometries that go to a worker together have about this many triangles. */
const BATCH_TRIANGLES = 50_000;
/** A larger geometry would need more than a gigabyte of the worker's memory. It is always drawn at full detail. */
const MAX_TRIANGLES = 4_000_000;

interface LodRequest {
  readonly geometry: Geometry;
  readonly mesh: SimplifierInput;
}

/** Generates the levels of detail of one asset's geometries in workers, when the renderer asks for them. */
class LodGeneration {
  readonly #job: AssetJob;
  #requests: LodRequest[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(job: AssetJob) {
    this.#job = job;
    job.onClose(() => clearTimeout(this.#timer));
  }

  /** `geometry` is that of `part`, or a transformed copy of it. */
  request(geometry: Geometry, { joints, weights, targets }: RiggedPart): void {
    if (this.#job.closed) return;
    const { indices, positions } = geometry;
    const morphs = targets?.map((target) => ({ name: target.name, positions: target.positions }));
    const mesh = { ...pickDefined(geometry.shape, GEOMETRY_ARRAYS), indices, positions, joints, weights, targets: morphs };
    this.#requests.push({ geometry, mesh });
    this.#timer ??= setTimeout(() => void this.#generate(), START_DELAY_MS);
  }

  async #generate(): Promise<void> {
    const requests = this.#requests;
    const runner = new JobRunner(this.#job);
    this.#requests = [];
    this.#timer = undefined;
    const run = async (batch: LodRequest[]): Promise<unknown[] | undefined> => {
      const meshes = batch.map(({ mesh }) => mesh);
      const chains = await runner.offload(SIMPLIFIER_WORKER, 'simplify', [meshes]).catch(() => undefined);
      chains?.forEach((chain, i) => batch[i].geometry.setLodChain(chain));
      return chains;
    };
    const sizeOf = ({ geometry }: LodRequest): number => geometry.triangleCount;
    const done = await runInBatches(requests, { sizeOf, batchSize: BATCH_TRIANGLES, run });
    if (done.size === requests.length || this.#job.closed) return;
    this.#job.warn(
      'Levels of detail could not be generated, so models are drawn at full detail. Serve every file that the bundler ' +
        "wrote, and allow worker-src blob: and 'wasm-unsafe-eval' in any content security policy, or set lodError to 0.",
    );
  }
}

/** Lets the geometries of an asset's parts have automatic levels of detail, for as long as the asset is loaded. */
export function enableAutoLod(job: AssetJob, parts: readonly RiggedPart[]): void {
  const generation = new LodGeneration(job);
  // Reordering a transparent mesh's triangles would change how they blend.
  const transparent = new Set(parts.filter(({ material }) => material.blended).map(({ geometry }) => geometry));
  for (const part of parts) {
    const { geometry } = part;
    if (geometry.topology !== 'triangles' || geometry.triangleCount > MAX_TRIANGLES || transparent.has(geometry)) continue;
    geometry.enableLods((requester) => generation.request(requester, part));
  }
}
