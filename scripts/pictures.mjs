// Retakes the picture on each demo's card, and the README's: node scripts/pictures.mjs [NAME…]
import { copyFileSync } from 'node:fs';
import { launchChromium } from './chromium.mjs';
import { buildSite } from './site.mjs';
import { serveFolder } from './static-server.mjs';

await buildSite();
const server = await serveFolder('site');
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1320, height: 700 } });
page.setDefaultTimeout(120_000);

for (const name of process.argv.length > 2
  ? process.argv.slice(2)
  : [
      'lighthouse',
      'crates',
      'quest',
      'menus',
      'materials',
      'lights',
      'crowd',
      'particles',
      'terrain',
      'swarm',
      'city',
      'gallery',
      'renderers',
      'prefab',
      'physics',
      'walk',
      'sound',
      'cinema',
      'synth',
      'graph',
      'viewer',
    ]) {
  await page.goto(`${server.url}#${name}`);
  await page.getByLabel('Adaptive resolution').uncheck();
  await page.waitForTimeout(2500);
  if (name === 'lighthouse') {
    const press = (name) => page.getByRole('button', { name, exact: true }).press('Enter');
    await press('Settings');
    for (let i = 0; i < 3; i++) await page.getByRole('spinbutton', { name: 'Quality' }).press('ArrowRight');
    await press('Done');
    await page.waitForTimeout(3000);
    await page.getByRole('button', { name: 'New game' }).focus();
    await page.waitForTimeout(4000);
  }
  if (name === 'crates') {
    await page.locator('canvas').focus();
    await page.keyboard.press('Enter');
    await page.waitForTimeout(2000);
    await page.keyboard.down('ArrowUp');
    await page.waitForTimeout(550);
  }
  if (name === 'quest') {
    await page.getByRole('button', { name: 'New game' }).press('Enter');
    await page.getByText('Speak to the warden', { exact: true }).waitFor();
    await page.keyboard.down('KeyW');
    await page.getByText('Press E to talk', { exact: true }).waitFor();
    await page.keyboard.up('KeyW');
    await page.keyboard.press('KeyE');
    await page.waitForTimeout(1500);
  }
  if (name === 'gallery') await page.waitForTimeout(15_000);
  if (name === 'graph') await page.getByText(/nodes, .* links/).waitFor();
  if (name === 'cinema')
    await page
      .getByText('The keeper lights the lamp,', { exact: true })
      .waitFor()
      .then(() => page.waitForTimeout(1200));
  await page.locator('canvas').screenshot({ path: `demos/${name}/picture.jpg`, quality: 82 });
  if (name === 'lighthouse') copyFileSync('demos/lighthouse/picture.jpg', 'docs/images/lighthouse.jpg');
}
await browser.close();
server.close();
