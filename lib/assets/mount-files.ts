import { suggest } from '../base/suggest.js';
import { missingFile } from '../platform/fetch-file.js';
import { locateIn } from './assets.js';
import type { Assets } from './assets.js';

const baseName = (path: string): string =>
  path
    .slice(path.lastIndexOf('/') + 1)
    .normalize()
    .toLowerCase();

/**
 * Makes files in memory, such as those dropped on the page, readable as a folder for as long as `assets` lasts.
 * Returns the folder's name. A drop loses sub-folders, so a path that matches nothing is tried by its last part.
 *
 * @example await loadModel(assets, 'mine', mountFiles(assets, [[file.name, file]]) + file.name);
 */
export function mountFiles(assets: Assets, files: Iterable<readonly [path: string, contents: Blob]>): string {
  const cache = assets.shared;
  const name = `mounted-${++cache.mounted}/`;
  const folder = assets.locate(name);
  const list = [...files];
  cache.mounts.set(folder.href, async (url) => {
    const wanted = decodeURIComponent(url.pathname.slice(folder.pathname.length));
    const found =
      list.find(([path]) => locateIn(folder, path).href === locateIn(folder, wanted).href) ??
      list.find(([path]) => baseName(path) === baseName(wanted));
    if (found) return new Uint8Array(await found[1].arrayBuffer());
    const choices = suggest(wanted, new Map(list).keys());
    throw missingFile(url, `"${wanted}" is not among the files given. ${choices.slice(0, -1)}`);
  });
  assets.onRelease(() => cache.mounts.delete(folder.href));
  return name;
}
