import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ballImage, flameImage, floorImage, shadowImage } from './images.mjs';
import { crateModel, knotModel } from './models.mjs';
import { loseSound, scoreSound, thudSound, winSound } from './sounds.mjs';

const FILES = {
  'crate.glb': crateModel,
  'knot.glb': knotModel,
  'ball.png': ballImage,
  'flame.png': flameImage,
  'floor.png': floorImage,
  'shadow.png': shadowImage,
  'thud.wav': thudSound,
  'score.wav': scoreSound,
  'win.wav': winSound,
  'lose.wav': loseSound,
};

/** Makes every model, image and sound of the demos. */
export async function writeArt(folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, make] of Object.entries(FILES)) writeFileSync(path.join(folder, name), await make());
}
