import { memoize } from '../../core/memoize.js';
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
import type { Model } from '../../resources/model.js';
import { findJoinSides } from './kit-joins.js';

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
const UNTEXTURED_ARRAYS = ['normals', 'colors'] as const;

interface LodRequest {
  readonly geometry: Geometry;
  readonly simplifierInputOf: (geometry: Geometry) => SimplifierInput;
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
      const meshes = batch.map(({ geometry, simplifierInputOf }) => simplifierInputOf(geometry));
      const chains = await runner.offload(SIMPLIFIER_WORKER, 'simplify', [meshes]).catch(() => undefined);
      chains?.forEach((chain, i) => {
        const { geometry } = batch[i];
        geometry.setLodChain({ ...chain, ignoresUvs: geometry.uvs !== meshes[i].uvs });
      });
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

/** Returns the join sides of each geometry, over all of the models that use it. */
function joinSidesOf(models: readonly Model[]): Map<Geometry, number> {
  const all = new Map<Geometry, number>();
  for (const model of models) {
    for (const [geometry, sides] of findJoinSides(model)) all.set(geometry, sides | (all.get(geometry) ?? 0));
  }
  return all;
}

function canSimplify({ geometry, material }: RiggedPart): boolean {
  const { isImported, triangleCount } = geometry;
  // Reordering a transparent mesh's triangles would change how they blend.
  return isImported && triangleCount >= MIN_TRIANGLES && triangleCount <= MAX_TRIANGLES && !material.blended;
}

/** Lets the imported geometries of a file's models have automatic levels of detail, while `job` holds the file. */
export function enableAutoLod(job: AssetJob, models: readonly Model[]): void {
  const generation = new LodGeneration(job);
  const joinSides = memoize(joinSidesOf);
  const nodes = models.flatMap((model) => model.nodes);
  const withSiblings = new Set(nodes.flatMap(({ parts }) => (parts.length > 1 ? parts : [])));
  const parts: RiggedPart[] = models.flatMap((model) => model.parts);
  for (const part of parts.filter(canSimplify)) {
    const { geometry, material, joints, weights, targets } = part;
    // The requester is this geometry or a transformed copy, whose bounding box may have its sides in another order.
    const simplifierInputOf = (requester: Geometry): SimplifierInput => {
      const sides = joints ? 0 : (joinSides(models).get(geometry) ?? 0);
      // Untextured models are often exported with UVs, whose seams would keep them from being simplified.
      const isTextured = requester.isTextured || Object.keys(material.maps).length > 0;
      return {
        ...pickDefined(requester.shape, isTextured ? GEOMETRY_ARRAYS : UNTEXTURED_ARRAYS),
        indices: requester.indices,
        positions: requester.positions,
        joints,
        weights,
        targets: targets?.map(({ name, positions }) => ({ name, positions })),
        joinSides: requester === geometry || sides === 0 ? sides : ALL_SIDES,
        sharesEdges: withSiblings.has(part),
      };
    };
    geometry.enableLods((requester) => generation.request({ geometry: requester, simplifierInputOf }));
  }
}
