import { DEMOS } from '../support/demos.js';
import { inEachBrowser } from './support/each-browser.js';

inEachBrowser((open) => {
  test.each(DEMOS)('the first scene of %s is drawn, and takes keys and a click', async (name) => {
    const page = await open(`site/index.html#${name}`, { width: 700, height: 560 });
    const isDrawing = () => {
      const alert = document.querySelector('#stage [role=alert]');
      if (alert) throw new Error(alert.textContent);
      const isLoading = document.querySelector('#stage [role=progressbar][aria-label=Loading]');
      return !isLoading && /Draw calls[1-9]/.test(document.getElementById('figures').textContent);
    };
    await page.waitFor(isDrawing);
    const box = await page.evaluate(() => document.querySelector('#stage canvas').getBoundingClientRect().toJSON());
    await page.click(box.x + 0.3 * box.width, box.y + 0.9 * box.height);
    await page.keyDown('KeyW');
    await page.passFrames(5);
    await page.keyUp('KeyW');
    await page.evaluate(() => document.exitPointerLock());
    await page.waitFor(isDrawing);
    // A blank canvas has one color, and one with a few words on it a few dozen.
    expect(await page.countColors(name, box)).toBeGreaterThan(60);
  });
});
