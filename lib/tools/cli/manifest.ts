import { readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { foldCase } from '../../resources/assets/paths.js';
import { messageOf, formatValue } from '../../core/errors.js';
import { MANIFEST_VERSION, parseManifest, pathsOf } from '../../formats/manifest.js';
import type { Manifest, ManifestEntry } from '../../formats/manifest.js';
import { pluralize, printable, replaceFile, soleOperand } from './command.js';
import type { Command } from './command.js';
import { findAssets, listFiles } from './find-assets.js';
import type { FoundAsset } from './find-assets.js';

/** The group of the files that are in no sub-folder. */
const TOP_GROUP = 'common';

/** Adds new entries to the old manifest. Old entries keep their groups, names and options while their files exist. */
function merge(old: Manifest | undefined, found: FoundAsset[], sizes: Map<string, number>): Manifest {
  const spellings = new Map([...sizes.keys()].map((file) => [foldCase(file), file]));
  const filesOf = (entry: ManifestEntry): string[] =>
    pathsOf(entry).map((given) => {
      const file = path.posix.normalize(given).replace(/^\//, '');
      return sizes.has(file) ? file : (spellings.get(foldCase(file)) ?? file);
    });
  const needs = new Map(found.map((each) => [each.path, each.needs]));
  const groups = new Map<string, ManifestEntry[]>([[TOP_GROUP, []]]);
  for (const [group, entries] of Object.entries(old?.groups ?? {})) {
    const kept = entries.flatMap((entry) => {
      const files = filesOf(entry);
      const missingFile = files.find((file) => !sizes.has(file) && !/(^|\/)(\.|node_modules\/)/.test(file));
      if (missingFile)
        console.error(
          printable(`proscenium: ${formatValue(entry.name)} is dropped, because ${missingFile} does not exist.`),
        );
      const own = Array.isArray(entry.path) ? { path: files } : { path: files[0] };
      return missingFile ? [] : [{ ...entry, ...own, ...(needs.has(files[0]) && { needs: needs.get(files[0]) }) }];
    });
    groups.set(group, kept);
  }

  const listed = new Set([...groups.values()].flat().flatMap(pathsOf));
  const taken = new Set(
    [...groups].flatMap(([group, entries]) => entries.map(({ type, name }) => `${group}/${type} ${name}`)),
  );
  const groupOf = (file: string): string => (file.includes('/') ? file.split('/')[0] : TOP_GROUP);
  const added = found
    .map((each) => ({ ...each, first: [each.path].flat()[0] }))
    .filter(({ first }) => !listed.has(first));
  // Any group can be loaded together with the top group, so the top group's assets get their names first.
  added.sort((a, b) => Number(a.first.includes('/')) - Number(b.first.includes('/')));
  for (const { stem, first, ...entry } of added) {
    const group = groupOf(first);
    const relatedGroups = group === TOP_GROUP ? [...groups.keys()] : [group, TOP_GROUP];
    const isFree = (name: string): boolean =>
      relatedGroups.every((other) => !taken.has(`${other}/${entry.type} ${name}`));
    const name = [path.posix.basename(stem), stem].find(isFree) ?? first;
    taken.add(`${group}/${entry.type} ${name}`);
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group)!.push({ name, ...entry });
  }
  const files = [...groups.values()].flat().flatMap((entry) => [...pathsOf(entry), ...(entry.needs ?? [])]);
  const known = files.sort().flatMap((file) => (sizes.has(file) ? [[file, sizes.get(file) as number] as const] : []));
  return { ...old, version: MANIFEST_VERSION, groups: Object.fromEntries(groups), files: Object.fromEntries(known) };
}

async function readOld(file: string): Promise<Manifest | undefined> {
  try {
    const bytes = await readFile(file);
    return bytes.length > 0 ? parseManifest(bytes) : undefined;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`${file} was not changed. ${messageOf(cause)} Fix it or remove it.`, { cause });
  }
}

export const manifestCommand: Command = {
  usage: 'manifest DIR',
  summary: 'List the assets in a folder, in groups, for loadGroup',
  help: `Writes DIR/assets.json. Each sub-folder is a group, and the files beside them are the group "${TOP_GROUP}". Run it
again when files change: existing entries keep their groups, names and options. The exit status is 1 if a
file had to be left out.

Options:
  --print  Print the manifest, and write nothing`,
  options: { print: { type: 'boolean' } },

  async run(operands, { print }) {
    const root = soleOperand(operands, 'one folder');
    if (!(await stat(root).catch(() => undefined))?.isDirectory())
      throw new Error(`${formatValue(root)} is not a folder.`);
    const target = path.join(root, 'assets.json');
    const old = await readOld(target);
    const sizes = await listFiles(root);
    let isComplete = true;
    const found = await findAssets(root, sizes, (message) => {
      console.error(`proscenium: ${printable(message)}`);
      isComplete = false;
    });
    const manifest = merge(old, found, sizes);
    const text = JSON.stringify(manifest, null, 2);
    if (print) console.log(text);
    else {
      await replaceFile(target, (tempFile) => writeFile(tempFile, `${text}\n`));
      const groups = Object.entries(manifest.groups).map(
        ([name, entries]) => `${name} (${pluralize(entries.length, 'asset')})`,
      );
      console.log(printable(`Wrote ${target}: ${groups.join(', ') || 'no assets'}.`));
    }
    return isComplete;
  },
};
