import { MemoryStorage, play } from 'proscenium/testing';
import { flow, Title } from './menus.js';
import { Play } from './play.js';

const start = (storage) => play(flow, { root: 'demos/public', storage });

test('a gamepad goes through every page of the title, into the game, and out again', async () => {
  const game = await start();
  const pad = game.connectPad();
  for (const title of ['Your hero', 'Story', 'A thousand buttons', 'Settings']) {
    for (const button of ['PadDown', 'PadA']) await pad.tap(button);
    expect(game.widgets[0]).toMatchObject({ role: 'heading', name: title });
    await pad.tap('PadB');
  }
  for (const button of ['PadDown', 'PadA']) await pad.tap(button);
  expect(game.scene).toBeInstanceOf(Play);
  expect(game.texts).toContainEqual(expect.stringMatching(/^A: jump/));
  for (const button of ['PadStart', 'PadDown', 'PadDown', 'PadA', 'PadRight', 'PadA']) await pad.tap(button);
  expect(game.scene).toEqual(expect.any(Title));
  expect(game.overlays).toEqual([]);
});

test('the name that is typed floats over the hero, and a gem that is walked into goes in the bag', async () => {
  const game = await start();
  await game.click('Your hero');
  await game.type('pa');
  for (const label of ['Back', 'Play']) await game.click(label);
  game.keyDown('KeyD');
  await game.step(40);
  await game.tap('KeyI');
  expect(game.scene.hero.tag.text).toBe('Pippa');
  expect(game.sounds).toEqual(['chime']);
  expect(game.texts).toEqual(expect.arrayContaining(['Gems 1', 'Ruby\n× 1', 'Jade\n× 0']));
});

test('the hero and the locked levels are there at the next visit', async () => {
  const storage = new MemoryStorage();
  const first = await start(storage);
  await first.click('Your hero');
  await first.type('pa');
  for (const label of ['Color', 'Back', 'Levels', 'Level 7', 'Lock']) await first.click(label);

  const game = await start(storage);
  const locked = () => game.widgets.filter(({ disabled }) => disabled).map(({ name }) => name);
  await game.click('Your hero');
  expect(game.widgets).toContainEqual(expect.objectContaining({ name: 'Name', value: 'Pippa' }));
  expect(game.widgets).toContainEqual(expect.objectContaining({ name: 'Color', value: 'Coral' }));
  for (const label of ['Back', 'Levels']) await game.click(label);
  expect(locked()).toEqual(['Level 7']);
  await game.click('Unlock all');
  expect(locked()).toEqual([]);
});
