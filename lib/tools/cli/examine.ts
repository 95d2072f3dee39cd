import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { GpuCache } from '../../render/gpu-cache.js';
import { AssetJob } from '../../resources/assets/asset-job.js';
import { Assets } from '../../resources/assets/assets.js';
import { cacheOf } from '../../resources/assets/cache.js';
import { candidateUrlsOf } from '../../resources/assets/paths.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { decodeHdr } from '../../formats/images/hdr.js';
import { unsupportedImageFormatOf, imageFormatOf } from '../../formats/images/header.js';
import type { ImageFormat } from '../../formats/images/header.js';
import type { FileMetadata, ModelFormat } from '../../formats/model-data.js';
import { HeadlessDevice } from '../../gpu/headless/headless-device.js';
import { decodeImages } from '../../resources/assets/decode-images.js';
import { shareModel } from '../../features/loading/load-model.js';
import type { LoadedModel } from '../../features/loading/loaded-model.js';
import { measureModel } from '../../features/loading/measure-model.js';
import type { ModelStats } from '../../features/loading/measure-model.js';
import { missingFile } from '../../platform/http/fetch-file.js';
import { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { ReadOptions } from '../../platform/platform.js';

interface FileReport {
  /** The path as given on the command line. */
  readonly path: string;
  /** The referenced files that exist, relative to the same directory as `path`. */
  readonly siblings: string[];
  readonly sha256: string;
}

export interface ModelReport extends FileReport, ModelStats, FileMetadata {
  readonly format: ModelFormat;
  /** The names of the referenced files that do not exist. */
  readonly missing?: string[];
  readonly skinned?: true;
  readonly morphed?: true;
  readonly instanced?: true;
  readonly animations: { name: string | null; duration: number }[];
  /** The number of joints in each skin. */
  readonly joints: number[];
  readonly warnings?: readonly string[];
}

export interface ImageReport extends FileReport {
  readonly format: ImageFormat;
  readonly width: number;
  readonly height: number;
  readonly faces?: number;
  readonly meanRGB?: number[];
  readonly topRowMeanRGB?: number[];
  readonly max?: number;
}

export interface Examination {
  readonly report: ModelReport | ImageReport;
  readonly model?: LoadedModel;
  /** The absolute paths of the files that were read to load it. */
  readonly needs: string[];
}

/** Inspecting a file must not access the network, whatever the file refers to. */
class DiskPlatform extends HeadlessPlatform {
  override async readFile(url: URL, options?: ReadOptions): Promise<Uint8Array> {
    if (url.protocol !== 'file:') throw missingFile(url, 'it is not on this disk');
    return super.readFile(url, options);
  }
}

class LargeTextureDevice extends HeadlessDevice {
  override readonly maxTextureSize = 32_768;
}

function measureHdr(bytes: Uint8Array): Pick<ImageReport, 'width' | 'height' | 'meanRGB' | 'topRowMeanRGB' | 'max'> {
  const { width, height, rgbe } = decodeHdr(bytes, Infinity);
  const scales = Float64Array.from({ length: 256 }, (_, exponent) => (exponent === 0 ? 0 : 2 ** (exponent - 136)));
  let max = 0;
  const meanOfFirst = (count: number): number[] =>
    [0, 1, 2].map((channel) => {
      let sum = 0;
      for (let at = 0; at < 4 * count; at += 4) {
        const value = rgbe[at + channel] * scales[rgbe[at + 3]];
        sum += value;
        max = Math.max(max, value);
      }
      return sum / count;
    });
  return { width, height, meanRGB: meanOfFirst(width * height), topRowMeanRGB: meanOfFirst(width), max };
}

async function findSiblings(
  assets: Assets,
  model: LoadedModel,
  url: URL,
): Promise<{ found: URL[]; missing: string[] }> {
  const found = new Map<string, URL>();
  const missing = new Set<string>();
  for (const reference of model.file.data.references) {
    const foundUrl = await cacheOf(assets).folders.search(assets.store.ports.platform, candidateUrlsOf(reference, url));
    if (foundUrl && (await stat(foundUrl).catch(() => undefined))?.isFile()) found.set(foundUrl.href, foundUrl);
    // An SMD file refers to materials, which need not be files.
    else if (model.format !== 'smd') missing.add(reference.name);
  }
  return { found: [...found.values()], missing: [...missing].sort() };
}

function describeModel(model: LoadedModel): Omit<ModelReport, keyof FileReport> {
  const { format, nodes, skins, warnings } = model;
  const { data } = model.file;
  // Every SMD mesh has a skeleton, if only of one bone.
  const isRig = (skin: number | undefined): boolean =>
    skin !== undefined && (format !== 'smd' || skins[skin].joints.length > 1);
  return {
    format,
    ...measureModel(model),
    ...(nodes.some(({ skin, parts }) => isRig(skin) && parts.some((part) => part.joints)) && { skinned: true }),
    ...(model.parts.some((part) => part.targets) && { morphed: true }),
    ...(nodes.some((node) => node.isInstance) && { instanced: true }),
    animations: model.animations.map(({ name, duration }) => ({ name: name || null, duration })),
    joints: skins.map(({ joints }) => joints.length),
    ...data.facts,
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Loads a model or an image just as a game would, and measures it. */
export async function examine(given: string): Promise<Examination> {
  const url = pathToFileURL(given);
  const ports = { platform: new DiskPlatform(), device: new LargeTextureDevice() };
  const store = { ports, root: url, warn: () => {}, gpu: new GpuCache(ports.device, undefined) };
  const assets = new Assets(store);
  const job = new AssetJob(store);
  try {
    const bytes = await job.read(url);
    const file = { path: given, siblings: [], sha256: createHash('sha256').update(bytes).digest('hex') };
    const format = imageFormatOf(bytes);
    if (format === 'hdr') {
      try {
        return { report: { ...file, format, ...measureHdr(bytes) }, needs: [] };
      } catch (cause) {
        throw wrapFileError(`Could not load the image ${url.href}.`, cause);
      }
    }
    if (format ?? unsupportedImageFormatOf(bytes)) {
      const [{ width, height }, ...others] = await decodeImages(job, bytes, url.href);
      return { report: { ...file, format: format!, width, height, ...(others.length > 0 && { faces: 6 }) }, needs: [] };
    }

    const model = await shareModel(assets, url);
    const { found, missing } = await findSiblings(assets, model, url);
    const fromGiven = (each: URL): string =>
      path
        .join(path.dirname(given), path.relative(path.dirname(fileURLToPath(url)), fileURLToPath(each)))
        .replaceAll(path.sep, '/');
    const read = cacheOf(assets).meterOf(assets.tally);
    return {
      report: {
        ...file,
        siblings: found.map(fromGiven).sort(),
        ...(missing.length > 0 && { missing }),
        ...describeModel(model),
      },
      model,
      needs: found.filter((each) => read.has(each.href)).map((each) => fileURLToPath(each)),
    };
  } finally {
    assets.release();
    job.release();
  }
}
