import type { AssetHolder } from '../assets/asset-cache.js';
import { messageOf, ProsceniumError } from '../base/errors.js';
import type { Bitmap } from '../platform/bitmap.js';
import { nameOf } from '../platform/fetch-file.js';

/** Decodes an image that lasts as long as `holder` does. `source` names it in errors. */
export async function decodeImage(holder: AssetHolder, bytes: Uint8Array, source: string): Promise<Bitmap> {
  const { platform, device } = holder.ports;
  const decoded = await platform.decodeImage(bytes).catch((cause: unknown) => {
    const problem = `${source} could not be decoded (${messageOf(cause)})`;
    throw new ProsceniumError('bad-file', `${problem}. Save it as PNG, JPEG or WebP.`, { cause });
  });
  const { width, height, pixels } = decoded;
  const image = { width, height, pixels, closed: false };
  holder.onRelease(() => {
    image.closed = true;
    decoded.close?.();
  });
  if (Math.max(width, height) <= device.maxTextureSize) return image;
  const problem = `${source} is ${width}×${height}, over this GPU's texture size limit of ${device.maxTextureSize}.`;
  throw new ProsceniumError('limit', `${problem} Scale it down.`);
}

/** The image in a file, shared with every model and texture that uses the same one. */
export function shareImage(holder: AssetHolder, url: URL): Promise<Bitmap> {
  return holder.share('image', url, async (job) => decodeImage(job, await job.read(url), nameOf(url)));
}
