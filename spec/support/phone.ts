import { openPage } from './browser.js';

export const UPRIGHT = { width: 375, height: 667 };
export const SIDEWAYS = { width: 667, height: 331 };

/** Opens the demo site on a touch screen. `tap` and `swipe` send the browser's own touch events. */
export async function openOnPhone(name, viewport, options = {}) {
  const page = await openPage(`site/index.html#${name}`, { viewport, hasTouch: true, isMobile: true, ...options });
  const session = await page.context().newCDPSession(page);
  const send = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  const nextFrame = () => page.evaluate(() => new Promise(requestAnimationFrame));

  async function tap(locator) {
    const { x, y, width, height } = await locator.boundingBox();
    await send('touchStart', { x: x + width / 2, y: y + height / 2 });
    await nextFrame();
    await send('touchEnd');
  }

  /** Moves a finger up by `distance` pixels, and rests it before lifting it, so that nothing coasts. */
  async function swipe({ x, y }, distance) {
    await send('touchStart', { x, y });
    for (let step = 1; step <= 14; step++) {
      await send('touchMove', { x, y: y - distance * Math.min(1, step / 6) });
      await nextFrame();
    }
    await send('touchEnd');
  }

  return { page, tap, swipe };
}
