import { expect, test } from '@jest/globals';
import { play } from 'proscenium/testing';
import { flow } from './flow';
import { Title } from './title';

test.each([
  ['ArrowUp', 'You got them all!'],
  ['ArrowLeft', 'You fell off.'],
] as const)('holding %s ends with "%s"', async (key, words) => {
  const game = await play(flow, { root: 'public' });
  await game.click('Play');
  game.keyDown(key);
  await game.step(4 * 60);
  expect(game.texts).toContain(words);
});

test('quitting from the pause menu returns to the title', async () => {
  const game = await play(flow, { root: 'public' });
  await game.click('Play');
  await game.tap('Escape');
  await game.click('Quit');
  expect(game.scene).toBeInstanceOf(Title);
});
