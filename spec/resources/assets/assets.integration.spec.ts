import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import {
  assetsOf,
  defineFlow,
  loadModel,
  loadSound,
  loadTexture,
  Mesh,
  mountFiles,
  Scene,
  shareAsset,
} from 'proscenium';
import { play } from 'proscenium/testing';
import { folderOf } from '../../support/files.js';
import { ART, Bare, bare, failure, flush, headless } from '../../support/games.js';
import { gltf } from '../../support/gltf.js';

const loading = (...files) =>
  class extends Bare {
    static load = (assets) => Promise.all(files.map((file) => loadModel(assets, file, `${file}.glb`)));
    ambient = 'white';
    meshes = files.map((file) => new Mesh(this, file));
  };
const namesRead = (spy) => spy.mock.calls.map(([url]) => url.pathname.split('/').at(-1));

test('what two scenes in a row both load is not fetched or uploaded again, and the rest is let go', async () => {
  const scenes = { both: loading('crate', 'knot'), one: loading('crate') };
  const game = await play(defineFlow({ start: 'both', scenes, routes: { both: { go: 'one' }, one: { go: 'both' } } }), {
    root: ART,
  });
  const read = jest.spyOn(game.platform, 'readFile');
  const upload = jest.spyOn(game.device, 'writeImage');
  for (let i = 0; i < 2; i++) {
    game.scene.exit('go');
    await game.step();
  }
  expect(namesRead(read)).toEqual(['knot.glb']);
  expect(upload.mock.calls.length).toBe(1);
});

test('a plain loop shares between runs in the same way', async () => {
  const { engine, platform } = headless();
  const read = jest.spyOn(platform, 'readFile');
  for (let i = 0; i < 3; i++) {
    const run = engine.run(loading('crate'));
    await engine.ready();
    engine.scene.exit('again');
    engine.step();
    await run;
  }
  engine.step();
  expect(namesRead(read)).toEqual(['crate.glb']);
  expect(engine.stats).toMatchObject({ buffers: 0, textures: 0, programs: 0 });
});

test('a failed load takes no name and is not cached', async () => {
  const { game, scene } = await bare({ root: ART });
  jest.spyOn(game.platform, 'readFile').mockRejectedValueOnce(new Error('offline'));
  await expect(loadModel(assetsOf(scene), 'crate', 'crate.glb')).rejects.toThrow('offline');
  expect(scene.models.has('crate')).toBe(false);
  await loadModel(assetsOf(scene), 'crate', 'crate.glb');
  expect(scene.models.get('crate').geometry.triangleCount).toBe(12);
});

test("a missing file's error gives its address", async () => {
  const { scene } = await bare({ root: ART });
  await expect(loadModel(assetsOf(scene), 'x', 'nope.glb')).rejects.toThrow(
    failure('missing-file', /demos\/public\/nope\.glb/),
  );
});

test('a string is a literal name under the root, and a URL is taken as it is', async () => {
  const name = 'a dir/50% #1?é.gltf';
  const root = `${folderOf({ [`odd #root%20/${name}`]: gltf() })}/odd #root%20`;
  const assets = assetsOf((await bare({ root })).scene);
  const model = await loadModel(assets, 'a', name);
  expect(await loadModel(assets, 'b', `/${name}`)).toBe(model);
  expect((await loadModel(assets, 'c', pathToFileURL(`${root}/${name}`))).geometry.triangleCount).toBe(1);
  await expect(loadModel(assets, 'd', undefined)).rejects.toThrow(
    failure('bad-argument', /a file name, a URL, a Blob or bytes/),
  );
});

test('a web page served with status 200 in place of an asset is an error that gives the URL', async () => {
  const server = createServer((_, response) => response.end('\uFEFF\n<!DOCTYPE html><html><body>Welcome'));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const root = `http://127.0.0.1:${server.address().port}/game/`;
  const assets = assetsOf((await bare({ root })).scene);
  const loads = [loadModel(assets, 'a', 'a.glb'), loadSound(assets, 'a', 'a.wav'), loadTexture(assets, 'a.png')];
  const results = await Promise.allSettled(loads);
  server.close().closeAllConnections();
  expect(results.map(({ reason }) => reason)).toEqual(
    ['glb', 'wav', 'png'].map((type) => failure('web-page', new RegExp(`web page.*${root}a\\.${type}`))),
  );
});

test("the engine's assets outlast scenes; a scene's image that is kept past it is refused by name", async () => {
  const game = await play(defineFlow({ start: 'a', scenes: { a: Scene }, routes: { a: { go: 'a' } } }), { root: ART });
  await loadModel(assetsOf(game.engine), 'knot', 'knot.glb');
  game.engine.models.add('crate', await loadModel(assetsOf(game.scene), 'crate', 'crate.glb'));
  game.scene.exit('go');
  await game.step();
  expect(new Mesh(game.scene, 'knot').model.geometry.triangleCount).toBe(192 * 24 * 2);
  expect(() => new Mesh(game.scene, 'crate')).toThrow(failure('destroyed', /assetsOf\(engine\)/));
});

test("a user's loader shares and is released as the built-in ones are", async () => {
  const { game, scene } = await bare({ root: folderOf({ 'a.txt': 'hello' }) });
  const assets = assetsOf(scene);
  const released = jest.fn();
  const loader = jest.fn(async (job, url) => (job.onRelease(released), new TextDecoder().decode(await job.read(url))));
  expect(await Promise.all([1, 2].map(() => shareAsset(assets, 'text', 'a.txt', loader)))).toEqual(['hello', 'hello']);
  game.destroy();
  await flush();
  expect(loader.mock.calls.length).toBe(1);
  expect(released.mock.calls.length).toBe(1);
});

test('mounted files are found by path, or by name once a drop has lost their folders', async () => {
  const assets = assetsOf((await bare()).scene);
  const json = gltf((json) => {
    Object.assign(json, { images: [{ uri: 'Textures/Floor.png' }], textures: [{ source: 0 }] });
    json.materials = [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }];
    json.meshes[0].primitives[0].material = 0;
  });
  const files = [['a b.gltf', new Blob([JSON.stringify(json)])]];
  await expect(loadModel(assets, 'x', `${mountFiles(assets, files)}ab.gltf`)).rejects.toThrow(
    /"ab.gltf" is not among the files given. Did you mean "a b.gltf"/,
  );
  files.push(['floor.png', new Blob([readFileSync(`${ART}/floor.png`)])]);
  const model = await loadModel(assets, 'x', `${mountFiles(assets, files)}a b.gltf`);
  expect(model.material.maps.colorMap.texture.image.width).toBe(256);
});

test('bytes, a Blob and a File each load as they were when given, with any files that they name under the root', async () => {
  const { scene } = await bare({ root: ART });
  const cog = () => Uint8Array.from(readFileSync(`${ART}/cog.obj`));
  const spoilt = cog();
  const loads = [spoilt, cog().buffer, new Blob([cog()]), new File([cog()], 'mine.obj')].map((source, i) =>
    loadModel(assetsOf(scene), `m${i}`, source),
  );
  spoilt.fill(0);
  expect((await Promise.all(loads)).map(({ material }) => material.metallic)).toEqual([0.6, 0.6, 0.6, 0.6]);
});

test('a name in another letter case than on the disk loads, with a warning that a server would not find it', async () => {
  const { game, scene } = await bare({ root: ART });
  const warn = jest.spyOn(game.platform, 'warn').mockImplementation(() => {});
  const read = game.platform.readFile.bind(game.platform);
  // So that the disk tells case apart on any system.
  jest
    .spyOn(game.platform, 'readFile')
    .mockImplementation((url) => read(url.href.includes('SKY') ? new URL('none', url) : url));
  expect((await loadTexture(assetsOf(scene), 'SKY/Px.PNG')).image.width).toBe(192);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/is spelt .*sky\/px\.png on the disk/)]]);
});

test('a model that fails after some of its files have come lets go of them all', async () => {
  const json = gltf((json, primitive) => {
    Object.assign(json, { images: [{ uri: 'ok.png' }, { uri: 'vast.png' }], textures: [{ source: 0 }, { source: 1 }] });
    json.materials = [{ emissiveTexture: { index: 0 }, occlusionTexture: { index: 1 } }];
    primitive.material = 0;
  });
  const { game, scene } = await bare({ root: folderOf({ 'a.gltf': json, 'ok.png': 'a', 'vast.png': 'bb' }) });
  const close = jest.fn();
  jest
    .spyOn(game.platform, 'decodeImage')
    .mockImplementation(async ({ length }) => ({ width: 100 ** length, height: 1, close }));
  await expect(loadModel(assetsOf(scene), 'a', 'a.gltf')).rejects.toThrow(failure('limit', /a\.gltf.*vast\.png/));
  await flush();
  expect(close.mock.calls.length).toEqual(game.platform.decodeImage.mock.calls.length);
  expect(scene.models.has('a')).toBe(false);
});

test('an address given as a string, and a file that needs itself, are errors that say so', async () => {
  const assets = assetsOf((await bare({ root: folderOf({ a: 'b', b: 'a' }) })).scene);
  await expect(loadModel(assets, 'a', 'data:,v')).rejects.toThrow(failure('bad-argument', /new URL/));
  const follow = async (job, url) => shareAsset(job, 'link', Buffer.from(await job.read(url)).toString(), follow);
  await expect(shareAsset(assets, 'link', 'a', follow)).rejects.toThrow(failure('bad-file', /\/a needs itself/));
});
