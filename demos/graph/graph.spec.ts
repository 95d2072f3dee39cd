import { isAlive } from 'proscenium';
import { play } from 'proscenium/testing';
import { Explorer } from './explorer.js';

const start = () => play(Explorer, { root: 'demos/public' });

test('each tab keeps its selection, its camera and its folding', async () => {
  const game = await start();
  await game.click('Towns');
  const towns = game.scene.tab;
  towns.controls.goTo('42');
  towns.view.fold(3);
  const stateOf = ({ view }) => ({
    selection: view.selection,
    focus: view.camera.focus,
    zoom: view.camera.zoom,
    nodes: view.nodes.length,
  });
  const before = stateOf(towns);
  await game.click('Tree');
  await game.clickAt(300, 400);
  expect(game.scene.tab.view.camera.active).toBe(true);
  expect(towns.view.visible).toBe(false);
  await game.click('Towns');
  expect(game.scene.tab).toEqual(towns);
  expect(towns.view.camera.active).toBe(true);
  expect(stateOf(towns)).toEqual(before);
});

test('a file opens in a tab of its own', async () => {
  const game = await start();
  await game.scene.open(new File(['From;To\nant;bee\nbee;cat\n'], 'bugs.csv'));
  await game.step(210);
  expect(game.texts).toEqual(expect.arrayContaining(['bugs.csv', '3 nodes, 2 links', 'ant', 'bee', 'cat']));
});

test('each error names its file, and stays until it is dismissed', async () => {
  const game = await start();
  const files = { 'bad.dot': 'digraph {\na -> }', 'empty.csv': '', 'good.csv': 'from,to\na,b' };
  for (const [name, text] of Object.entries(files)) await game.scene.open(new File([text], name));
  await game.click('Tree');
  const errors = () => game.texts.filter((text) => text.startsWith('Could not read'));
  expect(errors()).toEqual([expect.stringMatching(/bad\.dot\. Line 2/), 'Could not read empty.csv. It is empty.']);
  game.scene.notices.remove(errors()[0]);
  await game.click('Dismiss');
  expect(errors()).toEqual([]);
});

test('a guessed header is announced, and can be turned off and on, or given other columns', async () => {
  const game = await start();
  const ids = () => game.scene.tab.view.graph.nodes.map(({ id }) => id);
  await game.scene.open(new File(['Employee,Manager,Team\nAnn,Bob,Sales\nCy,Bob,Sales\n'], 'staff.csv'));
  await game.step();
  expect(ids()).toEqual(['Ann', 'Bob', 'Cy']);
  expect(game.texts).toContainEqual(expect.stringMatching(/^staff\.csv: Line 1 was read as a header/));
  await game.click('Header row');
  expect(ids()).toEqual(['Employee', 'Manager', 'Ann', 'Bob', 'Cy']);
  expect(game.scene.notices.texts).toEqual([]);
  await game.click('Header row');
  expect(ids()).toEqual(['Ann', 'Bob', 'Cy']);
  const { x, y, width } = game.widgets.find(({ name }) => name === 'To').rect;
  await game.clickAt(x + width - 20, y + 18);
  expect(ids()).toEqual(['Ann', 'Sales', 'Cy']);
});

test('closing a tab shows its neighbor, and closing the last leaves nothing behind', async () => {
  const game = await start();
  await game.click('Tree');
  const tree = game.scene.tab;
  await game.click('Close Towns');
  expect(game.scene.tab).toBe(tree);
  await game.click('Close Tree');
  expect(isAlive(tree)).toBe(false);
  expect(game.scene.tab.view.graph.format).toBe('dot');
  await game.click('Close Imports');
  expect(game.scene.tab).toBeUndefined();
  expect(game.texts).toEqual(['Choose a graph file, or drop one here.', 'Options', 'Open the samples']);
  await game.click('Open the samples');
  expect(game.scene.tab.view.camera.active).toBe(true);
  expect(game.platform.warnings).toEqual([]);
});

test.each([294, 349, 611, 1280])(
  'on a canvas %d wide, tabs stay clear of Options, and all can be reached',
  async (width) => {
    const game = await start();
    game.resize(width, 500);
    for (let i = 0; i < 8; i++)
      await game.scene.open(new File([`from,to\n${i},x`], `quarterly report number ${i}.csv`));
    await game.step(2);
    const last = game.scene.tab;
    const seen = new Set();
    for (let i = 0; i < 11; i++) {
      const options = game.scene.tuning.button.screenRect;
      const topRow = game.widgets.filter(
        ({ role, rect }) => role === 'button' && rect.y === options.y && rect.x !== options.x,
      );
      expect(topRow.length).toBeGreaterThanOrEqual(4);
      expect(Math.max(...topRow.map(({ rect }) => rect.x + rect.width))).toBeLessThanOrEqual(options.x);
      for (const { name } of topRow) if (name.startsWith('Close')) seen.add(name);
      await game.click('Next tab');
      await game.step();
    }
    expect(seen.size).toBe(11);
    expect(game.scene.tab).toBe(last);
  },
);

test('after a switch of tab under a docked panel, only the new tab draws', async () => {
  const game = await start();
  game.resize(611, 317);
  await game.step();
  const imports = game.scene.tab.view.camera;
  await game.click('Options');
  await game.click('Tree');
  const tree = game.scene.tab.view.camera;
  await game.click('Imports');
  expect(tree.visible).toBe(false);
  await game.click('Options');
  await game.step();
  expect(imports.active).toBe(true);
});
