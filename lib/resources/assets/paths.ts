import { ProsceniumError, formatValue } from '../../core/errors.js';
import type { Reference } from '../../formats/model-data.js';

/** Returns the URL of a literal path in a folder. No character of the path is special except the slash. */
export function locateIn(folder: URL, path: string): URL {
  // A lone surrogate cannot be encoded, and no file system returns one.
  const parts = path
    .replace(/^\/+/, '')
    .replace(/\p{Cs}/gu, '\uFFFD')
    .split('/');
  return new URL(parts.map(encodeURIComponent).join('/'), folder);
}

/** Parses a URL, or returns `undefined` if the text is not a valid URL. */
export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** Undoes percent-encoding where it is valid, and leaves alone the bare `%` of an exporter that encodes nothing. */
export function unescape(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Returns the decoded name of the file at a URL. */
export const fileNameOf = (url: URL): string => (url.protocol === 'data:' ? '' : unescape(baseName(url.pathname)));

/** Normalizes a name for comparison, ignoring letter case as the file systems of Windows and macOS do. */
export const foldCase = (name: string): string => name.normalize().toLowerCase();

const distinct = (urls: URL[]): URL[] => [...new Map(urls.map((url) => [url.href, url])).values()];

/** Returns the URLs at which a file that `model` refers to may be, most likely first. */
export function candidateUrlsOf({ name, isUri, beside }: Reference, model: URL): URL[] {
  const address = /^https?:\/\//i.test(name) ? parseUrl(name) : undefined;
  if (address) return [address];
  if (model.protocol === 'blob:' || model.protocol === 'data:') {
    const problem = `It refers to ${formatValue(name)}, but a ${model.protocol} URL has no folder to look in.`;
    throw new ProsceniumError('missing-file', `${problem} Use a .glb, or pass all of the files to mountFiles().`);
  }
  const [path, ...query] = isUri ? name.split('?') : [name];
  const readings = isUri ? [unescape(path), path] : [path, unescape(path)];
  const paths = readings.flatMap((reading) => {
    const parts = reading.split(/[\\/]+/);
    // Only the end of an absolute path on the artist's own disk is useful.
    const isAbsolute = /^(|~|[a-z]:|file:)$/i.test(parts[0]);
    return isAbsolute ? [parts.slice(-1), parts.slice(1).slice(-2)] : [parts, parts.slice(-1)];
  });
  return distinct(
    paths.flatMap((parts) =>
      [beside ?? model, model].map((base) =>
        Object.assign(locateIn(base, parts.join('/')), { search: query.join('?') }),
      ),
    ),
  );
}

/** Returns the common letter-case variants of a URL's file name, to try on a server, whose folders cannot be listed. */
export function caseVariantsOf(url: URL): URL[] {
  const name = fileNameOf(url);
  const withExtension = (change: (text: string) => string): string => name.replace(/\.[^.]*$/, change);
  const names = [
    name.toLowerCase(),
    withExtension((text) => text.toLowerCase()),
    withExtension((text) => text.toUpperCase()),
  ];
  const others = distinct(names.map((each) => Object.assign(locateIn(url, each), { search: url.search })));
  return others.filter((other) => fileNameOf(other) !== name);
}
