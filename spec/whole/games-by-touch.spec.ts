import { openPage } from '../support/browser.js';
import { centerOf, fingerOn, phone, PHONES, waitFrames } from '../support/finger.js';
import { steppedClock } from '../support/recordings.mjs';

async function visit(address, viewport, options) {
  const page = await openPage(`site/${address}`, { ...phone(viewport), ...options });
  const finger = await fingerOn(page);
  const button = (name) => page.getByRole('button', { name, exact: true });
  async function tap(...names) {
    for (const name of names) {
      await button(name).waitFor();
      await page.locator('canvas').scrollIntoViewIfNeeded();
      await finger.tap(button(name));
    }
  }
  return { page, finger, button, tap };
}

/** For `addInitScript`. A phone often draws a frame between the end of a touch and its click. This makes it always do so. */
function frameBeforeClick() {
  const request = requestAnimationFrame.bind(globalThis);
  const waiting = new Map();
  let latest = 0;
  const run = (id, time) => {
    const callback = waiting.get(id);
    latest = Math.max(latest, time);
    if (waiting.delete(id)) callback(latest);
  };
  globalThis.requestAnimationFrame = (callback) => {
    const id = request((time) => run(id, time));
    waiting.set(id, callback);
    return id;
  };
  addEventListener('touchend', () => {
    const time = Math.max(latest, performance.now()) + 40;
    for (const id of [...waiting.keys()]) run(id, time);
  });
}

describe.each(PHONES)('at $width×$height', (viewport) => {
  test('in Lighthouse, Use held for 350 ms starts the talk and chooses no answer', async () => {
    const { page, finger, button, tap } = await visit('lighthouse/index.html', viewport, { before: steppedClock });
    const pass = (seconds) => page.evaluate((seconds) => globalThis.pass(seconds), seconds);
    await tap('New game', 'Skip');
    const stick = await centerOf(page.getByRole('img', { name: 'move' }));
    await page.evaluate(() => globalThis.holdClock());
    async function walk(right, up, seconds) {
      await finger.down(stick);
      await finger.move({ x: stick.x + right, y: stick.y - up });
      await pass(seconds);
      await finger.release(seconds);
    }
    await walk(0, 60, 4.25);
    await walk(60, 0, 0.5);
    await pass(0.25);
    await page.getByText('Use · Talk').waitFor();

    const use = await centerOf(page.getByRole('img', { name: 'Use' }));
    await finger.down(use);
    await pass(0.5);
    const roleUnderFinger = ({ x, y }) => document.elementFromPoint(x, y).getAttribute('role');
    expect(await page.evaluate(roleUnderFinger, use)).toBe('button');
    await finger.release(0.35);
    await page.evaluate(() => globalThis.holdClock(false));
    await waitFrames(page);
    expect(await page.getByRole('button').allTextContents()).toEqual([
      'I will light it',
      'What are those cold lights?',
      'Goodbye',
    ]);
    await tap('I will light it');
    await button('Continue').waitFor();
  }, 240_000);

  test('in menus, a tap on Your hero changes nothing else, and a choice is there after a reload', async () => {
    const { page, finger, button, tap } = await visit('index.html#menus', viewport, { before: frameBeforeClick });
    const color = page.getByRole('spinbutton', { name: 'Color' });
    // Each part of the button's height, since what appears under the finger depends on the layout.
    for (const share of [0.1, 0.5, 0.9]) {
      await button('Your hero').waitFor();
      await page.locator('canvas').scrollIntoViewIfNeeded();
      const { x, y, width, height } = await button('Your hero').boundingBox();
      await finger.down({ x: x + width / 2, y: y + height * share });
      await waitFrames(page, 2);
      await finger.up();
      expect(await color.getAttribute('aria-valuetext')).toBe('Amber');
      expect(await page.evaluate(() => document.activeElement.localName)).not.toBe('input');
      await tap('Back');
    }
    await tap('Your hero');
    await finger.tap(color);
    await waitFrames(page, 10);
    await page.reload();
    await tap('Your hero');
    expect(await color.getAttribute('aria-valuetext')).toBe('Coral');
  }, 120_000);
});

test("a setting is there after a reload with its menu still open, and a save asks for the browser's storage to be kept", async () => {
  const before = () => {
    navigator.storage.persist = () => Promise.resolve((globalThis.hasAsked = true));
  };
  const { page, finger, tap } = await visit('index.html#quest', PHONES[0], { before });
  const quality = page.getByRole('spinbutton', { name: 'Quality' });
  await tap('Settings');
  await finger.tap(quality);
  await waitFrames(page, 10);
  const chosen = await quality.getAttribute('aria-valuetext');
  expect(chosen).toMatch(/Medium|Ultra/);
  await page.reload();
  await tap('Settings');
  expect(await quality.getAttribute('aria-valuetext')).toBe(chosen);
  await tap('Done', 'New game', 'Pause', 'Save');
  await page.waitForFunction(() => globalThis.hasAsked);
}, 120_000);

test('a download that fails says so, and works when it is tried again', async () => {
  const before = () => {
    const { fetch } = globalThis;
    globalThis.fetch = (...given) => (globalThis.isOnline ? fetch(...given) : Promise.reject(new TypeError('offline')));
  };
  const { page, button, tap } = await visit('index.html#quest', PHONES[0], { before, expected: /Could not reach/ });
  await page.getByText('Check your internet connection, and then try again.').waitFor();
  await page.evaluate(() => void (globalThis.isOnline = true));
  await tap('Try again');
  await button('New game').waitFor();
}, 120_000);
