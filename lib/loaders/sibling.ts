import { locateIn } from '../assets/assets.js';
import { ProsceniumError, show } from '../base/errors.js';

/** Undoes percent-encoding where it is valid, and leaves alone the bare `%` of an exporter that encodes nothing. */
function unescape(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** The address of a file that the model at `base` refers to by `uri`. */
export function locateSibling(base: URL, uri: string): URL {
  if (/^https?:\/\//i.test(uri)) return new URL(uri);
  if (base.protocol === 'blob:' || base.protocol === 'data:') {
    const problem = `It refers to ${show(uri)}, but a ${base.protocol} URL has no folder to look in.`;
    throw new ProsceniumError('missing-file', `${problem} Use a .glb, or give all of the files to mountFiles().`);
  }
  const [path, ...query] = uri.split('?');
  // A path on the artist's own disk is of use only for its last part.
  const name = unescape(path)
    .replaceAll('\\', '/')
    .replace(/^([a-z]|file):.*\//i, '');
  return Object.assign(locateIn(base, name), { search: query.join('?') });
}
