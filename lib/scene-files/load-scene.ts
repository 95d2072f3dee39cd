import type { AssetJob } from '../assets/asset-job.js';
import type { Assets } from '../assets/assets.js';
import { shareAsset } from '../assets/share-asset.js';
import type { AssetSource } from '../assets/share-asset.js';
import { ProsceniumError, show } from '../base/errors.js';
import { lineRenderer } from '../components/lines.js';
import { pointRenderer } from '../components/points.js';
import { spriteRenderer } from '../components/sprite-sheet.js';
import { SCENE, unseal } from '../formats/envelope.js';
import { checkNodeCount, faultAt } from '../formats/faults.js';
import { decodeImages } from '../loaders/images.js';
import { clearcoat } from '../materials/clearcoat.js';
import { parallax } from '../materials/parallax.js';
import { sheen } from '../materials/sheen.js';
import { glossy } from '../materials/specular-material.js';
import { specular } from '../materials/specular.js';
import { subsurface } from '../materials/subsurface.js';
import { transmission } from '../materials/transmission.js';
import type { BatchRenderer } from '../models/batch-renderer.js';
import type { MaterialExtension } from '../models/material.js';
import { nameOf } from '../platform/fetch-file.js';
import { litRenderer, unlitRenderer } from '../render/batch-renderers.js';
import type { SceneDocument } from './document.js';
import type { SceneSource } from './reader.js';

/** A file holds no code, so it names the game's own shaders, and the game supplies them. */
export interface LoadSceneOptions {
  renderers?: readonly BatchRenderer[];
  /** What `defineMaterialExtension` returned. */
  extensions?: readonly (() => MaterialExtension)[];
}

async function readScene(job: AssetJob, url: URL): Promise<Pick<SceneSource, 'document' | 'faces' | 'title'>> {
  const [bytes, title] = [await job.read(url), nameOf(url)];
  try {
    const document = unseal(SCENE, bytes) as SceneDocument;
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
      `It uses the ${kind} ${show(wanted)}. Pass that to loadScene in { ${option} }.`,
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
