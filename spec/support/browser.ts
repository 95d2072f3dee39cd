export { rgb, toByte } from './browser-matchers.js';

let browser, reused;
const pages = [];
const complaints = [];

beforeAll(async () => {
  browser = await globalThis.loadPlaywright().chromium.launch(JSON.parse(process.env.SPEC_CHROMIUM));
});

// An uncaught error, a failed request or a WebGL warning fails whichever spec caused it.
afterEach(async () => {
  await reused?.evaluate(() => globalThis.clearPage());
  await Promise.all(pages.splice(0).map((page) => page.close()));
  expect(complaints.splice(0)).toEqual([]);
});

afterAll(() => browser?.close());

/** Chromium's messages about what specs do on purpose, and its driver's hints on a busy machine. */
const EXPECTED =
  /GPU stall due to ReadPixels|Running out of reserved outsideRenderPass|CONTEXT_LOST_WEBGL|favicon|AudioContext was not allowed/;

/** Opens spec/browser/page.ts, or another address. `before` runs ahead of the page's own scripts. A `shared` page's context can open more. */
export async function openPage(address = '', { before, expected = EXPECTED, shared, ...options } = {}) {
  const settings = { viewport: { width: 1000, height: 640 }, ...options };
  const page = await (shared ? (await browser.newContext(settings)).newPage() : browser.newPage(settings));
  pages.push(shared ? page.context() : page);
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    const text = `${message.text()} ${message.location().url}`;
    if (/error|warning/.test(message.type()) && !EXPECTED.test(text) && !expected.test(text)) complaints.push(text);
  });
  if (before) await page.addInitScript(before);
  await page.goto(new URL(address, process.env.SPEC_URL).href);
  return page;
}

/** Runs a function in a page of its own, for a spec that changes the browser's objects. */
export const inNewPage = async (run, argument) => (await openPage()).evaluate(run, argument);

/** Runs a function in a page that is cleared after each spec. It cannot see the spec's variables, only `argument`. A file's first call gives the `options`. */
export async function inPage(run, argument, options) {
  if (!reused) {
    reused = await openPage('', options);
    pages.pop();
  }
  return reused.evaluate(run, argument);
}
