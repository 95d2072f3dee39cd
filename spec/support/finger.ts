/** A phone held upright, and the same phone on its side with the browser's bars showing. */
export const PHONES = [
  { width: 375, height: 667 },
  { width: 667, height: 331 },
];

/** The options of `openPage` for a touch screen of that size. */
export const phone = (viewport) => ({ viewport, hasTouch: true, isMobile: true });

/** Waits for some of the page's frames. */
export const waitFrames = (page, count = 4) =>
  page.evaluate(async (count) => {
    for (let i = 0; i < count; i++) await new Promise(requestAnimationFrame);
  }, count);

/** The center of an element, once it is there. */
export async function centerOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * A finger whose touches go through the browser's own input handling, so a tap is followed by mouse events and a click.
 * The events carry their own times: however slowly frames are drawn, the browser sees a tap and not a long press.
 */
export async function fingerOn(page) {
  const session = await page.context().newCDPSession(page);
  let timestamp = 0;
  const send = (type, touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
  const finger = {
    down(point) {
      timestamp = Date.now() / 1000;
      return send('touchStart', [point]);
    },
    move(point) {
      timestamp += 0.05;
      return send('touchMove', [point]);
    },
    /** Does not wait for a frame, for a page whose clock is held. */
    release(secondsLater = 0.1) {
      timestamp += secondsLater;
      return send('touchEnd', []);
    },
    async up(secondsLater) {
      await finger.release(secondsLater);
      await waitFrames(page);
    },
    /** Holds the finger down across frames. */
    async tap(locator) {
      await finger.down(await centerOf(locator));
      await waitFrames(page, 2);
      await finger.up();
    },
    /** Moves in steps, with a frame after each, and leaves the finger down. */
    async drag(from, right, down, steps = 8) {
      await finger.down(from);
      for (let step = 1; step <= steps; step++) {
        await waitFrames(page, 1);
        await finger.move({ x: from.x + (right * step) / steps, y: from.y + (down * step) / steps });
      }
      await waitFrames(page, 2);
    },
  };
  return finger;
}
