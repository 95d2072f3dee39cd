import { cpSync } from 'node:fs';
import { LoadFailedScreen, Quality } from 'proscenium';
import { MemoryStorage, play } from 'proscenium/testing';
import { folderOf } from '../../spec/support/files.js';
import { flow, Title } from './quest.js';
import { tuning } from './rules.js';
import { Village } from './village.js';

const root = 'demos/public';

/** Clicks each in turn, and lets the storage answer. */
async function click(game, ...labels) {
  for (const label of labels) {
    await game.click(label);
    await new Promise(setImmediate);
    await game.step();
  }
}

async function visit(storage) {
  const game = await play(flow, { root, storage });
  await new Promise(setImmediate);
  return game;
}

test('the difficulty, the quality and the bindings are there at the next visit, and the village shows the controls', async () => {
  const storage = new MemoryStorage();
  const first = await visit(storage);
  await click(first, 'Difficulty', 'Settings', 'Quality', 'Strike, Keyboard: Space');
  await first.tap('KeyF');

  const game = await visit(storage);
  await click(game, 'New game');
  expect(tuning.presetOf(game.scene)).toBe('hard');
  expect(game.engine.use(Quality).preset).toBe('ultra');
  expect(game.texts).toContain('W A S D: Walk\nE: Talk\nQ: Drink\nF: Strike');
});

test('New game asks before it replaces a save', async () => {
  const storage = new MemoryStorage();
  await click(await visit(storage), 'New game', 'Pause', 'Save');
  expect(storage.persisted).toBe(true);
  const game = await visit(storage);
  await click(game, 'New game', 'Cancel');
  expect(game.scene).toBeInstanceOf(Title);
  await click(game, 'New game', 'Start over', 'Pause', 'Save');
  expect(game.scene).toBeInstanceOf(Village);
  expect(game.texts).toContain('Saved');
});

test("another tab's save is kept or replaced, as the player says", async () => {
  const storage = new MemoryStorage();
  const game = await visit(storage);
  await click(await visit(storage), 'New game', 'Pause', 'Save');
  await click(game, 'New game', 'Pause', 'Save', 'Keep it');
  expect(game.texts).toContain('Not saved. The other saved game was kept.');
  await click(game, 'Pause', 'Save', 'Replace it');
  expect(game.texts).toContain('Saved');
});

test('a failed download can be tried again', async () => {
  jest.spyOn(console, 'warn').mockImplementationOnce(() => {});
  const folder = folderOf();
  const game = await play(flow, { root: folder });
  expect(game.scene).toBeInstanceOf(LoadFailedScreen);
  for (const file of ['runner.glb', 'quest.toml']) cpSync(`${root}/${file}`, `${folder}/${file}`);
  await game.click('Try again');
  expect(game.scene).toBeInstanceOf(Title);
});
