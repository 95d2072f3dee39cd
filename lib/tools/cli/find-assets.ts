import { open, readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { messageOf } from '../../core/errors.js';
import { readAudioFormat } from '../../formats/audio-header.js';
import { modelFormatOf } from '../../formats/identify.js';
import { imageFormatOf } from '../../formats/images/header.js';
import type { ManifestEntry } from '../../formats/manifest.js';
import { decodeText } from '../../formats/text.js';
import { examine, forTerminal } from './command.js';
import type { ImageReport } from './examine.js';

const START_BYTES = 1 << 18;
const END_BYTES = 1 << 22;
const FACES = [
  /^(px|posx|right)$/,
  /^(nx|negx|left)$/,
  /^(py|posy|top|up)$/,
  /^(ny|negy|bottom|down)$/,
  /^(pz|posz|front)$/,
  /^(nz|negz|back)$/,
];

export type FoundAsset = Omit<ManifestEntry, 'name'> & { readonly stem: string };

const stemOf = (file: string): string => file.replace(/([^/])\.[^./]*$/, '$1');

/** Returns the size of every file, by its path. Hidden files, packages and links to folders are skipped. */
export async function listFiles(
  root: string,
  folder = '',
  sizes = new Map<string, number>(),
): Promise<Map<string, number>> {
  const entries = await readdir(path.join(root, folder), { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const stats = await stat(path.join(root, folder, entry.name)).catch(() => undefined);
    if (entry.isDirectory()) await listFiles(root, `${folder}${entry.name}/`, sizes);
    else if (stats?.isFile()) sizes.set(folder + entry.name, stats.size);
  }
  return sizes;
}

/** The markers of a video track in MP4, WebM and Ogg. In MP4 it may be at the end of the file. */
const VIDEO = /hdlr\0{8}vide|V_(VP\d|AV1|MPEG)|\x80theora/;

async function readEnds(file: string, size: number): Promise<Buffer[]> {
  const handle = await open(file);
  const read = async (at: number, length: number): Promise<Buffer> =>
    (await handle.read(Buffer.alloc(length), 0, length, at)).buffer;
  const start = Math.min(size, START_BYTES);
  const end = Math.min(size, END_BYTES);
  return Promise.all([read(0, start), read(size - end, end)]).finally(() => handle.close());
}

async function typeOf(file: string, size: number): Promise<string | undefined> {
  const [start, end] = await readEnds(file, size);
  const format = modelFormatOf(start);
  // Any JSON starts like glTF, and a binary buffer can start like a sound or an image.
  if (format === 'gltf' && !/^glTF|"asset"\s*:/.test(decodeText(start)) && !/\.gltf$/i.test(file)) return undefined;
  if (format) return 'model';
  if (/\.bin$/i.test(file)) return undefined;
  if (imageFormatOf(start)) return 'texture';
  return readAudioFormat(start) && ![start, end].some((part) => VIDEO.test(part.toString('latin1')))
    ? 'sound'
    : undefined;
}

/** Six images in one folder that are named after cube faces become a cube map, named after the folder. */
function joinFaces(found: FoundAsset[]): FoundAsset[] {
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

/** Returns the assets among some files, excluding files that are only part of a model. */
export async function findAssets(
  root: string,
  sizes: Map<string, number>,
  reportError: (message: string) => void,
): Promise<FoundAsset[]> {
  const found: FoundAsset[] = [];
  const parts = new Set<string>();
  const fromRoot = (file: string): string => path.relative(root, file).replaceAll(path.sep, '/');
  for (const [file, size] of sizes) {
    try {
      const fullPath = path.join(root, file);
      const type = await typeOf(fullPath, size);
      if (!type) continue;
      const examination = type === 'sound' ? undefined : await examine(fullPath);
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
      reportError(`${file} is left out. ${forTerminal(messageOf(error))}`);
    }
  }
  return joinFaces(found.filter((each) => !parts.has(each.path as string)));
}
