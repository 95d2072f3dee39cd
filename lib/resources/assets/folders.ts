import { ProsceniumError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { Platform } from '../../platform/platform.js';
import { baseName, foldCase, locateIn, unescape } from './paths.js';

/** @internal A folder with a known list of files: the files dropped on the page, or those that a manifest lists. */
export class Folder {
  readonly url: URL;
  /** Set if the files are in memory, in which case the folder has no other files. */
  readonly contents: ReadonlyMap<string, Blob> | undefined;
  readonly #paths: ReadonlySet<string>;
  readonly #byPath = new Map<string, string>();
  readonly #byName = new Map<string, string>();

  constructor(url: URL, paths: Iterable<string>, contents?: ReadonlyMap<string, Blob>) {
    this.url = url;
    this.contents = contents;
    this.#paths = new Set(paths);
    for (const path of [...this.#paths].reverse()) {
      this.#byPath.set(foldCase(path), path);
      this.#byName.set(foldCase(baseName(path)), path);
    }
  }

  /** Returns the path of a URL relative to this folder, or `undefined` if it is outside. */
  pathOf(url: URL): string | undefined {
    const { href, pathname } = this.url;
    return url.href.startsWith(href) ? unescape(url.pathname.slice(pathname.length)) : undefined;
  }

  /** Returns the path of the file at a URL, ignoring letter case. */
  match(url: URL): string | undefined {
    const path = this.pathOf(url);
    return path === undefined || this.#paths.has(path) ? path : this.#byPath.get(foldCase(path));
  }

  /** Returns a file with the same name in any subfolder, since drag and drop can lose the folder structure. */
  matchName(url: URL): string | undefined {
    return this.#byName.get(foldCase(unescape(baseName(url.pathname))));
  }

  missingFileError(url: URL): Error {
    const wanted = this.pathOf(url) ?? url.href;
    const problem = `"${wanted}" is not among the files given.`;
    return new ProsceniumError('missing-file', `${problem} ${suggest(wanted, this.#paths)}`);
  }
}

/** Returns the file on disk whose path matches a URL, ignoring letter case. */
async function matchOnDisk(platform: Platform, url: URL, isFolder = false): Promise<URL | undefined> {
  const parent = new URL(isFolder ? '..' : '.', url);
  const name = unescape(url.pathname.slice(parent.pathname.length)).replace(/\/$/, '');
  if (!name) return undefined;
  let folder: URL | undefined = parent;
  let names = await platform.listFolder?.(parent);
  if (!names) {
    folder = await matchOnDisk(platform, parent, true);
    if (folder) names = await platform.listFolder?.(folder);
  }
  const found = names?.includes(name) ? name : names?.find((each) => foldCase(each) === foldCase(name));
  return folder && found !== undefined ? locateIn(folder, isFolder ? `${found}/` : found) : undefined;
}

/** @internal The folders and in-memory files that one engine knows about. */
export class Folders {
  readonly known = new Set<Folder>();
  /** Individual files in memory, by URL. */
  readonly blobs = new Map<string, Blob>();
  /** A counter that gives each mounted folder and in-memory file a unique URL. */
  lastUrlId = 0;

  /** Returns the in-memory folder that contains a URL. */
  mountOf(url: URL): Folder | undefined {
    return [...this.known].find((folder) => folder.contents && folder.pathOf(url) !== undefined);
  }

  /** Returns the first candidate that is known to exist, with the file's actual spelling. It does no I/O. */
  lookUp(candidates: readonly URL[]): URL | undefined {
    for (const candidate of candidates) {
      for (const folder of this.known) {
        const path = folder.match(candidate);
        if (path !== undefined) return Object.assign(locateIn(folder.url, path), { search: candidate.search });
      }
    }
    const mount = candidates.map((candidate) => this.mountOf(candidate)).find(Boolean);
    const path = mount?.matchName(candidates[0]);
    return mount && path !== undefined ? locateIn(mount.url, path) : undefined;
  }

  /** Like `lookUp`, but searches by listing folders, on a platform that can. */
  async search(platform: Platform, candidates: readonly URL[]): Promise<URL | undefined> {
    for (const candidate of candidates) {
      const found = candidate.protocol === 'file:' && (await matchOnDisk(platform, candidate));
      if (found) return found;
    }
    return undefined;
  }
}
