import { cacheOf } from '../resources/assets/cache.js';
import { fileNameOf, locateIn } from '../resources/assets/paths.js';
import { badArgument } from '../core/errors.js';
import { typeOf } from '../core/type-of.js';
import { assetsOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { nameOf } from '../platform/http/fetch-file.js';
import { isUrl, titleOf } from '../platform/http/ranged-file.js';

/**
 * A media file: a literal file name under the engine's `root`, a `URL` that is used unchanged, or the file's contents.
 */
export type MediaFile = string | URL | Blob | ArrayBuffer | ArrayBufferView;

/** @internal The source to pass to `openBytes`, and the file's name for messages. */
export interface LocatedFile {
  readonly source: URL | Blob;
  readonly name: string;
}

/** @internal */
export const isAbsoluteUrl = (text: string): boolean => /^(https?:\/\/|blob:(https?|nodedata):|data:.*,)/.test(text);

/** @internal Locates a file that is given as a URL, a Blob or bytes. */
export function locateUnnamed(file: unknown): LocatedFile {
  if (isUrl(file)) return { source: new URL(file.href), name: fileNameOf(file) || nameOf(file) };
  const tag = typeOf(file);
  if (tag === 'Blob' || tag === 'File') return { source: file as Blob, name: titleOf(file as Blob) };
  if (tag === 'ArrayBuffer' || ArrayBuffer.isView(file)) return locateUnnamed(new Blob([file as BlobPart]));
  throw badArgument('A media file', 'a file name, a URL, a Blob or bytes', file);
}

/** @internal Throws `missing-file` for a name that is in a folder from `mountFiles`, but not among its files. */
export function locateMedia(owner: Owner, file: MediaFile): LocatedFile {
  const assets = assetsOf(owner);
  const isName = typeof file === 'string' && file !== '';
  if (isName && isAbsoluteUrl(file))
    throw badArgument('A string', 'a file name (for an address, pass new URL(address))', file);
  const { source, name } = isName ? { source: locateIn(assets.store.root, file), name: file } : locateUnnamed(file);
  if (!isUrl(source)) return { source, name };
  const { folders } = cacheOf(assets);
  const url = folders.lookUp([source]) ?? source;
  const mount = folders.mountOf(url);
  const blob = mount?.contents?.get(mount.pathOf(url) as string);
  if (mount && !blob) throw mount.missingFileError(url);
  return { source: blob ?? url, name };
}
