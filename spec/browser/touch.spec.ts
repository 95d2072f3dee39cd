import { openPage } from '../support/browser.js';
import { centerOf, fingerOn, phone, PHONES, waitFrames } from '../support/finger.js';

/** A running game that fills a phone. `fill` runs in the page, with the scene and a function that adds to the log. */
async function openGame(viewport, fill) {
  const page = await openPage('', phone(viewport));
  await page.evaluate(async (fill) => {
    document.head.insertAdjacentHTML('beforeend', '<meta name="viewport" content="width=device-width">');
    await frames(2);
    globalThis.log = [];
    const enter = (scene) => (0, eval)(`(${fill})`)(scene, (entry) => globalThis.log.push(entry));
    Object.assign(globalThis, await stage(enter, { size: [innerWidth, innerHeight], clock: 'display' }));
    // So that the page could scroll, if the game let it.
    document.body.style.height = '3000px';
    await frames(2);
  }, String(fill));
  const state = () => page.evaluate(() => ({ log: globalThis.log, focus: document.activeElement.localName, scrollY }));
  return { page, finger: await fingerOn(page), state };
}

function form(scene) {
  globalThis.list = new P.ScrollList(scene, { label: 'Form', width: 340, height: 280 });
  for (let row = 0; row < 30; row++) new P.TextField(globalThis.list, { label: `Row ${row}` });
}

describe.each(PHONES)('at $width×$height', (viewport) => {
  test('a held touch button does not also press the button that appears under the finger', async () => {
    const { page, finger, state } = await openGame(viewport, (scene, note) => {
      const actions = new P.Actions(scene, P.playerActions);
      new P.TouchButton(scene, { action: 'interact', label: 'Use', anchor: 'center' });
      new P.Entity(scene).onForward = () => {
        if (!actions.pop('interact')) return;
        note('use');
        new P.Button(new P.Overlay(scene), { label: 'Answer', onClick: () => note('answer') });
      };
    });
    await finger.down(await centerOf(page.getByRole('img', { name: 'Use' })));
    await page.getByRole('button', { name: 'Answer' }).waitFor();
    await finger.up(0.35);
    expect((await state()).log).toEqual(['use']);

    await finger.tap(page.getByRole('button', { name: 'Answer' }));
    expect((await state()).log).toEqual(['use', 'answer']);
  });

  test('a text field that appears under a finger does not take the focus', async () => {
    const { page, finger, state } = await openGame(viewport, (scene) => {
      new P.Entity(scene).onForward = () => scene.input.popPointer('down') && new P.TextField(scene, { label: 'Name' });
    });
    await finger.down({ x: viewport.width / 2, y: viewport.height / 2 });
    await page.getByRole('textbox').waitFor();
    await finger.up();
    expect((await state()).focus).not.toBe('input');
  });

  test('a swipe from a text field scrolls its list and focuses nothing, and a tap focuses the field', async () => {
    const { page, finger, state } = await openGame(viewport, form);
    const field = page.getByRole('textbox', { name: 'Row 3', exact: true });
    await finger.drag(await centerOf(field), 0, -120);
    expect(await page.evaluate(() => list.scroll)).toBeCloseTo(120, 0);
    await finger.up();
    expect((await state()).focus).not.toBe('input');
    expect((await state()).scrollY).toBe(0);
    expect(await page.evaluate(() => list.focused)).toBe(false);

    // A tap on a list that is still moving only stops it.
    await page.evaluate(async () => {
      for (let last; last !== list.scroll; await frames(4)) last = list.scroll;
      list.scroll = 120;
      await frames(2);
    });
    await finger.tap(field);
    await page.keyboard.type('Jo');
    expect(await field.inputValue()).toBe('Jo');
  });
});

test('a click with no touch before it, as some screen readers send, still presses a button', async () => {
  const { page, finger, state } = await openGame(PHONES[0], (scene, note) => {
    new P.Button(scene, { label: 'Go', onClick: () => note('go') });
  });
  await finger.tap(page.getByRole('button'));
  await page.getByRole('button').dispatchEvent('click', { detail: 1 });
  await waitFrames(page);
  expect((await state()).log).toEqual(['go', 'go']);
});

test('a long press can select a text field, and no other accessibility element', async () => {
  const page = await openPage('', phone(PHONES[0]));
  const styles = await page.evaluate(async () => {
    // Chromium drops the properties that only Safari has, and has no need of the prefixes, so read what was asked for.
    const asked = new Map();
    const { setProperty } = CSSStyleDeclaration.prototype;
    CSSStyleDeclaration.prototype.setProperty = function (name, value) {
      asked.set(this, { ...asked.get(this), [name]: value });
      setProperty.call(this, name, value);
    };
    await stage((scene) => {
      new P.Label(scene, { text: 'Score', role: 'status' });
      new P.Button(scene, { label: 'Go', onClick() {} });
      new P.TextField(scene, { label: 'Name' });
    });
    return ['[role=status]', '[role=button]', 'input'].map((query) => asked.get(document.querySelector(query).style));
  });
  const highlight = { '-webkit-tap-highlight-color': 'transparent' };
  const unselectable = { ...highlight, '-webkit-user-select': 'none', '-webkit-touch-callout': 'none' };
  expect(styles).toMatchObject([unselectable, unselectable, { ...highlight, '-webkit-user-select': 'text' }]);
});
