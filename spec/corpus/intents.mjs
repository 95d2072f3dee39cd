// Holds Proscenium's pictures of the Khronos test models to what test-models.mjs says of them.
import { basename, extname } from 'node:path';
import { keepPictures } from './studio.mjs';
import { TEST_MODELS } from './test-models.mjs';

const SIZE = 768;

/** Orthographic and along Z, so that a model's own x and y say where to look. */
function shotOf({ centre, height, behind, ...lighting }) {
  const lens = { projection: 'orthographic', height, near: 1, far: 40 };
  return { eye: [...centre, behind ? -20 : 20], target: [...centre, 0], lens, ...lighting };
}

/** Gives the pixels of a rectangle round a point of the model: each `[r, g, b]`, with its own `x` and `y`. */
function readerOf({ centre, height, behind }, { pixels }) {
  const scale = SIZE / height;
  const side = behind ? -1 : 1;
  return (x, y, width, tall = width) => {
    const [columns, rows] = [width, tall].map((length) => Math.round(length * scale));
    const left = Math.round((SIZE - columns) / 2 + side * (x - centre[0]) * scale);
    const bottom = Math.round((SIZE - rows) / 2 + (y - centre[1]) * scale);
    if (Math.min(left, bottom) < 0 || Math.max(left + columns, bottom + rows) > SIZE) {
      throw new Error(`The rectangle at ${x}, ${y} is not all in view.`);
    }
    return Array.from({ length: columns * rows }, (_, i) => {
      const column = left + (i % columns);
      const row = bottom + Math.floor(i / columns);
      const at = 4 * (row * SIZE + column);
      const place = { x: centre[0] + (side * (column - SIZE / 2)) / scale, y: centre[1] + (row - SIZE / 2) / scale };
      return Object.assign([pixels[at], pixels[at + 1], pixels[at + 2]], place);
    });
  };
}

async function faultsOf(shoot, path, { views, claims }) {
  const { pictures } = await shoot('proscenium', path, SIZE, views.map(shotOf));
  const readers = views.map((view, i) => readerOf(view, pictures[i]));
  const faults = [...claims(...readers)].filter(([, holds]) => !holds).map(([claim]) => `expected ${claim}`);
  return faults.length > 0 ? [...faults, `see ${keepPictures(`${path}-intent`, pictures)}`] : [];
}

/** Prints the tally, and resolves with whether every test model among the entries passed. */
export async function checkIntents(shoot, entries) {
  const nameOf = ({ path }) => basename(path, extname(path));
  const models = entries.filter((entry) => entry.format === 'gltf' && Object.hasOwn(TEST_MODELS, nameOf(entry)));
  let passed = 0;
  for (const entry of models) {
    const faults = await faultsOf(shoot, entry.path, TEST_MODELS[nameOf(entry)]).catch((error) => [error.message]);
    if (faults.length === 0) passed++;
    else console.error(`${entry.path}: ${faults.join('; ')}`);
  }
  console.log(`${passed} of ${models.length} test models show what their authors intend.`);
  const absent = Object.keys(TEST_MODELS).filter((name) => !models.some((entry) => nameOf(entry) === name));
  if (absent.length > 0) console.log(`These test models are not in the corpus: ${absent.join(', ')}.`);
  return passed === models.length;
}
