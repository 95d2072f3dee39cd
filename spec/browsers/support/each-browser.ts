import { mkdirSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { launchChromium, launchFirefox } from './puppeteer.js';
import { launchWebKit } from './webkit.js';

const LAUNCHERS = { Chromium: launchChromium, Firefox: launchFirefox, WebKit: launchWebKit };

/** What browsers say of a software rasterizer, of sound before a gesture, and of the specs' own cleaning up. */
const EXPECTED = /GPU stall|outsideRenderPass|CONTEXT_LOST_WEBGL|context was lost|loseContext|AudioContext was/;

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Adds what is the same in every browser to a driver's page. */
function extend(page, browserName) {
  /** Resolves with the first truthy result of a function in the page. */
  async function waitFor(run, argument) {
    for (const end = Date.now() + 90_000; Date.now() < end; await pause(100)) {
      const result = await page.evaluate(run, argument);
      if (result) return result;
    }
    const text = await page.evaluate(() => document.body.innerText.slice(0, 500));
    throw new Error(`Gave up waiting for ${JSON.stringify(argument) ?? run}. The page says: ${text}`);
  }

  /** Waits for the enabled widget of this name, through its accessibility element, and gives its center. */
  const locate = (name) =>
    waitFor((name) => {
      const elements = [...document.querySelectorAll('canvas ~ div *')].reverse();
      const widget = elements.find(
        (element) =>
          (element.getAttribute('aria-label') ?? (element.children.length === 0 && element.textContent)) === name &&
          !element.hasAttribute('aria-disabled'),
      );
      const box = widget?.getBoundingClientRect();
      return box && { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, name);

  const passFrames = (count) =>
    page.evaluate(async (count) => {
      for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
    }, count);

  return {
    ...page,
    waitFor,
    locate,
    passFrames,
    /** Holds a finger on a widget across some frames. */
    async tap(name) {
      const { x, y } = await locate(name);
      const finger = await page.touch(x, y);
      await passFrames(3);
      await finger.lift();
    },
    /** How many colors there are in a part of the screen. The screenshot is kept in .cache/screenshots, to look at. */
    async countColors(title, { x, y, width, height }) {
      const file = await page.screenshot();
      mkdirSync('.cache/screenshots', { recursive: true });
      writeFileSync(`.cache/screenshots/${title} - ${browserName}.png`, file);
      const image = PNG.sync.read(file);
      const colors = new Set();
      for (let row = Math.ceil(y); row < Math.min(y + height, image.height); row++) {
        for (let column = Math.ceil(x); column < Math.min(x + width, image.width); column++)
          colors.add(image.data.readUInt32LE(4 * (row * image.width + column)));
      }
      return colors.size;
    },
  };
}

/**
 * Declares the same specs for Chromium, Firefox and WebKit. Any error or warning in the console fails the spec that
 * caused it. `declare` is given `open(address, options)` and the browser's name.
 */
export function inEachBrowser(declare) {
  describe.each(Object.keys(LAUNCHERS))('%s', (name) => {
    const pages = [];
    const expected = [];
    let browser;

    async function open(address = 'browsers.html', { width = 900, height = 600, touch, framed, ...options } = {}) {
      browser ??= await LAUNCHERS[name]();
      if (options.expected) expected.push(options.expected);
      const game = new URL(address, process.env.SPEC_URL).href;
      const portal = `${process.env.SPEC_PORTAL_URL}?${new URLSearchParams({ game, width, height })}`;
      // The portal's scroll bar is beside the frame.
      const page = await browser.open(framed ? portal : game, { width: width + (framed ? 20 : 0), height, touch });
      pages.push(page);
      const extended = extend(page, name);
      async function arrive() {
        if (framed) await page.enterFrame();
        await extended.waitFor(() => document.readyState === 'complete' && 'takePageComplaints' in globalThis);
      }
      await arrive();
      return { ...extended, takeComplaints, reload: () => page.reload().then(arrive) };
    }

    async function takeComplaints() {
      const complaints = [];
      for (const page of pages) complaints.push(...(await page.evaluate(() => globalThis.takePageComplaints())));
      return [...complaints, ...(browser?.takeComplaints() ?? [])];
    }

    afterEach(async () => {
      const complaints = await takeComplaints().catch((error) => [String(error)]);
      for (const page of pages.splice(0)) await page.close();
      browser?.takeComplaints();
      const patterns = [EXPECTED, ...expected.splice(0)];
      expect(complaints.filter((text) => !patterns.some((pattern) => pattern.test(text)))).toEqual([]);
    });
    afterAll(() => browser?.close());
    declare(open, name);
  });
}
