import { ProsceniumError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { Platform } from '../../platform/platform.js';
import { baseName, fold, locateIn, unescape } from './paths.js';

/** @internal A folder whose files are known: those dropped on the page, or those that a manifest lists. */
export class Folder {
  readonly url: URL;
  /** Set if the files are in memory, and there are no others. */
  readonly contents: ReadonlyMap<string, Blob> | undefined;
  readonly #paths: ReadonlySet<string>;
  readonly #byPath = new Map<string, string>();
  readonly #byName = new Map<string, string>();

  constructor(url: URL, paths: Iterable<string>, contents?: ReadonlyMap<string, Blob>) {
    this.url = url;
    this.contents = contents;
    this.#paths = new Set(paths);
    for (const path of [...this.#paths].reverse()) {
      this.#byPath.set(fold(path), path);
      this.#byName.set(fold(baseName(path)), path);
    }
  }

  /** The path from here to an address, if that is inside. */
  pathOf(url: URL): string | undefined {
    const { href, pathname } = this.url;
    return url.href.startsWith(href) ? unescape(url.pathname.slice(pathname.length)) : undefined;
  }

  /** The file at an address, in any letter case. */
  match(url: URL): string | undefined {
    const path = this.pathOf(url);
    return path === undefined || this.#paths.has(path) ? path : this.#byPath.get(fold(path));
  }

  /** A file of the same name in any sub-folder, since a drop can lose them. */
  matchName(url: URL): string | undefined {
    return this.#byName.get(fold(unescape(baseName(url.pathname))));
  }

  missing(url: URL): Error {
    const wanted = this.pathOf(url) ?? url.href;
    const problem = `"${wanted}" is not among the files given.`;
    return new ProsceniumError('missing-file', `${problem} ${suggest(wanted, this.#paths)}`);
  }
}

/** The file on a disk whose path differs from an address in letter case at most. */
async function matchOnDisk(platform: Platform, url: URL, isFolder = false): Promise<URL | undefined> {
  const parent = new URL(isFolder ? '..' : '.', url);
  const name = unescape(url.pathname.slice(parent.pathname.length)).replace(/\/$/, '');
  if (!name) return undefined;
  let [folder, names]: [URL | undefined, string[] | undefined] = [parent, await platform.listFolder?.(parent)];
  if (!names && (folder = await matchOnDisk(platform, parent, true))) names = await platform.listFolder?.(folder);
  const found = names?.includes(name) ? name : names?.find((each) => fold(each) === fold(name));
  return folder && found !== undefined ? locateIn(folder, isFolder ? `${found}/` : found) : undefined;
}

/** @internal All that one engine knows of which files there are. */
export class Folders {
  readonly known = new Set<Folder>();
  /** Single files in memory, by address. */
  readonly blobs = new Map<string, Blob>();
  /** How many things have been given an address of their own: no two get one. */
  named = 0;

  /** The folder in memory that an address is in. */
  mountOf(url: URL): Folder | undefined {
    return [...this.known].find((folder) => folder.contents && folder.pathOf(url) !== undefined);
  }

  /** The first of `places` that is known to have a file, as that file is really spelt. It reads nothing. */
  lookUp(places: readonly URL[]): URL | undefined {
    for (const place of places) {
      for (const folder of this.known) {
        const path = folder.match(place);
        if (path !== undefined) return Object.assign(locateIn(folder.url, path), { search: place.search });
      }
    }
    const mount = places.map((place) => this.mountOf(place)).find(Boolean);
    const path = mount?.matchName(places[0]);
    return mount && path !== undefined ? locateIn(mount.url, path) : undefined;
  }

  /** The same, by listing folders, where the platform can. */
  async search(platform: Platform, places: readonly URL[]): Promise<URL | undefined> {
    for (const place of places) {
      const found = place.protocol === 'file:' && (await matchOnDisk(platform, place));
      if (found) return found;
    }
    return undefined;
  }
}
