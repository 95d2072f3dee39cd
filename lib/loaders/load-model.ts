import type { AssetJob } from '../assets/asset-cache.js';
import type { Assets } from '../assets/assets.js';
import { messageOf, ProsceniumError } from '../base/errors.js';
import { openGltf } from '../formats/gltf/container.js';
import { readGltfNodes } from '../formats/gltf/nodes.js';
import type { Model } from '../models/model.js';
import { nameOf } from '../platform/fetch-file.js';
import { buildModel } from './build-model.js';
import { decodeImage, shareImage } from './image.js';
import { locateSibling } from './sibling.js';

async function readGltf(job: AssetJob, url: URL): Promise<Model> {
  const bytes = await job.read(url);
  try {
    const { json, buffers } = openGltf(bytes);
    const fetched = buffers.map(async (source) =>
      typeof source === 'string' ? job.read(locateSibling(url, source)) : source,
    );
    return await buildModel(readGltfNodes(json, await Promise.all(fetched)), (source) =>
      typeof source === 'string'
        ? shareImage(job, locateSibling(url, source))
        : decodeImage(job, source, 'An image inside it'),
    );
  } catch (cause) {
    // A value of the wrong type or range, wherever it is caught, is the file's fault and not the caller's.
    const code = cause instanceof ProsceniumError && cause.code !== 'bad-argument' ? cause.code : 'bad-file';
    const problem = cause instanceof ProsceniumError ? cause.message : `It is not valid glTF (${messageOf(cause)}).`;
    throw new ProsceniumError(code, `Could not load the model ${nameOf(url)}. ${problem}`, { cause });
  }
}

/**
 * Loads a .gltf or .glb file and adds its default scene to `assets.models` as `name`. A string `path` is a literal file
 * name under the engine's root, and a `URL` is taken as it is. Skins, morph targets and animations are not read.
 *
 * @example await loadModel(assets, 'crate', 'crate.glb');
 */
export async function loadModel(assets: Assets, name: string, path: string | URL): Promise<Model> {
  const url = assets.locate(path);
  return assets.models.add(name, await assets.share('model', url, (job) => readGltf(job, url)));
}
