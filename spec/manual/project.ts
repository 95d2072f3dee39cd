// The folder that the manual's samples run in. Its public/ holds the demos' art, and the other files that they name.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { wav } from '../../demos/art/sounds.mjs';
import { folderOf } from '../support/files.js';
import { triangleFont } from '../support/font.js';
import { ART, FILMS } from '../support/generated-files.js';
import { flow } from './cast.js';

const film = readFileSync(`${FILMS}/tracks.mkv`);
const tone = wav(2, (time) => Math.sin(2000 * time) / 2);
const entry = (name, type, path) => ({ name, type, path });

const FILES = {
  'assets.json': {
    version: 1,
    groups: {
      common: [entry('floor', 'texture', 'floor.png')],
      'level-1': [entry('crate', 'model', 'crate.glb')],
      story: [entry('intro', 'text', 'map.pairs')],
    },
  },
  'dog.wav': tone,
  'fonts/title.woff2': triangleFont(),
  'game.toml': /```toml\n([^]*?)```/.exec(readFileSync('docs/config.md', 'utf8'))[1],
  'intro.webm': film,
  'map.pairs': 'PAIRS a=>b',
  'news.webm': film,
  'theme.ogg': tone,
};

/** Makes that folder the working directory of the spec file that calls this. */
export function enterSampleProject() {
  const home = process.cwd();
  afterAll(() => process.chdir(home));
  beforeAll(async () => {
    const files = Object.fromEntries(Object.entries(FILES).map(([name, contents]) => [`public/${name}`, contents]));
    const project = folderOf({ ...files, 'intro.webm': film, 'bugs/.keep': '' });
    cpSync(ART, `${project}/public`, { recursive: true, force: false });
    process.chdir(project);
    const game = await play(flow, { root: 'public', setup: (engine) => engine.use(P.Recorder) });
    await game.step(3);
    writeFileSync('bugs/door.journal', game.engine.use(P.Recorder).toBytes());
    const { scene } = await play(P.Scene);
    new P.SceneNode(scene, { name: 'gate' });
    writeFileSync('public/town.scene', P.exportScene(scene));
  });
}
