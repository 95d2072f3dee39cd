import { openAsBlob, writeFileSync } from 'node:fs';
import { assetsOf, loadModel, loadTexture, mountFiles } from 'proscenium';
import { loadGraph } from 'proscenium/graphs';
import { MediaPlayer } from 'proscenium/media';
import { folderOf } from '../../support/files.js';
import { bare } from '../../support/games.js';
import { gltf } from '../../support/gltf.js';

const NAME = 'my café #1';
const PAGE = '<!doctype html><title>Sign in</title>';
/** What an address that the engine made up, or advice about a server, would put in a message. */
const INTERNAL = /file:|mounted-|in-memory|%|root|server/;

const LOADERS = {
  model: (scene, source) => loadModel(assetsOf(scene), 'it', source),
  texture: (scene, source) => loadTexture(assetsOf(scene), source),
  graph: (scene, source) => loadGraph(assetsOf(scene), source),
  video: (scene, source) => new MediaPlayer(scene, source).play(),
};

const messageOf = (loading) => loading.then(JSON.stringify, ({ message }) => message);

describe.each(Object.keys(LOADERS))('a bad %s', (kind) => {
  test.each([
    ['damaged data', '\0\x01\x02 no known format'],
    ['a web page', PAGE],
  ])('with %s in it is named as its user knows it', async (_, contents) => {
    const { scene } = await bare();
    const folder = mountFiles(assetsOf(scene), [[`work/${NAME}`, contents]]);
    const mounted = await messageOf(LOADERS[kind](scene, `${folder}work/${NAME}`));
    expect(mounted).toContain(`work/${NAME}`);
    expect(mounted).not.toMatch(INTERNAL);
    const single = await messageOf(LOADERS[kind](scene, new File([contents], NAME)));
    expect(single).toContain(NAME);
    expect(single).not.toMatch(INTERNAL);
  });
});

test.each(['mesh.bin', '../data/mesh.bin'])('a missing %s is said not to be among the files given', async (uri) => {
  const assets = assetsOf((await bare()).scene);
  const json = gltf((json) => (json.buffers[0].uri = uri));
  const folder = mountFiles(assets, [['a.gltf', JSON.stringify(json)]]);
  const message = await messageOf(loadModel(assets, 'it', `${folder}a.gltf`));
  expect(message).toMatch(/model a\.gltf\..*"mesh\.bin" is not among the files given/);
  expect(message).not.toMatch(INTERNAL);
});

test('a file that was overwritten after it was chosen says so', async () => {
  const root = folderOf({ 'a.gltf': JSON.stringify(gltf()) });
  const assets = assetsOf((await bare()).scene);
  const folder = mountFiles(assets, [['a.gltf', await openAsBlob(`${root}/a.gltf`)]]);
  writeFileSync(`${root}/a.gltf`, 'a bad export');
  await expect(loadModel(assets, 'it', `${folder}a.gltf`)).rejects.toMatchObject({
    code: 'missing-file',
    message: expect.stringMatching(/^Could not read a\.gltf: it has been changed/),
  });
});
