// A file in memory is given an address under the engine's root, so that loaders can treat it like any other.
// Journals store these addresses, so their form must not change.

/** The name of the folder that the nth call of `mountFiles` makes. */
export const mountName = (serial: number): string => `mounted-${serial}/`;

/** The fragment that tells a single Blob's address from that of a real file of the same name. */
export const blobFragment = (serial: number): string => `in-memory-${serial}`;

/** The path that a file in memory was given under, or `undefined` if the address is not of such a file. */
export function pathInMemory({ pathname, hash }: URL): string | undefined {
  const form = /^#in-memory-\d+$/.test(hash) ? /([^/]*)$/ : /\/mounted-\d+\/(.+)/;
  const path = form.exec(pathname)?.[1];
  try {
    return path && decodeURIComponent(path);
  } catch {
    return path;
  }
}
