import { ProsceniumError } from '../../core/errors.js';
import type { BlockEncoding, Ktx2Face, TranscodeRequest } from '../decoders/basis-transcoder.js';
import { loadDecoder } from '../decoders/lazy-import.js';
import { badFile, checkImageSize } from '../file-errors.js';
import { viewOf } from '../text.js';
import { BASIS_WORKER } from '../workers/scripts.js';
import type { TaskRunner } from '../workers/task-runner.js';
import { MIN_BASIS_PIXELS } from '../workers/thresholds.js';
import type { ImageSize } from './header.js';

const LEVEL_INDEX = 80;
/** VK_FORMAT_R8G8B8A8_UNORM and _SRGB. */
const PLAIN_FORMATS = [37, 43];
const BLOCK_ENCODINGS: readonly BlockEncoding[] = ['astc', 'bc3', 'bc7', 'etc1', 'etc2'];

async function transcode(request: TranscodeRequest, pixels: number, runner: TaskRunner): Promise<Ktx2Face[]> {
  const offloaded = pixels >= MIN_BASIS_PIXELS && (await runner.offload(BASIS_WORKER, 'transcode', [request]));
  if (offloaded) return offloaded;
  const transcodeHere = await loadDecoder('KTX2', async () => (await import('../decoders/basis.js')).openBasis());
  return runner.run(() => transcodeHere(request));
}

/**
 * Reads a KTX 2.0 texture or cube map, as one face or six. Basis Universal data is transcoded to the best block
 * encoding that `supports` allows, or else to uncompressed RGBA.
 */
export async function decodeKtx2(
  bytes: Uint8Array,
  maxSide: number,
  supports: (encoding: BlockEncoding) => boolean,
  runner: TaskRunner,
): Promise<(ImageSize & Ktx2Face)[]> {
  const view = viewOf(bytes);
  if (bytes.length < LEVEL_INDEX + 24) throw badFile('It is a KTX2 file that is cut short, in its header.');
  const field = (index: number): number => view.getUint32(12 + 4 * index, true);
  const [format, , width, height, depth, layers, faces, levelCount, scheme] = Array.from({ length: 9 }, (_, i) =>
    field(i),
  );
  checkImageSize(width, height, maxSide);
  if (depth > 0 || layers > 1) throw new ProsceniumError('unsupported', 'It is a KTX2 volume or array, not one image.');
  const levels = Math.max(levelCount, 1);
  if ((faces !== 1 && faces !== 6) || levels > 32 - Math.clz32(Math.max(width, height))) {
    throw badFile(`Its header has ${faces} faces and ${levels} levels, at ${width}×${height}.`);
  }

  const stored = Array.from({ length: levels }, (_, level) => {
    const entry = LEVEL_INDEX + 24 * level;
    const [start, length, unpacked] = [0, 8, 16].map((at) =>
      entry + 24 > bytes.length ? Infinity : Number(view.getBigUint64(entry + at, true)),
    );
    if (start + length > bytes.length)
      throw badFile(`It is cut short: level ${level} lies past its ${bytes.length} bytes.`);
    if (unpacked > 4 * faces * (width + 3) * (height + 3)) throw badFile(`Level ${level} claims ${unpacked} bytes.`);
    return bytes.subarray(start, start + length);
  });

  if (PLAIN_FORMATS.includes(format) && scheme === 0) {
    const size = 4 * width * height;
    if (stored[0].length < faces * size) throw badFile('Level 0 has too few bytes for its size.');
    return Array.from({ length: faces }, (_, i) => ({
      width,
      height,
      pixels: stored[0].slice(i * size, (i + 1) * size),
    }));
  }
  if (format !== 0) {
    const advice = 'Encode it with Basis Universal (ETC1S or UASTC), which suits every GPU.';
    throw new ProsceniumError('unsupported', `It is a KTX2 file of Vulkan format ${format}. ${advice}`);
  }
  // WebGL accepts a compressed image only if its dimensions are multiples of the block size.
  const encodings = width % 4 === 0 && height % 4 === 0 ? BLOCK_ENCODINGS.filter(supports) : [];
  const transcoded = await transcode({ bytes, faces, levels, encodings }, faces * width * height, runner);
  return transcoded.map((face) => ({ width, height, ...face }));
}
