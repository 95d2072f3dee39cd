import { inEachBrowser } from './support/each-browser.js';

const PLACES = [
  ['from a sub-path, on a sideways phone', { width: 667, height: 331 }],
  ["in another site's frame, on an upright phone", { width: 375, height: 667, framed: true }],
];

/** Pushes the on-screen stick forward until `work` is done. */
async function pushingStick(page, work) {
  const { x, y } = await page.locate('move');
  const finger = await page.touch(x, y);
  for (const distance of [30, 60]) {
    await page.passFrames(2);
    await finger.move(x, y - distance);
  }
  await work();
  await finger.lift();
}

inEachBrowser((open) => {
  test.each(PLACES)('the starter is won by touch %s', async (place, size) => {
    const page = await open('starter/index.html', { ...size, touch: true });
    await page.tap('Play');
    await page.locate('Gems left: 3');
    await pushingStick(page, async () => {
      expect(await page.countColors(`starter ${place}`, { x: 0, y: 0, ...size })).toBeGreaterThan(60);
      await page.locate('You got them all!');
    });
  });

  test("the starter is won by keyboard in another site's frame, which does not scroll", async () => {
    const page = await open('starter/index.html', { width: 640, height: 400, framed: true });
    const { x, y } = await page.locate('Play');
    await page.click(x, y);
    await page.locate('Gems left: 3');
    for (const key of ['ArrowDown', 'Space']) {
      await page.keyDown(key);
      await page.keyUp(key);
    }
    await page.passFrames(10);
    expect(await page.evaluateInTopPage(() => scrollY)).toBe(0);
    await page.keyDown('ArrowUp');
    await page.locate('You got them all!');
    await page.keyUp('ArrowUp');
  });

  test.each(PLACES)('Lighthouse is started, walked in and paused by touch %s', async (place, size) => {
    const page = await open('site/lighthouse/index.html', { ...size, touch: true });
    await page.tap('New game');
    await page.tap('Skip');
    await page.locate('Speak to the keeper');
    const distance = () =>
      parseInt(
        [...document.querySelectorAll('div')].find(({ textContent }) => /^\d+ m$/.test(textContent))?.textContent,
      );
    const start = await page.waitFor(distance);
    await pushingStick(page, () => page.waitFor(`() => (${distance})() < ${start - 3}`));
    expect(await page.countColors(`Lighthouse ${place}`, { x: 0, y: 0, ...size })).toBeGreaterThan(1000);
    await page.tap('Pause');
    await page.tap('Resume');
    await page.waitFor(() => !document.querySelector('[role=dialog]'));

    const { waited, linked, isParallel } = await page.evaluate(() => ({
      ...globalThis.linkWatch,
      isParallel: !!document.querySelector('canvas').getContext('webgl2').getExtension('KHR_parallel_shader_compile'),
    }));
    expect(linked).toBeGreaterThan(10);
    expect(waited).toBe(isParallel ? 0 : linked);
  });
});
