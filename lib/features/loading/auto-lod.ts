import { memoize } from '../../core/memoize.js';
import { pickDefined } from '../../core/pick-defined.js';
import type { SimplifierInput } from '../../formats/simplify/lod-chain.js';
import { runInBatches } from '../../formats/workers/batches.js';
import type { SimplifierTasks } from '../../formats/workers/simplifier.worker.js';
import type { WorkerScript } from '../../formats/workers/task-runner.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import { JobRunner } from '../../resources/assets/job-runner.js';
import { GEOMETRY_ARRAYS } from '../../resources/geometry.js';
import type { Geometry } from '../../resources/geometry.js';
import { findJoinSides } from './kit-joins.js';
import type { LoadedModel } from './loaded-model.js';

const SIMPLIFIER_WORKER: WorkerScript<SimplifierTasks> = {
  load: () => import('../../formats/workers/simplifier-worker.js'),
};

/** The work starts this many milliseconds after the frame that asked for it, so that the frame reaches the screen first. */
const START_DELAY_MS = 100;
/** The geometries that go to a worker together have about this many triangles. */
const BATCH_TRIANGLES = 50_000;
/** A larger geometry would need more than a gigabyte of the worker's memory. It is always drawn at full detail. */
const MAX_TRIANGLES = 4_000_000;
const MIN_TRIANGLES = 8;
const ALL_SIDES = 0b111111;

interface LodRequest {
  readonly geometry: Geometry;
  readonly describe: (geometry: Geometry) => SimplifierInput;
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

  request(request: LodRequest): void {
    if (this.#job.closed) return;
    this.#requests.push(request);
    this.#timer ??= setTimeout(() => void this.#generate(), START_DELAY_MS);
  }

  async #generate(): Promise<void> {
    const requests = this.#requests;
    const runner = new JobRunner(this.#job);
    this.#requests = [];
    this.#timer = undefined;
    const run = async (batch: LodRequest[]): Promise<unknown[] | undefined> => {
      const meshes = batch.map(({ geometry, describe }) => describe(geometry));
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

/** Returns the join sides of each geometry, over all of a file's scenes. */
function joinSidesOf(model: LoadedModel): Map<Geometry, number> {
  const all = new Map<Geometry, number>();
  model.scenes.forEach((_, scene) => {
    for (const [geometry, sides] of findJoinSides(model.select({ scene })))
      all.set(geometry, sides | (all.get(geometry) ?? 0));
  });
  return all;
}

/** Lets the geometries of a model's file have automatic levels of detail, for as long as `job` holds the file. */
export function enableAutoLod(job: AssetJob, model: LoadedModel): void {
  const { data, parts } = model.file;
  const generation = new LodGeneration(job);
  const joinSides = memoize(joinSidesOf);
  const withSiblings = new Set(
    data.scenes.flatMap(({ nodes }) => nodes.flatMap((node) => (node.parts.length > 1 ? node.parts : []))),
  );
  for (const [partData, variants] of parts) {
    const { geometry, material, joints, weights, targets } = variants(null);
    // Reordering a transparent mesh's triangles would change how they blend.
    if (geometry.triangleCount < MIN_TRIANGLES || geometry.triangleCount > MAX_TRIANGLES || material.blended) continue;
    // The geometry that asks is this one, or a transformed copy of it whose sides may be in another order.
    const describe = (requester: Geometry): SimplifierInput => {
      const sides = joints ? 0 : (joinSides(model).get(geometry) ?? 0);
      return {
        ...pickDefined(requester.shape, GEOMETRY_ARRAYS),
        indices: requester.indices,
        positions: requester.positions,
        joints,
        weights,
        targets: targets?.map(({ name, positions }) => ({ name, positions })),
        joinSides: requester === geometry || sides === 0 ? sides : ALL_SIDES,
        sharesEdges: withSiblings.has(partData),
      };
    };
    geometry.enableLods((requester) => generation.request({ geometry: requester, describe }));
  }
}
