import { openPage } from '../support/browser.js';
import { watchLinks } from '../support/link-watch.mjs';

/**
 * For `addInitScript`. Each frame seems to take a sixtieth of a second, so the game raises its quality as on a fast GPU.
 * `drawsByFrame` has the number of indexed draws in each, which are those of meshes.
 */
function fastDisplay() {
  const request = requestAnimationFrame.bind(globalThis);
  const drawsByFrame = (globalThis.drawsByFrame = []);
  let now = 0;
  let draws = 0;
  request(function advance() {
    now += 1000 / 60;
    drawsByFrame.push(draws);
    draws = 0;
    request(advance);
  });
  globalThis.requestAnimationFrame = (callback) => request(() => callback(now));
  const context = WebGL2RenderingContext.prototype;
  const { drawElementsInstanced, texParameteri } = context;
  context.drawElementsInstanced = function (...given) {
    draws++;
    drawElementsInstanced.apply(this, given);
  };
  context.texParameteri = function (target, name, value) {
    if (name === this.TEXTURE_COMPARE_MODE) globalThis.shadowMaps = (globalThis.shadowMaps ?? 0) + 1;
    texParameteri.call(this, target, name, value);
  };
}

test('no frame of Lighthouse waits for a shader, or loses its scene, as quality steps up and as the game goes on', async () => {
  const page = await openPage('site/lighthouse/index.html', {
    viewport: { width: 400, height: 300 },
    before: `(${watchLinks})(300); (${fastDisplay})();`,
  });
  page.setDefaultTimeout(200_000);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const read = () =>
    page.evaluate(() => ({ linked: globalThis.linkWatch.linked, frame: globalThis.drawsByFrame.length }));

  await button('New game').waitFor();
  const onLow = await read();
  // The medium and the high preset each have a shadow map of their own size.
  await page.waitForFunction(() => globalThis.shadowMaps >= 2, undefined, { polling: 100 });
  const onHigh = await read();
  const draws = await page.evaluate(
    ([from, to]) => globalThis.drawsByFrame.slice(from, to),
    [onLow.frame + 1, onHigh.frame],
  );
  expect(onHigh.linked - onLow.linked).toBeGreaterThan(10);
  expect(Math.min(...draws)).toBeGreaterThanOrEqual(0.8 * draws[0]);
  expect(draws[0]).toBeGreaterThan(5);

  await button('New game').press('Enter');
  await button('Skip').press('Enter');
  await page.getByText('Speak to the keeper', { exact: true }).waitFor();
  for (const key of ['KeyF', 'Space', 'Escape']) await page.keyboard.press(key, { delay: 300 });
  await button('Resume').waitFor();
  expect(await page.evaluate(() => globalThis.linkWatch.waited)).toBe(0);
}, 400_000);
