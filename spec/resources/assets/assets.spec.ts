import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { assetsOf, loadModel, loadSound, loadTexture, Mesh, mountFiles, shareAsset } from 'proscenium';
import { folderOf } from '../../support/files.js';
import { Bare, bare, failure, flush, headless } from '../../support/games.js';
import { gltf } from '../../support/gltf.js';
import { sampleFolder, whitePng } from '../../support/sample-files.js';

const SAMPLES = sampleFolder();

const loading = (...files) =>
  class extends Bare {
    static load = (assets) => Promise.all(files.map((file) => loadModel(assets, file, `${file}.glb`)));
    ambient = 'white';
    meshes = files.map((file) => new Mesh(this, file));
  };
const namesRead = (spy) => spy.mock.calls.map(([url]) => url.pathname.split('/').at(-1));

test('a plain loop shares between runs in the same way', async () => {
  const { engine, platform } = headless({ root: SAMPLES });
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
  const { game, scene } = await bare({ root: SAMPLES });
  jest.spyOn(game.platform, 'readFile').mockRejectedValueOnce(new Error('offline'));
  await expect(loadModel(assetsOf(scene), 'crate', 'crate.glb')).rejects.toThrow('offline');
  expect(scene.models.has('crate')).toBe(false);
  await loadModel(assetsOf(scene), 'crate', 'crate.glb');
  expect(scene.models.get('crate').geometry.triangleCount).toBe(12);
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
  files.push(['floor.png', new Blob([whitePng(256)])]);
  const model = await loadModel(assets, 'x', `${mountFiles(assets, files)}a b.gltf`);
  expect(model.material.maps.colorMap.texture.image.width).toBe(256);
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

test('an address given as a string, and a file that depends on itself, are errors that say so', async () => {
  const assets = assetsOf((await bare({ root: folderOf({ a: 'b', b: 'a' }) })).scene);
  await expect(loadModel(assets, 'a', 'data:,v')).rejects.toThrow(failure('bad-argument', /new URL/));
  const follow = async (job, url) => shareAsset(job, 'link', Buffer.from(await job.read(url)).toString(), follow);
  await expect(shareAsset(assets, 'link', 'a', follow)).rejects.toThrow(failure('bad-file', /\/a depends on itself/));
});
