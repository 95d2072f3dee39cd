// node write.mjs FOLDER   Makes every file of the game.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { SHIP } from './buildings.mjs';
import { compress } from './compress.mjs';
import { HEIGHTS } from './land.mjs';
import { levelModel } from './level.mjs';
import { soundSheet } from './mp3.mjs';
import { PIECES } from './music.mjs';
import { HEATHER, TUFT } from './nature.mjs';
import { keeperModel, sailorModel } from './people.mjs';
import { haloPicture, iconsPicture, groundPicture, nightPicture, skyPicture } from './pictures.mjs';
import { EMBER, FLASK, LANTERN, WISP } from './props.mjs';
import { EFFECTS, LOOPS } from './sounds.mjs';
import { modelOf } from './workshop.mjs';

/** Every file of the game, by name. Its manifest has a group for what each scene needs. */
async function lighthouseFiles() {
  const files = {};
  const groups = { island: [], play: [], ending: [] };
  const add = (group, type, path, contents, options) => {
    files[path] = contents;
    groups[group].push({ name: path.replace(/\..*/, ''), type, path, options });
  };
  const addModel = async (group, name, file) => add(group, 'model', `${name}.glb`, await file);
  const addSounds = async (group, name, sounds, bitrate) => {
    const { bytes, sprites } = await soundSheet(sounds, bitrate);
    add(group, 'sound', `${name}.mp3`, bytes, { sprites });
  };

  add('island', 'heightmap', 'heights.r16', HEIGHTS.file, HEIGHTS.options);
  await addModel('island', 'island', compress(levelModel()));
  for (const [name, shape] of Object.entries({ tuft: TUFT, heather: HEATHER }))
    await addModel('island', name, modelOf(shape));
  for (const [name, shape] of Object.entries({ ember: EMBER, tea: FLASK, lantern: LANTERN }))
    await addModel('play', name, modelOf(shape));
  await addModel('play', 'wisp', modelOf(WISP, { unlit: true }));
  await addModel('play', 'sailor', compress(sailorModel()));
  await addModel('play', 'keeper', compress(keeperModel()));
  await addModel('ending', 'ship', modelOf(SHIP));
  add('island', 'texture', 'dusk.png', skyPicture(), { mipmaps: false });
  add('ending', 'texture', 'night.png', nightPicture(), { mipmaps: false });
  add('island', 'texture', 'ground.png', groundPicture(), { filter: 'nearest', mipmaps: false });
  add('island', 'texture', 'halo.png', haloPicture(), { mipmaps: false });
  add('play', 'texture', 'icons.png', iconsPicture());
  await addSounds('island', 'sounds', { effects: EFFECTS, loops: LOOPS }, 40_000);
  for (const [name, group] of Object.entries({ dusk: 'island', vigil: 'play', light: 'ending' }))
    await addSounds(group, name, { loops: { theme: PIECES[name]() } }, 32_000);

  const sizes = Object.fromEntries(Object.entries(files).map(([path, { length }]) => [path, length]));
  return { ...files, 'assets.json': JSON.stringify({ version: 1, groups, files: sizes }) };
}

const folder = process.argv[2];
mkdirSync(folder, { recursive: true });
for (const [name, contents] of Object.entries(await lighthouseFiles()))
  writeFileSync(path.join(folder, name), contents);
