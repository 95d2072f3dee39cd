import { assetsOf, loadGroup, loadModel, Mesh, shareAsset, Sound } from 'proscenium';
import { folderOf } from '../../support/files.js';
import { bare, failure } from '../../support/games.js';
import { gltf, png } from '../../support/gltf.js';
import { hushWarnings, SAVINGS } from '../../support/models.js';
import { silentWav } from '../../support/sample-files.js';

hushWarnings();

// A manifest of version 1, as users keep them. Every later version must still read it.
const MANIFEST = {
  version: 1,
  groups: {
    common: [
      { name: 'café', type: 'model', path: 'models\\a.gltf' },
      { name: 'dot', type: 'texture', path: 'dot.png', options: { filter: 'nearest' } },
    ],
    level: [
      { name: 'dot', type: 'texture', path: 'dot.png', options: { filter: 'nearest' } },
      { name: 'sky', type: 'cubeMap', path: Array(6).fill('dot.png') },
      { name: 'thud', type: 'sound', path: 'thud.wav', needs: [] },
    ],
    story: [{ name: 'intro', type: 'text', path: 'intro.txt', options: { loud: true } }],
    broken: [
      { name: 'intro', type: 'text', path: 'intro.txt' },
      { name: 'gone', type: 'model', path: 'gone.glb' },
    ],
  },
  files: { 'dot.png': 70 },
};

async function open(manifest = MANIFEST) {
  const files = {
    'assets.json': manifest,
    'models/a.gltf': gltf(),
    'dot.png': png(1, 1, [0, 0, 0, 0]),
    'thud.wav': silentWav(0.25),
    'intro.txt': 'hello',
  };
  const { game, scene } = await bare({
    root: folderOf(Object.fromEntries(Object.entries(files).map(([name, file]) => [`data/${name}`, file]))),
  });
  const assets = assetsOf(scene);
  return { game, scene, assets, load: (groups, options) => loadGroup(assets, 'data/assets.json', groups, options) };
}

test('each type is loaded from beside the manifest and named, once, however groups overlap or repeat', async () => {
  const { game, scene, assets, load } = await open();
  const read = jest.spyOn(game.platform, 'readFile');
  await Promise.all([load(['common', 'level']), load('level')]);
  await load('common');
  new Sound(scene, 'thud').play();
  expect(new Mesh(scene, 'café').model.geometry.triangleCount).toBe(1);
  expect(assets.catalog('texture').get('dot').filter).toBe('nearest');
  expect(assets.catalog('cubeMap').get('sky').size).toBe(1);
  expect(game.sounds).toEqual(['thud']);
  expect(read).toHaveBeenCalledTimes(4);
});

test("a user's loader gets its entry's address and options, and its result is named", async () => {
  const { assets, load } = await open();
  const text = (holder, url, { loud }) =>
    shareAsset(holder, 'text', url, async (job) => `${Buffer.from(await job.read(url))}${loud ? '!' : ''}`);
  await expect(load('story')).rejects.toThrow(failure('unknown-name', /no loader for the type "text"/));
  await load('story', { loaders: { text } });
  expect(assets.catalog('text').get('intro')).toBe('hello!');
});

test('if one entry fails, or one name is taken, none is named and all are let go', async () => {
  const { assets, load } = await open();
  const released = jest.fn();
  const text = (holder, url) => shareAsset(holder, 'text', url, async (job) => (job.onRelease(released), 'text'));
  await expect(load(['common', 'broken'], { loaders: { text } })).rejects.toThrow(failure('missing-file', /gone\.glb/));
  expect(assets.models.has('café')).toBe(false);
  expect(assets.catalog('text').names()).toEqual([]);
  expect(released.mock.calls.length).toBe(1);
  assets.catalog('texture').add('dot', 'mine');
  await expect(load('common')).rejects.toThrow(failure('duplicate-name', /"dot"/));
  expect(assets.models.has('café')).toBe(false);
});

test('a parsed manifest has its paths under the root', async () => {
  const { assets } = await open();
  await loadGroup(
    assets,
    { version: 1, groups: { a: [{ name: 'a', type: 'model', path: 'data/models/a.gltf' }] } },
    'a',
  );
  expect(assets.models.get('a')).toBe(await loadModel(assets, 'b', 'data/models/a.gltf'));
});

test.each(SAVINGS)('a manifest saved with %s reads like a clean one', async (_, save) => {
  const { assets, load } = await open(save(JSON.stringify(MANIFEST, null, 2)));
  await load('common');
  expect(assets.models.has('café')).toBe(true);
});

test.each([
  ['unknown-name', /"levle". Did you mean "level"/, MANIFEST],
  ['unsupported', /assets\.json.*version 2/, { ...MANIFEST, version: 2 }],
  ['bad-file', /not a manifest of assets/, { name: 'My app', icons: [] }],
  [
    'bad-file',
    /groups\["a"]\[0]\.path must be a file name, but is undefined/,
    { version: 1, groups: { a: [{ name: 'a', type: 'model' }] } },
  ],
])('a mistake is a %s error: %s', async (code, message, manifest) => {
  await expect((await open(manifest)).load('levle')).rejects.toThrow(failure(code, message));
});

test("a sound's entry gives it its sprites, which are checked as loadSound's are", async () => {
  const entry = (name, knock) => [{ name, type: 'sound', path: 'thud.wav', options: { sprites: { knock } } }];
  const { scene, load } = await open({
    version: 1,
    groups: { good: entry('a', [0.05, 0.15]), bad: entry('b', [0, 9]) },
  });
  await load('good');
  expect(new Sound(scene, 'a', { sprite: 'knock' }).duration).toBeCloseTo(0.1);
  await expect(load('bad')).rejects.toEqual(failure('bad-argument', /"knock"/));
});
