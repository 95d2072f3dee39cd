import type { AssetJob } from './asset-job.js';
import { messageOf, ProsceniumError } from '../../core/errors.js';
import { badFile, checkImageSize, wrapFileError } from '../../formats/file-errors.js';
import { hdrPixelCount } from '../../formats/images/hdr.js';
import { unsupportedImageFormatOf, imageFormatOf, readImageSize } from '../../formats/images/header.js';
import { decodeKtx2 } from '../../formats/images/ktx2.js';
import { decodeHdrLevels } from '../../formats/images/shared-exponent.js';
import { decodeTga, tgaPixelCount } from '../../formats/images/tga.js';
import { runImageTask } from '../../formats/workers/run-image-task.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { decodeImage, drawSvg } from '../../platform/browser/browser-images.js';
import { JobRunner } from './job-runner.js';

const ADVICE = 'Save it as PNG, JPEG, WebP, TGA, KTX2 or Radiance HDR.';

async function decode(job: AssetJob, bytes: Uint8Array): Promise<Bitmap[]> {
  const { platform, device } = job.ports;
  const { maxTextureSize } = device;
  const format = imageFormatOf(bytes);
  const runner = new JobRunner(job);
  if (format === 'ktx2') return decodeKtx2(bytes, maxTextureSize, (encoding) => device.supports(encoding), runner);
  if (format === 'tga')
    return [await runImageTask(runner, tgaPixelCount(bytes), 'decodeTga', decodeTga, [bytes, maxTextureSize])];
  if (format === 'hdr')
    return [
      await runImageTask(runner, hdrPixelCount(bytes), 'decodeHdrLevels', decodeHdrLevels, [bytes, maxTextureSize]),
    ];
  const foreign = unsupportedImageFormatOf(bytes);
  if (foreign) throw new ProsceniumError('unsupported', `It is a ${foreign} image. ${ADVICE}`);

  const size = readImageSize(bytes);
  if (size) checkImageSize(size.width, size.height, maxTextureSize);
  try {
    const drawn = format === 'svg' && size ? await drawSvg(bytes, size.width, size.height) : undefined;
    return [drawn ?? (await decodeImage(platform, bytes, (message) => job.warn(message)))];
  } catch (cause) {
    if (format === 'svg')
      throw badFile(
        'The SVG is damaged, has no size, or is blocked by a content security policy without "img-src blob:".',
      );
    throw badFile(`It could not be decoded (${format ? messageOf(cause) : 'unknown image format'}). ${ADVICE}`);
  }
}

/** Marks an image closed when `job` is released, so using its texture later throws instead of drawing blank. */
export function keepImage(job: AssetJob, decoded: Bitmap, origin?: Bitmap['origin']): Bitmap {
  const { width, height, pixels, encoding, levels } = decoded;
  const image = { width, height, pixels, encoding, levels, origin, closed: false };
  job.onRelease(() => {
    image.closed = true;
    decoded.close?.();
  });
  return image;
}

/** Decodes an image, detecting its format from the content. Returns one face, or six. `source` names it in errors. */
export async function decodeImages(job: AssetJob, bytes: Uint8Array, source: string): Promise<Bitmap[]> {
  try {
    const faces = (await decode(job, bytes)).map((image, face) => keepImage(job, image, { bytes, face }));
    checkImageSize(faces[0].width, faces[0].height, job.ports.device.maxTextureSize);
    return faces;
  } catch (cause) {
    throw wrapFileError(`Could not load the image ${source}.`, cause);
  }
}
