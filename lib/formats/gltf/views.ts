import { ProsceniumError, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { loadDecoder } from '../decoders/lazy-import.js';
import { DecodeBudget, within } from '../file-errors.js';
import { isEmbedded } from '../model-data.js';
import type { ParseContext } from '../model-data.js';
import { isDataUri, resourceOf } from './container.js';
import type { GltfFile } from './container.js';
import { isCount, item, listOf, malformed } from './schema.js';
import type { GltfMeshopt, GltfRange, GltfView } from './schema.js';

const MAX_BUFFER_BYTES = 2 ** 30;

/** The decompressed bytes of a file's buffer views, and the file's decode budget. */
export interface Views {
  readonly bytes: (index: number | undefined) => Uint8Array;
  readonly budget: DecodeBudget;
}

const meshoptOf = (view: GltfView | undefined): GltfMeshopt | undefined =>
  view?.extensions?.EXT_meshopt_compression ?? view?.extensions?.KHR_meshopt_compression;

async function openMeshopt(): Promise<(into: Uint8Array, source: Uint8Array, how: GltfMeshopt) => void> {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  return (into, source, { count, byteStride, mode, filter }) => {
    // The decoder trusts its caller to have checked these (EXT_meshopt_compression, "Specifying compressed views").
    const isValid =
      mode === 'ATTRIBUTES'
        ? byteStride % 4 === 0 && byteStride > 0 && byteStride <= 256
        : (byteStride === 2 || byteStride === 4) && (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0));
    if (!isValid)
      throw malformed(`The meshopt mode ${formatValue(mode)} cannot have ${count} elements of ${byteStride} bytes.`);
    MeshoptDecoder.decodeGltfBuffer(into, count, byteStride, source, mode, filter);
  };
}

/** Fetches the buffers that the views need. The fallback buffer of a compressed view is not fetched. */
export async function fetchViews(
  { json, binary }: GltfFile,
  fileBytes: number,
  { read }: ParseContext,
): Promise<Views> {
  const views = listOf(json.bufferViews, 'buffer views');
  const needed = new Set(views.map((view) => (meshoptOf(view) ?? view)?.buffer));
  const fetching = listOf(json.buffers, 'buffers').map(async (buffer, index) => {
    if (!needed.has(index)) return undefined;
    if (Number(buffer.byteLength) > MAX_BUFFER_BYTES) {
      throw new ProsceniumError('limit', `Buffer ${index} claims ${buffer.byteLength} bytes, over the limit of 1 GiB.`);
    }
    const source = buffer.uri ? within(`buffer ${index}`, () => resourceOf(buffer.uri as string)) : binary;
    if (!source || isEmbedded(source)) return source;
    const { bytes } = await read(source);
    fileBytes += bytes.length;
    return bytes;
  });
  const starting = views.some(meshoptOf) ? loadDecoder('meshopt', openMeshopt) : undefined;
  const [buffers, unpack] = await Promise.all([Promise.all(fetching), starting]);
  const budget = new DecodeBudget(fileBytes);

  const sliceBuffer = ({ buffer, byteOffset = 0, byteLength }: GltfRange, index: number): Uint8Array => {
    const bytes = item(buffers, buffer, 'the data of buffer') as Uint8Array;
    if (isCount(byteOffset) && isCount(byteLength) && byteOffset + byteLength <= bytes.length) {
      return bytes.subarray(byteOffset, byteOffset + byteLength);
    }
    const { uri } = item(json.buffers, buffer, 'buffer');
    const name = uri && !isDataUri(uri) ? `${buffer} (${formatValue(uri)})` : buffer;
    throw malformed(
      `Buffer view ${index} lies outside buffer ${name}, which has ${bytes.length} bytes and may be cut short.`,
    );
  };
  const bytes = memoize((index: number | undefined): Uint8Array => {
    const view = item(views, index, 'buffer view');
    const compression = meshoptOf(view);
    const stored = sliceBuffer(compression ?? view, index as number);
    if (!compression) return stored;
    return within(`buffer view ${index}`, () => {
      const { count, byteStride } = compression;
      if (!isCount(count) || !isCount(byteStride)) throw malformed(`It has ${formatValue(count)} meshopt elements.`);
      budget.spend((count * byteStride) / 4);
      const unpacked = new Uint8Array(count * byteStride);
      unpack?.(unpacked, stored, compression);
      return unpacked;
    });
  });
  return { bytes, budget };
}
