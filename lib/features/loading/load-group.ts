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
import { faultAt } from '../../formats/file-errors.js';
import { checkManifest, parseManifest, pathsOf } from '../../formats/manifest.js';
import type { Manifest, ManifestEntry } from '../../formats/manifest.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { shareModel } from './load-model.js';
import { loadCubeMap, loadTexture } from './load-texture.js';

/** Loads one entry of a manifest. What it returns is given the entry's name in `assets.catalog(type)`. */
export type EntryLoader = (assets: Assets, url: URL, options: Readonly<Record<string, unknown>>) => Promise<unknown>;

/** What `loadGroup` takes. */
export interface LoadGroupOptions {
  /** By type. They add to the built-in ones, or take their places. */
  loaders?: Readonly<Record<string, EntryLoader>>;
}

interface Located {
  readonly manifest: Manifest;
  readonly folder: URL;
}

/** The catalog that remembers which entries have been named, so that loading a group twice is harmless. */
const ORIGINS = 'manifest entry';

/** It is held outside the progress, where its few bytes would pass for a whole load. */
async function locateManifest(assets: Assets, source: AssetSource | Manifest): Promise<Located> {
  const check = (name: string, read: () => Manifest): Manifest => {
    try {
      return read();
    } catch (cause) {
      throw faultAt(`Could not read the manifest${name}.`, cause);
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

/** Gives `to` each name that `from` has added, or if one is taken, none. */
function handOver(from: Assets, to: Assets): void {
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
  { manifest, folder }: Located,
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
  // Only one of a sound's formats is downloaded, and most often the first.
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
 * Loads one or more groups of a manifest, which is a file or its parsed JSON. Models and sounds get their names as if
 * loaded singly, and the rest in `assets.catalog(type)`. If any fails, none is named and all are let go.
 *
 * @example await loadGroup(assets, 'assets.json', ['common', 'level-1']);
 */
export async function loadGroup(
  assets: Assets,
  manifest: AssetSource | Manifest,
  groups: string | readonly string[],
  options: LoadGroupOptions = {},
): Promise<void> {
  const part = Object.assign(new Assets(assets.store, assets), { tally: assets.tally, background: assets.background });
  assets.onClose(() => part.close());
  assets.onRelease(() => part.release());
  try {
    const located = await locateManifest(part, manifest);
    const entries = [groups]
      .flat()
      .flatMap((name) => choose('group in the manifest named', name, located.manifest.groups));
    const values = await loadEntries(part, located, entries, options);
    const origins = part.catalog<boolean>(ORIGINS);
    entries.forEach(({ name, type, path, options }, i) => {
      const origin = JSON.stringify([type, name, located.folder, path, options]);
      if (origins.has(origin) && part.catalog(type).has(name)) return;
      part.catalog(type).add(name, values[i]);
      origins.add(origin, true);
    });
    handOver(part, assets);
  } catch (error) {
    part.release();
    throw error;
  }
}
