// Chromium and Firefox, through Puppeteer, with the same calls as webkit.ts.
import { openDisplay } from './display.js';

function adapt(browser, onClose) {
  const complaints = [];
  return {
    async open(url, { width, height, touch }) {
      const page = await browser.newPage();
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on('console', (message) => {
        if (/error|warn/.test(message.type())) complaints.push(`${message.text()} ${message.location().url ?? ''}`);
      });
      await page.setViewport({ width, height, ...(touch && { hasTouch: true }) });
      await page.goto(url);
      let frame = page;
      return {
        // As text, since Puppeteer refuses to send Firefox an object that was made in Jest's sandbox.
        evaluate: (run, argument) => frame.evaluate(`(${run})(${JSON.stringify(argument) ?? ''})`),
        enterFrame: async () => (frame = await (await page.$('iframe')).contentFrame()),
        evaluateInTopPage: (run) => page.evaluate(run),
        reload: () => ((frame = page), page.reload()),
        keyDown: (code) => page.keyboard.down(code === 'Space' ? ' ' : code),
        keyUp: (code) => page.keyboard.up(code === 'Space' ? ' ' : code),
        click: (x, y) => page.mouse.click(x, y),
        async touch(x, y) {
          const finger = await page.touchscreen.touchStart(x, y);
          return { move: (x, y) => finger.move(x, y), lift: () => finger.end() };
        },
        screenshot: async () => Buffer.from(await page.screenshot({ captureBeyondViewport: false })),
        close: () => page.close(),
      };
    },
    takeComplaints: () => complaints.splice(0),
    async close() {
      await browser.close();
      await onClose?.();
    },
  };
}

export async function launchChromium() {
  const { args, ...options } = JSON.parse(process.env.SPEC_CHROMIUM);
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return adapt(await globalThis.loadPuppeteer().launch({ ...options, args: [...args, ...asRoot] }));
}

/** On Linux, Firefox has no WebGL without a display. */
export async function launchFirefox() {
  const display = await openDisplay();
  const browser = await globalThis.loadPuppeteer().launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_PATH ?? '/usr/bin/firefox-esr',
    headless: false,
    env: { ...process.env, DISPLAY: display.name },
    extraPrefsFirefox: { 'webgl.force-enabled': true, 'dom.w3c_touch_events.enabled': 1 },
  });
  return adapt(browser, display.close);
}
