import { play } from 'proscenium/testing';
import { Explorer } from './explorer.js';

const start = () => play(Explorer, { root: 'demos/public' });

test('each tab keeps its selection, its camera and its folding', async () => {
  const game = await start();
  await game.click('Towns');
  const towns = game.scene.tab;
  towns.controls.goTo('42');
  towns.view.fold(3);
  const stateOf = ({ view }) => [view.selection, view.camera.focus, view.camera.zoom, view.nodes.length];
  const before = stateOf(towns);
  await game.click('Tree');
  await game.clickAt(300, 400);
  expect([game.scene.tab.view.camera.active, towns.view.visible]).toEqual([true, false]);
  await game.click('Towns');
  expect([game.scene.tab, towns.view.camera.active, stateOf(towns)]).toEqual([towns, true, before]);
});

test('a file opens in a tab of its own, and a bad one is explained', async () => {
  const game = await start();
  await game.scene.open(new File(['From;To\nant;bee\nbee;cat\n'], 'bugs.csv'));
  await game.step(210);
  expect(game.texts).toEqual(expect.arrayContaining(['bugs.csv', '3 nodes, 2 links', 'ant', 'bee', 'cat']));
  await game.scene.open(new File(['digraph {\na -> }'], 'bad.dot'));
  expect(game.scene.notice.text).toMatch(/Line 2/);
});
