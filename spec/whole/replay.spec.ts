import { readJournal, replay } from 'proscenium/testing';
import { flow as crates } from '../../demos/crates/crates.js';
import { flow as quest } from '../../demos/quest/quest.js';
import { openPage } from '../support/browser.js';
import { waitFrames } from '../support/finger.js';
import { actor, failure } from '../support/games.js';
import { ART } from '../support/generated-files.js';
import { downloadJournal, playCrates, stutter } from '../support/recordings.mjs';

test('crates, played in Chromium at an uneven frame rate, replays here with every hash equal', async () => {
  const page = await openPage('site/index.html#crates');
  await playCrates(page, 6);
  const bytes = await downloadJournal(page);
  const { input, conditions } = readJournal(bytes);
  await replay(crates, bytes, { root: ART });
  expect(input.flat().flatMap(({ widget }) => widget?.[0] ?? [])).toEqual(
    expect.arrayContaining(['Play', 'Pause', 'Resume']),
  );
  expect(new Set(conditions.map(([, { surface }]) => surface.width)).size).toBe(2);
  // The hashes are as fine as this.
  const nudge = (engine) => actor(engine, { onForward: () => engine.scene?.ball?.body.applyForce(1e-9, 0, 0) });
  await expect(replay(crates, bytes, { root: ART, setup: nudge })).rejects.toEqual(failure('diverged'));
});

test('quest does too, through a save in IndexedDB that the replay does not have', async () => {
  const page = await openPage('site/index.html#quest');
  const click = (name) => page.getByRole('button', { name, exact: true, disabled: false }).last().press('Enter');
  await stutter(page);
  await click('New game');
  await page.getByText('Speak to the warden', { exact: true }).waitFor();
  // For a count of frames, since on a busy machine a fixed time can be less than one.
  for (const key of ['KeyW', 'KeyD']) {
    await page.keyboard.down(key);
    await waitFrames(page, 6);
    await page.keyboard.up(key);
  }
  for (const name of ['Pause', 'Save']) await click(name);
  await page.getByText('Saved', { exact: true }).waitFor();
  for (const name of ['Pause', 'Quit']) await click(name);
  await page.getByRole('button', { name: 'Cancel' }).waitFor();
  for (const name of ['Quit', 'Continue']) await click(name);
  await page.getByText('Speak to the warden', { exact: true }).waitFor();
  await page.keyboard.press('Space');
  const game = await replay(quest, await downloadJournal(page), { root: ART });
  expect(game.transitions.map(({ code }) => code)).toEqual(['play', 'quit', 'play']);
  expect(game.scene.hero.mesh.getPosition()[0] > 0.1).toBe(true);
}, 120_000);
