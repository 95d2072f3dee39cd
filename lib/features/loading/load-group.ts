import { Assets } from '../../resources/assets/assets.js';
import { cacheOf } from '../../resources/assets/cache.js';
import { Folder } from '../../resources/assets/folders.js';
import { AssetHolder } from '../../resources/assets/holder.js';
import { locateIn } from '../../resources/assets/paths.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { shareSound } from '../audio/load-sound.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { typeOf } from '../../core/type-of.js';
import { checkOptions } from '../../core/options.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { checkManifest, parseManifest, pathsOf } from '../../formats/manifest.js';
import type { Manifest, ManifestEntry } from '../../formats/manifest.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { shareModel } from './load-model.js';
import { loadCubeMap, loadTexture } from './load-texture.js';

/**
 * A function that loads one entry of a manifest, from the entry's URL and `options`. Its result is stored under the
 * entry's name in `assets.catalog(type)`.
 */
export type EntryLoader = (assets: Assets, url: URL, options: Readonly<Record<string, unknown>>) => Promise<unknown>;

/** The custom loaders that {@link loadGroup} uses. */
export interface LoadGroupOptions {
  /**
   * Loaders by entry type, which add to or replace the built-in loaders. If omitted, only the types `model`, `texture`,
   * `cubeMap` and `sound` can be loaded.
   */
  loaders?: Readonly<Record<string, EntryLoader>>;
}

const LOAD_GROUP_OPTIONS = ['loaders'] as const;

interface LocatedManifest {
  readonly manifest: Manifest;
  readonly folder: URL;
}

/** The catalog that records which entries have been loaded, so that loading a group twice is harmless. */
const ORIGINS = 'manifest entry';

/** Loads the manifest outside the progress count, where its few bytes would look like a completed load. */
async function locateManifest(assets: Assets, source: AssetSource | Manifest): Promise<LocatedManifest> {
  const check = (name: string, read: () => Manifest): Manifest => {
    try {
      return read();
    } catch (cause) {
      throw wrapFileError(`Could not read the manifest${name}.`, cause);
    }
  };
  if (typeOf(source) === 'Object' && !('href' in (source as object))) {
    return { manifest: check('', () => checkManifest(source as Manifest)), folder: assets.store.root };
  }
  const holder = new AssetHolder(assets.store);
  assets.onClose(() => holder.close());
  assets.onRelease(() => holder.release());
  return shareAsset(holder, 'manifest', source as AssetSource, async (job, url) => {
    const bytes = await job.read(url);
    const folder = /^(data|blob):/.test(url.href) ? assets.store.root : new URL('.', url);
    return { manifest: check(` ${nameOf(url)}`, () => parseManifest(bytes)), folder };
  });
}

function choose<T>(kind: string, name: string, choices: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(choices, name)) return choices[name];
  throw new ProsceniumError(
    'unknown-name',
    `There is no ${kind} ${formatValue(name)}. ${suggest(name, Object.keys(choices))}`,
  );
}

/** Copies every named asset from `from` to `to`. If a name is already taken, it throws and copies nothing. */
function transferAssets(from: Assets, to: Assets): void {
  const undo: (() => void)[] = [];
  try {
    for (const [type, catalog] of from.catalogs) {
      for (const name of catalog.names()) {
        const target = to.catalog(type);
        if (target.find(name) === catalog.get(name)) continue;
        target.add(name, catalog.get(name));
        undo.push(() => target.delete(name));
      }
    }
  } catch (error) {
    for (const step of undo) step();
    throw error;
  }
}

async function loadEntries(
  assets: Assets,
  { manifest, folder }: LocatedManifest,
  entries: ManifestEntry[],
  options: LoadGroupOptions,
): Promise<unknown[]> {
  const cache = cacheOf(assets);
  const sizes = new Map(Object.entries(manifest.files ?? {}));
  const listing = new Folder(folder, sizes.keys());
  cache.folders.known.add(listing);
  assets.onRelease(() => cache.folders.known.delete(listing));

  const loads = entries.map((entry) => {
    const urls = pathsOf(entry).map((path) => locateIn(folder, path));
    const cubeMap: EntryLoader = (holder) => loadCubeMap(holder, urls);
    const sound: EntryLoader = (holder, _, given) => shareSound(holder, urls, given);
    const loaders = { model: shareModel, texture: loadTexture, sound, cubeMap, ...options.loaders };
    const loader = choose<EntryLoader>('loader for the type', entry.type, loaders);
    return async () => loader(assets, urls[0], entry.options ?? {});
  });
  const meter = cache.meterOf(assets.tally);
  // Only one of a sound's formats is downloaded, usually the first.
  const expected = entries
    .flatMap((entry) => [...pathsOf(entry).slice(0, entry.type === 'sound' ? 1 : undefined), ...(entry.needs ?? [])])
    .filter((path) => sizes.get(path));
  for (const path of expected) meter.count(locateIn(folder, path).href, [0, sizes.get(path) as number]);
  try {
    return await Promise.all(loads.map((load) => load()));
  } finally {
    for (const path of expected) meter.forget(locateIn(folder, path).href);
  }
}

/**
 * Loads one or more asset groups (also called asset bundles) from a manifest. Models and sounds are registered by name,
 * as `loadModel` and `loadSound` do. Other assets are registered in `assets.catalog(type)`.
 *
 * If any entry fails, no entry is registered and all are released. Loading a group a second time is harmless.
 *
 * @param assets - The assets of the scene or engine that will hold the group.
 * @param manifest - The manifest file, or its parsed JSON. Paths are relative to the file's folder, or to the engine's
 *   `root` for parsed JSON.
 * @param groups - The name of a group, or a list of names.
 * @param options - Loaders for custom entry types.
 * @returns A promise that resolves when every entry has been loaded and registered.
 * @throws {@link ProsceniumError} Rejects with `unknown-name` if a group or an entry's type is unknown,
 *   `duplicate-name` if an entry's name is taken, or `bad-file` if the manifest is invalid. Also rejects with the error
 *   of any file that fails to load.
 * @example
 * ```ts
 * await loadGroup(assets, 'assets.json', ['common', 'level-1']);
 * ```
 */
export async function loadGroup(
  assets: Assets,
  manifest: AssetSource | Manifest,
  groups: string | readonly string[],
  options: LoadGroupOptions = {},
): Promise<void> {
  checkOptions('loadGroup', options, LOAD_GROUP_OPTIONS, assets);
  const groupAssets = Object.assign(new Assets(assets.store, assets), {
    tally: assets.tally,
    background: assets.background,
  });
  assets.onClose(() => groupAssets.close());
  assets.onRelease(() => groupAssets.release());
  try {
    const located = await locateManifest(groupAssets, manifest);
    const entries = [groups]
      .flat()
      .flatMap((name) => choose('group in the manifest named', name, located.manifest.groups));
    const values = await loadEntries(groupAssets, located, entries, options);
    const origins = groupAssets.catalog<boolean>(ORIGINS);
    entries.forEach(({ name, type, path, options }, i) => {
      const origin = JSON.stringify([type, name, located.folder, path, options]);
      if (origins.has(origin) && groupAssets.catalog(type).has(name)) return;
      groupAssets.catalog(type).add(name, values[i]);
      origins.add(origin, true);
    });
    transferAssets(groupAssets, assets);
  } catch (error) {
    groupAssets.release();
    throw error;
  }
}
