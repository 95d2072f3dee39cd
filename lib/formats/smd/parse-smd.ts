import { ProsceniumError, formatValue } from '../../core/errors.js';
import { DecodeBudget, badFile } from '../file-errors.js';
import type { MaterialData, ModelData, Reference } from '../model-data.js';
import { Scanner } from '../scanner.js';
import { Skeleton } from './skeleton.js';
import { Triangles } from './triangles.js';

const IMAGE_NAME = /\.(tga|bmp|png|jpe?g|gif|webp|avif|ktx2|dds|vtf|tiff?|psd)$/i;

/** A material is named after its image, or else after a Source engine material whose image may be in the folder. */
function imagesOf(name: string): Reference[] {
  return IMAGE_NAME.test(name)
    ? [{ name }]
    : ['tga', 'png'].map((extension) => ({ name: `${name}.${extension}`, isGuess: true }));
}

function materialOf(name: string): MaterialData {
  const texture = {
    images: imagesOf(name),
    wrapU: 'repeat',
    wrapV: 'repeat',
    filter: 'linear',
    mipmaps: true,
  } as const;
  return { name, color: [1, 1, 1], maps: { colorMap: { texture, uvSet: 0 } } };
}

/** Calls `read` for each line of a block, with the line's first word. The scanner is positioned before that word. */
function readBlock(text: Scanner, block: string, read: (word: string) => void): void {
  const opening = text.line;
  for (text.finish(); text.start(); text.finish()) {
    const { at } = text;
    const word = text.word();
    if (word === 'end' && !text.more()) return;
    text.at = at;
    read(word);
  }
  throw text.error(`The "${block}" block of line ${opening} has no "end". The file seems cut short.`);
}

/** Reads a StudioMDL Data file: a skeleton, with a mesh, an animation or both. It keeps the file's axes and units. */
export function parseSmd(bytes: Uint8Array, name: string): { model: ModelData; warnings: string[] } {
  const warnings: string[] = [];
  const text = new Scanner(bytes, { slashComments: true });
  const skeleton = new Skeleton(text, new DecodeBudget(bytes.length));
  const meshes = new Map<string, Triangles>();

  const readTriangle = (): void => {
    const material = text.rest().replace(/^"(.*)"$/, '$1');
    const triangles = meshes.get(material) ?? new Triangles(text.line);
    meshes.set(material, triangles);
    for (let corner = 0; corner < 3; corner++) {
      text.finish();
      if (!text.start()) throw text.error('A triangle lacks a corner. The file seems cut short.');
      triangles.readCorner(text, skeleton);
    }
  };

  for (; text.start(); text.finish()) {
    const word = text.word();
    if (word === 'version') {
      const version = text.integer('The version');
      if (version < 1 || version > 3) throw new ProsceniumError('unsupported', `It is SMD version ${version}, not 1.`);
    } else if (word === 'nodes') {
      if (!skeleton.isEmpty) throw text.error('It has a second "nodes" block.');
      readBlock(text, word, () => skeleton.readBone());
      skeleton.order();
    } else if (word === 'skeleton') {
      readBlock(text, word, (first) => {
        if (first !== 'time') return skeleton.readPose();
        text.word();
        skeleton.readTime();
      });
    } else if (word === 'triangles') readBlock(text, word, readTriangle);
    else if (word === 'vertexanimation') {
      warnings.push(`Line ${text.line}: Vertex animation is left out.`);
      readBlock(text, word, () => {});
    } else if (word[0] !== ';')
      throw text.error(`${formatValue(word)} is not one of the blocks nodes, skeleton and triangles.`);
  }
  text.checkCommas();
  if (meshes.size + skeleton.times.length === 0) throw badFile('It has no triangles and no poses. It seems cut short.');

  const skins = skeleton.isEmpty ? [] : [skeleton.skin()];
  const parts = Array.from(meshes, ([material, mesh]) => ({
    geometry: mesh.geometry(),
    material: materialOf(material),
  }));
  const mesh = { name, parent: -1, parts, skin: skeleton.isEmpty ? undefined : 0 };
  const frames = skeleton.times.length;
  const maxWeightLinks = [...meshes.values()].reduce((max, { maxLinks }) => Math.max(max, maxLinks), 0);
  const model: ModelData = {
    format: 'smd',
    scenes: [{ name: '', nodes: skeleton.nodes().concat(meshes.size > 0 ? [mesh] : []) }],
    skins,
    // A mesh's single frame is its bind pose, but a file with no mesh is an animation, however short.
    animations: frames > 1 || meshes.size === 0 ? [skeleton.animation(name)] : [],
    facts: { frames, ...(meshes.size > 0 && { materialNames: [...meshes.keys()], maxWeightLinks }) },
    references: [...meshes.keys()].flatMap(imagesOf),
  };
  return { model, warnings };
}
