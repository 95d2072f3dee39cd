import { messageOf } from '../core/errors.js';
import { loadDecoder } from './decoders/lazy-import.js';
import { openMikkTSpace } from './decoders/mikktspace.js';
import type { Tangents, TangentInput } from './decoders/mikktspace.js';
import type { GeometryData, ParseContext } from './model-data.js';
import { gather } from './number-list.js';
import { changeVertices } from './vertices.js';
import { runInBatches, sumOf } from './workers/batches.js';
import { TANGENT_WORKER } from './workers/scripts.js';
import type { TaskRunner } from './workers/task-runner.js';
import { MIN_TANGENT_TRIANGLES } from './workers/thresholds.js';

/** A geometry of triangles with normals, and the texture coordinates of its normal map. */
export type TangentRequest = readonly [geometry: GeometryData, uvs: Float32Array];

const inputOf = ([{ indices, positions, normals }, uvs]: TangentRequest): TangentInput => ({
  indices,
  positions,
  normals: normals!,
  uvs,
});

const trianglesOf = ([{ indices }]: TangentRequest): number => indices.length / 3;

function withTangents(geometry: GeometryData, { tangents, split }: Tangents): GeometryData {
  if (!split) return { ...geometry, tangents };
  const appendCopies = <T extends Float32Array | Uint16Array>(values: T, width: number): T => {
    const copies = gather(values, width, split.originals);
    const extended = new (values.constructor as new (length: number) => T)(values.length + copies.length);
    extended.set(values);
    extended.set(copies, values.length);
    return extended;
  };
  return { ...changeVertices(geometry, split.indices, appendCopies), tangents };
}

function generateInWorkers(requests: TangentRequest[], runner: TaskRunner): Promise<Map<TangentRequest, Tangents>> {
  return runInBatches(sumOf(requests, trianglesOf) >= MIN_TANGENT_TRIANGLES ? requests : [], {
    sizeOf: trianglesOf,
    batchSize: MIN_TANGENT_TRIANGLES,
    run: (batch) => runner.offload(TANGENT_WORKER, 'generate', [batch.map(inputOf)]),
  });
}

/**
 * Returns a copy of each geometry with MikkTSpace tangents, by its original. Normal maps are baked in that tangent
 * space, and glTF requires it if a file has no tangents. If the generator cannot be started, it warns.
 */
export async function addTangents(
  requests: TangentRequest[],
  { runner, warn }: Pick<ParseContext, 'runner' | 'warn'>,
): Promise<Map<GeometryData, GeometryData>> {
  const results = await generateInWorkers(requests, runner);
  const remaining = requests.filter((request) => !results.has(request));
  const generate =
    remaining.length > 0 &&
    (await loadDecoder('tangent', openMikkTSpace).catch((error: unknown) =>
      warn(`It has no tangents. ${messageOf(error)}`),
    ));
  if (generate) await runner.map(remaining, (request) => results.set(request, generate(inputOf(request))));
  return new Map(await runner.map(results, ([[geometry], tangents]) => [geometry, withTangents(geometry, tangents)]));
}
