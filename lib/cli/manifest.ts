import { open, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { messageOf, show } from '../base/errors.js';
import { readAudioFormat } from '../formats/audio-header.js';
import { modelFormatOf } from '../formats/identify.js';
import { imageFormatOf } from '../formats/images/header.js';
import { MANIFEST_VERSION, parseManifest, pathsOf } from '../formats/manifest.js';
import type { Manifest, ManifestEntry } from '../formats/manifest.js';
import { decodeText } from '../formats/text.js';
import { counted, forTerminal, printable, replaceFile, soleOperand } from './command.js';
import type { Command } from './command.js';
import { examine } from './examine.js';
import type { ImageReport } from './examine.js';

/** The group of the files that are in no sub-folder. */
const TOP_GROUP = 'common';
const START_BYTES = 1 << 18;
const FACES = [
  /^(px|posx|right)$/,
  /^(nx|negx|left)$/,
  /^(py|posy|top|up)$/,
  /^(ny|negy|bottom|down)$/,
  /^(pz|posz|front)$/,
  /^(nz|negz|back)$/,
];

type Found = Omit<ManifestEntry, 'name'> & { readonly stem: string };

const stemOf = (file: string): string => file.replace(/(?<=[^/])\.[^./]*$/, '');

/** The size of every file, by its path. Hidden files, packages and links to folders are passed over. */
async function listFiles(root: string, folder = '', sizes = new Map<string, number>()): Promise<Map<string, number>> {
  const entries = await readdir(path.join(root, folder), { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const facts = await stat(path.join(root, folder, entry.name)).catch(() => undefined);
    if (entry.isDirectory()) await listFiles(root, `${folder}${entry.name}/`, sizes);
    else if (facts?.isFile()) sizes.set(folder + entry.name, facts.size);
  }
  return sizes;
}

async function typeOf(file: string): Promise<string | undefined> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(new Uint8Array(START_BYTES), 0, START_BYTES)
    .finally(() => handle.close());
  const start = buffer.subarray(0, bytesRead);
  const format = modelFormatOf(start);
  // Any JSON starts as glTF does, and a buffer of numbers can start as a sound or an image does.
  if (format === 'gltf' && !/^glTF|"asset"\s*:/.test(decodeText(start)) && !/\.gltf$/i.test(file)) return undefined;
  if (format) return 'model';
  return /\.bin$/i.test(file) ? undefined : imageFormatOf(start) ? 'texture' : readAudioFormat(start) && 'sound';
}

/** Six images in one folder that are named for the faces become a cube map, named for the folder. */
function joinFaces(found: Found[]): Found[] {
  const textures = found.filter(({ type }) => type === 'texture');
  const cubes = [...new Set(textures.map(({ stem }) => path.posix.dirname(stem)))].flatMap((folder) => {
    const inside = textures.filter(({ stem }) => path.posix.dirname(stem) === folder);
    const faces = FACES.flatMap(
      (form) => inside.find(({ stem }) => form.test(path.posix.basename(stem).toLowerCase()))?.path ?? [],
    );
    return faces.length === 6 && folder !== '.' ? [{ stem: folder, type: 'cubeMap', path: faces }] : [];
  });
  const used = new Set(cubes.flatMap((cube) => cube.path));
  return [...found.filter((each) => !used.has(each.path as string)), ...cubes];
}

/** Each asset among some files, less those that are only part of a model. */
async function findAssets(
  root: string,
  files: Iterable<string>,
  complain: (message: string) => void,
): Promise<Found[]> {
  const found: Found[] = [];
  const parts = new Set<string>();
  const fromRoot = (file: string): string => path.relative(root, file).replaceAll(path.sep, '/');
  for (const file of files) {
    try {
      const whole = path.join(root, file);
      const type = await typeOf(whole);
      if (!type) continue;
      const examination = type === 'sound' ? undefined : await examine(whole);
      examination?.report.siblings.forEach((sibling) => parts.add(fromRoot(sibling)));
      const needs = examination?.needs.map(fromRoot).sort() ?? [];
      const isCube = (examination?.report as ImageReport | undefined)?.faces;
      found.push({
        stem: stemOf(file),
        type: isCube ? 'cubeMap' : type,
        path: file,
        ...(needs.length > 0 && { needs }),
      });
    } catch (error) {
      complain(`${file} is left out. ${forTerminal(messageOf(error))}`);
    }
  }
  return joinFaces(found.filter((each) => !parts.has(each.path as string)));
}

/** The old manifest's entries keep their groups, names and options while their files are there, and new ones are added. */
function merge(old: Manifest | undefined, found: Found[], sizes: Map<string, number>): Manifest {
  const needs = new Map(found.map((each) => [each.path, each.needs]));
  const groups = new Map<string, ManifestEntry[]>();
  for (const [group, entries] of Object.entries(old?.groups ?? {})) {
    const kept = entries.filter((entry) => pathsOf(entry).every((file) => sizes.has(file) || file.startsWith('../')));
    groups.set(
      group,
      kept.map((entry) => (needs.has(entry.path) ? { ...entry, needs: needs.get(entry.path) } : entry)),
    );
  }
  const listed = new Set([...groups.values()].flat().flatMap(pathsOf));
  const taken = new Set([...groups.values()].flat().map(({ type, name }) => `${type} ${name}`));
  for (const { stem, ...entry } of found) {
    const [first] = [entry.path].flat();
    if (listed.has(first)) continue;
    const group = first.includes('/') ? first.split('/')[0] : TOP_GROUP;
    // Any groups can be loaded together, so no two things of one type get one name.
    const name = [path.posix.basename(stem), stem].find((each) => !taken.has(`${entry.type} ${each}`)) ?? first;
    taken.add(`${entry.type} ${name}`);
    if (!groups.get(group)?.push({ name, ...entry })) groups.set(group, [{ name, ...entry }]);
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
    throw new Error(`${file} is left as it is. ${messageOf(cause)} Mend it, or move it away.`, { cause });
  }
}

export const manifestCommand: Command = {
  usage: 'manifest DIR',
  summary: 'List the assets in a folder, in groups, for loadGroup',
  help: `Writes DIR/assets.json. Each sub-folder is a group, and the files beside them are the group "${TOP_GROUP}". Run it
again when files change: entries that are there keep their groups, names and options. The exit status is 1 if a
file had to be left out.

Options:
  --print  Print the manifest, and write nothing`,
  options: { print: { type: 'boolean' } },

  async run(operands, { print }) {
    const root = soleOperand(operands, 'one folder');
    if (!(await stat(root).catch(() => undefined))?.isDirectory()) throw new Error(`${show(root)} is not a folder.`);
    const target = path.join(root, 'assets.json');
    const old = await readOld(target);
    const sizes = await listFiles(root);
    let isWhole = true;
    const found = await findAssets(root, sizes.keys(), (message) => {
      console.error(`proscenium: ${printable(message)}`);
      isWhole = false;
    });
    const manifest = merge(old, found, sizes);
    const text = JSON.stringify(manifest, null, 2);
    if (print) console.log(text);
    else {
      await replaceFile(target, (draft) => writeFile(draft, `${text}\n`));
      const groups = Object.entries(manifest.groups).map(
        ([name, entries]) => `${name} (${counted(entries.length, 'asset')})`,
      );
      console.log(printable(`Wrote ${target}: ${groups.join(', ') || 'no assets'}.`));
    }
    return isWhole;
  },
};
