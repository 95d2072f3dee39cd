import { assetsOf, loadModel, loadTexture, Mesh } from 'proscenium';
import { folderOf } from './files.js';
import { bare } from './games.js';

/** Keeps the engine's warnings off the console. They are still in `platform.warnings`. */
export const hushWarnings = () => beforeAll(() => void jest.spyOn(console, 'warn').mockImplementation(() => {}));

/** Loads the first of some files as a model, and draws it. */
export async function loadFiles(files, selection = undefined) {
  const { game, scene } = await bare({ root: folderOf(files) });
  const read = jest.spyOn(game.platform, 'readFile');
  const model = await loadModel(assetsOf(scene), 'model', Object.keys(files)[0], selection);
  scene.ambient = 'white';
  const mesh = new Mesh(scene, 'model');
  await game.step();
  const requests = read.mock.calls.map(([url]) => decodeURIComponent(url.pathname).replace(/.*proscenium-\w+\//, ''));
  const { warnings } = game.platform;
  return { model, bounds: mesh.getWorldBounds(), triangles: game.engine.stats.triangles, warnings, requests };
}

export async function loadImage(bytes) {
  return (await loadTexture(assetsOf((await bare()).scene), bytes)).image;
}

/** One of a geometry's arrays, as a list for each corner of each element. */
export function cornersOf(geometry, name = 'positions') {
  const width = geometry[name].length / geometry.vertexCount;
  return Array.from(geometry.indices, (index) => [...geometry[name].subarray(index * width, (index + 1) * width)]);
}

const latin1 = (text) => Buffer.from(text, 'latin1');

/** The encodings and whitespace variants that a text file may be saved with. */
export const SAVINGS = Object.entries({
  'a byte order mark': (text) => `\uFEFF${text}`,
  'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Latin-1': latin1,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'tabs, indents and blank lines': (text) => text.replace(/ (?=[-\d])/g, '\t ').replaceAll('\n', ' \n\n\t'),
  'no-break spaces': (text) => text.replace(/(?<=\d) (?=[-\d])/g, '\u00a0'),
  'a Ctrl-Z at the end': (text) => `${text}\x1a`,
  'decimal commas': (text) => text.replace(/(?<=\d)\.(?=\d)/g, ','),
});
