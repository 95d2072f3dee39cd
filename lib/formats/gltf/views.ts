import { ProsceniumError, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { DecodeBudget, within } from '../file-errors.js';
import { isEmbedded } from '../model-data.js';
import type { ParseContext } from '../model-data.js';
import { isDataUri, resourceOf } from './container.js';
import type { GltfFile } from './container.js';
import { meshoptOf, MeshoptViews } from './meshopt-views.js';
import { isCount, item, listOf, malformed } from './schema.js';
import type { GltfRange } from './schema.js';

const MAX_BUFFER_BYTES = 2 ** 30;

/** The decompressed bytes of a file's buffer views, and the file's decode budget. */
export interface Views {
  readonly bytes: (index: number | undefined) => Uint8Array;
  readonly budget: DecodeBudget;
}

/** Fetches the buffers that the views need. The fallback buffer of a compressed view is not fetched. */
export async function fetchViews(file: GltfFile, fileBytes: number, { read, runner }: ParseContext): Promise<Views> {
  const { json, binary } = file;
  const views = listOf(json.bufferViews, 'buffer views');
  const needed = new Set(views.map((view) => (meshoptOf(view) ?? view)?.buffer));
  const fetching = listOf(json.buffers, 'buffers').map(async (buffer, index) => {
    if (!needed.has(index)) return undefined;
    if (Number(buffer.byteLength) > MAX_BUFFER_BYTES) {
      throw new ProsceniumError('limit', `Buffer ${index} claims ${buffer.byteLength} bytes, over the limit of 1 GiB.`);
    }
    const source = buffer.uri ? within(`buffer ${index}`, () => resourceOf(buffer.uri as string, file)) : binary;
    if (!source || isEmbedded(source)) return source;
    const { bytes } = await read(source);
    fileBytes += bytes.length;
    return bytes;
  });
  const meshopt = new MeshoptViews(views, runner);
  const [buffers] = await Promise.all([Promise.all(fetching), meshopt.prepare()]);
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
  const unpack = await meshopt.open(sliceBuffer, budget);
  const bytes = memoize((index: number | undefined): Uint8Array => {
    const view = item(views, index, 'buffer view');
    const compression = meshoptOf(view);
    const stored = sliceBuffer(compression ?? view, index as number);
    return compression ? within(`buffer view ${index}`, () => unpack(stored, compression)) : stored;
  });
  return { bytes, budget };
}
