import { findAll } from 'proscenium';
import { readJournal, replay } from 'proscenium/testing';
import { Find } from '../../demos/lighthouse/entities/find.js';
import { flow } from '../../demos/lighthouse/lighthouse.js';
import { openPage } from '../support/browser.js';
import { ART } from '../support/generated-files.js';
import { downloadJournal, steppedClock } from '../support/recordings.mjs';

test('its first minute is played from the static site with no complaint, and replays here with every hash equal', async () => {
  const page = await openPage('site/index.html#lighthouse', {
    viewport: { width: 520, height: 480 },
    before: steppedClock,
  });
  const pass = (seconds) => page.evaluate((seconds) => globalThis.pass(seconds), seconds);
  const shows = (text) => page.locator('#stage').getByText(text, { exact: true }).first().waitFor();
  const tap = async (key) => (await page.keyboard.press(key), pass(0.25));
  const choose = async (name) => (await page.getByRole('button', { name, exact: true }).press('Enter'), pass(0.25));
  async function walk(key, seconds) {
    await page.keyboard.down(key);
    await pass(seconds);
    await page.keyboard.up(key);
  }

  await choose('New game');
  await shows('Skip');
  await page.evaluate(() => globalThis.holdClock());
  await pass(13);
  await shows('Speak to the keeper');
  await walk('KeyW', 4.25);
  await walk('KeyD', 0.5);
  await tap('KeyE');
  for (const name of ['What are those cold lights?', 'Continue', 'I will light it', 'Continue']) await choose(name);
  await shows('Gather embers and light the braziers  0/3');

  // To the first ember, and then along the path to a wisp.
  await walk('KeyA', 0.75);
  await walk('KeyW', 5.5);
  await walk('KeyD', 4.5);
  for (let swing = 0; swing < 24; swing++) await tap('KeyF').then(() => pass(0.5));
  await tap('Space');
  for (const [key, text] of Object.entries({ KeyI: 'Flint', KeyJ: 'Three fires', Escape: 'Paused' })) {
    await tap(key);
    await shows(text);
    await tap(key);
  }
  await pass(14);
  await page.evaluate(() => globalThis.holdClock(false));

  const journal = await downloadJournal(page);
  const { scene } = await replay(flow, journal, { root: ART });
  expect(readJournal(journal).ticks).toBeGreaterThan(3600);
  expect(scene.progress.tally.seconds).toBeGreaterThan(60);
  expect(scene.progress.tally.wisps).toBeGreaterThan(0);
  expect(findAll(scene, Find).length).toBeLessThan(18);
}, 180_000);
