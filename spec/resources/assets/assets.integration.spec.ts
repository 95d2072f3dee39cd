import { readFileSync } from 'node:fs';
import { assetsOf, defineFlow, loadModel, loadTexture, Mesh, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { Bare, bare, failure } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';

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

test("a missing file's error gives its address", async () => {
  const { scene } = await bare({ root: ART });
  await expect(loadModel(assetsOf(scene), 'x', 'nope.glb')).rejects.toThrow(
    failure('missing-file', /demos\/public\/nope\.glb/),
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
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/is spelled .*sky\/px\.png on disk/)]]);
});
