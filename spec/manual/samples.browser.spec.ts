// That they compile is in ../package/types.spec.ts.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { wav } from '../../demos/art/sounds.mjs';
import { inNewPage } from '../support/browser.js';
import { folderOf } from '../support/files.js';
import { triangleFont } from '../support/font.js';
import { flush } from '../support/games.js';
import { ART, FILMS } from '../support/generated-files.js';
import { addAccessor, gltf } from '../support/gltf.js';
import { flow } from './cast.js';
import { SAMPLES } from './samples.js';

const read = (folder) => (name) => readFileSync(`${folder}/${name}`);
const art = read(ART);
const film = read(FILMS)('tracks.mkv');
const tone = wav(2, (time) => Math.sin(2000 * time) / 2);
const entry = (name, type, path) => ({ name, type, path });

const FILES = {
  ...Object.fromEntries(
    ['crate.glb', 'ball.png', 'floor.png', 'shadow.png', 'thud.wav', 'score.wav', 'win.wav', 'lose.wav'].map((name) => [
      name,
      art(name),
    ]),
  ),
  'assets.json': {
    version: 1,
    groups: {
      common: [entry('floor', 'texture', 'floor.png')],
      'level-1': [entry('crate', 'model', 'crate.glb')],
      story: [entry('intro', 'text', 'map.pairs')],
    },
  },
  'coin.png': art('floor.png'),
  'dog.wav': tone,
  'fonts/title.woff2': triangleFont(),
  'friends.csv': 'source,target\nAda,Bo\n',
  'game.toml': /```toml\n([^]*?)```/.exec(readFileSync('docs/config.md', 'utf8'))[1],
  'intro.webm': film,
  'map.pairs': 'PAIRS a=>b',
  'models/crate.glb': art('crate.glb'),
  'news.webm': film,
  'theme.ogg': tone,
  'town.glb': gltf((json) => {
    json.nodes = [{ name: 'door', mesh: 0, extras: { speed: 2 }, children: [1] }, { name: 'lever' }];
  }),
};

/** Adds the models that samples name, for every scene. */
function furnish({ models }) {
  const bones = ['spine', 'door'].map((name) => ({ name }));
  const part = { geometry: P.box(), material: new P.Material({ unlit: true }) };
  for (const name of [
    'crate',
    'hero',
    'blade',
    'oak',
    'oak, coarse',
    'oak, sprite',
    'flask',
    'hull',
    'turret',
    'dog',
    'pine',
  ])
    models.add(name, new P.Model([{ parts: [part] }, ...bones]));
}

/** Loads what they take to have been loaded. */
async function loadProps(assets) {
  const names = ['Survey', 'Run', 'Slash', 'idle', 'walk', 'run', 'wave'];
  const fox = gltf((json) => {
    json.nodes[0].name = 'spine';
    const input = addAccessor(json, 'SCALAR', Float32Array.of(0, 1));
    const output = addAccessor(json, 'VEC3', Float32Array.of(0, 0, 0, 0, 1, 0));
    const channels = [{ sampler: 0, target: { node: 0, path: 'translation' } }];
    json.animations = names.map((name) => ({ name, samplers: [{ input, output }], channels }));
  });
  for (const name of ['fox', 'moves']) await P.loadModel(assets, name, Buffer.from(JSON.stringify(fox)));
  await P.loadSound(assets, 'dog', 'dog.wav', { sprites: { bark: [0, 0.4], pant: [0.5, 2] } });
}

/** Runs an empty scene until the engine has all of that, and then `Class`. */
async function enter(Class) {
  const game = await play(P.Scene, { root: 'public', setup: furnish });
  await loadProps(P.assetsOf(game.engine));
  const empty = P.defineSnapshots({}).save(game.scene);
  game.scene.exit('done');
  await game.step();
  const ended = game.engine.run(Class, empty);
  await Promise.race([game.engine.ready(), ended]);
  return Object.assign(game, { ended });
}

async function park() {
  const game = await enter(P.Scene);
  const mouth = new P.SoundSource(new P.Camera(game.scene), { position: [-4, 0, 0] });
  const onForward = () => game.scene.input.popKey('Space') && mouth.play('dog', { sprite: 'bark' });
  Object.assign(new P.Entity(game.scene), { onForward });
  await game.step();
  return game;
}

/** Runs ticks until `task` is done, and a few more. An error in the game rejects. */
async function tickThrough(game, task) {
  let isDone = false;
  const done = Promise.race([Promise.resolve(task).finally(() => (isDone = true)), game.ended.then(() => task)]);
  done.catch(() => {});
  for (let more = 5; !isDone || more-- > 0; await flush()) await game.step();
  return done;
}

const toScript = ({ module }) => transformSync(module, { loader: 'ts', format: 'cjs', target: 'es2022' }).code;
const needsBrowser = ({ code }) => /\bcanvas\b/.test(code);

const home = process.cwd();
afterAll(() => process.chdir(home));
beforeAll(async () => {
  const files = Object.fromEntries(Object.entries(FILES).map(([name, contents]) => [`public/${name}`, contents]));
  process.chdir(folderOf({ ...files, 'intro.webm': film, 'bugs/.keep': '' }));
  const game = await play(flow, { root: 'public', setup: (engine) => engine.use(P.Recorder) });
  await game.step(3);
  writeFileSync('bugs/door.journal', game.engine.use(P.Recorder).toBytes());
  const { scene } = await play(P.Scene);
  new P.SceneNode(scene, { name: 'gate' });
  writeFileSync(path.join('public', 'town.scene'), P.exportScene(scene));
});

test('the manual has samples', () => expect(SAMPLES.length).toBeGreaterThan(90));

test.each(SAMPLES.filter((sample) => !needsBrowser(sample)))('$place runs', async (sample) => {
  const module = { exports: {} };
  const tests = [];
  new Function('module', 'require', toScript(sample))(module, require);
  const runsEngine = sample.code.includes('engine.run(');
  const Host = module.exports.hostIn({ runsEngine, expect, park: await park(), test: (_, body) => tests.push(body) });
  const isScene = (Class) => Class.prototype instanceof P.Scene;
  const game = await enter(isScene(Host) ? Host : P.Scene);
  const classes = await tickThrough(game, (isScene(Host) ? game.scene : new Host(game.scene)).run());
  for (const body of tests) await body();
  // Each class that it declares is tried too.
  for (const Class of classes.filter((each) => !(each.prototype instanceof P.Prefab))) {
    const another = await enter(isScene(Class) ? Class : P.Scene);
    new P.Camera(another.scene);
    if (Class.prototype.onTick) another.scene.use(Class);
    else if (!isScene(Class)) new Class(another.scene);
    await tickThrough(another);
  }
});

test.each(SAMPLES.filter(needsBrowser))('$place runs in a browser', async (sample) => {
  const run = async (script) => {
    const module = {};
    const canvas = makeCanvas();
    const VARIABLES = { canvas: () => canvas, pack: () => new Map() };
    new Function('module', 'require', script)(module, () => ({ ...P, VARIABLES }));
    await module.exports.hostIn().prototype.run();
    return canvas.getContext('2d') === null;
  };
  expect(await inNewPage(run, toScript(sample))).toBe(true);
});
