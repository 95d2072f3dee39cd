import { badArgument } from '../../core/errors.js';
import { mountName } from '../../platform/http/memory-address.js';
import type { Assets } from './assets.js';
import { cacheOf } from './cache.js';
import { Folder } from './folders.js';
import { locateIn } from './paths.js';

/**
 * Makes files in memory, such as files dropped on the page, readable as a folder until `assets` is released.
 *
 * Drag and drop can lose subfolders, so a path that matches no file is also tried by its file name alone. Errors and
 * warnings name each file by the path that it was given under.
 *
 * @param assets - The assets of the scene or engine that keeps the files.
 * @param files - A `[path, contents]` pair for each file.
 * @returns The name of the folder, with a trailing slash. Append a file's path to it, and pass the result to a loader.
 * @throws {@link ProsceniumError} `bad-argument` if an entry is not a `[path, contents]` pair.
 * @example
 * ```ts
 * const folder = mountFiles(assets, [[file.name, file]]);
 * await loadModel(assets, 'dropped', folder + file.name);
 * ```
 */
export function mountFiles(
  assets: Assets,
  files: Iterable<readonly [path: string, contents: Blob | ArrayBuffer | ArrayBufferView | string]>,
): string {
  const contents = new Map<string, Blob>();
  for (const file of files) {
    if (typeof file?.[0] !== 'string' || file.length !== 2) throw badArgument('Each file', '[path, contents]', file);
    const path = file[0].replaceAll('\\', '/').replace(/^(\.?\/)+/, '');
    // The name is used in messages, like the name of a File.
    contents.set(path, Object.assign(new Blob([file[1] as BlobPart]), { name: path }));
  }
  const { folders } = cacheOf(assets);
  const name = mountName(++folders.lastUrlId);
  const folder = new Folder(locateIn(assets.store.root, name), contents.keys(), contents);
  folders.known.add(folder);
  assets.onRelease(() => folders.known.delete(folder));
  return name;
}
