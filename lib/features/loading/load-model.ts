import { checkOptions } from '../../core/options.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import type { Assets } from '../../resources/assets/assets.js';
import { JobRunner } from '../../resources/assets/job-runner.js';
import { fileNameOf, candidateUrlsOf } from '../../resources/assets/paths.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { loadDecoder } from '../../formats/decoders/lazy-import.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { readGltf } from '../../formats/gltf/read-gltf.js';
import { modelFormatOf, notAModel } from '../../formats/identify.js';
import type { ModelData, ParseContext } from '../../formats/model-data.js';
import { TEXT_WORKER } from '../../formats/workers/scripts.js';
import { MIN_TEXT_BYTES } from '../../formats/workers/thresholds.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { enableReducedDetail } from './reduced-detail.js';
import { LoadedModel, MODEL_SELECTION_OPTIONS } from './loaded-model.js';
import type { ModelSelection } from './loaded-model.js';
import { buildParts } from './model-parts.js';
import { ModelTextures } from './model-textures.js';

/** More warnings than this for one file are of no use to a reader. */
const MAX_WARNINGS = 100;

async function parse(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const format = modelFormatOf(bytes);
  if (!format) throw notAModel(bytes);
  if (format === 'gltf') return readGltf(bytes, context);
  if (bytes.length >= MIN_TEXT_BYTES[format]) context.runner.prefetch(TEXT_WORKER);
  const { readObj, readSmd } = await loadDecoder('OBJ and SMD', () => import('../../formats/text-models.js'));
  return (format === 'obj' ? readObj : readSmd)(bytes, context);
}

async function readModel(job: AssetJob, url: URL): Promise<LoadedModel> {
  const bytes = await job.read(url);
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (warnings.size < MAX_WARNINGS) warnings.add(message);
  };
  try {
    const name = fileNameOf(url).replace(/\.[^.]*$/, '');
    const runner = new JobRunner(job);
    const textures = new ModelTextures(job, url, warn, runner);
    const data = await parse(bytes, {
      name,
      warn,
      runner,
      read: async (reference) => job.find(candidateUrlsOf(reference, url)),
      prefetchImage: (reference) => textures.prefetch(reference),
      // A platform's own reader may keep the bytes that it returns, so those must stay in place.
      reread: job.ports.platform.readFile ? undefined : () => job.read(url),
    });
    const used = new Set(data.scenes.flatMap(({ nodes }) => [...new Set(nodes.map(({ parts }) => parts))].flat()));
    const parts = await buildParts(job, [...used], textures, { runner, warn });
    const model = await runner.run(
      () => new LoadedModel({ data, parts, warnings: [...warnings].sort(), models: new Map() }),
    );
    enableReducedDetail(
      job,
      model.scenes.map((_, scene) => model.select({ scene })),
    );
    for (const message of model.warnings) job.warn(`In the model ${nameOf(url)}: ${message}`);
    return model;
  } catch (cause) {
    throw wrapFileError(`Could not load the model ${nameOf(url)}.`, cause);
  }
}

/** @internal */
export async function shareModel(
  assets: Assets,
  source: AssetSource,
  selection: ModelSelection = {},
): Promise<LoadedModel> {
  return (await shareAsset(assets, 'model', source, readModel)).select(selection);
}

/**
 * Loads a 3D model from a glTF, GLB, OBJ or SMD file, with its materials and textures, and registers it in
 * `assets.models`. The format is detected from the content. A missing or unreadable texture causes a warning, not an
 * error. In a browser, a large file is decoded in worker threads, so that the page keeps drawing.
 *
 * @param assets - The assets of the scene or engine that will hold the model.
 * @param name - The name by which a `Mesh` refers to the model.
 * @param source - A file name under the engine's `root`, a `URL`, a `Blob` or bytes.
 * @param selection - The glTF scene and material variant to use, and whether the model has automatic levels of detail.
 *   If omitted, the file's defaults are used.
 * @returns A promise of the model, with its nodes, animations and other data.
 * @throws {@link ProsceniumError} Rejects with `missing-file`, `web-page` or `network` if a file cannot be fetched, or
 *   `bad-file`, `unsupported` or `limit` if it cannot be read. Rejects with `duplicate-name` if `name` is taken,
 *   `unknown-name` if the file has no such scene or variant, `bad-argument` if an argument is invalid, or `destroyed`
 *   if the scene exits first.
 * @example
 * ```ts
 * class Level extends Scene {
 *   static override async load(assets: Assets): Promise<void> {
 *     await loadModel(assets, 'crate', 'crate.glb');
 *   }
 *
 *   readonly crate = new Mesh(this, 'crate');
 * }
 * ```
 */
export async function loadModel(
  assets: Assets,
  name: string,
  source: AssetSource,
  selection?: ModelSelection,
): Promise<LoadedModel> {
  checkOptions('loadModel', selection, MODEL_SELECTION_OPTIONS, assets);
  const model = await shareModel(assets, source, selection);
  assets.models.add(name, model);
  return model;
}
