// An in-memory file gets a URL under the engine's root, so that loaders can treat it like any other file.
// Journals store these URLs, so their form must not change.

/** Returns the name of the folder that the nth call of `mountFiles` creates. */
export const mountName = (serial: number): string => `mounted-${serial}/`;

/** Returns the fragment that distinguishes a single Blob's URL from that of a real file of the same name. */
export const blobFragment = (serial: number): string => `in-memory-${serial}`;

/** Returns the original path of an in-memory file, or `undefined` if the URL is not of such a file. */
export function pathInMemory({ pathname, hash }: URL): string | undefined {
  const form = /^#in-memory-\d+$/.test(hash) ? /([^/]*)$/ : /\/mounted-\d+\/(.+)/;
  const path = form.exec(pathname)?.[1];
  try {
    return path && decodeURIComponent(path);
  } catch {
    return path;
  }
}
