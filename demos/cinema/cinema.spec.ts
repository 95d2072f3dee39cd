import { readFileSync } from 'node:fs';
import { play } from 'proscenium/testing';
import { serveFile } from '../../spec/support/range-server.js';
import { Cinema } from './cinema.js';

const FRENCH = '1\n00:00:00,000 --> 00:00:09,000\nLe soleil se couche.\n';

async function playing() {
  const game = await play(Cinema, { root: 'demos/public' });
  await game.step(30);
  return game;
}

test('the video shows its subtitles, and takes a dropped file of them', async () => {
  const game = await playing();
  expect(game.texts).toContain('The sun is nearly down.');
  await game.scene.open([new File([FRENCH], 'french.srt')]);
  await game.step(2);
  expect(game.texts).toContain('Le soleil se couche.');
  expect(game.scene.notices.texts).toEqual([]);
});

test.each(['holiday.mp4', 'holiday.srt'])('an unreadable %s is reported, and changes nothing', async (name) => {
  const game = await playing();
  await game.scene.open([new File(['nothing of the kind'], name)]);
  await game.step(2);
  expect(game.texts).toContainEqual(expect.stringContaining(`Could not read ${name}.`));
  expect(game.texts).toContain('The sun is nearly down.');
  expect(game.scene.player.tracks('subtitle').map(({ tags }) => tags.title)).not.toContain(name);
});

test('subtitles with a bad timing line are shown, and the line is reported', async () => {
  const game = await playing();
  await game.scene.open([new File([`${FRENCH}\n2\n00:00:09,000 --> soon\nPerdu\n`], 'french.srt')]);
  await game.step(3);
  expect(game.texts).toContain('Le soleil se couche.');
  expect(game.texts).toContainEqual(expect.stringMatching(/french\.srt.*line 6/));
});

test('on a server that cannot seek, the slider is off and says why, and the video still repeats', async () => {
  const film = readFileSync('demos/public/voyage.mkv');
  const { url } = await serveFile(film, ({ response }) => response.write(film, () => response.end()));
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const game = await playing();
  const { player } = game.scene;
  await player.load(url);
  await game.step(2);
  expect(game.widgets.find(({ name }) => name === 'Time').disabled).toBe(true);
  expect(game.texts).toContain('This server cannot send part of a file, so the slider is off.');
  await game.step(Math.ceil(60 * (player.duration + 1)));
  expect(player.time).toBeCloseTo(1, 0);
  warn.mockRestore();
});

test('the cutscene holds the video on the screen until it is skipped', async () => {
  const game = await playing();
  await game.click('Play as a cutscene');
  const { time: position } = game.scene.player;
  await game.step(60);
  await game.click('Skip');
  expect(game.scene.player.time).toBeCloseTo(position, 1);
});
