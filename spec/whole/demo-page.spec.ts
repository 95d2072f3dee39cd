import { openPage } from '../support/browser.js';
import { openOnPhone, SIDEWAYS, UPRIGHT } from '../support/phone.js';

const heading = (page, name) => page.locator('#title', { hasText: name }).waitFor();
const scrollOf = (page) => page.evaluate(() => Math.round(scrollY));
const card = (page, name) => page.locator(`#cards a[href="#${name}"] h2`);
const button = (page, name) => page.getByRole('button', { name, exact: true });

async function expectWhollyInView(page, locator) {
  const { x, y, width, height } = await locator.boundingBox();
  expect(x).toBeGreaterThanOrEqual(0);
  expect(y).toBeGreaterThanOrEqual(0);
  expect(x + width).toBeLessThanOrEqual(page.viewportSize().width);
  expect(y + height).toBeLessThanOrEqual(page.viewportSize().height);
}

test.each([UPRIGHT, SIDEWAYS, { width: 1320, height: 700 }])(
  'at %j each demo opens in view, and Back returns to the same place in the list',
  async (viewport) => {
    const { page, tap } = await openOnPhone('', viewport);
    for (const [name, title] of [
      ['synth', 'Synth'],
      ['viewer', 'Viewer'],
    ]) {
      await card(page, name).scrollIntoViewIfNeeded();
      const place = await scrollOf(page);
      expect(place).toBeGreaterThan(1000);
      await tap(card(page, name));
      await heading(page, title);
      await page.locator('#source pre').waitFor();
      await expectWhollyInView(page, page.locator('canvas'));
      await page.evaluate(() => scrollTo(0, 900));
      await page.goBack();
      await page.locator('#home').waitFor();
      expect(await scrollOf(page)).toBe(place);
    }
    await page.goForward();
    await heading(page, 'Viewer');
    await expectWhollyInView(page, page.locator('canvas'));
  },
);

test('a demo fits in a window of any shape, with no sideways scrolling', async () => {
  const page = await openPage('site/index.html#synth');
  await button(page, 'Options').waitFor();
  for (const [width, height] of [
    [320, 480],
    [400, 300],
    [568, 260],
    [932, 380],
    [760, 460],
    [880, 460],
    [1320, 500],
  ]) {
    await page.setViewportSize({ width, height });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    await expectWhollyInView(page, page.locator('canvas'));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
});

test('on a sideways phone a finger reaches what is under the demo, and the list', async () => {
  const { page, tap, swipe } = await openOnPhone('viewer', SIDEWAYS);
  await page.getByText(/^knot\.glb: /).waitFor();
  await swipe({ x: 24, y: 220 }, 120);
  expect(await scrollOf(page)).toBeGreaterThan(50);
  await tap(page.locator('#about'));
  await page.waitForFunction(() => Math.abs(document.querySelector('aside').getBoundingClientRect().y) < 1);
  await expectWhollyInView(page, button(page, 'Choose a model and its files'));
  await tap(page.locator('.brand'));
  await page.locator('#home').waitFor();
});

test.each([UPRIGHT, SIDEWAYS])('at %j a finger opens Options, and scrolls to its last control', async (viewport) => {
  const { page, tap, swipe } = await openOnPhone('synth', viewport);
  await tap(button(page, 'Options'));
  const shape = await page.getByRole('spinbutton', { name: 'Shape' }).boundingBox();
  await swipe({ x: shape.x + 30, y: shape.y + 30 }, 70);
  const paused = page.getByRole('switch', { name: 'Paused' });
  await tap(paused);
  await paused.and(page.locator('[aria-checked=true]')).waitFor();
  expect(await scrollOf(page)).toBe(0);
});

test('no name in the row of demos is clipped on a wide window, and the current one shows on a phone', async () => {
  const page = await openPage('site/index.html#viewer');
  const clipped = () =>
    page.$$eval('nav a', (links) => {
      const row = links[0].parentElement.getBoundingClientRect();
      const isClipped = ({ left, right }) => left < row.left - 1 || right > row.right + 1;
      return links.filter((link) => isClipped(link.getBoundingClientRect())).map((link) => link.textContent);
    });
  for (const width of [861, 1280, 1320, 1920]) {
    await page.setViewportSize({ width, height: 700 });
    expect(await clipped()).toEqual([]);
  }
  await page.setViewportSize(UPRIGHT);
  await page.reload();
  await heading(page, 'Viewer');
  expect(await clipped()).not.toContain('Viewer');
});

describe('when a script fails to load', () => {
  /** Shows Synth, and then goes to Viewer with those scripts failing whose text matches. */
  async function goToViewerWithout(pattern) {
    const page = await openPage('site/index.html#synth', { expected: /ERR_FAILED/ });
    await page.getByRole('button', { name: 'synth.ts', exact: true }).waitFor();
    await button(page, 'Options').waitFor();
    await page.route('**/*.js', async (route) => {
      const response = await route.fetch();
      await (pattern.test(await response.text()) ? route.abort() : route.fulfill({ response }));
    });
    await page.click('nav >> text=Viewer');
    return page;
  }

  test('nothing of the last demo is left, and a reload recovers', async () => {
    const page = await goToViewerWithout(/./);
    await page.locator('#stage').getByText('Viewer could not be downloaded.').waitFor();
    await page.locator('#source').getByRole('alert').waitFor();
    expect(await page.locator('#source pre').count()).toBe(0);
    expect(await page.innerText('#figures')).toBe('');
    await page.unrouteAll({ behavior: 'wait' });
    await page.locator('#stage').getByRole('button', { name: 'Reload the page' }).click();
    await page.getByText(/^knot\.glb: /).waitFor();
  });

  test('a demo runs without its source', async () => {
    const page = await goToViewerWithout(/"viewer\.ts"/);
    await page.getByText(/^knot\.glb: /).waitFor();
    expect(await page.locator('#source').getByRole('alert').innerText()).toMatch(/source .* could not be downloaded/);
  });
});
