// Runs the manual's fragments: the samples that use names which they do not declare. types.spec.ts compiles them.
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { flush } from '../support/games.js';
import { addAccessor, gltf } from '../support/gltf.js';
import { enterSampleProject } from './project.js';
import { FRAGMENTS, toScript } from './samples.js';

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

enterSampleProject();

test.each(FRAGMENTS)('$place runs', async (sample) => {
  const exports = {};
  const tests = [];
  new Function('exports', 'require', toScript(sample))(exports, require);
  const runsEngine = sample.code.includes('engine.run(');
  const Host = exports.hostIn({ runsEngine, expect, park: await park(), test: (_, body) => tests.push(body) });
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
