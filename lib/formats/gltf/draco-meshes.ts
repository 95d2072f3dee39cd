import type { DecodeDraco, DracoMesh, DracoRequest } from '../decoders/draco-decoder.js';
import { loadDecoder } from '../decoders/lazy-import.js';
import { runInBatches, sumOf } from '../workers/batches.js';
import { DRACO_WORKER } from '../workers/scripts.js';
import type { TaskRunner } from '../workers/task-runner.js';
import { MIN_DRACO_VERTICES } from '../workers/thresholds.js';
import type { UsedPrimitive } from './meshes.js';
import { dracoRequestOf } from './primitives.js';
import type { PrimitiveSources } from './primitives.js';
import type { Gltf, GltfPrimitive } from './schema.js';

const openDecoder = (): Promise<DecodeDraco> =>
  loadDecoder('Draco', async () => (await import('../decoders/draco.js')).openDraco());

/** Primitives with the same key decode to the same mesh. */
const keyOf = ({ attributes, extensions }: GltfPrimitive): string =>
  JSON.stringify([attributes, extensions?.KHR_draco_mesh_compression]);

/** Returns how much of the decode budget a mesh takes. */
const numbersIn = ({ vertices, indices }: DracoMesh, { attributes }: DracoRequest): number =>
  indices.length / Uint32Array.BYTES_PER_ELEMENT + vertices * sumOf(attributes, ({ width }) => width);

function requestsOf(primitives: GltfPrimitive[], sources: PrimitiveSources): DracoRequest[] | undefined {
  try {
    return primitives.map((primitive) => dracoRequestOf(primitive, sources));
  } catch {
    return undefined;
  }
}

/**
 * Decodes a file's Draco meshes. If they are large, workers decode them before the primitives are read. A mesh that is
 * damaged or over the budget is left to the main thread, which reports the fault with its place.
 */
export class DracoMeshes {
  readonly #json: Gltf;
  readonly #runner: TaskRunner;
  /** One compressed primitive for each key. */
  readonly #primitives: GltfPrimitive[];
  #decode: DecodeDraco | undefined;

  constructor(json: Gltf, used: readonly UsedPrimitive[], runner: TaskRunner) {
    this.#json = json;
    this.#runner = runner;
    const compressed = used
      .map(({ primitive }) => primitive)
      .filter((primitive) => primitive?.extensions?.KHR_draco_mesh_compression);
    this.#primitives = [...new Map(compressed.map((primitive) => [keyOf(primitive), primitive])).values()];
  }

  /** Fetches the decoder that will be needed. Call it while the buffers download. */
  async prepare(): Promise<void> {
    if (this.#usesWorkers) this.#runner.prefetch(DRACO_WORKER);
    else if (this.#primitives.length > 0) this.#decode = await openDecoder();
  }

  /** Returns the function that gives a compressed primitive's mesh, and charges it to the budget. */
  async open(sources: PrimitiveSources): Promise<(primitive: GltfPrimitive) => DracoMesh> {
    const decoded = await this.#decodeInWorkers(sources);
    if (decoded.size < this.#primitives.length) this.#decode ??= await openDecoder();
    const spend = (numbers: number): void => sources.views.budget.spend(numbers);
    return (primitive) => {
      const request = dracoRequestOf(primitive, sources);
      const mesh = decoded.get(keyOf(primitive));
      if (!mesh) return this.#decode!(request, spend);
      spend(numbersIn(mesh, request));
      return mesh;
    };
  }

  /** The count that the file declares, which only schedules the work. */
  readonly #verticesOf = ({ attributes }: GltfPrimitive): number =>
    Number(this.#json.accessors?.[attributes?.POSITION as number]?.count) || 0;

  get #usesWorkers(): boolean {
    return this.#runner.hasWorkers && sumOf(this.#primitives, this.#verticesOf) >= MIN_DRACO_VERTICES;
  }

  async #decodeInWorkers(sources: PrimitiveSources): Promise<Map<string, DracoMesh>> {
    let available = sources.views.budget.remaining;
    const meshes = await runInBatches(this.#usesWorkers ? this.#primitives : [], {
      sizeOf: this.#verticesOf,
      batchSize: MIN_DRACO_VERTICES,
      run: async (batch) => {
        const requests = requestsOf(batch, sources);
        const done = requests && (await this.#runner.offload(DRACO_WORKER, 'decode', [requests, available]));
        if (!done) return undefined;
        for (const [i, mesh] of done.entries()) available -= numbersIn(mesh, requests[i]);
        return available >= 0 ? done : undefined;
      },
    });
    return new Map(Array.from(meshes, ([primitive, mesh]) => [keyOf(primitive), mesh]));
  }
}
