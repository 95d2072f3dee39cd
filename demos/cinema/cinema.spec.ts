import { play } from 'proscenium/testing';
import { Cinema } from './cinema.js';

test('the film shows its subtitles, takes a dropped file of them, and says what is wrong with a bad film', async () => {
  const game = await play(Cinema, { root: 'demos/public' });
  await game.step(30);
  expect(game.texts).toContain('The sun is nearly down.');
  game.scene.open([new File(['1\n00:00:00,000 --> 00:00:09,000\nLe soleil se couche.\n'], 'french.srt')]);
  await game.step(2);
  expect(game.texts).toContain('Le soleil se couche.');
  game.scene.open([new File(['not a film at all'], 'holiday.mp4')]);
  await game.step(2);
  expect(game.scene.problem.text).toMatch(/holiday\.mp4/);
});

test('the cutscene holds the film on the screen until it is skipped', async () => {
  const game = await play(Cinema, { root: 'demos/public' });
  await game.step(30);
  await game.click('Play as a cutscene');
  const { time: position } = game.scene.player;
  await game.step(60);
  await game.click('Skip');
  expect(game.scene.player.time).toBeCloseTo(position, 1);
});
