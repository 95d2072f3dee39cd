// What the browser would do with a key or a button that the game uses: navigate, scroll, or move the focus.
import { openPage } from '../support/browser.js';
import { centerOf, waitFrames } from '../support/finger.js';

/** A running game with a link after it, on a page with history on both sides. */
async function openGame() {
  const page = await openPage();
  await page.evaluate(async () => {
    Object.assign(globalThis, await stage(() => {}, { size: [600, 500], clock: 'display' }));
    globalThis.actions = new P.Actions(scene, P.playerActions);
    document.body.insertAdjacentHTML('beforeend', '<a href="#">after</a>');
    for (const hash of ['#game', '#later']) history.pushState(null, '', hash);
    await new Promise((resolve) => {
      addEventListener('popstate', resolve, { once: true });
      history.back();
    });
  });
  const session = await page.context().newCDPSession(page);
  async function click(button, { x, y } = { x: 20, y: 20 }) {
    for (const type of ['mousePressed', 'mouseReleased']) {
      await session.send('Input.dispatchMouseEvent', { type, button, x, y, clickCount: 1 });
      await waitFrames(page, 10);
    }
  }
  const hasFocus = () => page.evaluate(() => canvas.parentElement.contains(document.activeElement));
  return { page, click, hasFocus, hash: () => page.evaluate(() => location.hash) };
}

test.each([
  ['MouseBack', 'back', ''],
  ['MouseForward', 'forward', '#later'],
])('%s navigates only while it is not bound', async (control, button, destination) => {
  const { page, click, hash } = await openGame();
  await page.evaluate((control) => void actions.rebind('jump', [control]), control);
  await click(button);
  expect(await hash()).toBe('#game');

  await page.evaluate(() => void (globalThis.menu = new P.PauseMenu(scene)));
  await click(button, await centerOf(page.getByRole('button', { name: 'Settings' })));
  expect(await hash()).toBe('#game');

  await page.evaluate(() => void actions.rebind('jump'));
  await click(button);
  await page.waitForFunction((destination) => location.hash === destination, destination);
});

test('the settings menu binds the back button and Tab, and the game keeps the page and the focus', async () => {
  const { page, click, hash, hasFocus } = await openGame();
  const { jump, interact } = await page.evaluate(() => P.playerActions);
  await page.evaluate(
    (actions) => {
      new P.SettingsMenu(scene, { actions, quality: false, volume: false });
    },
    { jump, interact },
  );
  async function listen(name) {
    await page.getByRole('button', { name }).click();
    await page.getByText('Press a key').waitFor();
  }
  await listen('Interact, Keyboard: E');
  await click('back');
  expect(await hash()).toBe('#game');

  await listen('Jump, Keyboard: Space');
  await page.keyboard.press('Tab');
  await page.getByRole('button', { name: 'Jump, Keyboard: Tab' }).waitFor();
  expect(await hasFocus()).toBe(true);
  await page.keyboard.press('Tab');
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('Jump, Gamepad: A');

  await page.getByRole('button', { name: 'Done' }).click();
  await waitFrames(page);
  await page.keyboard.press('Tab');
  expect(await hasFocus()).toBe(true);
  expect(await page.evaluate(() => actions.controlsOf('interact'))).toEqual(['MouseBack', 'PadX']);
});

test('Tab stays in the game under a modal overlay that has no widgets and binds it', async () => {
  const { page, hasFocus } = await openGame();
  await page.evaluate(() => {
    new P.Actions(Object.assign(new P.Overlay(scene), { modal: true }), { map: ['Tab'] });
    canvas.focus();
  });
  await waitFrames(page);
  await page.keyboard.press('Tab');
  expect(await hasFocus()).toBe(true);
});

test("a bound key loses the browser's shortcut, unless a modifier is held or the focus is elsewhere", async () => {
  const { page } = await openGame();
  const prevented = await page.evaluate(() => {
    const press = (target, options) =>
      !target.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...options }));
    actions.rebind('jump', ['F5']);
    canvas.focus();
    return {
      bound: press(canvas, { code: 'F5' }),
      unbound: press(canvas, { code: 'F3' }),
      withControl: press(canvas, { code: 'F5', ctrlKey: true }),
      elsewhere: (canvas.blur(), press(document.body, { code: 'F5' })),
    };
  });
  expect(prevented).toEqual({ bound: true, unbound: false, withControl: false, elsewhere: false });
});

test('in a focused iframe, keys and the wheel do not scroll the host page unless something else has the focus', async () => {
  const page = await openPage();
  await page.evaluate(async () => {
    document.body.innerHTML = '<iframe src="index.html" width="400" height="300"></iframe><p style="height:4000px">';
    await new Promise((resolve) => (document.querySelector('iframe').onload = resolve));
  });
  const frame = page.frames()[1];
  await frame.evaluate(async () => {
    Object.assign(globalThis, await stage(() => {}, { size: [200, 200], clock: 'display' }));
    document.body.insertAdjacentHTML('beforeend', '<a href="#">link</a>');
  });
  await page.evaluate(() => document.querySelector('iframe').contentWindow.focus());
  for (const key of ['ArrowDown', 'Space', 'PageDown', 'End']) await page.keyboard.press(key);
  await page.mouse.move(100, 100);
  await page.mouse.wheel(0, 200);
  await waitFrames(page, 20);
  expect(await page.evaluate(() => scrollY)).toBe(0);

  await frame.getByRole('link').focus();
  await page.keyboard.press('ArrowDown');
  await page.waitForFunction(() => scrollY > 0);
});
