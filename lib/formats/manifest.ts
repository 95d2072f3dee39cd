import { ProsceniumError, formatValue } from '../core/errors.js';
import { badFile } from './file-errors.js';
import { parseJson } from './json.js';

/** One asset of a manifest's group. */
export interface ManifestEntry {
  /** The name under which the asset is registered. */
  readonly name: string;
  /** The type of asset: `'model'`, `'texture'`, `'cubeMap'`, `'sound'`, or the type of a custom loader. */
  readonly type: string;
  /**
   * A literal file name, relative to the manifest. A cube map may list six, and a sound may list one for each format.
   */
  readonly path: string | readonly string[];
  /** The options for the asset's loader, such as `{ "filter": "nearest" }` for a texture. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** The other files that the asset will request, so that their sizes count toward progress from the start. */
  readonly needs?: readonly string[];
}

/**
 * An asset manifest: a list of assets in named groups. `proscenium manifest` writes it, and `loadGroup` loads from it.
 */
export interface Manifest {
  /** The version of the manifest format, which must be 1. */
  readonly version: number;
  /** The entries of each group, by the group's name. */
  readonly groups: Readonly<Record<string, readonly ManifestEntry[]>>;
  /**
   * The size of each file in bytes, by path. With these sizes, the byte total of the progress is known from the start.
   */
  readonly files?: Readonly<Record<string, number>>;
}

export const MANIFEST_VERSION = 1;

const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

function checkField(isValid: boolean, field: string, allowed: string, given: unknown): void {
  if (!isValid) throw badFile(`Its ${field} must be ${allowed}, but is ${formatValue(given)}.`);
}

/** Validates a manifest, and returns it unchanged. */
export function checkManifest(manifest: Manifest): Manifest {
  if (!isRecord(manifest) || manifest.groups === undefined)
    throw badFile('It has no "groups", so it is not a manifest of assets.');
  const { version, groups, files = {} } = manifest;
  checkField(Number.isInteger(version) && version > 0, 'version', String(MANIFEST_VERSION), version);
  if (version > MANIFEST_VERSION) {
    throw new ProsceniumError(
      'unsupported',
      `It is version ${version}, and ${MANIFEST_VERSION} is the latest known. Upgrade Proscenium.`,
    );
  }
  checkField(isRecord(groups), 'groups', 'an object', groups);
  checkField(isRecord(files), 'files', 'an object', files);
  for (const [path, size] of Object.entries(files))
    checkField(Number.isInteger(size) && size >= 0, `files[${formatValue(path)}]`, 'a size in bytes', size);
  for (const [group, entries] of Object.entries(groups)) {
    checkField(Array.isArray(entries), `groups[${formatValue(group)}]`, 'a list', entries);
    entries.forEach((entry, index) => {
      const place = `groups[${formatValue(group)}][${index}]`;
      checkField(isRecord(entry), place, 'an object with a name, a type and a path', entry);
      const { name, type, path, options = {}, needs = [] } = entry;
      checkField(isText(name), `${place}.name`, 'a string', name);
      checkField(isText(type), `${place}.type`, 'a string', type);
      checkField(
        isText(path) || (['cubeMap', 'sound'].includes(type) && isTexts(path)),
        `${place}.path`,
        'a file name',
        path,
      );
      checkField(isRecord(options), `${place}.options`, 'an object', options);
      checkField(isTexts(needs), `${place}.needs`, 'a list of file names', needs);
    });
  }
  return manifest;
}

/** Returns an entry's own paths, with forward slashes. */
export const pathsOf = ({ path }: ManifestEntry): string[] => [path].flat().map((each) => each.replaceAll('\\', '/'));

export const parseManifest = (bytes: Uint8Array): Manifest => checkManifest(parseJson(bytes) as Manifest);
