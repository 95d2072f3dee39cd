import type { AssetJob } from '../../resources/assets/asset-job.js';
import type { Assets } from '../../resources/assets/assets.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { lineRenderer } from '../../scene/lines.js';
import { pointRenderer } from '../../scene/points.js';
import { spriteRenderer } from '../../scene/sprite-sheet.js';
import { SCENE, decodeContainer } from '../../formats/stored/container.js';
import { checkNodeCount, faultAt } from '../../formats/file-errors.js';
import { decodeImages } from '../../features/loading/images.js';
import { clearcoat } from '../../features/graphics/materials/clearcoat.js';
import { parallax } from '../../features/graphics/materials/parallax.js';
import { sheen } from '../../features/graphics/materials/sheen.js';
import { glossy } from '../../features/graphics/materials/specular-material.js';
import { specular } from '../../features/graphics/materials/specular.js';
import { subsurface } from '../../features/graphics/materials/subsurface.js';
import { transmission } from '../../features/graphics/materials/transmission.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { MaterialExtension } from '../../resources/material.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { litRenderer, unlitRenderer } from '../../render/programs/batch-renderers.js';
import type { SceneDocument } from './document.js';
import type { SceneSource } from './reader.js';

/** A file holds no code, so it names the game's own shaders, and the game supplies them. */
export interface LoadSceneOptions {
  renderers?: readonly BatchRenderer[];
  /** What `defineMaterialExtension` returned. */
  extensions?: readonly (() => MaterialExtension)[];
}

async function readScene(job: AssetJob, url: URL): Promise<Pick<SceneSource, 'document' | 'faces' | 'title'>> {
  const bytes = await job.read(url);
  const title = nameOf(url);
  try {
    const document = decodeContainer(SCENE, bytes) as SceneDocument;
    checkNodeCount(document.things.length);
    const faces = await Promise.all(
      document.files.map((file, i) => decodeImages(job, file, `inside it (number ${i + 1})`)),
    );
    return { document, faces, title };
  } catch (cause) {
    throw faultAt(`Could not load the scene ${title}.`, cause);
  }
}

/**
 * Loads a file that `exportScene` made, for a `StoredScene` to find as `name`.
 *
 * @example await loadScene(assets, 'town', 'town.scene');
 */
export async function loadScene(
  assets: Assets,
  name: string,
  source: AssetSource,
  options: LoadSceneOptions = {},
): Promise<void> {
  const allRenderers = [
    litRenderer,
    unlitRenderer,
    spriteRenderer,
    lineRenderer,
    pointRenderer,
    ...(options.renderers ?? []),
  ];
  const makers = [
    clearcoat,
    parallax,
    sheen,
    glossy,
    specular,
    subsurface,
    transmission,
    ...(options.extensions ?? []),
  ];
  const renderers = Object.fromEntries(allRenderers.map((renderer) => [renderer.name, renderer]));
  const extensions = Object.fromEntries(makers.map((maker) => [maker().name, maker]));
  const file = await shareAsset(assets, 'scene', source, readScene);
  const need = (kind: string, option: string, table: object, wanted: string | undefined): void => {
    if (wanted === undefined || Object.hasOwn(table, wanted)) return;
    throw new ProsceniumError(
      'unknown-name',
      `It uses the ${kind} ${formatValue(wanted)}. Pass that to loadScene in { ${option} }.`,
    );
  };
  try {
    for (const { renderer } of file.document.parts) need('renderer', 'renderers', renderers, renderer);
    for (const { name } of file.document.materials.flatMap((each) => each.extensions))
      need('material extension', 'extensions', extensions, name);
  } catch (cause) {
    throw faultAt(`Could not load the scene ${file.title}.`, cause);
  }
  assets.catalog<SceneSource>('scene').add(name, { ...file, renderers, extensions });
}
