import { play } from 'proscenium/testing';
import { flow, Title } from './menus.js';
import { Play } from './play.js';

const start = () => play(flow, { root: 'demos/public' });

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
  expect([game.scene, game.overlays]).toEqual([expect.any(Title), []]);
});

test('the name that is typed floats over the hero, and a gem that is walked into goes in the bag', async () => {
  const game = await start();
  await game.click('Your hero');
  await game.type('pa');
  for (const label of ['Back', 'Play']) await game.click(label);
  game.keyDown('KeyD');
  await game.step(40);
  await game.tap('KeyI');
  expect([game.scene.hero.tag.text, game.sounds]).toEqual(['Pippa', ['chime']]);
  expect(game.texts).toEqual(expect.arrayContaining(['Gems 1', 'Ruby\n× 1', 'Jade\n× 0']));
});
