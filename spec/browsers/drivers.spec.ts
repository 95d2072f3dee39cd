// The other specs here rely on these two things, so a driver that loses either must not pass in silence.
import { inEachBrowser } from './support/each-browser.js';

inEachBrowser((open) => {
  test.each([false, true])('a touch is a trusted touch, where it was asked for (in a frame: %s)', async (framed) => {
    const page = await open('browsers.html', { width: 667, height: 331, touch: true, framed });
    await page.evaluate(() => {
      document.documentElement.style.touchAction = 'none';
      const onTouch = ({ isTrusted, touches: [{ clientX: x, clientY: y }] }) =>
        (globalThis.heard = { isTrusted, x, y });
      addEventListener('touchstart', onTouch);
    });
    await page.passFrames(3);
    await (await page.touch(100, 50)).lift();
    const heard = await page.waitFor(() => globalThis.heard);
    expect(heard).toEqual({ isTrusted: true, x: expect.closeTo(100, -0.5), y: expect.closeTo(50, -0.5) });
  });

  test.each([false, true])("the console's errors and warnings are heard (in a frame: %s)", async (framed) => {
    const page = await open('browsers.html', { framed });
    await page.evaluate(async () => {
      console.error('an error');
      console.warn('a warning');
      document.head.appendChild(document.createElement('script')).text = 'throw new Error("an exception")';
      document.createElement('canvas').getContext('webgl2').enable(1);
      await fetch('absent.bin');
      await new Promise((resolve) => setTimeout(resolve, 300));
    });
    const expected = ['an error', 'a warning', 'an exception', 'WebGL error 0x500', '404'];
    expect(await page.takeComplaints()).toEqual(
      expect.arrayContaining(expected.map((text) => expect.stringContaining(text))),
    );
  });
});
