// node write.mjs FOLDER   Makes every model, image, sound and film of the demos but Lighthouse, and their manifest.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  ballImage,
  flameImage,
  floorImage,
  shadowImage,
  SKY_FACES,
  skyImage,
  sparkImage,
  studioPicture,
  sunsetPicture,
} from './images.mjs';
import { importsGraph } from './imports.mjs';
import { islandModel } from './islands.mjs';
import { cogMaterials, cogModel, crateModel, knotModel } from './models.mjs';
import { runnerModel } from './runner.mjs';
import * as sounds from './sounds.mjs';
import { voyageFilm } from './voyage.mjs';

const SOUNDS = ['thud', 'score', 'win', 'lose', 'horn', 'water', 'bells', 'day', 'night'];

const FILES = {
  'crate.glb': crateModel,
  'knot.glb': knotModel,
  'runner.glb': runnerModel,
  'runner-far.glb': () => runnerModel({ detail: 0.45, moves: [] }),
  'meadow.glb': () => islandModel('meadow'),
  'dunes.glb': () => islandModel('dunes'),
  'cog.obj': cogModel,
  'cog.mtl': cogMaterials,
  'studio.hdr': studioPicture,
  'sunset.hdr': sunsetPicture,
  'ball.png': ballImage,
  'flame.png': flameImage,
  'floor.png': floorImage,
  'shadow.png': shadowImage,
  'spark.png': sparkImage,
  'imports.dot': importsGraph,
  ...Object.fromEntries(SKY_FACES.map((face) => [`sky/${face}.png`, () => skyImage(face)])),
  ...Object.fromEntries(SOUNDS.map((name) => [`${name}.wav`, sounds[`${name}Sound`]])),
  'voyage.mkv': voyageFilm,
  'quest.toml': () => readFileSync('demos/quest/quest.toml'),
};

/** The groups of the prefab demo. */
const GROUPS = {
  common: [
    { name: 'sky', type: 'cubeMap', path: SKY_FACES.map((face) => `sky/${face}.png`) },
    { name: 'shadow', type: 'texture', path: 'shadow.png' },
    { name: 'chime', type: 'sound', path: 'score.wav' },
  ],
  meadow: [{ name: 'island', type: 'model', path: 'meadow.glb' }],
  dunes: [{ name: 'island', type: 'model', path: 'dunes.glb' }],
};

const folder = process.argv[2];
const files = {};
mkdirSync(path.join(folder, 'sky'), { recursive: true });
for (const [name, make] of Object.entries(FILES)) {
  const contents = await make();
  writeFileSync(path.join(folder, name), contents);
  files[name] = Buffer.byteLength(contents);
}
writeFileSync(path.join(folder, 'assets.json'), JSON.stringify({ version: 1, groups: GROUPS, files }));
