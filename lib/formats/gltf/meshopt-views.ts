import { formatValue } from '../../core/errors.js';
import { loadDecoder } from '../decoders/lazy-import.js';
import { openMeshopt } from '../decoders/meshopt.js';
import type { MeshoptRequest } from '../decoders/meshopt.js';
import type { DecodeBudget } from '../file-errors.js';
import { runInBatches, sumOf } from '../workers/batches.js';
import { MESHOPT_WORKER } from '../workers/scripts.js';
import type { TaskRunner } from '../workers/task-runner.js';
import { MIN_MESHOPT_BYTES } from '../workers/thresholds.js';
import { isCount, malformed } from './schema.js';
import type { GltfMeshopt, GltfRange, GltfView } from './schema.js';

/** A smaller view is decoded in about a millisecond, which is not worth a message. */
const MIN_VIEW_BYTES = 1 << 20;

type SliceBuffer = (range: GltfRange, index: number) => Uint8Array;

export const meshoptOf = (view: GltfView | undefined): GltfMeshopt | undefined =>
  view?.extensions?.EXT_meshopt_compression ?? view?.extensions?.KHR_meshopt_compression;

const sizeOf = ({ count, byteStride }: GltfMeshopt): number => count * byteStride;

function checkCounts({ count, byteStride }: GltfMeshopt): void {
  if (!isCount(count) || !isCount(byteStride)) throw malformed(`It has ${formatValue(count)} meshopt elements.`);
}

/** The decoder trusts its caller to have checked these (EXT_meshopt_compression, "Specifying compressed views"). */
function requestOf(bytes: Uint8Array, { count, byteStride, mode, filter }: GltfMeshopt): MeshoptRequest {
  const isValid =
    mode === 'ATTRIBUTES'
      ? byteStride % 4 === 0 && byteStride > 0 && byteStride <= 256
      : (byteStride === 2 || byteStride === 4) && (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0));
  if (isValid) return { bytes, count, byteStride, mode, filter };
  throw malformed(`The meshopt mode ${formatValue(mode)} cannot have ${count} elements of ${byteStride} bytes.`);
}

function requestsOf(views: GltfMeshopt[], slice: SliceBuffer): MeshoptRequest[] | undefined {
  try {
    views.forEach(checkCounts);
    return views.map((view, index) => requestOf(slice(view, index), view));
  } catch {
    return undefined;
  }
}

/**
 * Decodes a file's meshopt buffer views. Workers decode the large views before any is read. A view that is damaged or
 * over the budget is left to the main thread, which reports the fault with its place.
 */
export class MeshoptViews {
  readonly #runner: TaskRunner;
  readonly #all: GltfMeshopt[];
  readonly #forWorkers: GltfMeshopt[];
  #decode: ((request: MeshoptRequest) => Uint8Array) | undefined;

  constructor(views: GltfView[], runner: TaskRunner) {
    this.#runner = runner;
    this.#all = views.flatMap((view) => meshoptOf(view) || []);
    const large = this.#all.filter((view) => sizeOf(view) >= MIN_VIEW_BYTES);
    this.#forWorkers = runner.hasWorkers && sumOf(large, sizeOf) >= MIN_MESHOPT_BYTES ? large : [];
  }

  /** Fetches the decoders that will be needed. Call it while the buffers download. */
  async prepare(): Promise<void> {
    if (this.#forWorkers.length > 0) this.#runner.prefetch(MESHOPT_WORKER);
    if (this.#all.length > 0) this.#decode = await loadDecoder('meshopt', openMeshopt);
  }

  /** Returns the function that decompresses a view's stored bytes, and charges them to the budget. */
  async open(slice: SliceBuffer, budget: DecodeBudget): Promise<(stored: Uint8Array, view: GltfMeshopt) => Uint8Array> {
    const fitsBudget = sumOf(this.#forWorkers, sizeOf) / 4 <= budget.remaining;
    const decoded = await runInBatches(fitsBudget ? this.#forWorkers : [], {
      sizeOf,
      batchSize: MIN_MESHOPT_BYTES / 4,
      run: async (batch) => {
        const requests = requestsOf(batch, slice);
        return requests && this.#runner.offload(MESHOPT_WORKER, 'decode', [requests]);
      },
    });
    return (stored, view) => {
      checkCounts(view);
      budget.spend(sizeOf(view) / 4);
      return decoded.get(view) ?? this.#decode!(requestOf(stored, view));
    };
  }
}
