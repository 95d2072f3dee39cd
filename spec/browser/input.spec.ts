import { openPage } from '../support/browser.js';

/** A page with a 400×300 game. `tick()` runs one tick, and returns what the scene saw in it. */
async function watching() {
  const page = await openPage();
  await page.evaluate(async () => {
    const { engine, scene, canvas } = await stage(() => {}, { size: [400, 300] });
    const { input } = scene;
    let seen;
    const onForward = () => {
      seen.push(...['KeyW', 'KeyD', 'MetaLeft'].filter((code) => input.isDown(code)));
      const click = input.popPointer('click');
      if (input.popPointer('down')) seen.push('down');
      if (click) seen.push(`click ${click.x},${click.y}`);
    };
    Object.assign(new P.Entity(scene), { onForward });
    const tick = () => ((seen = []), engine.step(), seen);
    Object.assign(globalThis, { scene, canvas, tick, note: (word) => seen.push(word) });
  });
  return { page, tick: () => page.evaluate(() => globalThis.tick()) };
}

test('a click on the canvas is seen in its CSS pixels, even when the page has scaled it', async () => {
  const { page, tick } = await watching();
  await page.mouse.click(30, 40);
  expect(await tick()).toEqual(['down', 'click 30,40']);
  await page.evaluate(() => Object.assign(canvas.parentElement.style, { transformOrigin: '0 0', scale: '0.5' }));
  await page.mouse.click(30, 40);
  expect(await tick()).toEqual(['down', 'click 60,80']);
});

test("the mouse clicks a game's button, and nothing beneath it", async () => {
  const { page, tick } = await watching();
  await page.evaluate(() => void new P.Button(new P.Overlay(scene), { label: 'Go', onClick: () => note('button') }));
  await tick();
  await page.mouse.click(200, 150);
  expect(await tick()).toEqual(['button']);
});

test('the game sees no press on an HTML button over the canvas, and no typing in a field', async () => {
  const { page, tick } = await watching();
  await page.evaluate(() => {
    const html = '<p style="position:absolute;top:0"><button>Page</button><input></p>';
    canvas.insertAdjacentHTML('afterend', html);
  });
  await page.click('button');
  await page.locator('input').press('KeyW');
  expect(await tick()).toEqual([]);
});

test('nothing stays held after Meta is released with no keyup for the other key', async () => {
  const { page, tick } = await watching();
  await page.keyboard.down('MetaLeft');
  await page.keyboard.down('KeyD');
  expect(await tick()).toEqual(['KeyD', 'MetaLeft']);
  await page.keyboard.up('MetaLeft');
  expect(await tick()).toEqual([]);
});

test('the key events of autofill, which have no code, are passed over', async () => {
  const { page, tick } = await watching();
  const errors = await page.evaluate(() => {
    const errors = [];
    addEventListener('error', ({ message }) => errors.push(message));
    for (const type of ['keydown', 'keyup']) canvas.dispatchEvent(new Event(type, { bubbles: true }));
    return errors;
  });
  expect(errors).toEqual([]);
  expect(await tick()).toEqual([]);
});

test('nothing stays held after the window loses focus', async () => {
  const { page, tick } = await watching();
  await page.keyboard.down('KeyW');
  expect(await tick()).toEqual(['KeyW']);
  expect(await tick()).toEqual(['KeyW']);
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  expect(await tick()).toEqual([]);
});

test('auto-repeat is no new press', async () => {
  const { page } = await watching();
  const presses = [];
  for (let i = 0; i < 3; i++) {
    await page.keyboard.down('Escape');
    presses.push(await page.evaluate(() => (tick(), scene.input.popKey('Escape'))));
  }
  expect(presses).toEqual([true, false, false]);
});
