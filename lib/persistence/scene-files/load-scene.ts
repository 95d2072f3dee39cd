import type { AssetJob } from '../../resources/assets/asset-job.js';
import type { Assets } from '../../resources/assets/assets.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import type { ClassOf } from '../../core/class-of.js';
import { badArgument, formatValue, ProsceniumError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { SCENE, decodeContainer } from '../../formats/stored/container.js';
import { checkNodeCount, wrapFileError } from '../../formats/file-errors.js';
import { decodeImages } from '../../resources/assets/decode-images.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { MaterialExtension } from '../../resources/material.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { builtInModules } from './built-in-modules.js';
import { CUSTOM_PREFIX, customTypeOf } from './custom-types.js';
import type { SceneDocument } from './document.js';
import type { SceneSource } from './reader.js';

/** The game's own shaders and classes that a scene file refers to by name. A scene file contains no code. */
export interface LoadSceneOptions {
  /** The renderers from `defineRenderer` that the file uses. If omitted, only built-in renderers are available. */
  renderers?: readonly BatchRenderer[];
  /**
   * The functions from `defineMaterialExtension` that the file uses. If omitted, only built-in material extensions are
   * available.
   */
  extensions?: readonly (() => MaterialExtension)[];
  /** The classes with a `sceneFile` serializer that the file uses. If omitted, only built-in classes are available. */
  classes?: readonly ClassOf<object>[];
}

const LOAD_SCENE_OPTIONS = ['renderers', 'extensions', 'classes'] as const;

type SceneCode = Pick<SceneSource, 'types' | 'renderers' | 'extensions'>;

/** Returns the engine's and the game's types, renderers and material extensions, by name. */
function collectCode({ renderers = [], extensions = [], classes = [] }: LoadSceneOptions): SceneCode {
  const modules = builtInModules();
  const types = Object.fromEntries(modules.flatMap(({ types = [] }) => types.map((type) => [type.type, type])));
  for (const Class of new Set(classes)) {
    const type = customTypeOf(Class);
    if (!type || Object.hasOwn(types, type.type))
      throw badArgument('A class for loadScene', 'a class whose serializer has a sceneFile with a unique type', Class);
    types[type.type] = type;
  }
  const allRenderers = [...modules.flatMap((module) => module.renderers ?? []), ...renderers];
  const allExtensions = [...modules.flatMap((module) => module.materialExtensions ?? []), ...extensions];
  return {
    types,
    renderers: Object.fromEntries(allRenderers.map((renderer) => [renderer.name, renderer])),
    extensions: Object.fromEntries(allExtensions.map((extension) => [extension().name, extension])),
  };
}

/** Throws if a document refers to code of the game's that was not supplied. */
function checkCode({ parts, materials, things }: SceneDocument, { types, renderers, extensions }: SceneCode): void {
  const missing = (kind: string, name: string, option: string): ProsceniumError =>
    new ProsceniumError(
      'unknown-name',
      `It uses the ${kind} ${formatValue(name)}. Pass it to loadScene in { ${option} }.`,
    );
  for (const { renderer } of parts)
    if (renderer !== undefined && !Object.hasOwn(renderers, renderer)) throw missing('renderer', renderer, 'renderers');
  for (const { name } of materials.flatMap((material) => material.extensions))
    if (!Object.hasOwn(extensions, name)) throw missing('material extension', name, 'extensions');
  for (const { type } of things) {
    if (String(type).startsWith(CUSTOM_PREFIX) && !Object.hasOwn(types, type))
      throw missing('class of type', type.slice(CUSTOM_PREFIX.length), 'classes');
  }
}

async function readScene(job: AssetJob, url: URL): Promise<Pick<SceneSource, 'document' | 'job' | 'faces' | 'title'>> {
  const bytes = await job.read(url);
  const title = nameOf(url);
  try {
    const document = decodeContainer(SCENE, bytes) as SceneDocument;
    checkNodeCount(document.things.length);
    const faces = await Promise.all(
      document.files.map((file, i) => decodeImages(job, file, `inside it (number ${i + 1})`)),
    );
    return { document, job, faces, title };
  } catch (cause) {
    throw wrapFileError(`Could not load the scene ${title}.`, cause);
  }
}

/**
 * Loads a file that {@link exportScene} wrote, so that a {@link StoredScene} can create its objects.
 *
 * @param assets - The assets of a `static load`.
 * @param name - The name to pass to `new StoredScene`.
 * @param source - The file's path or URL, or its contents.
 * @param options - The game's own renderers, material extensions and classes that the file uses.
 * @returns A promise that resolves when the file has been loaded.
 * @throws {@link ProsceniumError} Rejects with `missing-file` or `network` if the file cannot be read, `bad-file` if it
 * is damaged, `unsupported` if a later format version wrote it, `limit` if it is too large, `unknown-name` if it needs
 * code that `options` lacks, or `bad-argument` if a class has no `sceneFile` serializer.
 * @example
 * ```ts
 * await loadScene(assets, 'town', 'town.scene');
 * ```
 */
export async function loadScene(
  assets: Assets,
  name: string,
  source: AssetSource,
  options: LoadSceneOptions = {},
): Promise<void> {
  checkOptions('loadScene', options, LOAD_SCENE_OPTIONS, assets);
  const code = collectCode(options);
  const file = await shareAsset(assets, 'scene', source, readScene);
  try {
    checkCode(file.document, code);
  } catch (cause) {
    throw wrapFileError(`Could not load the scene ${file.title}.`, cause);
  }
  assets.catalog<SceneSource>('scene').add(name, { ...file, ...code });
}
